package dev.chorda.cli;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.fasterxml.jackson.databind.JsonNode;
import dev.chorda.hipparchus.AutoOptimizer;
import dev.chorda.hipparchus.RunSetup;
import dev.chorda.testproblems.compare.ComparisonResult;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.OptionalLong;
import java.util.concurrent.atomic.AtomicInteger;
import org.hipparchus.optim.InitialGuess;
import org.hipparchus.optim.MaxEval;
import org.hipparchus.optim.PointValuePair;
import org.hipparchus.optim.nonlinear.scalar.GoalType;
import org.hipparchus.optim.nonlinear.scalar.ObjectiveFunction;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Files that users keep must open in every later release. These were written by the releases that their folders name, and are never to be updated. */
@Timeout(300)
class EarlierReleaseTest {
    private static final double BEST_VALUE = 13.782418680887146;

    @TempDir
    Path directory;

    private Path kept(String name) throws IOException {
        return kept("0.1.0", name);
    }

    private Path kept(String release, String name) throws IOException {
        try (InputStream in = EarlierReleaseTest.class.getResourceAsStream("/release-" + release + "/" + name)) {
            return Files.write(directory.resolve(name), in.readAllBytes());
        }
    }

    @Test
    void aProblemFileStillOwnsItsJournal() throws IOException {
        kept("wing.awk");
        kept("wing.journal");
        Path problem = kept("wing.toml");
        Invocation.of("report", problem).expect(0, "30 evaluations");
        assertTrue(Files.readString(directory.resolve("wing-evaluations.csv")).contains(",20," + BEST_VALUE + ","));
        Invocation.assumeInstalled("awk");
        Invocation solve = Invocation.of("solve", problem, "--json").expect(0);
        assertFalse(solve.err().contains("another problem"), solve.err());
        assertTrue(solve.json().get("value").asDouble() >= BEST_VALUE - 1e-9);
    }

    @Test
    void anOutputThatIsReadInAnotherWayGetsANewBudget() throws IOException {
        Invocation.assumeInstalled("awk");
        kept("wing.awk");
        kept("wing.journal");
        Path problem = kept("wing.toml");
        Files.writeString(problem, Files.readString(problem).replace("CL = {number}", "CL *= {number}"));
        Invocation.of("solve", problem).expect(0, "30 evaluations");
    }

    /** The journal of "cut" was killed on the way, and "failing" has 16 failures among its evaluations. */
    @ParameterizedTest
    @CsvSource({"finished, 568, 1.55004", "spent, 60, 5.7411", "failing, 120, 1.78061", "cut, 42, 5.901"})
    void aJournalOpensWholeAndKeepsWhatItSpent(String name, int recorded, double best) throws IOException {
        Invocation.assumeInstalled("awk");
        kept("ball.awk");
        Path journal = kept(name + ".journal");
        List<String> before = Files.readAllLines(journal);
        Path problem = kept(name + ".toml");
        JsonNode answer = Invocation.of("solve", problem, "--json").expect(0).json();
        List<String> after = Files.readAllLines(journal);
        assertEquals(before.subList(1, before.size()), after.subList(1, before.size()));
        long added = after.stream().filter(line -> line.contains(" -> ")).count() - recorded;
        // A look at a finished run is a run of its own.
        assertEquals(
                name.equals("finished") ? added : recorded + added,
                answer.get("evaluations").asLong());
        switch (name) {
            case "cut" ->
                assertTrue(
                        0 < added
                                && added <= 90 - recorded
                                && answer.get("value").asDouble() < best,
                        answer::toString);
            case "finished" -> {
                assertTrue(added <= 40 && answer.get("value").asDouble() <= best, answer::toString);
                // That journal lacks the output within the objective's formula, and must not bend its model.
                assertEquals(
                        1 - Math.sqrt(14) / 3, answer.at("/multipliers/inner").asDouble(), 0.01);
            }
            default -> {
                assertEquals(0, added);
                assertEquals(best, answer.get("value").asDouble());
            }
        }
        Invocation.of("report", problem).expect(0, recorded + added + " evaluations");
    }

    @Test
    void aResultFileIsReadAndContinued() throws IOException {
        Path csv = kept("runs.csv");
        assertEquals(
                OptionalLong.of(155), ComparisonResult.read(csv).runs().get(0).evaluationsToTarget());
        Invocation.of("compare", "--only", "MW07", "--solvers", "hipparchus-bobyqa,newuoa", "--csv", csv)
                .expect(0, "1 runs were already in");
        assertEquals(5, ComparisonResult.read(csv).runs().size());
    }

    @ParameterizedTest
    @ValueSource(strings = {"0.1.0", "0.2.0"})
    void aCallThatReturnedStillDoesAndCostsLittle(String release) throws IOException {
        Path journal = kept(release, "valley.journal");
        for (int most : new int[] {10, 1}) {
            AtomicInteger calls = new AtomicInteger();
            PointValuePair best = new AutoOptimizer()
                    .optimize(
                            new ObjectiveFunction(x -> {
                                calls.incrementAndGet();
                                return 100 * (x[1] - x[0] * x[0]) * (x[1] - x[0] * x[0]) + (1 - x[0]) * (1 - x[0]);
                            }),
                            new InitialGuess(new double[] {-1.2, 1}),
                            GoalType.MINIMIZE,
                            new MaxEval(130),
                            new RunSetup(run -> run.journal(journal)));
            assertArrayEquals(new double[] {1, 1}, best.getPoint(), 1e-8);
            assertTrue(calls.get() <= most, calls + " calls");
        }
    }

    /** "mixed" has a sample, an import and failures, "told" has rounded results, and "coarse" a format of one decimal. */
    @ParameterizedTest
    @CsvSource({"finished, 10", "cut, 10", "mixed, 10", "told, 10", "coarse, 10.2"})
    void aStudyOfTheSecondFormatOpensWholeAndGoesOn(String name, double best) throws IOException {
        Invocation.assumeInstalled("awk");
        kept("0.2.0", "bar.awk");
        kept("0.2.0", "coarse.awk");
        Path journal = kept("0.2.0", name + ".journal");
        Path problem = kept("0.2.0", name + ".toml");
        String before = Files.readString(journal);
        String sound = before.substring(before.indexOf('\n'), before.lastIndexOf('\n'));
        Invocation.of("report", problem)
                .expect(
                        0,
                        "with "
                                + sound.lines()
                                        .filter(line -> line.contains(" -> "))
                                        .count() + " evaluations");
        Invocation solve = Invocation.of("solve", problem, "--json").expect(0);
        assertFalse(solve.err().contains("aside") || solve.err().contains("has changed"), solve.err());
        assertEquals(best, solve.json().get("value").asDouble(), 1e-3, solve::toString);
        assertTrue(Files.readString(journal).contains(sound));
    }
}
