package dev.chorda;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertSame;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.Executor;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Phaser;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.locks.LockSupport;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Parallel evaluation and ask/tell must both give the serial run. */
@Timeout(60)
class BackendsTest {
    private static final Solver SEARCH = new BatchSearch("search", 0.5);
    private static final ExecutorService POOL = Executors.newFixedThreadPool(5);
    private static final Problem BOWL =
            Problem.builder().start(1, 2).objective(BackendsTest::bowl).build();

    private static double bowl(double[] x) {
        return x[0] > 1.5 ? Double.NaN : x[0] * x[0] + x[1] * x[1];
    }

    @AfterAll
    static void shutDown() {
        POOL.shutdown();
    }

    @ParameterizedTest
    @CsvSource({"1000, -1", "13, -1", "1000, 0.5"})
    void aParallelRunEndsAsTheSerialOneDoes(int budget, double target) {
        RunOptions.Builder options = RunOptions.builder().maxEvaluations(budget).targetValue(target);
        Result serial = SEARCH.minimize(BOWL, options.build());
        AtomicInteger calls = new AtomicInteger();
        Problem counted = Problem.builder()
                .start(1, 2)
                .objective(x -> calls.incrementAndGet() * 0.0 + bowl(x))
                .build();
        Result parallel = SEARCH.minimize(counted, options.parallel(POOL).build());
        assertEquals(serial.toString(), parallel.toString());
        assertEquals(calls.get(), parallel.evaluations() + parallel.unusedEvaluations());
    }

    @Test
    void aBatchRunsAtOnceAndItsExceptionReachesTheCaller() {
        Phaser together = new Phaser(5);
        RuntimeException thrown = new IllegalStateException();
        Problem problem = Problem.builder()
                .start(1, 2)
                .objective(x -> {
                    if (x[0] == 1) {
                        return 0;
                    }
                    together.arriveAndAwaitAdvance();
                    throw thrown;
                })
                .build();
        assertSame(
                thrown,
                assertThrows(
                        IllegalStateException.class,
                        () -> SEARCH.minimize(
                                problem, RunOptions.builder().parallel(POOL).build())));
    }

    @Test
    void workersNeverRunAheadOfTheResultsThatHaveBeenTaken() {
        ExecutorService one = Executors.newSingleThreadExecutor();
        AtomicInteger calls = new AtomicInteger();
        Problem counted = Problem.builder()
                .start(1, 2)
                .objective(x -> calls.incrementAndGet())
                .build();
        SEARCH.minimize(
                counted,
                RunOptions.builder()
                        .parallel(one)
                        .maxEvaluations(11)
                        .onEvaluation(evaluation -> {
                            LockSupport.parkNanos(10_000_000); // A slow disk.
                            assertEquals(evaluation.number(), calls.get());
                        })
                        .build());
        one.shutdown();
    }

    @Test
    void executorsThatRunInPlaceOrBlockDoNotDeadlock() {
        String serial = SEARCH.minimize(
                        BOWL, RunOptions.builder().maxEvaluations(4).build())
                .toString();
        for (Executor executor : List.<Executor>of(
                Runnable::run, task -> CompletableFuture.runAsync(task, POOL).join())) {
            assertEquals(
                    serial,
                    SEARCH.minimize(
                                    BOWL,
                                    RunOptions.builder()
                                            .maxEvaluations(4)
                                            .parallel(executor)
                                            .build())
                            .toString());
        }
    }

    @Test
    void interruptionReachesTheCallsInFlight() throws InterruptedException {
        Thread caller = Thread.currentThread();
        CountDownLatch released = new CountDownLatch(1);
        Problem problem = Problem.builder()
                .start(1, 2)
                .objective(x -> {
                    caller.interrupt();
                    assertThrows(InterruptedException.class, () -> Thread.sleep(50_000));
                    released.countDown();
                    return Double.NaN;
                })
                .build();
        assertEquals(
                Termination.INTERRUPTED,
                SEARCH.minimize(problem, RunOptions.builder().parallel(POOL).build())
                        .termination());
        assertTrue(Thread.interrupted());
        released.await();
    }

    @Test
    void askTellTakesAnswersInAnyOrder() {
        try (AskTell run = AskTell.start(SEARCH, Problem.builder().start(1, 2).build(), RunOptions.defaults())) {
            while (!run.isDone()) {
                List<AskTell.Trial> trials = new ArrayList<>(run.ask(2));
                trials.addAll(run.ask());
                assertEquals(List.of(), run.ask());
                Collections.reverse(trials);
                trials.forEach(trial -> run.tell(trial, bowl(trial.point())));
            }
            assertEquals(SEARCH.minimize(BOWL).toString(), run.result().toString());
        }
    }

    @Test
    void askTellRefusesMistakesAndGoesOnAfterClosing(@TempDir Path directory) {
        RunOptions options =
                RunOptions.builder().journal(directory.resolve("lab.journal")).build();
        AskTell first = AskTell.start(SEARCH, BOWL, options);
        AskTell.Trial start = first.ask().get(0);
        assertThrows(IllegalArgumentException.class, () -> first.tell(start, 1, 2));
        first.tell(start, 5);
        assertThrows(IllegalArgumentException.class, () -> first.tell(start, 5));
        first.tell(first.ask().get(3), 7);
        assertThrows(IllegalStateException.class, first::result);
        first.close();
        assertEquals(5, first.result().value());
        try (AskTell second = AskTell.start(SEARCH, BOWL, options)) {
            assertEquals(
                    List.of(2L, 3L, 4L, 6L),
                    second.ask().stream().map(AskTell.Trial::number).toList());
        }
    }
}
