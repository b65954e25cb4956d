package dev.chorda;

import dev.chorda.internal.evaluation.Workers;
import dev.chorda.spi.Batch;
import dev.chorda.spi.BatchBackend;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.PrimitiveIterator;
import java.util.Queue;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.Semaphore;
import java.util.function.BiConsumer;
import java.util.function.BooleanSupplier;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A run on a thread of its own, behind {@link AskTell}. The two threads take turns: the run's thread carries out an
 * order, and answers when it next waits or has ended.
 */
final class Exchange implements BatchBackend, Workers.Source {
    /** A point that awaits its result, with the way to hand that in on the run's thread. */
    record Slip(long number, double[] point, BiConsumer<double[], @Nullable RuntimeException> answer) {}

    private final BlockingQueue<Runnable> orders = new LinkedBlockingQueue<>();
    private final Semaphore turn = new Semaphore(0);
    private final Thread thread;
    /** The points that the run waits for, and that nobody has been given yet. */
    private Supplier<@Nullable Slip> unasked = () -> null;

    private int answered;
    private boolean done;
    private @Nullable Result result;
    private @Nullable Throwable failure;

    /** Starts the run, which takes its backend, and returns when that first needs a result. */
    Exchange(Function<BatchBackend, Result> run) {
        thread = new Thread(
                () -> {
                    try {
                        result = run.apply(this);
                    } catch (RuntimeException | Error e) {
                        failure = e;
                    }
                    done = true;
                    turn.release();
                },
                "chorda-ask-tell");
        thread.setDaemon(true);
        thread.start();
        awaitTurn();
    }

    List<Slip> handOut(int most) {
        List<Slip> slips = new ArrayList<>();
        order(() ->
                Stream.generate(unasked).limit(most).takeWhile(Objects::nonNull).forEach(slips::add));
        return slips;
    }

    void answer(Slip slip, double[] outputs, @Nullable RuntimeException exception) {
        order(() -> slip.answer.accept(outputs, exception));
    }

    void close() {
        order(thread::interrupt);
    }

    /** Ends the run without waiting, which frees its thread and its journal. */
    void abandon() {
        thread.interrupt();
    }

    boolean isDone() {
        return done;
    }

    Result result() {
        if (result == null) {
            throw new IllegalStateException(
                    done
                            ? "the run ended with an exception"
                            : "the run is still going; close it for its best point so far",
                    failure);
        }
        return result;
    }

    private void order(Runnable order) {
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

    /** Carries out orders for as long as the run has to wait. */
    private void serveWhile(BooleanSupplier waits) {
        try {
            while (!Thread.currentThread().isInterrupted() && waits.getAsBoolean()) {
                turn.release();
                orders.take().run();
            }
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
    }

    @Override
    public void evaluate(Batch batch) {
        PrimitiveIterator.OfInt indices = IntStream.range(0, batch.size()).iterator();
        unasked = () -> indices.hasNext() ? slipOf(batch, indices.nextInt()) : null;
        answered = 0;
        serveWhile(() -> batch.isWanted() && answered < batch.size());
    }

    private Slip slipOf(Batch batch, int index) {
        return new Slip(batch.number(index), batch.point(index), (outputs, exception) -> {
            answered++;
            if (exception == null) {
                batch.complete(index, outputs);
            } else {
                batch.completeExceptionally(index, exception);
            }
        });
    }

    /** The caller has its turn only once the run waits again, and so has refilled its workers. */
    @Override
    public Workers open(Function<double[], double[]> function, int workers) {
        Queue<Slip> started = new ArrayDeque<>();
        Queue<Workers.Arrival> told = new ArrayDeque<>();
        unasked = started::poll;
        return new Workers() {
            @Override
            public void start(long ticket, double[] point) {
                started.add(new Slip(
                        ticket,
                        point,
                        (outputs, exception) -> told.add(new Arrival(ticket, outputs.clone(), exception))));
            }

            @Override
            public @Nullable Arrival next() {
                serveWhile(told::isEmpty);
                return told.poll();
            }

            @Override
            public void close() {
                started.clear();
            }
        };
    }
}
