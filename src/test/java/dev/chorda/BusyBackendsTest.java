package dev.chorda;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Function;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Workers that are kept busy, behind ask and tell, threads and a journal. */
@Timeout(120)
class BusyBackendsTest {
    private static final int WORKERS = 4;
    private static final Solver AUTO = Auto.builder().build();

    @TempDir
    Path directory;

    private static double[] beam(double[] x) {
        return new double[] {x[0] > 3.5 ? Double.NaN : x[0] * x[1] + x[2], 1 / (x[0] * x[1] * x[1]) + 1 / x[2]};
    }

    private static Problem problem(Function<double[], double[]> function) {
        return Problem.builder()
                .simulation(function, new double[] {0}, new double[] {1})
                .start(3, 3, 3)
                .bounds(new double[] {0.5, 0.5, 0.5}, new double[] {5, 5, 5})
                .build();
    }

    private RunOptions.Builder busy() {
        return RunOptions.builder().keepBusy(WORKERS).maxEvaluations(300).journal(directory.resolve("run.journal"));
    }

    /** Tells one of the points that are out at a time, chosen by chance, and opens the run anew after every few. */
    private Result told(int tellsPerTurn) {
        Random order = new Random(1);
        Set<Long> answered = new HashSet<>();
        while (true) {
            try (AskTell run = AskTell.start(AUTO, problem(AskTell.TOLD), busy().build())) {
                List<AskTell.Trial> out = new ArrayList<>();
                for (int k = 0; k < tellsPerTurn && !run.isDone(); k++) {
                    out.addAll(run.ask());
                    assertTrue(!out.isEmpty() && out.size() <= WORKERS, out::toString);
                    AskTell.Trial trial = out.remove(order.nextInt(out.size()));
                    assertTrue(answered.add(trial.number()), "a result that was told is asked for again");
                    run.tell(trial, beam(trial.point()));
                }
                if (run.isDone()) {
                    return run.result();
                }
            }
        }
    }

    @Test
    void aRunThatIsToldInTurnsHasTheBitsOfAnUnbrokenOne() throws IOException {
        Result unbroken = told(Integer.MAX_VALUE);
        assertTrue(unbroken.hasConverged(), unbroken::toString);
        Files.delete(directory.resolve("run.journal"));
        assertEquals(unbroken.toString(), told(7).toString());
    }

    @Test
    void askHasAPointAfterAnyTell() {
        try (AskTell run = AskTell.start(
                CmaEs.builder().build(), Problem.builder().start(new double[20]).build(), busy().build())) {
            List<AskTell.Trial> out = run.ask();
            while (out.size() < WORKERS) {
                out.forEach(trial -> run.tell(trial, trial.point()[0]));
                out = run.ask();
            }
            assertEquals(List.of(), run.ask());
            run.tell(out.get(2), 1);
            assertEquals(1, run.ask().size());
        }
    }

    @Test
    void aFinishedRunReplaysItsOwnOrderAndStartsNothing() {
        AtomicInteger calls = new AtomicInteger();
        Problem uneven = problem(x -> {
            LockSupport.parkNanos(calls.incrementAndGet() % 5 * 1_000_000L);
            return beam(x);
        });
        Result first = AUTO.minimize(uneven, busy().build());
        Journal journal = Journal.at(directory.resolve("run.journal"));
        List<Duration> durations = new ArrayList<>();
        journal.forEach(entry -> durations.add(entry.duration().orElseThrow()));
        assertEquals(first.evaluations(), durations.size());
        assertTrue(Collections.max(durations).toMillis() >= 3);
        AtomicInteger later = new AtomicInteger();
        Problem counted = problem(x -> {
            later.incrementAndGet();
            return beam(x);
        });
        assertEquals(
                first.toString(),
                AUTO.minimize(counted, busy().journal(journal.trusting()).build())
                        .toString());
        assertEquals(first.toString(), AUTO.recall(counted, busy().build()).toString());
        assertEquals(0, later.get());
    }

    @Test
    void anotherBudgetOrNumberOfWorkersKeepsWhatWasSpent() {
        AUTO.minimize(problem(BusyBackendsTest::beam), busy().maxEvaluations(7).build());
        AUTO.minimize(problem(BusyBackendsTest::beam), busy().maxEvaluations(8).build());
        Result last = AUTO.minimize(
                problem(BusyBackendsTest::beam),
                busy().keepBusy(2).maxEvaluations(12).build());
        AtomicInteger made = new AtomicInteger();
        Journal.at(directory.resolve("run.journal")).forEach(entry -> made.incrementAndGet());
        assertEquals(List.of(12L, 12L), List.of(last.evaluations(), made.longValue()));
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void theAnswerDoesNotWaitForAStragglerWhichIsInterrupted(boolean onAPool) throws InterruptedException {
        CountDownLatch straggles = new CountDownLatch(1);
        CountDownLatch interrupted = new CountDownLatch(1);
        AtomicInteger calls = new AtomicInteger();
        Problem problem = Problem.builder()
                .start(new double[20])
                .objective(x -> {
                    if (calls.incrementAndGet() == 6) {
                        straggles.countDown();
                        while (!Thread.interrupted()) {
                            LockSupport.park();
                        }
                        interrupted.countDown();
                    }
                    return x[0];
                })
                .build();
        ExecutorService pool = Executors.newFixedThreadPool(WORKERS);
        try {
            RunOptions.Builder options = busy().stopWhen(progress -> straggles.getCount() == 0);
            Result result =
                    CmaEs.builder().build().minimize(problem, (onAPool ? options.parallel(pool) : options).build());
            assertEquals(Termination.STOPPED, result.termination());
            assertTrue(interrupted.await(30, TimeUnit.SECONDS));
        } finally {
            pool.shutdownNow();
        }
    }

    @Test
    void aBrokenBackendOrAnErrorIsNoFailureOfAPoint() {
        RunOptions.Builder forgiving = busy().exceptionsAreFailures();
        Problem overflowing = problem(x -> {
            throw new StackOverflowError();
        });
        assertThrows(StackOverflowError.class, () -> AUTO.minimize(overflowing, forgiving.build()));
        forgiving.backend(batch -> {
            throw new UncheckedIOException(new IOException("the cluster is gone"));
        });
        assertThrows(
                UncheckedIOException.class, () -> AUTO.minimize(problem(BusyBackendsTest::beam), forgiving.build()));
    }
}
