package dev.chorda;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.Arrays;
import java.util.Random;
import java.util.function.DoubleUnaryOperator;
import org.junit.jupiter.api.Test;

/** The lattice search on a simulator, where every continuous solve is dear. The best choice is (3, 5). */
class MixedIntegerTest {
    private static final int SEEDS = 15;

    private static double square(double x) {
        return x * x;
    }

    private static double cost(double[] x) {
        return 1
                + 0.5 * square(x[0] - 3.3)
                + 0.3 * square(x[1] - x[0] - 2)
                + square(x[2] - 0.2 * x[0])
                + 2 * square(x[3] - x[2] * x[2] - 1);
    }

    private static Problem.Builder underConstraint(DoubleUnaryOperator output) {
        return Problem.builder()
                .simulation(
                        x -> new double[] {output.applyAsDouble(cost(x)), output.applyAsDouble(x[2] + x[3])},
                        new double[] {Double.NEGATIVE_INFINITY},
                        new double[] {1.5});
    }

    private static Result solve(Problem.Builder problem, int seed, long budget) {
        Random random = new Random(31L * seed + 7);
        problem.start(random.nextInt(10), random.nextInt(10), 0.5 + random.nextDouble(), 0.5 + random.nextDouble())
                .bounds(new double[] {0, 0, -3, -3}, new double[] {12, 12, 3, 3})
                .integer(0)
                .integer(1);
        RunOptions options =
                RunOptions.builder().seed(seed).maxEvaluations(budget).build();
        Result result = Auto.builder().build().minimize(problem.build(), options);
        assertTrue(result.isFeasible());
        assertArrayEquals(new double[] {3, 5}, Arrays.copyOf(result.point(), 2), "seed " + seed);
        return result;
    }

    @Test
    void aRoughSolveIsNotTakenForAKink() {
        for (int seed = 0; seed < SEEDS; seed++) {
            Result result = solve(Problem.builder().objective(MixedIntegerTest::cost), seed, 1000);
            assertEquals(1.045, result.value(), 1e-5);
        }
    }

    @Test
    void aChoiceIsNotLostToTheNoiseInItsConstraint() {
        for (int seed = 0; seed < SEEDS; seed++) {
            Random random = new Random(seed);
            solve(underConstraint(value -> value + 1e-3 * random.nextGaussian()), seed, 2500);
        }
    }

    @Test
    void theLastPrintedDigitIsSoughtOnlyForTheBestChoice() {
        for (int seed = 0; seed < SEEDS; seed++) {
            solve(underConstraint(value -> Math.rint(1e4 * value) / 1e4), seed, 3000);
        }
    }
}
