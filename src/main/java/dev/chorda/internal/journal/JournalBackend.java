package dev.chorda.internal.journal;

import dev.chorda.internal.evaluation.Workers;
import dev.chorda.internal.problem.OutputMap;
import dev.chorda.spi.Batch;
import dev.chorda.spi.BatchBackend;
import java.util.BitSet;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Resuming is replay. This backend answers from the journal's last run whatever it can, passes the rest to the real
 * backend, and makes each new result durable before the method sees it. It holds at most one batch in memory.
 */
public final class JournalBackend implements BatchBackend, Workers.Source {
    private final BatchBackend backend;
    private final Recorder recorder;
    private final Supplier<Line.@Nullable Entry> recorded;
    private final long spentBefore;

    /** Entries that were read before their turn, as happens when a budget cuts a batch that once ran whole. */
    private final NavigableMap<Long, Line.Entry> readAhead = new TreeMap<>();

    public JournalBackend(
            JournalFile journal, Trust trust, BatchBackend backend, OutputMap layout, boolean exceptionsAreFailures) {
        this.backend = backend;
        recorder = new Recorder(journal, trust, layout, exceptionsAreFailures);
        recorded = journal.entries(journal.lastRun());
        spentBefore = (long) journal.lastRun().header().numbers(Header.SPENT, 0)[0];
    }

    /** A caller who tells the results may come back days later, so the time that those took is not known. */
    @Override
    public Workers open(Function<double[], double[]> function, int workers) {
        return new JournalWorkers(
                recorded,
                recorder,
                Workers.of(backend, function, workers),
                spentBefore,
                !(backend instanceof Workers.Source));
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
                double[] outputs = recorder.replayed(entry, batch.point(index));
                answered.set(index);
                count++;
                batch.complete(index, outputs);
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
        public void complete(int index, double[] outputs) {
            double[] given = outputs == null ? new double[0] : outputs;
            if (record(index, given, null)) {
                batch.complete(indices[index], recorder.forTheMethod(given));
            }
        }

        @Override
        public void completeExceptionally(int index, RuntimeException exception) {
            if (record(index, new double[0], exception)) {
                batch.completeExceptionally(indices[index], exception);
            }
        }

        /** Returns whether the method may have the result. */
        private boolean record(int index, double[] given, @Nullable RuntimeException exception) {
            try {
                return failure == null && recorder.record(number(index), point(index), given, exception, null);
            } catch (JournalError e) {
                failure = e;
                return false;
            }
        }

        @Override
        public boolean isWanted() {
            return failure == null && batch.isWanted();
        }
    }
}
