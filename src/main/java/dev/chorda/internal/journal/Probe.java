package dev.chorda.internal.journal;

import dev.chorda.internal.problem.OutputMap;
import dev.chorda.spi.Batch;
import dev.chorda.spi.BatchBackend;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Runs one design at a time on a run's backend, outside its budget and unseen by its observers. */
public final class Probe {
    /** The thread was interrupted, so the design has no result. */
    public static final class Interrupted extends RuntimeException {
        private static final long serialVersionUID = 1L;
    }

    /** As at a start: a simulator that fails now and then should not lose its past to a few bad calls. */
    private static final int TRIES = 5;

    private final Function<double[], double[]> function;
    private final BatchBackend backend;
    private final OutputMap map;
    private final Lens lens;
    private final boolean exceptionsAreFailures;
    private @Nullable RuntimeException lastException;
    private boolean hasWorked;

    public Probe(
            Function<double[], double[]> function,
            BatchBackend backend,
            OutputMap map,
            Lens lens,
            boolean exceptionsAreFailures) {
        this.lens = lens;
        this.function = function;
        this.backend = backend;
        this.map = map;
        this.exceptionsAreFailures = exceptionsAreFailures;
    }

    /** Returns a design's first result that is no failure, or else the last of several failures. */
    Line.Entry insistOn(double[] x) {
        Line.Entry entry = tryOnce(x);
        for (int tries = 1; tries < TRIES && entry.outputs().length == 0; tries++) {
            entry = tryOnce(x);
        }
        return entry;
    }

    Line.Entry tryOnce(double[] x) {
        Single batch = new Single(x);
        backend.evaluate(batch);
        if (Thread.currentThread().isInterrupted()) {
            throw new Interrupted();
        }
        RuntimeException exception = batch.exception;
        if (exception != null) {
            lastException = exception;
            return Line.Entry.ofFailure(0, x, exception, exceptionsAreFailures).orElseThrow(() -> exception);
        }
        boolean failed = map.responses(x, lens.named(batch.outputs, map)).length == 0;
        hasWorked |= !failed;
        return new Line.Entry(0, x, failed ? new double[0] : batch.outputs);
    }

    /** Returns whether any design has given a value. */
    boolean hasWorked() {
        return hasWorked;
    }

    /** Returns the latest exception that counted as a failure. */
    public @Nullable RuntimeException lastException() {
        return lastException;
    }

    private final class Single implements Batch {
        private final double[] point;
        private double[] outputs = {};
        private @Nullable RuntimeException exception;

        Single(double[] point) {
            this.point = point;
        }

        @Override
        public int size() {
            return 1;
        }

        @Override
        public double[] point(int index) {
            return point.clone();
        }

        @Override
        public long number(int index) {
            return 0;
        }

        @Override
        public Function<double[], double[]> function() {
            return function;
        }

        @Override
        public void complete(int index, double[] given) {
            outputs = given == null ? outputs : given.clone();
        }

        @Override
        public void completeExceptionally(int index, RuntimeException thrown) {
            exception = thrown;
        }

        @Override
        public boolean isWanted() {
            return !Thread.currentThread().isInterrupted();
        }
    }
}
