package dev.chorda.knitro;

import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.chorda.FdSqp;
import dev.chorda.Problem;
import dev.chorda.Result;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledIfEnvironmentVariable;

/** Runs where KNITRODIR names an installation, or the folder of Artelys's Python package. */
@EnabledIfEnvironmentVariable(named = "KNITRODIR", matches = ".+")
class RealLibraryTest {
    /** Returns the release if there is a licence, and otherwise the refusal. */
    private static String greeting() {
        try (KnitroSolver knitro = KnitroSolver.open()) {
            return knitro.toString();
        } catch (KnitroUnavailableException refusal) {
            return refusal.getMessage();
        }
    }

    @Test
    void hasEverySymbolAndGivesItsReleaseWithOrWithoutALicence() {
        String greeting = greeting();
        assertTrue(greeting.matches("Knitro \\d+\\.\\d+\\.\\d+( found no valid licence \\(code -520\\).*)?"), greeting);
    }

    @Test
    void solves() {
        assumeTrue(!greeting().contains("licence"), "there is no KNITRO licence");
        Problem problem = Disc.problem(f -> f);
        // sample: knitro
        Result result;
        try (KnitroSolver knitro = KnitroSolver.open()) {
            result = FdSqp.builder().nlpSolver(knitro).build().minimize(problem);
        }
        // end sample
        Disc.assertSolved(result);
    }
}
