package dev.chorda;

import dev.chorda.spi.Batch;
import dev.chorda.spi.BatchBackend;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.Semaphore;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.ObjIntConsumer;
import org.jspecify.annotations.Nullable;

/**
 * A run on a thread of its own, behind {@link AskTell}. The two threads take turns: the run's thread carries out an
 * order, and answers when it next waits or has ended.
 */
final class Exchange {
    private final BlockingQueue<Consumer<Batch>> orders = new LinkedBlockingQueue<>();
    private final Semaphore turn = new Semaphore(0);
    private final Thread thread;
    private int handedOut;
    private int answered;
    private boolean done;
    private @Nullable Result result;
    private @Nullable Throwable failure;

    /** Starts the run, which takes its backend, and returns when that first needs a result. */
    Exchange(Function<BatchBackend, Result> run) {
        thread = new Thread(
                () -> {
                    try {
                        result = run.apply(this::serve);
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

    void handOut(int most, ObjIntConsumer<Batch> taker) {
        order(batch -> {
            for (int count = 0; handedOut < batch.size() && count < most; count++) {
                taker.accept(batch, handedOut++);
            }
        });
    }

    void answer(Consumer<Batch> completion) {
        order(completion.andThen(batch -> answered++));
    }

    void close() {
        order(batch -> thread.interrupt());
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
        answered = 0;
        try {
            while (batch.isWanted() && answered < batch.size()) {
                turn.release();
                orders.take().accept(batch);
            }
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
    }
}
