package dev.chorda.internal.evaluation;

import dev.chorda.spi.Batch;
import dev.chorda.spi.BatchBackend;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeUnit;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Gives each point to a backend as a batch of one, on a thread of its own. */
final class ThreadWorkers implements Workers {
    private static final long POLL_MILLIS = 200;

    private final BatchBackend backend;
    private final Function<double[], double[]> function;

    /** Each gives a result, or throws what broke the backend, so that this happens on the run's thread. */
    private final BlockingQueue<Supplier<Arrival>> arrivals = new LinkedBlockingQueue<>();

    private final ExecutorService threads = Executors.newCachedThreadPool(work -> {
        Thread thread = new Thread(work, "chorda-worker");
        thread.setDaemon(true);
        return thread;
    });

    ThreadWorkers(BatchBackend backend, Function<double[], double[]> function) {
        this.backend = backend;
        this.function = function;
    }

    @Override
    public void start(long ticket, double[] point) {
        threads.execute(() -> {
            Single batch = new Single(ticket, point);
            try {
                backend.evaluate(batch);
                if (!batch.isAnswered) {
                    throw new IllegalStateException("the backend returned without answering evaluation " + ticket);
                }
            } catch (RuntimeException | Error fault) { // It is no failure of the point, whatever the options say.
                arrivals.add(() -> {
                    throw fault;
                });
            }
        });
    }

    @Override
    public @Nullable Arrival next() {
        try {
            Supplier<Arrival> arrival = arrivals.poll(POLL_MILLIS, TimeUnit.MILLISECONDS);
            return arrival == null ? null : arrival.get();
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            return null;
        }
    }

    @Override
    public void close() {
        threads.shutdownNow();
    }

    private final class Single implements Batch {
        private final long ticket;
        private final double[] point;
        private boolean isAnswered;

        Single(long ticket, double[] point) {
            this.ticket = ticket;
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
            return ticket;
        }

        @Override
        public Function<double[], double[]> function() {
            return function;
        }

        @Override
        public void complete(int index, double[] outputs) {
            answer(new Arrival(ticket, outputs == null ? new double[0] : outputs.clone(), null));
        }

        @Override
        public void completeExceptionally(int index, RuntimeException exception) {
            answer(new Arrival(ticket, new double[0], exception));
        }

        private void answer(Arrival arrival) {
            if (!isAnswered) {
                isAnswered = true;
                arrivals.add(() -> arrival);
            }
        }

        @Override
        public boolean isWanted() {
            return !threads.isShutdown();
        }
    }
}
