package dev.chorda.internal.evaluation;

import dev.chorda.spi.BatchBackend;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * Evaluations in flight, which are answered as they come. It is called on the run's thread only. The same order of
 * arrivals gives the same starts, bit for bit.
 */
public interface Workers {
    /** A result. After an exception there are no outputs. */
    record Arrival(long ticket, double[] outputs, @Nullable RuntimeException exception) {}

    /** A backend that keeps workers busy in a way of its own. */
    interface Source {
        Workers open(Function<double[], double[]> function, int workers);
    }

    /** Starts a point in the user's variables. Tickets count from 1, and never more are out than there are workers. */
    void start(long ticket, double[] point);

    /** Waits for any one result. It may return null after a short while, so that the run can see the clock. */
    @Nullable
    Arrival next();

    /** Ends what is still running. */
    void close();

    static Workers of(BatchBackend backend, Function<double[], double[]> function, int workers) {
        return backend instanceof Source source ? source.open(function, workers) : new ThreadWorkers(backend, function);
    }
}
