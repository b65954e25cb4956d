package dev.chorda.internal.evaluation;

import dev.chorda.spi.Batch;
import dev.chorda.spi.BatchBackend;
import java.util.Comparator;
import java.util.HashSet;
import java.util.Set;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.Callable;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Executor;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.FutureTask;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Consumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Evaluates a batch on an executor. Only the function runs there: points are made and answered on the run's thread. */
public final class ParallelBackend implements BatchBackend {
    /** Points that exist at once. More than any one machine has workers, and few enough for a stencil in large n. */
    private static final int WINDOW = 1024;

    private static final long POLL_MILLIS = 200;

    /** Two seconds without a start show that the run's thread may be the only one that its executor has. */
    private static final int POLLS_BEFORE_HELPING = 10;

    private final Executor executor;
    private final AtomicInteger idlePolls = new AtomicInteger();

    public ParallelBackend(Executor executor) {
        this.executor = executor;
    }

    @Override
    public void evaluate(Batch batch) {
        Flight flight = new Flight(batch);
        try {
            flight.run();
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            flight.answerFinished();
        } finally {
            for (Task task : flight.open) {
                task.cancel(true);
                task.answered.countDown();
            }
        }
    }

    private final class Flight {
        private final Batch batch;
        private final Set<Task> open = new HashSet<>();
        private final BlockingQueue<Task> finished = new LinkedBlockingQueue<>();

        private final Thread runThread = Thread.currentThread();

        /** The task that the executor is being offered, if any. */
        private volatile @Nullable Task offered;

        Flight(Batch batch) {
            this.batch = batch;
        }

        void run() throws InterruptedException {
            for (int next = 0; next < batch.size() && batch.isWanted(); next++) {
                double[] point;
                try {
                    point = batch.point(next);
                } catch (Stop stop) { // A serial run would have used the earlier points first.
                    awaitAtMost(0);
                    if (batch.isWanted()) {
                        throw stop;
                    }
                    return;
                }
                Function<double[], double[]> function = batch.function();
                Task task = new Task(next, () -> copy(function.apply(point)), this::handOver);
                open.add(task);
                offered = task;
                executor.execute(task);
                offered = null;
                answerFinished();
                awaitAtMost(WINDOW - 1);
            }
            awaitAtMost(0);
        }

        /**
         * Calls that have begun are waited for even after a stop, so that none outlives the run or is lost to a
         * journal.
         */
        private void awaitAtMost(int tasks) throws InterruptedException {
            while (true) {
                if (!batch.isWanted()) {
                    open.removeIf(Task::withdraw);
                }
                if (open.size() <= tasks) {
                    return;
                }
                helpIfStarved();
                Task task = finished.poll(POLL_MILLIS, TimeUnit.MILLISECONDS);
                if (task != null) {
                    answer(task);
                } else if (executor instanceof ExecutorService service
                        && service.isTerminated()
                        && finished.isEmpty()) {
                    throw new IllegalStateException("the executor was shut down while a run was using it");
                }
            }
        }

        /**
         * A run on the one thread of its own pool would wait for ever, so a pool's thread that gets no help works
         * itself.
         */
        private void helpIfStarved() {
            if (!finished.isEmpty() || open.stream().anyMatch(task -> task.taken.get())) {
                return;
            }
            if (idlePolls.incrementAndGet() > POLLS_BEFORE_HELPING && runsInPool()) {
                open.stream().min(Comparator.comparingInt(task -> task.index)).ifPresent(Task::run);
            }
        }

        /**
         * Holds a worker until its result has been taken, so that a crash loses at most one evaluation for each worker.
         * It lets go if the run's thread cannot come, being the worker itself or stuck in an executor that is full.
         */
        @SuppressWarnings("ReferenceEquality") // Threads and tasks are compared by identity.
        private void handOver(Task task) {
            finished.add(task);
            try {
                boolean free = Thread.currentThread() == runThread;
                if (!free) {
                    idlePolls.set(0);
                }
                while (!free) {
                    Task before = offered;
                    free = task.answered.await(POLL_MILLIS, TimeUnit.MILLISECONDS)
                            || (before != null && before == offered);
                }
            } catch (InterruptedException e) {
                Thread.currentThread().interrupt();
            }
        }

        void answerFinished() {
            for (Task task = finished.poll(); task != null; task = finished.poll()) {
                answer(task);
            }
        }

        private void answer(Task task) {
            deliver(task);
            open.remove(task);
            task.answered.countDown();
        }

        private void deliver(Task task) {
            double[] outputs;
            try {
                outputs = task.get();
            } catch (InterruptedException | ExecutionException e) {
                if (e.getCause() instanceof Error error) {
                    throw error;
                }
                batch.completeExceptionally(
                        task.index,
                        e.getCause() instanceof RuntimeException own ? own : new IllegalStateException(e.getCause()));
                return;
            }
            batch.complete(task.index, outputs);
        }
    }

    private static boolean runsInPool() {
        return StackWalker.getInstance()
                .walk(frames ->
                        frames.anyMatch(frame -> frame.getClassName().equals(ThreadPoolExecutor.class.getName())));
    }

    /** A function may refill one array for each of its threads, so the result is copied before the next call. */
    private static double[] copy(double @Nullable [] outputs) {
        return outputs == null ? new double[0] : outputs.clone();
    }

    private static final class Task extends FutureTask<double[]> {
        private final int index;
        private final AtomicBoolean taken = new AtomicBoolean();
        private final CountDownLatch answered = new CountDownLatch(1);
        private final Consumer<Task> whenFinished;

        Task(int index, Callable<double[]> call, Consumer<Task> whenFinished) {
            super(call);
            this.index = index;
            this.whenFinished = whenFinished;
        }

        /** Keeps the call from starting. Returns false if it is too late for that. */
        boolean withdraw() {
            return taken.compareAndSet(false, true);
        }

        @Override
        public void run() {
            if (taken.compareAndSet(false, true)) {
                super.run();
                whenFinished.accept(this);
            }
        }
    }
}
