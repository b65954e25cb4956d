package dev.chorda;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.chorda.internal.numerics.linalg.Vectors;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.DoubleFunction;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Small problems on which a guess once made the answer: of a penalty, of noise, of a tolerance, or of a flat limit. */
class TrueAnswersTest {
    private static final double INF = Double.POSITIVE_INFINITY;

    private static Result solve(String method, Problem.Builder problem, long budget) {
        return Solvers.named(method)
                .minimize(
                        problem.build(),
                        RunOptions.builder().maxEvaluations(budget).build());
    }

    private static Problem.Builder box(double lower, double upper, double... start) {
        return Problem.builder()
                .start(start)
                .bounds(Vectors.filled(start.length, lower), Vectors.filled(start.length, upper));
    }

    private static Problem.Builder limited(
            Problem.Builder problem, Function<double[], double[]> simulation, double lower, double upper) {
        return problem.simulation(simulation, new double[] {lower}, new double[] {upper});
    }

    @ParameterizedTest
    @ValueSource(strings = {"auto", "newuoa", "fd-lbfgs", "cma-es", "global", "fibo", "model-sqp", "fd-sqp"})
    void aStartWithoutAValueIsSearchedAround(String method) {
        for (int side : new int[] {1, -1}) {
            Result result = solve(
                    method,
                    Problem.builder()
                            .start(0, 0)
                            .objective(x -> x[0] <= 0 || side * x[1] <= 0
                                    ? INF
                                    : Vectors.square(x[0] - 2) + Vectors.square(x[1] - side)),
                    3000);
            assertArrayEquals(new double[] {2, side}, result.point(), 1e-4, result.toString());
        }
    }

    @Test
    void aFunctionWithNoValueAnywhereIsGivenUpSoon() {
        int[] calls = {0};
        assertThrows(
                StartFailedException.class,
                () -> solve("auto", Problem.builder().start(0, 0).objective(x -> calls[0]++ * Double.NaN), 1000));
        assertTrue(calls[0] < 60, calls[0] + " calls");
    }

    @ParameterizedTest
    @ValueSource(strings = {"auto", "model-sqp", "cma-es", "global"})
    void roundCostsAreValues(String method) {
        Result wide = solve(
                method, limited(box(0, 10, 0).integer(0), x -> new double[] {2e6 * x[0], 10 * x[0]}, 30, INF), 2000);
        Result narrow = solve(
                method, limited(box(0, 5, 0).integer(0), x -> new double[] {2e6 * x[0], 40 * x[0]}, 100, INF), 2000);
        for (Result result : List.of(wide, narrow)) {
            assertEquals(3, result.point()[0], result.toString());
            assertTrue(result.isFeasible());
            assertEquals(0, result.failures());
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"auto", "newuoa", "fd-lbfgs", "cma-es"})
    void aWallOfLargeValuesCostsNoMoreThanOneOfFailures(String method) {
        DoubleFunction<Result> behind = wall -> solve(
                method,
                Problem.builder()
                        .start(5, 0.3)
                        .objective(x -> x[1] <= 0
                                ? wall
                                : 20 * StrictMath.log(x[1]) + (0.02 + 10 * Vectors.square(x[0] - 4.9)) / (x[1] * x[1])),
                20_000);
        Result large = behind.apply(1e10);
        assertEquals(4.9, large.point()[0], 1e-5);
        assertEquals(0, large.failures());
        assertEquals(behind.apply(Double.NaN).evaluations(), large.evaluations());
    }

    @Test
    void aPriceInStepsStaysWithinItsLimit() {
        for (int budget = 1708; budget < 1908; budget += 5) {
            Result result = solve(
                    "auto",
                    limited(
                            box(1, 40, 3, 3),
                            x -> new double[] {
                                10 / x[0] + 10 / x[1], 10 * (Math.floor(6.6 * x[0]) + Math.floor(11.1 * x[1]))
                            },
                            -INF,
                            budget),
                    2000);
            assertTrue(result.isFeasible() && result.outputs()[1] <= budget, result.toString());
            assertTrue(result.outputs()[1] > budget - 30, result.toString());
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"auto", "model-sqp", "fd-sqp", "cma-es", "global"})
    void aLimitHoldsInAnyUnits(String method) {
        for (double unit : new double[] {1e-12, 1e-8, 1, 1e12}) {
            ToDoubleFunction<double[]> room = x -> unit * (0.5 - 2 / x[0]);
            Result simulated = solve(
                    method, limited(box(1, 10, 2), x -> new double[] {x[0], room.applyAsDouble(x)}, 0, INF), 3000);
            Result cheap =
                    solve(method, box(1, 10, 2).objective(x -> x[0]).constraint(Constraint.atLeast(room, 0)), 3000);
            for (Result result : List.of(simulated, cheap)) {
                assertEquals(4, result.point()[0], 1e-4, unit + ": " + result);
                assertTrue(result.isFeasible());
            }
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"auto", "fd-sqp", "cma-es", "global"})
    void aRandomLimitHoldsInTheMean(String method) {
        int feasible = 0;
        for (int seed = 0; seed < 12; seed++) {
            Random random = new Random(seed);
            Result result = solve(
                    method,
                    limited(
                            box(0.5, 8, 4, 4),
                            x -> new double[] {
                                x[0] + 2 * x[1] + 0.05 * random.nextGaussian(),
                                (1 / x[0] + 1 / x[1]) * (1 + 0.1 * random.nextGaussian())
                            },
                            -INF,
                            1),
                    200 + 70 * seed);
            assertTrue(!result.isFeasible() || 1 / result.point()[0] + 1 / result.point()[1] <= 1, result.toString());
            assertTrue(result.isFeasible() || result.message().contains("standard error"), result.toString());
            feasible += result.isFeasible() ? 1 : 0;
        }
        assertTrue(feasible >= 10, feasible + " are feasible");
    }

    @ParameterizedTest
    @ValueSource(strings = {"auto", "model-sqp", "fd-sqp"})
    void aFlatLimitIsSearchedAcrossTheBounds(String method) {
        ToDoubleFunction<double[]> area = x -> Math.max(0, x[0] - 3.5) * Math.max(0, x[1] - 3.5);
        Result simulated = solve(
                method,
                limited(box(0, 10, 1.8, 1), x -> new double[] {x[0] + x[1], area.applyAsDouble(x)}, 1, INF),
                3000);
        Result cheap = solve(
                method, box(0, 10, 1.8, 1).objective(x -> x[0] + x[1]).constraint(Constraint.atLeast(area, 1)), 3000);
        assertArrayEquals(new double[] {4.5, 4.5}, simulated.point(), 1e-3, simulated.toString());
        assertArrayEquals(new double[] {4.5, 4.5}, cheap.point(), 1e-3, cheap.toString());
    }

    @ParameterizedTest
    @ValueSource(doubles = {100, 1000, 1e4, 1e5})
    void steepnessIsNoNoise(double steepness) {
        Result result = solve(
                "auto",
                limited(box(0, 1, 0.5, 0.5), x -> new double[] {-x[0] - 1 / (1 + steepness * x[1]), x[0]}, -INF, 0.7),
                3000);
        assertEquals(-1.7, result.value(), 1e-5, result.toString());
        assertTrue(result.noiseLevel().isEmpty(), result.noiseLevel().toString());
    }

    @Test
    void aCheapLimitDoesNotHideNoiseOnALattice() {
        int near = 0;
        for (int seed = 0; seed < 20; seed++) {
            for (double limit : new double[] {98, INF}) {
                Random random = new Random(seed);
                Problem.Builder problem = box(0, 100, 10)
                        .integer(0)
                        .objective(x -> Vectors.square(x[0] - 85) / 100 + 5 * random.nextGaussian());
                Result result = solve(
                        "auto", limit < INF ? problem.constraint(Constraint.atMost(x -> x[0], limit)) : problem, 5000);
                assertEquals(85, result.point()[0], 15, limit + ": " + result);
                near += Math.abs(result.point()[0] - 85) < 10 ? 1 : 0;
                assertEquals(5, result.noiseLevel().orElseThrow(), 4);
            }
        }
        assertTrue(near >= 38, near + " of 40 have a gap under a fifth of the noise");
    }

    private static Problem.Builder tradeOffOnASurface(UnaryOperator<double[]> observed) {
        return box(1, 10, 3, 3, 3)
                .objectives(
                        2,
                        x -> observed.apply(new double[] {
                            x[0] + x[1] + x[2], 10 / x[0] + 20 / x[1] + 5 / x[2], 10 * Math.sqrt(x[0] * x[1] / x[2])
                        }),
                        new double[] {27.182818},
                        new double[] {27.182818});
    }

    @Test
    void anEqualityHoldsToItsLastPrintedDigitAlongAFront() {
        Result result = solve("auto", tradeOffOnASurface(values -> Printed.all(5, values)), 2000);
        assertTrue(result.front().size() >= 10, result.front().size() + " members: " + result);
        result.front().forEach(member -> assertEquals(27.183, member.outputs()[2]));
    }

    @Test
    void aNoisyEqualityHasAFront() {
        Random random = new Random(1);
        Result result = solve(
                "auto",
                tradeOffOnASurface(values -> Vectors.of(3, k -> values[k] + 0.01 * random.nextGaussian())),
                2000);
        assertTrue(result.front().size() >= 10, result.front().size() + " members: " + result);
        for (Evaluation member : result.front()) {
            double[] x = member.point();
            assertEquals(27.182818, 10 * Math.sqrt(x[0] * x[1] / x[2]), 0.05);
        }
    }

    @Test
    void aTradeOffWithNoFrontHasNotConverged() {
        Result result = solve(
                "auto",
                tradeOffOnASurface(values ->
                        Vectors.of(3, k -> values[k] + 0.01 * new Random(Arrays.hashCode(values)).nextGaussian())),
                400);
        assertEquals(result.front().isEmpty(), !result.isFeasible());
        assertFalse(result.front().isEmpty() && result.hasConverged(), result.toString());
    }

    @Test
    void eachSideOfALimitHasItsPrice() {
        Result result = solve(
                "auto",
                box(-5, 5, 0.5, 0.5)
                        .names("a", "b")
                        .outputs(x -> new double[] {3 * x[0] - 2 * x[1], x[0], x[1]})
                        .output("cost")
                        .output("band", 2)
                        .minimize("cost")
                        .limit("band", "band", 0, 1)
                        .limit("sum", "sum(band)", -9, 9),
                500);
        assertEquals(3, result.lowerMultiplier("band").orElseThrow(), 1e-5);
        assertEquals(-2, result.upperMultiplier("band").orElseThrow(), 1e-5);
        assertTrue(result.multiplier("band").isEmpty());
        assertEquals(0, result.multiplier("sum").orElseThrow());
    }

    @Test
    void aMixedProblemThatIsSolvedSaysSo() {
        Problem.Builder problem = Problem.builder()
                .start(Vectors.of(16, i -> i % 2 == 0 ? 1 : 0.35))
                .objective(x -> Vectors.sum(Vectors.of(16, i -> StrictMath.pow(1e6, i / 15.0) * x[i] * x[i])));
        IntStream.range(0, 8).forEach(k -> problem.integer(2 * k));
        Result result = solve("auto", problem, 8000);
        assertTrue(result.value() < 1e-12 && result.hasConverged() && result.metStoppingTest(), result.toString());
    }

    @ParameterizedTest
    @ValueSource(strings = {"auto", "newuoa", "fd-lbfgs", "model-sqp", "cma-es"})
    void aVariableThatShowsAboveTheNoiseIsNotCalledIdle(String method) {
        for (int seed = 0; seed < 10; seed++) {
            Random random = new Random(seed);
            Result result = Solvers.named(method)
                    .minimize(
                            box(-1, 1, 0.9, 0.5)
                                    .objective(x -> 9 * x[0] * x[0] + 100 * x[1] * x[1] + random.nextGaussian())
                                    .build(),
                            RunOptions.builder()
                                    .noRefinement()
                                    .maxEvaluations(3000)
                                    .build());
            assertFalse(result.message().contains("no effect"), result.toString());
        }
    }
}
