package dev.chorda;

import dev.chorda.internal.run.Checks;
import dev.chorda.internal.run.Outputs;
import dev.chorda.spi.Batch;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.Semaphore;
import java.util.function.Consumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * A run turned inside out, for callers with their own scheduler or a laboratory: ask for points, evaluate them in any
 * way and order, and tell the results. It takes the same steps as {@link Solver#minimize}, with any method.
 *
 * <pre>{@code
 * try (AskTell run = AskTell.start(solver, Problem.builder().start(1, 2).build(), RunOptions.defaults())) {
 *     while (!run.isDone()) {
 *         for (AskTell.Trial trial : run.ask()) {
 *             run.tell(trial, measure(trial.point()));
 *         }
 *     }
 *     System.out.println(run.result());
 * }
 * }</pre>
 *
 * <p>Any thread may call these methods. The method runs on one daemon thread, and only during a call of them; an
 * exception that ends it comes out of that call. With a {@link Journal}, a result is durable when {@code tell} returns.
 */
public final class AskTell implements AutoCloseable {
    /** Stands for the function in {@code residuals(...)} or {@code simulation(...)}. A plain objective needs none. */
    public static final Function<double[], double[]> TOLD = x -> {
        throw new IllegalStateException("AskTell.TOLD cannot be called; run this problem with AskTell.start");
    };

    /** A point that awaits its result. */
    public static final class Trial {
        private final long number;
        private final double[] point;

        private Trial(long number, double[] point) {
            this.number = number;
            this.point = point;
        }

        /** Returns the place of this evaluation in the run, counting from 1. */
        public long number() {
            return number;
        }

        /** Returns the point to evaluate. */
        public double[] point() {
            return point.clone();
        }

        @Override
        public String toString() {
            return "#" + number + " " + Arrays.toString(point);
        }
    }

    // The two threads take turns: the method's thread runs an order, and answers when it next waits or has ended.
    private final BlockingQueue<Consumer<Batch>> orders = new LinkedBlockingQueue<>();
    private final Semaphore turn = new Semaphore(0);
    private final Thread thread;
    private final Outputs layout;
    private final Map<Trial, Integer> awaited = new HashMap<>();
    private int handedOut;
    private int residualCount;
    private boolean done;
    private @Nullable Result result;
    private @Nullable Throwable failure;

    private AskTell(Solver solver, Problem problem, RunOptions options) {
        layout = problem.outputs;
        thread = new Thread(
                () -> {
                    try {
                        result = Run.execute(solver, problem.withFunction(TOLD), options, this::serve);
                    } catch (RuntimeException | Error e) {
                        failure = e;
                    }
                    done = true;
                    turn.release();
                },
                "chorda-ask-tell");
        thread.setDaemon(true);
    }

    /**
     * Starts a run. The problem's function, if it has one, is never called, and the options' backend is not used.
     *
     * @throws IllegalArgumentException if the method cannot take the problem
     */
    public static AskTell start(Solver solver, Problem problem, RunOptions options) {
        AskTell run = new AskTell(solver, problem, options);
        run.thread.start();
        run.awaitTurn();
        return run;
    }

    /** Returns all the points that can be evaluated now; see {@link #ask(int)}. */
    public List<Trial> ask() {
        return ask(Integer.MAX_VALUE);
    }

    /**
     * Returns up to this many points that have not been handed out before. There are none if the run is done, or if the
     * method needs the results that are still due before it can go on.
     */
    public synchronized List<Trial> ask(int most) {
        Checks.atLeastOne("the number of points asked for", most);
        List<Trial> trials = new ArrayList<>();
        order(batch -> {
            for (; handedOut < batch.size() && trials.size() < most; handedOut++) {
                Trial trial = new Trial(batch.number(handedOut), batch.point(handedOut));
                awaited.put(trial, handedOut);
                trials.add(trial);
            }
        });
        return trials;
    }

    /**
     * Gives a trial's result: the objective or the residuals, then any black-box constraints. NaN, or no value at all,
     * says that the evaluation failed. A result that comes after the run's end is ignored.
     *
     * @throws IllegalArgumentException if the trial is not awaited or the count of values is wrong; the run goes on
     */
    public synchronized void tell(Trial trial, double... outputs) {
        Integer index = awaited.get(trial);
        if (index == null) {
            throw Checks.invalid("trial %d has been told already, or belongs to another run", trial.number);
        }
        if (!Outputs.isFailure(outputs)) {
            int expected = !layout.residuals()
                    ? 1 + layout.constraintCount()
                    : residualCount > 0 ? residualCount : outputs.length;
            Checks.require(
                    outputs.length == expected,
                    "trial %d was told %d values, but needs %d",
                    trial.number,
                    outputs.length,
                    expected);
            residualCount = expected;
        }
        awaited.remove(trial);
        order(batch -> batch.complete(index, outputs));
    }

    /** Returns whether the run has ended. */
    public synchronized boolean isDone() {
        return done;
    }

    /**
     * Returns the result of a run that has ended, by itself or by {@link #close()}.
     *
     * @throws IllegalStateException if it is still going, or ended with an exception
     */
    public synchronized Result result() {
        if (result == null) {
            throw new IllegalStateException(
                    done
                            ? "the run ended with an exception"
                            : "the run is still going; close it for its best point so far",
                    failure);
        }
        return result;
    }

    /** Ends the run if it is still going. Its result then holds the best point so far. */
    @Override
    public synchronized void close() {
        order(batch -> thread.interrupt());
    }

    private void order(Consumer<Batch> order) {
        if (!done) {
            orders.add(order);
            awaitTurn();
        }
    }

    private void awaitTurn() {
        turn.acquireUninterruptibly();
        if (failure instanceof Error error) {
            throw error;
        }
        if (failure instanceof RuntimeException exception) {
            throw exception;
        }
    }

    /** The backend. */
    private void serve(Batch batch) {
        handedOut = 0;
        try {
            while (batch.isWanted() && (handedOut < batch.size() || !awaited.isEmpty())) {
                turn.release();
                orders.take().accept(batch);
            }
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
    }
}
