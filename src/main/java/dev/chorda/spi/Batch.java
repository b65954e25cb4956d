package dev.chorda.spi;

import java.util.function.Function;

/**
 * Points that can be evaluated independently. Call these methods only on the thread that received the batch; the
 * function and the points may go to any thread. Chorda implements this interface, and may add methods to it.
 */
public interface Batch {
    /** Returns the number of points. */
    int size();

    /**
     * Returns what to give the {@link #function}, as a new array: a point in the user's variables, followed by its seed if
     * the problem has seeded outputs. Points are made on demand, so ask for few at a time.
     */
    double[] point(int index);

    /** Returns the place of a point's evaluation in the whole run, counting from 1. */
    long number(int index);

    /** Returns the problem's function. It is serializable if the user's own function is. */
    Function<double[], double[]> function();

    /** Answers a point with the function's result, which is copied. An empty array, NaN or an infinity is a failure. */
    void complete(int index, double[] outputs);

    /** Answers a point with the exception that the function threw. */
    void completeExceptionally(int index, RuntimeException exception);

    /** Returns false once the run has stopped, after which no further point should be started. */
    boolean isWanted();
}
