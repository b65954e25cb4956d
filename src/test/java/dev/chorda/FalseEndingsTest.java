package dev.chorda;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.List;
import java.util.Random;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Small problems that tempt a method to claim a minimum where there is none. */
class FalseEndingsTest {
    private static Result run(String method, Problem.Builder problem) {
        return Solvers.named(method)
                .minimize(
                        problem.build(),
                        RunOptions.builder().maxEvaluations(20_000).build());
    }

    private static void assertConvergesTo(double value, Result result) {
        assertEquals(value, result.value(), 1e-5, result::toString);
        assertEquals(Termination.CONVERGED, result.termination(), result::toString);
    }

    private static double square(double x) {
        return x * x;
    }

    private static double bowl(double[] x) {
        return square(x[0] - 2) + square(x[1] - 2);
    }

    @ParameterizedTest
    @ValueSource(strings = {"auto", "newuoa", "fd-lbfgs", "cma-es", "fibo", "fd-sqp"})
    void aFunctionThatStopsWorkingIsNoMinimum(String method) {
        int[] calls = {0};
        Result result = run(
                method,
                Problem.builder()
                        .objective(x ->
                                ++calls[0] > 10 ? Double.NaN : 100 * square(x[1] - x[0] * x[0]) + square(1 - x[0]))
                        .start(-1.2, 1));
        assertEquals(Termination.TOO_MANY_FAILURES, result.termination(), result::toString);
        assertTrue(result.evaluations() < 50, result::toString);
    }

    @ParameterizedTest
    @ValueSource(strings = {"auto", "fd-sqp"})
    void aTinyStartInAWideBoxMoves(String method) {
        assertConvergesTo(
                0.5,
                run(
                        method,
                        Problem.builder()
                                .simulation(
                                        x -> new double[] {bowl(x), x[0] + x[1]},
                                        new double[] {Double.NEGATIVE_INFINITY},
                                        new double[] {3})
                                .bounds(new double[] {0, 0}, new double[] {10, 10})
                                .start(1e-8, 1)));
    }

    @ParameterizedTest
    @ValueSource(strings = {"auto", "fibo", "fd-sqp"})
    void aTinyStartReachesADistantLimit(String method) {
        assertConvergesTo(
                1,
                run(
                        method,
                        Problem.builder()
                                .objective(x -> x[0] * x[0])
                                .constraint(Constraint.atLeast(x -> x[0], 1))
                                .start(1e-9)));
    }

    @ParameterizedTest
    @ValueSource(strings = {"auto", "newuoa", "fd-lbfgs", "cma-es", "fibo", "fd-sqp"})
    void aStartBelowTheRoundingOfItsEffectMoves(String method) {
        assertConvergesTo(
                0,
                run(method, Problem.builder().objective(FalseEndingsTest::bowl).start(1e-17, 1)));
    }

    @ParameterizedTest
    @ValueSource(strings = {"auto", "fibo", "fd-sqp"})
    void aHugeVariableThatStartsAtZeroMoves(String method) {
        assertConvergesTo(
                0.5,
                run(
                        method,
                        Problem.builder()
                                .objective(x -> bowl(new double[] {x[0] / 1e8, x[1]}))
                                .constraint(Constraint.atMost(x -> x[0] / 1e8 + x[1], 3))
                                .start(0, 1)));
    }

    @ParameterizedTest
    @ValueSource(strings = {"auto", "fibo", "fd-sqp"})
    void aLimitsToleranceIsNotBelowItsRounding(String method) {
        assertConvergesTo(
                -Math.sqrt(5),
                run(
                        method,
                        Problem.builder()
                                .objective(x -> x[0] + 2 * x[1])
                                .constraint(Constraint.equalTo(x -> 1e10 * (x[0] * x[0] + x[1] * x[1]), 1e10))
                                .start(0.5, 0.5)));
    }

    @ParameterizedTest
    @ValueSource(strings = {"auto", "fibo"})
    void aStartThatIsRepairedOntoAPoleGoesInside(String method) {
        assertConvergesTo(
                StrictMath.log(2) / 2 - 0.5,
                run(
                        method,
                        Problem.builder()
                                .objective(x -> -x[0] - StrictMath.log(1 - x[0]) / 2)
                                .constraint(Constraint.atMost(x -> x[0], 1))
                                .start(2)));
    }

    @ParameterizedTest
    @ValueSource(strings = {"auto", "gauss-newton", "fd-lm", "newuoa", "fd-lbfgs"})
    void aWallIsFollowedOrNamed(String method) {
        Result result = run(
                method,
                Problem.builder()
                        .residuals(x -> new double[] {x[0] + x[1] > 2 ? Double.NaN : x[0] - 2, x[1] - 2})
                        .start(-1, 0.5));
        assertTrue(result.value() < 2.001 || result.message().contains("evaluations fail"), result::toString);
    }

    private static Problem.Builder garch(long seed, double outside) {
        Random random = new Random(seed);
        double[] returns = new double[300];
        double variance = 1e-4;
        for (int t = 0; t < returns.length; t++) {
            returns[t] = Math.sqrt(variance) * random.nextGaussian();
            variance = 2e-6 + 0.08 * square(returns[t]) + 0.9 * variance;
        }
        return Problem.builder().start(1e-5, 0.1, 0.8).objective(p -> {
            double sum = 0;
            double h = 1e-4;
            for (double r : returns) {
                sum += StrictMath.log(h) + r * r / h;
                h = p[0] + p[1] * r * r + p[2] * h;
            }
            return p[0] > 0 && p[1] >= 0 && p[2] >= 0 && p[1] + p[2] < 1 ? sum : outside;
        });
    }

    @ParameterizedTest
    @ValueSource(strings = {"auto", "newuoa", "cma-es"})
    void aHugePenaltyIsAWallLikeInfinity(String method) {
        for (int seed = 0; seed < 3; seed++) {
            Result walled = run(method, garch(seed, Double.POSITIVE_INFINITY));
            assertTrue(walled.failures() > 0, walled::toString);
            for (double penalty : new double[] {Double.MAX_VALUE, 1e30, 1e10}) {
                assertArrayEquals(
                        walled.point(), run(method, garch(seed, penalty)).point());
            }
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"auto", "newuoa", "fd-lbfgs", "cma-es", "fibo", "fd-sqp"})
    void aSaddleIsLeft(String method) {
        assertConvergesTo(
                -1,
                run(
                        method,
                        Problem.builder()
                                .objective(x -> x[0] * x[1])
                                .bounds(new double[] {-1, -1}, new double[] {1, 1})
                                .start(0, 0)));
    }

    @ParameterizedTest
    @ValueSource(strings = {"auto", "newuoa", "fd-lbfgs", "cma-es", "fibo", "fd-sqp"})
    void aSlowFallWithoutEndIsUnbounded(String method) {
        Result result = run(
                method,
                Problem.builder()
                        .objective(x -> -StrictMath.log(1 + x[0] * x[0]) + x[1] * x[1])
                        .start(1, 1));
        assertEquals(Termination.UNBOUNDED, result.termination(), result::toString);
    }

    @ParameterizedTest
    @ValueSource(strings = {"auto", "newuoa", "fd-lbfgs", "cma-es", "fibo", "fd-sqp"})
    void aConstantHasNoMinimumToClaim(String method) {
        Result result = run(method, Problem.builder().objective(x -> 3).start(1, 2));
        assertEquals(Termination.STALLED, result.termination(), result::toString);
    }

    @ParameterizedTest
    @ValueSource(ints = {3, 7})
    void aKinkIsFollowedInTheTrueScales(int n) {
        double[] start =
                IntStream.range(0, n).mapToDouble(i -> i % 2 == 0 ? 1e-9 : 1).toArray();
        Result result = run(
                "auto",
                Problem.builder()
                        .start(start)
                        .objective(x -> IntStream.range(0, n)
                                .mapToDouble(i -> Math.abs(x[i] + 0.5 * x[(i + 1) % n] - 3))
                                .max()
                                .orElseThrow()));
        assertEquals(0, result.value(), 1e-6, result::toString);
    }

    @ParameterizedTest
    @ValueSource(strings = {"auto", "fd-lbfgs"})
    void aLooseToleranceDoesNotEndAtTheFirstKink(String method) {
        Problem line = Problem.builder()
                .objective(x -> IntStream.range(0, 50)
                        .mapToDouble(t -> Math.abs(3 + t / 2.0 + StrictMath.sin(t * t) - x[0] - x[1] * t))
                        .sum())
                .start(1, 1)
                .build();
        Result result = Solvers.named(method)
                .minimize(line, RunOptions.builder().tolerance(0.01, 1).build());
        assertEquals(30.8, result.value(), 2 * (1 + 0.01 * 30.8), result::toString);
    }

    @ParameterizedTest
    @ValueSource(strings = {"auto", "global", "cma-es", "fd-sqp", "model-sqp"})
    void aLimitBelowTheUsualToleranceHolds(String method) {
        ToDoubleFunction<double[]> distance = x -> (x[0] - 3) * (x[0] - 3) + (x[1] - 4) * (x[1] - 4);
        ToDoubleFunction<double[]> delay = x -> 1e-9 * (x[0] * x[0] + x[1] * x[1]);
        for (Problem.Builder problem : List.of(
                Problem.builder().objective(distance).constraint(Constraint.atMost(delay, 4e-9)),
                Problem.builder()
                        .simulation(
                                x -> new double[] {distance.applyAsDouble(x), delay.applyAsDouble(x)},
                                new double[] {Double.NEGATIVE_INFINITY},
                                new double[] {4e-9}))) {
            Result result = Solvers.named(method)
                    .minimize(
                            problem.start(1, -1).build(),
                            RunOptions.builder().maxEvaluations(1000).build());
            assertEquals(9, result.value(), 0.01, result::toString);
            assertTrue(result.isFeasible(), result::toString);
        }
    }
}
