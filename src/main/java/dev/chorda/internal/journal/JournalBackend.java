package dev.chorda.internal.journal;

import dev.chorda.EvaluationFailedException;
import dev.chorda.internal.problem.OutputMap;
import dev.chorda.spi.Batch;
import dev.chorda.spi.BatchBackend;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Resuming is replay. This backend answers from the journal's last run whatever it can, passes the rest to the real
 * backend, and makes each new result durable before the method sees it. It holds at most one batch in memory.
 */
public final class JournalBackend implements BatchBackend {
    private static final double[] FAILED = {};

    private final JournalFile journal;
    private final BatchBackend backend;
    private final boolean exceptionsAreFailures;
    private final Supplier<Line.@Nullable Entry> recorded;

    /** Entries that were read before their turn, as happens when a budget cuts a batch that once ran whole. */
    private final NavigableMap<Long, Line.Entry> readAhead = new TreeMap<>();

    /** The number of values in a result. For residuals it is 0 until there has been one. */
    private int outputCount;

    private final OutputMap layout;

    private final Trust trust;

    public JournalBackend(
            JournalFile journal, Trust trust, BatchBackend backend, OutputMap layout, boolean exceptionsAreFailures) {
        this.outputCount = layout.width();
        this.layout = layout;
        this.journal = journal;
        this.trust = trust;
        this.backend = backend;
        this.exceptionsAreFailures = exceptionsAreFailures;
        this.recorded = journal.entries(journal.lastRun());
    }

    @Override
    public void evaluate(Batch batch) {
        BitSet answered = replay(batch);
        int[] missing = IntStream.range(0, batch.size())
                .filter(index -> !answered.get(index))
                .toArray();
        if (missing.length > 0 && batch.isWanted()) {
            Recording rest = new Recording(batch, missing);
            backend.evaluate(rest);
            if (rest.failure != null) {
                throw rest.failure;
            }
        }
    }

    private BitSet replay(Batch batch) {
        BitSet answered = new BitSet();
        long first = batch.number(0);
        long last = batch.number(batch.size() - 1);
        for (int count = 0; count < batch.size() && batch.isWanted(); ) {
            Line.Entry entry = !readAhead.isEmpty() && readAhead.firstKey() <= last
                    ? readAhead.pollFirstEntry().getValue()
                    : recorded.get();
            if (entry == null) {
                break;
            }
            if (entry.number() > last) {
                readAhead.put(entry.number(), entry);
            } else if (entry.number() >= first && !answered.get((int) (entry.number() - first))) {
                int index = (int) (entry.number() - first);
                if (!Arrays.equals(entry.point(), batch.point(index))) {
                    throw JournalError.diverged(journal.path(), entry.number());
                }
                answered.set(index);
                count++;
                outputCount = outputCount == 0 ? entry.outputs().length : outputCount;
                batch.complete(index, trust.refreshed(entry.point(), trust.named(entry.outputs())));
            }
        }
        return answered;
    }

    /** The points of a batch that the journal lacks. A fault in writing waits here, so as not to cross the backend. */
    private final class Recording implements Batch {
        private final Batch batch;
        private final int[] indices;
        private @Nullable JournalError failure;

        Recording(Batch batch, int[] indices) {
            this.batch = batch;
            this.indices = indices;
        }

        @Override
        public int size() {
            return indices.length;
        }

        @Override
        public double[] point(int index) {
            return batch.point(indices[index]);
        }

        @Override
        public long number(int index) {
            return batch.number(indices[index]);
        }

        @Override
        public Function<double[], double[]> function() {
            return batch.function();
        }

        @Override
        public void complete(int index, double[] given) {
            double[] outputs = given == null ? FAILED : trust.named(given);
            double[] result = layout.isFailure(outputs) ? FAILED : outputs;
            outputCount = outputCount == 0 ? result.length : outputCount;
            // A result of the wrong length ends the run. If it were kept, it would end every replay too.
            boolean malformed = result.length > 0 && result.length != outputCount;
            if (malformed || record(index, result.length == 0 ? FAILED : given, "", Double.NaN)) {
                batch.complete(indices[index], outputs);
            }
        }

        @Override
        public void completeExceptionally(int index, RuntimeException exception) {
            // An exception that ends the run is no result: its point is evaluated again when the run goes on.
            double timeout = exception instanceof EvaluationFailedException failed ? failed.timeout() : Double.NaN;
            boolean isResult = exceptionsAreFailures || exception instanceof EvaluationFailedException;
            if (!isResult
                    || record(
                            index,
                            FAILED,
                            Objects.requireNonNullElse(
                                    exception.getMessage(), exception.getClass().getName()),
                            timeout)) {
                batch.completeExceptionally(indices[index], exception);
            }
        }

        /** Returns whether the method may have the result. */
        private boolean record(int index, double[] outputs, String reason, double timeout) {
            if (outputs.length == 0 && Thread.currentThread().isInterrupted()) {
                return false; // The interruption may be what made it fail.
            }
            try {
                if (failure == null) {
                    journal.append(List.of(new Line.Entry(number(index), point(index), outputs, reason, timeout)));
                }
            } catch (JournalError e) {
                failure = e;
            }
            return failure == null;
        }

        @Override
        public boolean isWanted() {
            return failure == null && batch.isWanted();
        }
    }
}
