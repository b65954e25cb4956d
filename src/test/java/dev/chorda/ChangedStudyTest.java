package dev.chorda;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.function.Function;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

/** What a journal makes of each kind of change. */
class ChangedStudyTest {
    private static final Solver AUTO = Auto.builder().build();

    private final List<double[]> called = new ArrayList<>();
    private final List<String> notices = new ArrayList<>();
    private Path file;

    @BeforeEach
    void nameTheFile(@TempDir Path directory) {
        file = directory.resolve("study.journal");
    }

    /** The check of old values has a test of its own, and would hide here which calls are the method's. */
    private Journal journal() {
        return Journal.at(file).trusting().onWarmStart(notices::add);
    }

    private Result run(Problem.Builder problem, Journal journal, int budget) {
        called.clear();
        notices.clear();
        return AUTO.minimize(
                problem.build(),
                RunOptions.builder().journal(journal).maxEvaluations(budget).build());
    }

    /** At 700 Hz both limits bind at (1, 1). The girth is kept, though nothing asks for it. */
    private Problem.Builder beam(double frequency) {
        return Problem.builder()
                .names("w", "h")
                .outputs(x -> {
                    called.add(x);
                    return new double[] {
                        x[0] * x[1],
                        1 / (x[0] * x[1] * x[1]),
                        700 * Math.sqrt(x[0]) * StrictMath.cbrt(x[1]),
                        x[0] + x[1]
                    };
                })
                .output("mass")
                .output("stress")
                .output("freq")
                .output("girth")
                .minimize("mass")
                .limit("stress", "stress", Double.NEGATIVE_INFINITY, 1)
                .limit("freq", "freq", frequency, Double.POSITIVE_INFINITY)
                .start(2, 2)
                .bounds(new double[] {0.2, 0.2}, new double[] {5, 5});
    }

    @Test
    void aMovedLimitGoesOnNearTheOldOptimumAndIsNamed() {
        Result old = run(beam(700), journal(), 300);
        assertArrayEquals(new double[] {1, 1}, old.point(), 1e-5);
        Result moved = run(beam(720), journal(), 300);
        assertTrue(
                notices.get(0).startsWith("the limit on 'freq' was at least 700.0, and is now at least 720.0"),
                notices::toString);
        assertArrayEquals(old.point(), called.get(0), 0.15);
        assertEquals(720, moved.answer().limit("freq")[0], 1e-3);
        assertEquals(called.size(), moved.evaluations());
        assertEquals(moved.toString(), run(beam(720), journal(), 300).toString());
        assertEquals(List.of(), called);
    }

    @Test
    void aNewLimitOnAnOutputThatWasKeptNeedsNoEvaluationToRankTheOldPoints() {
        run(beam(700), journal(), 300);
        Problem narrow = beam(700).limit("girth", "girth", 2.2, 9).build();
        List<Evaluation> all = new ArrayList<>();
        journal().forEach(narrow, (entry, evaluation) -> all.add(evaluation));
        double best = all.stream()
                .filter(e -> e.violation() <= 1e-6)
                .mapToDouble(Evaluation::value)
                .min()
                .orElseThrow();
        called.clear();
        Result recalled =
                AUTO.recall(narrow, RunOptions.builder().journal(journal()).build());
        assertEquals(best, recalled.value());
        assertEquals(Termination.STOPPED, recalled.termination());
        assertEquals(List.of(), called);
    }

    private Problem.Builder slowToTheRight(double timeout) {
        return Problem.builder().start(-1, 1).objective(x -> {
            called.add(x);
            if (x[0] >= 0 && timeout < 5) {
                throw new EvaluationFailedException("too slow", timeout);
            }
            return (x[0] - 2) * (x[0] - 2) + x[1] * x[1];
        });
    }

    @Test
    void aRaisedTimeoutForgivesThePointsThatRanPastIt() {
        assertEquals(4, run(slowToTheRight(1), journal().withTimeout(1), 200).value(), 0.1);
        List<String> reasons = new ArrayList<>();
        journal().forEach(entry -> reasons.add(entry.failure()));
        assertTrue(reasons.contains("too slow"));
        assertEquals(0, run(slowToTheRight(9), journal().withTimeout(9), 200).value(), 1e-9);
    }

    @Test
    void anEditedFileIsNamedUntilAWarmStartSetsItsValuesAside() {
        List<String> edited = new ArrayList<>();
        Function<String, Journal> under =
                hash -> journal().watching("my model.sh", hash).onChangedFile(edited::add);
        run(beam(700), under.apply("a1"), 5);
        run(beam(700), under.apply("b2"), 8);
        assertEquals(3, called.size());
        run(beam(700), under.apply("a1"), 8);
        assertEquals(List.of("my model.sh", "my model.sh"), edited);
        run(beam(700), under.apply("a1").allowingWarmStart(), 8);
        assertEquals(8, called.size());
        run(beam(700), under.apply("a1").allowingWarmStart(), 8);
        assertEquals(List.of(), called);
        assertEquals(2, edited.size());
    }

    @Test
    void aNewStartIsWhereTheRunBegins() {
        run(beam(700), journal(), 300);
        run(beam(700).start(4, 3), journal(), 1);
        assertArrayEquals(new double[] {4, 3}, called.get(0));
    }

    @Test
    void anotherRevisionKeepsWhatWasSpent() throws IOException {
        Result first = run(beam(700), journal(), 6);
        Solver later = new BatchSearch("auto", 0.5) {
            @Override
            int revision() {
                return 99;
            }
        };
        byte[] before = Files.readAllBytes(file);
        called.clear();
        RunOptions.Builder options = RunOptions.builder().journal(journal());
        assertEquals(
                first.value(),
                later.minimize(beam(700).build(), options.maxEvaluations(6).build())
                        .value());
        assertArrayEquals(before, Files.readAllBytes(file));
        assertEquals(
                10,
                later.minimize(beam(700).build(), options.maxEvaluations(10).build())
                        .evaluations());
        assertEquals(4, called.size());
    }

    @Test
    void importedAndSampledPointsAreDataAndAreNotAddedTwice() {
        Problem problem = beam(700).limit("shape", "h / w", 0, 2).build();
        List<double[]> points = List.of(new double[] {1, 1}, new double[] {3, 3});
        List<double[]> outputs = List.of(new double[] {1, 1, 700, Double.NaN}, new double[0]);
        assertEquals(2, journal().add(problem, points, outputs));
        assertEquals(0, journal().add(problem, points, outputs));
        RunOptions options =
                RunOptions.builder().journal(file).maxEvaluations(40).build();
        assertArrayEquals(
                new double[] {1, 1},
                SpaceFilling.create().minimize(problem, options).point());
        AUTO.minimize(problem, options);
        called.clear();
        SpaceFilling.create().minimize(problem, options);
        Set<String> sampled = new HashSet<>();
        journal()
                .forEach(entry ->
                        assertTrue(!entry.method().equals("sample") || sampled.add(Arrays.toString(entry.point()))));
        assertEquals(80, sampled.size());
        assertTrue(called.stream().allMatch(x -> x[1] <= 2 * x[0]));
    }

    @Test
    void aRunThatIsDroppedFreesItsJournal() throws InterruptedException {
        RunOptions options =
                RunOptions.builder().journal(file).maxEvaluations(3).build();
        assertEquals(1, AskTell.start(AUTO, beam(700).build(), options).ask(1).size());
        for (int attempt = 0; ; attempt++) {
            System.gc();
            Thread.sleep(20);
            try {
                assertEquals(3, AUTO.minimize(beam(700).build(), options).evaluations());
                return;
            } catch (JournalException inUse) {
                assertTrue(attempt < 200, inUse::getMessage);
            }
        }
    }

    @Test
    void aBatchThatIsHalfToldCounts() {
        AskTell run = AskTell.start(
                CmaEs.builder().build(), Problem.builder().start(1, 2).build(), RunOptions.defaults());
        run.tell(run.ask().get(0), 5);
        run.tell(run.ask().get(3), -7);
        run.close();
        assertEquals(-7, run.result().value());
    }

    @Test
    @Timeout(30)
    void aRunOnTheOneThreadOfItsOwnPoolDoesNotHang() throws Exception {
        ExecutorService pool = Executors.newSingleThreadExecutor();
        try {
            RunOptions options =
                    RunOptions.builder().parallel(pool).maxEvaluations(12).build();
            assertEquals(
                    12,
                    pool.submit(() -> AUTO.minimize(slowToTheRight(9).build(), options))
                            .get()
                            .evaluations());
        } finally {
            pool.shutdownNow();
        }
    }
}
