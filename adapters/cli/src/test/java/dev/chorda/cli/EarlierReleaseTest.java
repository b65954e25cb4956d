package dev.chorda.cli;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.chorda.testproblems.compare.ComparisonResult;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.OptionalLong;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Files that users keep must open in every later release. These were written by 0.1.0, and are never to be updated. */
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
        Invocation solve =
                Invocation.of("solve", problem, "--json", "--warm-start").expect(0);
        assertFalse(solve.err().contains("another problem"), solve.err());
        assertTrue(solve.json().get("value").asDouble() >= BEST_VALUE - 1e-9);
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
