package dev.chorda.cli;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.fasterxml.jackson.databind.JsonNode;
import dev.chorda.testproblems.compare.ComparisonResult;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.OptionalLong;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Files that users keep must open in every later release. These were written by 0.1.0, and are never to be updated. */
@Timeout(300)
class EarlierReleaseTest {
    private static final double BEST_VALUE = 13.782418680887146;

    @TempDir
    Path directory;

    private Path kept(String name) throws IOException {
        try (InputStream in = EarlierReleaseTest.class.getResourceAsStream("/release-0.1.0/" + name)) {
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
        assertEquals(recorded + added, answer.get("evaluations").asLong());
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
}
