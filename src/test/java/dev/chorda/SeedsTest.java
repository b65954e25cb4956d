package dev.chorda;

import static dev.chorda.ChanceTest.budget;
import static dev.chorda.ChanceTest.line;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.TreeMap;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Supplier;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Seeds on their way through other methods, the journal, imports, ask and tell, and busy workers. */
class SeedsTest {
    private static final Solver AUTO = Auto.builder().build();

    @Test
    void anotherMethodGetsAFreshSeedAtEachCall() {
        Set<Integer> seeds = new HashSet<>();
        Result result = CmaEs.builder()
                .build()
                .minimize(
                        line(ChanceTest::line).build(),
                        budget(100).onEvaluation(each -> seeds.add(each.seed())).build());
        assertEquals(result.evaluations(), seeds.size());
    }

    @ParameterizedTest
    @ValueSource(ints = {0, 4})
    void aJournalHoldsEachSeedAndResumesAnywhere(int workers, @TempDir Path folder) throws IOException {
        Path path = folder.resolve("line.journal");
        AtomicInteger calls = new AtomicInteger();
        Problem problem = line((x, seed) -> {
                    calls.incrementAndGet();
                    return line(x, seed);
                })
                .build();
        Supplier<RunOptions.Builder> options =
                () -> (workers == 0 ? budget(200) : budget(200).keepBusy(workers))
                        .journal(Journal.at(path).onWarmStart(notice -> {
                            throw new AssertionError(notice);
                        }));
        for (int cut : new int[] {3, 15, 70, 150}) {
            AUTO.minimize(
                    problem,
                    options.get()
                            .stopWhen(progress -> progress.evaluations() >= cut)
                            .build());
        }
        Result resumed = AUTO.minimize(problem, options.get().build());
        Result expected = workers == 0
                ? AUTO.minimize(line(ChanceTest::line).build(), budget(200).build())
                : AUTO.recall(problem, options.get().build());

        assertArrayEquals(expected.point(), resumed.point());
        assertEquals(expected.estimatedValue(), resumed.estimatedValue());
        assertTrue(calls.get() <= 200 + 4 * (1 + workers), calls + " calls");
        Journal.at(path).forEach(entry -> assertArrayEquals(line(entry.point(), entry.seed()), entry.outputs()));
        assertTrue(Files.readString(path).contains(" " + resumed.answer().seed() + " "));
    }

    @Test
    void aRaisedBudgetIsATotalAndBringsNewSeeds(@TempDir Path folder) {
        Journal journal = Journal.at(folder.resolve("line.journal"));
        Problem problem = line(ChanceTest::line).build();
        AUTO.minimize(problem, budget(150).journal(journal).build());
        Result result = AUTO.minimize(problem, budget(500).journal(journal).build());
        Map<Integer, Set<Integer>> runsOfSeed = new HashMap<>();
        AtomicInteger count = new AtomicInteger();
        journal.forEach(entry -> {
            count.incrementAndGet();
            runsOfSeed.computeIfAbsent(entry.seed(), seed -> new HashSet<>()).add(entry.run());
        });

        assertEquals(500, count.get());
        assertTrue(
                result.isFeasible() && runsOfSeed.values().stream().allMatch(runs -> runs.size() == 1),
                result::toString);
        assertArrayEquals(
                result.point(),
                AUTO.recall(problem, budget(500).journal(journal).build()).point());
    }

    @Test
    void anEditedSimulatorIsFoundByItsOldSeed(@TempDir Path folder) {
        List<String> notices = new ArrayList<>();
        RunOptions options = budget(100)
                .journal(Journal.at(folder.resolve("line.journal")).onWarmStart(notices::add))
                .build();
        AUTO.minimize(line(ChanceTest::line).build(), options);
        AUTO.minimize(
                line((x, seed) ->
                                Arrays.stream(line(x, seed)).map(y -> 1.001 * y).toArray())
                        .build(),
                options);
        assertTrue(notices.get(0).contains("the function has changed"), notices::toString);
    }

    @Test
    void importedRunsCarryTheirSeeds(@TempDir Path folder) {
        Journal journal = Journal.at(folder.resolve("line.journal"));
        Problem problem = line(ChanceTest::line).build();
        List<double[]> outputs = List.of(line(new double[] {3, 2}, 7), line(new double[] {3, 2}, 8));
        assertThrows(
                IllegalArgumentException.class,
                () -> journal.add(problem, List.of(new double[] {3, 2}, new double[] {3, 2}), outputs));
        assertEquals(2, journal.add(problem, List.of(new double[] {3, 2, 7}, new double[] {3, 2, 8}), outputs));
        List<String> notices = new ArrayList<>();
        assertTrue(AUTO.minimize(
                        problem,
                        budget(300).journal(journal.onWarmStart(notices::add)).build())
                .isFeasible());
        assertEquals(List.of("the journal has imported runs; going on with the earlier evaluations as data"), notices);
    }

    @Test
    void askAndTellTakeTheSameSteps() {
        Problem problem = line(ChanceTest::line).build();
        try (AskTell run = AskTell.start(AUTO, problem, budget(150).build())) {
            while (!run.isDone()) {
                run.ask().forEach(trial -> run.tell(trial, line(trial.point(), trial.seed())));
            }
            assertArrayEquals(
                    AUTO.minimize(problem, budget(150).build()).point(),
                    run.result().point());
        }
    }

    @Test
    void replicationsKeepWorkersBusy() {
        int workers = 16;
        long busy = 0;
        double time = 0;
        double work = 0;
        SplittableRandom lengths = new SplittableRandom(1);
        TreeMap<Double, AskTell.Trial> running = new TreeMap<>();
        try (AskTell run = AskTell.start(
                AUTO,
                line(ChanceTest::line).build(),
                budget(1200).keepBusy(workers).build())) {
            while (!run.isDone()) {
                for (AskTell.Trial trial : run.ask()) {
                    double length = StrictMath.exp(0.3 * lengths.nextGaussian());
                    work += length;
                    running.put(time + length, trial);
                }
                busy = Math.max(busy, running.size());
                Map.Entry<Double, AskTell.Trial> next = running.pollFirstEntry();
                time = next.getKey();
                run.tell(
                        next.getValue(),
                        line(next.getValue().point(), next.getValue().seed()));
            }
            assertTrue(run.result().isFeasible() && busy == workers, run.result()::toString);
        }
        assertTrue(work / (workers * time) > 0.85, "busy " + work / (workers * time));
    }
}
