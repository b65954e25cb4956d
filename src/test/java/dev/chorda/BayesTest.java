package dev.chorda;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.chorda.internal.numerics.linalg.RandomSource;
import dev.chorda.internal.numerics.linalg.Vectors;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Function;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** What a few evaluations must achieve, with {@code bayes} and with the methods that begin as it does. */
class BayesTest {
    private static final int SEEDS = 6;

    @TempDir
    Path directory;

    /** Three wells in the unit cube. The start is in the widest, and the deepest, of depth 1, lies at 0.8, 0.3, 0.8, … */
    private static double wells(double[] x) {
        return -Math.max(well(x, 0.8, 0.3, 8), Math.max(0.6 * well(x, 0.2, 0.8, 4), 0.7 * well(x, 0.25, 0.2, 10)));
    }

    private static double well(double[] x, double even, double odd, double steepness) {
        return StrictMath.exp(-steepness
                * Vectors.squaredDistance(x, Vectors.of(x.length, i -> i % 2 == 0 ? even : odd)));
    }

    private static Problem.Builder cube(int n) {
        return Problem.builder()
                .start(Vectors.of(n, i -> i % 2 == 0 ? 0.15 : 0.9))
                .bounds(new double[n], Vectors.filled(n, 1));
    }

    private static RunOptions.Builder budget(int evaluations, int seed) {
        return RunOptions.builder().maxEvaluations(evaluations).seed(seed);
    }

    private static void assertMostly(IntPredicate succeeds) {
        long count = IntStream.range(0, SEEDS).filter(succeeds).count();
        assertTrue(count >= SEEDS - 1, count + " of " + SEEDS);
    }

    @ParameterizedTest
    @ValueSource(strings = {"bayes", "global"})
    void findsTheDeepestWellWithinFifteenEvaluationsAVariable(String method) {
        Problem problem = cube(3).objective(BayesTest::wells).build();
        assertMostly(seed -> Solvers.named(method)
                        .minimize(problem, budget(60, seed).build())
                        .value()
                < -0.99);
        assertTrue(Solvers.named("auto").minimize(problem).value() > -0.8);
    }

    @Test
    void claimsAMinimumOnlyAfterTheLocalMethodsHaveConfirmedIt() {
        Problem problem = cube(3).objective(BayesTest::wells).build();
        assertFalse(
                Solvers.named("bayes").minimize(problem, budget(30, 1).build()).hasConverged());
        Result result = Solvers.named("bayes").minimize(problem);
        assertEquals(Termination.CONVERGED, result.termination());
        assertEquals(-1, result.value(), 1e-10);
        assertTrue(result.evaluations() < 200, result::toString);
    }

    @Test
    void refusesAVariableWithoutBoundsAndNamesAnotherMethod() {
        Problem problem = Problem.builder()
                .objective(x -> x[0])
                .start(0, 0)
                .bounds(new double[] {0, -1e10}, new double[] {1, 1e10})
                .build();
        String message = assertThrows(
                        IllegalArgumentException.class,
                        () -> Solvers.named("bayes").check(problem))
                .getMessage();
        assertTrue(message.contains("variable 1") && message.contains("global"), message);
    }

    @Test
    void keepsToCheapLimitsAndFindsAnIslandWithinSimulatedOnes() {
        Problem problem = cube(2).simulation(
                        x -> {
                            assertTrue(x[0] + x[1] <= 1.2 + 1e-6);
                            return new double[] {x[1], wells(x)};
                        },
                        new double[] {-9},
                        new double[] {-0.9})
                .constraint(Constraint.atMost(x -> x[0] + x[1], 1.2))
                .build();
        assertMostly(seed -> {
            Result result =
                    Solvers.named("bayes").minimize(problem, budget(45, seed).build());
            return result.isFeasible() && result.value() < 0.3 - Math.sqrt(-StrictMath.log(0.9) / 8) + 1e-3;
        });
    }

    @Test
    void choosesCategoriesAndWholeNumbers() {
        Problem problem = Problem.builder()
                .objective(x -> wells(new double[] {new double[] {0.3, 0.05, 0.8, 0.55}[(int) x[0]], x[1] / 10, x[2]}))
                .start(0, 9, 0.1)
                .bounds(new double[3], new double[] {3, 10, 1})
                .categorical(0, 4)
                .integer(1)
                .build();
        assertMostly(seed -> Solvers.named("bayes")
                        .minimize(problem, budget(50, seed).build())
                        .value()
                < -0.99);
    }

    @Test
    void learnsWhereTheSimulatorFails() {
        Problem problem =
                cube(2).objective(x -> x[1] > 0.45 ? Double.NaN : wells(x)).build();
        assertMostly(seed -> {
            Result result =
                    Solvers.named("bayes").minimize(problem, budget(50, seed).build());
            return result.value() < -0.999 && result.failures() < 15; // Blind points would fail 27 times.
        });
    }

    @Test
    void usesTheResidualsOfAFit() {
        Function<double[], double[]> residuals = x -> Vectors.of(
                12,
                k -> x[0] * StrictMath.exp(-x[1] * k)
                        + x[2] * StrictMath.sin(3 * x[3] * k / 4)
                        - 0.7 * StrictMath.exp(-0.2 * k)
                        - 0.4 * StrictMath.sin(3 * 0.6 * k / 4));
        Problem sum = cube(4).objective(x -> Vectors.square(Vectors.norm(residuals.apply(x))))
                .build();
        assertMostly(seed -> {
            RunOptions options = budget(35, seed).build();
            return Solvers.named("bayes")
                            .minimize(cube(4).residuals(residuals).build(), options)
                            .value()
                    < 1e-3 * Solvers.named("bayes").minimize(sum, options).value();
        });
    }

    @Test
    void takesEarlierEvaluationsAsData() {
        Problem problem = cube(3).objective(BayesTest::wells).build();
        assertMostly(seed -> {
            Path journal = directory.resolve(seed + ".journal");
            Result sample = SpaceFilling.create()
                    .minimize(problem, budget(60, seed).journal(journal).build());
            return sample.value() > -0.99
                    && Solvers.named("bayes")
                                    .minimize(
                                            problem,
                                            budget(12, seed).journal(journal).build())
                                    .value()
                            < -0.99;
        });
    }

    @Test
    void givesEachWorkerAPointOfItsOwn() {
        assertMostly(seed -> {
            Set<List<Double>> points = new HashSet<>();
            Problem problem = cube(3).objective(x -> {
                        points.add(Arrays.stream(x)
                                .mapToObj(entry -> Math.rint(1e6 * entry))
                                .toList());
                        return wells(x);
                    })
                    .build();
            Result result = Solvers.named("bayes")
                    .minimize(
                            problem,
                            budget(56, seed)
                                    .backend(new Clock(seed))
                                    .keepBusy(8)
                                    .build());
            return result.value() < -0.99 && points.size() >= 54;
        });
    }

    @ParameterizedTest
    @ValueSource(ints = {2, 3})
    void drawsAFrontFromFewEvaluations(int objectives) {
        double[][] corners = {{0.2, 0.2, 0.5}, {0.8, 0.3, 0.5}, {0.4, 0.8, 0.5}};
        Problem problem = cube(3).objectives(
                        objectives, x -> Vectors.of(objectives, k -> Vectors.squaredDistance(x, corners[k])))
                .build();
        assertMostly(seed ->
                Solvers.named("auto").minimize(problem, budget(30, seed).build()).front().stream()
                                .filter(member -> Math.abs(member.point()[2] - 0.5) < 0.05)
                                .count()
                        >= 12);
    }

    /** The lowest of 100 values lies 25 below its mean, and may be anywhere within a gap of 10. */
    @ParameterizedTest
    @CsvSource({"global, 100", "auto, 100", "global, 200"})
    void goesFarBelowHeavyNoiseWithAnEstimateThatOwesNothingToLuck(String method, int evaluations) {
        assertMostly(seed -> {
            RandomSource noise = new RandomSource(100 + seed);
            Problem problem = Problem.builder()
                    .objective(x -> x[0] * x[0] + 10 * noise.gaussian())
                    .start(7)
                    .bounds(new double[] {-10}, new double[] {10})
                    .build();
            Result result = Solvers.named(method)
                    .minimize(problem, budget(evaluations, seed).build());
            double gap = Vectors.square(result.point()[0]);
            double error = result.standardError().orElseThrow();
            return gap < 0.2 && error < 4 && Math.abs(result.estimatedValue().orElseThrow() - gap) < 2 * error;
        });
    }

    @Test
    void aRandomLimitHoldsInTheMeanAfterFewEvaluations() {
        assertMostly(seed -> {
            RandomSource noise = new RandomSource(100 + seed);
            Problem problem = cube(2).simulation(
                            x -> new double[] {
                                x[0] + x[1] + 0.03 * noise.gaussian(), x[0] * x[1] + 0.01 * noise.gaussian()
                            },
                            new double[] {0.25},
                            new double[] {9})
                    .build();
            Result result =
                    Solvers.named("auto").minimize(problem, budget(40, seed).build());
            double[] x = result.point();
            assertTrue(!result.isFeasible() || x[0] * x[1] >= 0.25, result::toString);
            return result.isFeasible() && !result.hasConverged() && x[0] + x[1] < 1.06;
        });
    }

    @Test
    void slightNoiseLeavesAutoToItsLocalMethods() {
        RandomSource noise = new RandomSource(1);
        Problem problem =
                cube(3).objective(x -> wells(x) + 1e-7 * noise.gaussian()).build();
        Result result = Solvers.named("auto").minimize(problem, budget(100, 1).build());
        assertTrue(result.value() > -0.8 && result.stages().get(0).startsWith("newuoa"), result::toString);
    }
}
