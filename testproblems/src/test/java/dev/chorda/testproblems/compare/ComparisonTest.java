package dev.chorda.testproblems.compare;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.chorda.testproblems.Engineering;
import dev.chorda.testproblems.TestProblem;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.OptionalLong;
import java.util.Random;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import org.hipparchus.optim.PointValuePair;
import org.hipparchus.optim.nonlinear.scalar.MultivariateOptimizer;
import org.hipparchus.optim.nonlinear.scalar.noderiv.BOBYQAOptimizer;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ComparisonTest {
    private static final TestProblem BOWL = TestProblem.builder("=bowl</script>", new double[] {3, 4})
            .residuals(x -> x)
            .optimalValue(0)
            .build();

    @TempDir
    Path directory;

    /** A solver that follows a script, and returns the point that the script gives. */
    private static Contestant scripted(String name, Function<ToDoubleFunction<double[]>, double[]> script) {
        return Contestant.scalar(name, n -> new MultivariateOptimizer(null) {
            @Override
            protected PointValuePair doOptimize() {
                return new PointValuePair(script.apply(this::computeObjectiveValue), -1);
            }
        });
    }

    private static Contestant visiting(String name, double... firstCoordinates) {
        return scripted(name, f -> {
            Arrays.stream(firstCoordinates).forEach(x -> f.applyAsDouble(new double[] {x, 0}));
            return new double[] {firstCoordinates[firstCoordinates.length - 1], 0};
        });
    }

    private static Comparison.Builder onBowl() {
        return Comparison.builder().problems(List.of(BOWL));
    }

    @Test
    void theSummaryCountsUntilTheStopBesideTheCountToTheTarget() throws Exception {
        String summary = onBowl().solver(visiting("brisk", 1, 0))
                .solver(visiting("lingering", 0, 1, 1, 1, 1, 0))
                .build()
                .run()
                .summary();
        assertTrue(summary.replaceAll(" +", " ").contains("\nlingering 1/1 0.50 3.00 "), summary);
    }

    @Test
    void comparesAUsersOwnProblemAndOptimizer() throws Exception {
        // sample: compare-from-java
        TestProblem mine = TestProblem.builder("mine", new double[] {3, 4})
                .objective(x -> x[0] * x[0] + 10 * x[1] * x[1])
                .optimalValue(0)
                .build();
        ComparisonResult result = Comparison.builder()
                .problems(List.of(mine))
                .solvers("hipparchus-cmaes")
                .solver(Contestant.scalar("my-bobyqa", n -> new BOBYQAOptimizer(2 * n + 1)))
                .noise(0, 1e-3)
                .seeds(3)
                .build()
                .run();
        System.out.print(result.summary());
        // end sample
        assertEquals(12, result.runs().size());
        assertTrue(result.runs().stream()
                .filter(run -> run.noise() == 0)
                .allMatch(run -> run.evaluationsToTarget().isPresent()));
    }

    @Test
    void judgesTheReturnedPointAndNotTheSolversAccount() throws Exception {
        List<RunRecord> runs = onBowl().solver(visiting("stays", 2, 1e-4, 0))
                .solver(visiting("leaves", 2, 0, 3))
                .noise(0.1)
                .build()
                .run()
                .runs();
        assertEquals(OptionalLong.of(2), runs.get(0).evaluationsToTarget());
        assertEquals(3, runs.get(0).evaluations());
        assertEquals("1:4.00e+00 2:1.00e-08 3:0.00e+00", runs.get(0).history);
        assertEquals(OptionalLong.empty(), runs.get(1).evaluationsToTarget());
        assertEquals(9, runs.get(1).gap());
    }

    @Test
    void stopsAtTheTargetOrTheBudget() throws Exception {
        RunRecord stopped = onBowl().solver(visiting("leaves", 2, 0, 3))
                .stopAtTarget(true)
                .build()
                .run()
                .runs()
                .get(0);
        assertEquals(
                List.of(2L, 0.0, "target-reached"),
                List.of(stopped.evaluations(), stopped.gap(), stopped.termination()));
        RunRecord spent = onBowl().solver(visiting("slow", 2, 3, 0))
                .budgetFactor(1)
                .build()
                .run()
                .runs()
                .get(0);
        assertEquals(List.of(2L, 4.0, "budget-spent"), List.of(spent.evaluations(), spent.gap(), spent.termination()));
    }

    @Test
    @Timeout(60)
    void survivesSolversThatThrowOrHang() throws Exception {
        Contestant throwing = scripted("throws", f -> {
            throw new StackOverflowError("too\ndeep");
        });
        Contestant hanging = scripted("hangs", f -> {
            f.applyAsDouble(new double[] {1, 0});
            while (!Thread.currentThread().isInterrupted()) {
                LockSupport.park();
            }
            return new double[2];
        });
        List<RunRecord> runs = onBowl().solver(throwing)
                .solver(hanging)
                .patience(Duration.ofSeconds(2))
                .build()
                .run()
                .runs();
        assertEquals("error: StackOverflowError: too deep", runs.get(0).termination());
        assertEquals("hung", runs.get(1).termination());
        assertEquals(1, runs.get(1).gap());
    }

    @Test
    void goesOnFromATornFileAndKeepsTextAsText() throws Exception {
        Path csv = directory.resolve("runs.csv");
        AtomicInteger starts = new AtomicInteger();
        Contestant counted = scripted("counted", f -> new double[] {starts.incrementAndGet(), 0});
        onBowl().solver(counted).seeds(3).threads(1).csv(csv).build().run();
        String text = Files.readString(csv);
        assertTrue(text.contains("\n'=bowl"), text);
        Files.writeString(csv, text.substring(0, text.length() - 9));
        ComparisonResult resumed =
                onBowl().solver(counted).seeds(3).csv(csv).build().run();
        assertEquals(
                List.of(1.0, 4.0, 16.0),
                resumed.runs().stream().map(RunRecord::value).toList());
        assertEquals(
                List.of(BOWL.id(), BOWL.id(), BOWL.id()),
                ComparisonResult.read(csv).runs().stream().map(RunRecord::id).toList());
        resumed.writeHtml(directory.resolve("runs.html"));
        assertFalse(Files.readString(directory.resolve("runs.html")).contains(BOWL.id()));
    }

    @Test
    void leavesAFileOfOtherRunsOrOtherContentWhole() throws Exception {
        Path csv = directory.resolve("runs.csv");
        onBowl().solver(visiting("a", 1)).csv(csv).build().run();
        String before = Files.readString(csv);
        assertThrows(
                IOException.class,
                () -> onBowl().solver(visiting("a", 1))
                        .budgetFactor(7)
                        .csv(csv)
                        .build()
                        .run());
        TestProblem deeper = BOWL.toBuilder().optimalValue(-1).build();
        Comparison rejudged = Comparison.builder()
                .problems(List.of(deeper))
                .solver(visiting("a", 1))
                .csv(csv)
                .build();
        assertTrue(assertThrows(IOException.class, rejudged::run).getMessage().contains("another optimal value"));
        assertEquals(before, Files.readString(csv));
        Files.writeString(csv, before + "Total,2\n");
        assertTrue(assertThrows(IOException.class, () -> ComparisonResult.read(csv))
                .getMessage()
                .contains("line 3: the solver is empty"));
        Files.writeString(csv, "my,own\ndata");
        assertThrows(
                IOException.class,
                () -> onBowl().solver(visiting("a", 1)).csv(csv).build().run());
        assertEquals("my,own\ndata", Files.readString(csv));
    }

    @Test
    void aProblemWithNoKnownOptimumShowsItsValuesAndIsNoFailure() throws Exception {
        TestProblem open = TestProblem.builder("open", new double[] {3, 4})
                .objective(x -> x[0] + 0.25)
                .build();
        String summary = onBowl().problems(List.of(open))
                .solver(visiting("a", 2, 0))
                .build()
                .run()
                .summary()
                .replaceAll(" +", " ");
        assertTrue(summary.contains("\na 1/1 "), summary);
        assertTrue(summary.contains("\nopen a 0.0 0.2500000000 0 2\n"), summary);
    }

    @Test
    void feedsDerivativeSolversByCountedDifferences() throws Exception {
        RunRecord fit = onBowl().solvers("hipparchus-lm").build().run().runs().get(0);
        assertEquals(OptionalLong.of(4), fit.evaluationsToTarget(), "the start, two differences and one step");
        ComparisonResult design = Comparison.builder()
                .problems(Engineering.problems().subList(4, 5))
                .solvers("hipparchus-sqp", "hipparchus-powell")
                .build()
                .run();
        assertEquals(1, design.runs().size());
        assertTrue(design.runs().get(0).evaluationsToTarget().isPresent());
        assertTrue(design.summary().contains("hipparchus-powell cannot take 1"));
    }

    @ParameterizedTest
    @CsvSource({"UNIFORM, 1", "GAUSSIAN, 1", "RELATIVE, 100", "ROUNDING, 1", "REPEATABLE, 1"})
    void noiseHasItsStatedDeviation(NoiseKind kind, double size) {
        NoiseSource source = new NoiseSource(kind, 1e-3, 1);
        double meanSquare = new Random(2)
                .doubles(20_000, 99.5, 100.5)
                .map(f -> source.disturb(f, new double[] {f}, 0) - f)
                .map(e -> e * e)
                .average()
                .orElseThrow();
        assertEquals(1, Math.sqrt(meanSquare) / (1e-3 * size), 0.02);
        boolean repeats = source.disturb(1, new double[1], 0) == source.disturb(1, new double[1], 0);
        assertEquals(kind == NoiseKind.ROUNDING || kind == NoiseKind.REPEATABLE, repeats);
    }
}
