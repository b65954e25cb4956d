package dev.chorda.internal.evaluation;

import dev.chorda.EvaluationFailedException;
import dev.chorda.Termination;
import dev.chorda.spi.Batch;
import dev.chorda.spi.BatchBackend;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * The evaluator's accounts. It sends batches to the backend, takes the results in index order, counts them, and
 * enforces the budget, the clock and interruption.
 */
public final class Ledger {
    /** Uses the results of a batch, in index order. It may end the run by throwing. */
    @FunctionalInterface
    interface Receiver {
        void receive(int index, double[] outputs);
    }

    private static final double[] FAILED = {};

    private final Function<double[], double[]> function;
    private final BatchBackend backend;
    private final Budget budget;
    private final boolean exceptionsAreFailures;
    private final long startTime = System.nanoTime();
    private long evaluations;
    private long failures;
    private long failuresInARow;
    private long unusable;
    private long unusableInARow;
    private long unused;
    private long iterations;
    private @Nullable RuntimeException lastException;
    private @Nullable RequestQueue queue;
    private @Nullable Seeds seeds;

    public Ledger(
            Function<double[], double[]> function, BatchBackend backend, Budget budget, boolean exceptionsAreFailures) {
        this.function = function;
        this.backend = backend;
        this.budget = budget;
        this.exceptionsAreFailures = exceptionsAreFailures;
    }

    /** Does some work with this many workers kept busy, and then ends what they still run. With 0 it goes by batches. */
    public <T> T keepingBusy(int workers, Supplier<T> work) {
        if (workers == 0) {
            return work.get();
        }
        RequestQueue open = new RequestQueue(this, Workers.of(backend, function, workers), workers);
        queue = open;
        try {
            return work.get();
        } finally {
            open.close();
        }
    }

    /** Returns the queue, if workers are kept busy. */
    @Nullable
    RequestQueue queue() {
        return queue;
    }

    /** Notes an exception from the function, and returns whether it is a failed evaluation and no end of the run. */
    boolean takesAsFailure(RuntimeException exception) {
        lastException = exception;
        return exceptionsAreFailures || exception instanceof EvaluationFailedException;
    }

    /** Has every call of the function get a seed from here. */
    public void seedFrom(Seeds source) {
        seeds = source;
    }

    /** Returns the source of seeds, if the function takes one. */
    public @Nullable Seeds seeds() {
        return seeds;
    }

    /** Counts what an earlier release spent of this run's budget. */
    public void carry(long spent, long failed) {
        evaluations += spent;
        failures += failed;
    }

    public Budget budget() {
        return budget;
    }

    /** Returns whether a count or the clock is sure to end the run. */
    public boolean isLimited() {
        return Math.min(budget.nanoseconds(), Math.min(budget.evaluations(), budget.iterations())) < Long.MAX_VALUE;
    }

    /** Returns how many evaluations gave the methods nothing: the failures, and the outliers that were kept from them. */
    public long unusable() {
        return unusable;
    }

    public long unusableInARow() {
        return unusableInARow;
    }

    public long failuresInARow() {
        return failuresInARow;
    }

    /** Evaluates points given in the user's variables, or as many as the budget allows before it stops the run. */
    void evaluate(int size, IntFunction<double[]> points, Receiver receiver) {
        if (size == 0) {
            return;
        }
        requireIterationsLeft();
        int affordable = (int) Math.min(size, budget.evaluations() - evaluations);
        if (affordable > 0) {
            new PendingBatch(affordable, points, receiver).run();
        }
        if (affordable < size) {
            throw new Stop(Termination.BUDGET_SPENT);
        }
    }

    /** Returns why the run must end now for a reason outside the method, or null. */
    @Nullable
    Termination outsideEnding() {
        if (Thread.currentThread().isInterrupted()) {
            return Termination.INTERRUPTED;
        }
        boolean timed = budget.nanoseconds() < Long.MAX_VALUE && evaluations > 0;
        return timed && System.nanoTime() - startTime >= budget.nanoseconds() ? Termination.TIME_LIMIT : null;
    }

    void count(boolean failed, boolean withheld) {
        unusable += failed || withheld ? 1 : 0;
        unusableInARow = failed || withheld ? unusableInARow + 1 : 0;
        failures += failed ? 1 : 0;
        failuresInARow = failed ? failuresInARow + 1 : 0;
        evaluations++;
    }

    public void finishIteration() {
        requireIterationsLeft();
        iterations++;
    }

    /** The limit stops a method only when it goes on, so that one which converges in its last iteration says so. */
    void requireIterationsLeft() {
        if (iterations >= budget.iterations()) {
            throw new Stop(Termination.ITERATION_LIMIT);
        }
    }

    public boolean failsTooOften() {
        return failuresInARow >= budget.failuresInARow();
    }

    public long evaluations() {
        return evaluations;
    }

    public long failures() {
        return failures;
    }

    public long unused() {
        return unused;
    }

    public long iterations() {
        return iterations;
    }

    /** Returns the latest exception that was counted as a failure. */
    public @Nullable RuntimeException lastException() {
        return lastException;
    }

    /** A batch in flight. Whatever ends the run waits here, so that it is never thrown through a backend. */
    private final class PendingBatch implements Batch {
        private final IntFunction<double[]> points;
        private final Receiver receiver;
        private final long firstNumber = evaluations + 1;
        private final double[] @Nullable [] results;
        private final @Nullable RuntimeException[] exceptions;
        private int answered;
        private int next;
        private @Nullable RuntimeException ending;

        PendingBatch(int size, IntFunction<double[]> points, Receiver receiver) {
            this.points = points;
            this.receiver = receiver;
            this.results = new double[size][];
            this.exceptions = new RuntimeException[size];
        }

        void run() {
            if (isWanted()) {
                backend.evaluate(this);
            }
            if (next < size() && isWanted()) {
                throw new IllegalStateException("the backend returned without answering point " + next);
            }
            keepLateResults();
            unused += answered - next;
            if (ending != null) {
                throw ending;
            }
        }

        /**
         * The clock or an interruption falls where it may, so no serial run need be matched, and nothing paid is lost.
         */
        private void keepLateResults() {
            if (ending instanceof Stop stop
                    && (stop.termination() == Termination.INTERRUPTED
                            || stop.termination() == Termination.TIME_LIMIT)) {
                for (int index = next; index < size(); index++) {
                    if (results[index] != null && exceptions[index] == null) {
                        deliver(index);
                        answered--;
                    }
                }
                ending = stop;
            }
        }

        @Override
        public int size() {
            return results.length;
        }

        @Override
        public double[] point(int index) {
            return points.apply(index);
        }

        @Override
        public long number(int index) {
            return firstNumber + index;
        }

        @Override
        public Function<double[], double[]> function() {
            return function;
        }

        @Override
        public void complete(int index, double[] outputs) {
            if (index < next || results[index] != null) {
                throw new IllegalStateException("point " + index + " of the batch was answered twice");
            }
            results[index] = outputs == null ? FAILED : outputs.clone();
            answered++;
            while (ending == null && next < size() && results[next] != null) {
                deliver(next++);
            }
        }

        @Override
        public void completeExceptionally(int index, RuntimeException exception) {
            exceptions[index] = exception;
            complete(index, FAILED);
        }

        private void deliver(int index) {
            double[] outputs = results[index];
            results[index] = FAILED; // A large batch of long vectors need not stay in memory.
            RuntimeException exception = exceptions[index];
            if (exception != null && !takesAsFailure(exception)) {
                ending = exception;
                return;
            }
            try {
                receiver.receive(index, outputs);
            } catch (RuntimeException stop) {
                ending = stop;
            }
        }

        @Override
        public boolean isWanted() {
            Termination outside = ending == null ? outsideEnding() : null;
            if (outside != null) {
                ending = new Stop(outside);
            }
            return ending == null;
        }
    }
}
