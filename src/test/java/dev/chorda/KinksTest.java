package dev.chorda;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.chorda.internal.numerics.linalg.Vectors;
import java.util.Arrays;
import java.util.Random;
import java.util.function.Predicate;
import java.util.function.UnaryOperator;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

@Timeout(120)
class KinksTest {
    private static final Solver AUTO = Auto.builder().build();

    private static double worstMiss(double[] x) {
        return DoubleStream.of(x[0] + x[1] - 1, x[1] - x[2], x[2] + 2 * x[3], x[0] - x[3] - 2)
                .map(Math::abs)
                .max()
                .orElseThrow();
    }

    private static double sum(double[] x) {
        return Arrays.stream(x).sum();
    }

    private static double least(double[] x) {
        return Arrays.stream(x).min().orElseThrow();
    }

    private static void assertSolves(double value, long evaluations, Problem.Builder problem) {
        Result result = AUTO.minimize(problem.build());
        assertEquals(value, result.value(), 1e-6 * Math.max(1, Math.abs(value)), result::toString);
        assertTrue(result.hasConverged() && result.evaluations() <= evaluations, result::toString);
    }

    @Test
    void aLimitOnTheLeastEntryHoldsForAll() {
        assertSolves(
                -300,
                200,
                Problem.builder()
                        .objective(KinksTest::sum)
                        .constraint(Constraint.atLeast(KinksTest::least, -20))
                        .start(new double[15]));
        assertSolves(
                -300,
                1200,
                Problem.builder()
                        .simulation(x -> new double[] {sum(x), least(x)}, new double[] {-20}, new double[] {
                            Double.POSITIVE_INFINITY
                        })
                        .start(new double[15]));
    }

    /** Returns a point's offset from a random optimum, reflected in a random plane. */
    private static UnaryOperator<double[]> tilted(int n, int seed) {
        Random random = new Random(seed);
        double[] optimum = random.doubles(n, -4, 4).toArray();
        double[] normal = random.doubles(n, -1, 1).toArray();
        return x -> {
            double[] offset = Vectors.plus(x, -1, optimum);
            return Vectors.plus(offset, -2 * Vectors.dot(offset, normal) / Vectors.dot(normal, normal), normal);
        };
    }

    @Test
    void interpolationDoesNotCreepAlongAKink() {
        long evaluations = 0;
        for (int seed = 0; seed < 10; seed++) {
            UnaryOperator<double[]> tilt = tilted(5, seed);
            Result result = AUTO.minimize(Problem.builder()
                    .objective(
                            x -> sum(Arrays.stream(tilt.apply(x)).map(Math::abs).toArray()))
                    .start(Vectors.of(5, i -> 1))
                    .build());
            assertEquals(0, result.value(), 1e-8, result::toString);
            evaluations += result.evaluations();
        }
        assertTrue(evaluations < 4500, evaluations + " evaluations");
    }

    @Test
    void theWidthOfAStepIsNotTakenForAFaintEffect() {
        for (int seed = 0; seed < 10; seed++) {
            UnaryOperator<double[]> tilt = tilted(10, seed);
            Problem steps = Problem.builder()
                    .objective(x -> sum(Arrays.stream(tilt.apply(x))
                            .map(t -> Vectors.square(Math.rint(t)))
                            .toArray()))
                    .start(Vectors.of(10, i -> 1))
                    .build();
            assertEquals(0, AUTO.minimize(steps).value(), "seed " + seed);
        }
    }

    @Test
    void aSharpRidgeIsFollowedInTheShapeThatThePlanesLearned() {
        int solved = 0;
        for (int seed = 0; seed < 5; seed++) {
            UnaryOperator<double[]> tilt = tilted(20, seed);
            Problem ridge = Problem.builder()
                    .objective(x -> {
                        double[] y = tilt.apply(x);
                        return y[0] * y[0] + 100 * Vectors.norm(Arrays.copyOfRange(y, 1, y.length));
                    })
                    .start(Vectors.of(20, i -> 1))
                    .build();
            solved += AUTO.minimize(ridge).value() < 1e-7 ? 1 : 0;
        }
        assertTrue(solved >= 3, "solved " + solved);
    }

    @Test
    void anIdleLimitDoesNotChangeTheAnswerAtAKink() {
        assertSolves(0, 1200, Problem.builder().objective(KinksTest::worstMiss).start(3, -2, 1, 4));
        assertSolves(
                0,
                1200,
                Problem.builder()
                        .objective(KinksTest::worstMiss)
                        .constraint(Constraint.atMost(x -> x[0], 100))
                        .start(3, -2, 1, 4));
        assertSolves(
                0,
                1200,
                Problem.builder()
                        .simulation(x -> new double[] {worstMiss(x), x[0]}, new double[] {-100}, new double[] {100})
                        .start(3, -2, 1, 4));
    }

    @Test
    void aFitInTheOneNormTakesFarFewerEvaluationsThanAnEvolution() {
        Random random = new Random(1);
        double[][] rows = IntStream.range(0, 25)
                .mapToObj(k -> random.doubles(10, -1, 1).toArray())
                .toArray(double[][]::new);
        Problem problem = Problem.builder()
                .objective(x -> Arrays.stream(rows)
                        .mapToDouble(row -> Math.abs(Vectors.dot(row, x) - sum(row)))
                        .sum())
                .start(new double[10])
                .build();
        RunOptions options = RunOptions.builder().targetValue(1e-8).build();
        Result planes = AUTO.minimize(problem, options);
        assertEquals(Termination.TARGET_REACHED, planes.termination());
        assertTrue(
                2 * planes.evaluations()
                        < CmaEs.builder().build().minimize(problem, options).evaluations(),
                planes::toString);
    }

    /** Σ (i + 1)xᵢ where the largest of xᵢ²/4 - xᵢ + 1 is at most 1. The least value is 0, at the origin. */
    private static Problem cornered(UnaryOperator<double[]> observed, Predicate<double[]> works) {
        return Problem.builder()
                .simulation(
                        x -> !works.test(x)
                                ? new double[0]
                                : observed.apply(new double[] {
                                    cost(x),
                                    Arrays.stream(x)
                                            .map(t -> t * t / 4 - t + 1)
                                            .max()
                                            .orElseThrow()
                                }),
                        new double[] {Double.NEGATIVE_INFINITY},
                        new double[] {1})
                .start(1.3, 0.4, 0.9, 0.6)
                .build();
    }

    private static double cost(double[] x) {
        return x[0] + 2 * x[1] + 3 * x[2] + 4 * x[3];
    }

    @Test
    void slidesAlongAWallOfFailuresToAKink() {
        Result result = AUTO.minimize(cornered(outputs -> outputs, x -> x[3] > x[0] / 3 - 0.05));
        assertEquals(0, result.value(), 1e-5, result::toString);
        assertTrue(result.hasConverged() && result.evaluations() < 1000, result::toString);
    }

    @Test
    void claimsAMinimumAtAKinkOnlyIfTheDigitsShowOne() {
        Result fine = AUTO.minimize(cornered(outputs -> ModelSqpTest.printed(8, outputs), x -> true));
        assertTrue(fine.hasConverged() && fine.value() < 1e-4, fine::toString);
        Result coarse = AUTO.minimize(cornered(outputs -> ModelSqpTest.printed(4, outputs), x -> true));
        assertEquals(Termination.STALLED, coarse.termination(), coarse::toString);
        assertTrue(coarse.message().contains("print more digits") && coarse.value() < 0.5, coarse::toString);
    }

    @Test
    void aSmoothValleyIsNotTakenForAKink() {
        Result result = AUTO.minimize(Problem.builder()
                .objective(x -> IntStream.range(1, x.length)
                        .mapToDouble(i ->
                                100 * StrictMath.pow(x[i] - x[i - 1] * x[i - 1], 2) + StrictMath.pow(1 - x[i - 1], 2))
                        .sum())
                .start(new double[10])
                .build());
        assertEquals(1, result.stages().size(), result.stages()::toString);
    }
}
