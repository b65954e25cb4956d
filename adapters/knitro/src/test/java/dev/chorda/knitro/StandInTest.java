package dev.chorda.knitro;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertSame;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.junit.jupiter.api.Assumptions.abort;

import com.sun.jna.NativeLibrary;
import dev.chorda.FdSqp;
import dev.chorda.NlpSolvers;
import dev.chorda.Problem;
import dev.chorda.Result;
import dev.chorda.RunOptions;
import dev.chorda.Termination;
import dev.chorda.spi.NlpSolution;
import dev.chorda.spi.NlpSolution.Status;
import dev.chorda.spi.NlpSolver;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Tests the binding against a small C library of our own. */
class StandInTest {
    private static final Path LIBRARY =
            Path.of("target", System.mapLibraryName("standin")).toAbsolutePath();
    private static NativeLibrary standIn;

    @BeforeAll
    static void compile() throws InterruptedException {
        try {
            Process compiler = new ProcessBuilder(
                            "cc", "-shared", "-fPIC", "-o", LIBRARY.toString(), "src/test/c/stand_in.c")
                    .inheritIO()
                    .start();
            assertEquals(0, compiler.waitFor());
        } catch (IOException noCompiler) {
            abort("there is no C compiler");
        }
        standIn = NativeLibrary.getInstance(LIBRARY.toString());
    }

    private static void script(int contextCode, int solveCode) {
        standIn.getFunction("script").invokeVoid(new Object[] {contextCode, solveCode});
    }

    @AfterEach
    void everyContextAndLicenceWasReturned() {
        script(0, 0);
        assertEquals(0, standIn.getFunction("resources_held").invokeInt(new Object[0]));
    }

    private static Result solve(Problem problem, RunOptions options) {
        try (KnitroSolver knitro = KnitroSolver.open(LIBRARY)) {
            return FdSqp.builder().nlpSolver(knitro).build().minimize(problem, options);
        }
    }

    @Test
    void valuesDerivativesAndMultipliersCrossInTheRightPlaces() {
        Result result = solve(Disc.problem(f -> f), RunOptions.defaults());
        Disc.assertSolved(result);
        assertTrue(result.iterations() >= 300);
    }

    /** The stand-in knows one option, and solves only by the algorithm that Chorda sets. */
    @Test
    void theUsersOptionsOverrideChordasAndAreCheckedAtOnce(@TempDir Path folder) throws IOException {
        Path file = Files.writeString(folder.resolve("knitro.opt"), "algorithm 4\n");
        try (KnitroSolver knitro = KnitroSolver.open(LIBRARY)) {
            assertThrows(IllegalArgumentException.class, () -> knitro.option("algorism", 4));
            assertThrows(IllegalArgumentException.class, () -> knitro.options(folder.resolve("absent.opt")));
            FdSqp solver =
                    FdSqp.builder().nlpSolver(knitro.option("algorithm", 1)).build();
            assertFalse(solver.minimize(Disc.problem(f -> f)).hasConverged());
            knitro.options(file);
            Disc.assertSolved(solver.minimize(Disc.problem(f -> f)));
        }
        assertEquals(List.of("knitro"), NlpSolvers.names());
    }

    @Test
    void aNoisyRunEndsOnceTheStepsPromiseLessThanTheNoise() {
        Random random = new Random(1);
        Result result = solve(
                Disc.problem(f -> f + 1e-3 * random.nextGaussian()),
                RunOptions.builder().noRefinement().build());
        assertTrue(result.iterations() < 100, "the stand-in ran " + result.iterations() + " iterations");
        assertTrue(result.isFeasible(), result::toString);
    }

    @Test
    void aProblemMayHaveNoConstraints() {
        Problem problem = Problem.builder()
                .objective(x -> (x[0] - 3) * (x[0] - 3))
                .start(1)
                .build();
        assertEquals(3, solve(problem, RunOptions.defaults()).point()[0], 1e-6);
    }

    @Test
    void aFailedEvaluationIsReportedAndSurvived() {
        int[] calls = {0};
        Disc.assertSolved(solve(Disc.problem(f -> ++calls[0] % 23 == 0 ? Double.NaN : f), RunOptions.defaults()));
    }

    @ParameterizedTest
    @CsvSource({"4", "6"}) // The first is within a Jacobian, and the second a trial.
    void whatEndsARunCrossesTheNativeFramesUnchanged(int call) {
        RunOptions options = RunOptions.builder().maxEvaluations(call - 1).build();
        assertEquals(
                Termination.BUDGET_SPENT, solve(Disc.problem(f -> f), options).termination());
        StackOverflowError own = new StackOverflowError("mine");
        int[] calls = {0};
        Problem throwing = Disc.problem(f -> {
            if (++calls[0] == call) {
                throw own;
            }
            return f;
        });
        assertSame(own, assertThrows(Error.class, () -> solve(throwing, RunOptions.defaults())));
        assertEquals(call, calls[0]);
        assertEquals(0, standIn.getFunction("undocumented_codes").invokeInt(new Object[0]));
    }

    @ParameterizedTest
    @CsvSource({"0,SOLVED", "-101,UNFINISHED", "-202,INFEASIBLE", "-300,UNFINISHED", "-410,UNFINISHED", "-600,FAILED"})
    void eachKindOfStatusIsUnderstood(int code, Status expected) {
        script(0, code);
        List<Status> seen = new ArrayList<>();
        try (KnitroSolver knitro = KnitroSolver.open(LIBRARY)) {
            NlpSolver watched = problem -> {
                NlpSolution solution = knitro.solve(problem);
                seen.add(solution.status());
                return solution;
            };
            FdSqp.builder().nlpSolver(watched).build().minimize(Disc.problem(f -> f));
        }
        assertEquals(expected, seen.get(0));
    }

    @Test
    void aMissingOrLostLicenceSaysWhatToDo() {
        script(-520, 0);
        String message = assertThrows(KnitroUnavailableException.class, () -> KnitroSolver.open(LIBRARY))
                .getMessage();
        assertTrue(message.contains("Stand-in 0.0") && message.contains("ARTELYS_LICENSE"), message);
        script(0, -520);
        assertThrows(KnitroUnavailableException.class, () -> solve(Disc.problem(f -> f), RunOptions.defaults()));
    }

    @Test
    void aMissingLibrarySaysWhatToInstall() {
        Path nowhere = LIBRARY.resolveSibling("nothing.so");
        String message = assertThrows(KnitroUnavailableException.class, () -> KnitroSolver.open(nowhere))
                .getMessage();
        assertTrue(message.contains("nothing.so") && message.contains("KNITRODIR"), message);
    }

    @Test
    void aClosedSolverRefusesToRun() {
        KnitroSolver knitro = KnitroSolver.open(LIBRARY);
        knitro.close();
        knitro.close();
        FdSqp solver = FdSqp.builder().nlpSolver(knitro).build();
        assertThrows(IllegalStateException.class, () -> solver.minimize(Disc.problem(f -> f)));
    }
}
