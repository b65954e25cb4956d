package dev.chorda.internal.numerics.subproblem;

import static java.lang.Double.NEGATIVE_INFINITY;
import static java.lang.Double.POSITIVE_INFINITY;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNotNull;
import static org.junit.jupiter.api.Assertions.assertNull;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.chorda.internal.numerics.linalg.Matrices;
import dev.chorda.internal.numerics.linalg.RandomSource;
import dev.chorda.internal.numerics.linalg.Vectors;
import dev.chorda.internal.numerics.subproblem.DualQp.Limits;
import dev.chorda.internal.numerics.subproblem.DualQp.Solution;
import java.util.Arrays;
import org.junit.jupiter.api.Test;

class DualQpTest {
    private final RandomSource random = new RandomSource(6);

    /** For a convex problem these conditions prove optimality. Rows repeat, and many pass through one point. */
    @Test
    void meetsTheOptimalityConditionsOnDegenerateAndNearlyLinearProblems() {
        for (int trial = 0; trial < 2000; trial++) {
            int n = 1 + random.below(12);
            double[][] rows = new double[random.below(30)][];
            Arrays.setAll(rows, k -> k > 0 && random.below(6) == 0 ? rows[k - 1] : random.direction(n));
            Limits limits = limitsAround(random.direction(n), rows);
            double[][] inverseRoot = new double[n][];
            double flatness = trial % 2 == 0 ? 1 : 1e3;
            Arrays.setAll(inverseRoot, k -> Vectors.plus(new double[n], flatness, random.direction(n)));
            for (int k = 0; k < n; k++) {
                inverseRoot[k][k] += 2 * flatness;
            }
            double[] gradient = random.direction(n);
            Solution solution = DualQp.solve(inverseRoot, gradient, limits, random.direction(n));
            assertNotNull(solution, "trial " + trial);
            double[] force = Vectors.plus(new double[n], -1, gradient);
            for (int k = 0; k < limits.lower().length; k++) {
                double[] normal = k < rows.length ? rows[k] : Matrices.identity(n)[k - rows.length];
                double value = Vectors.dot(normal, solution.step());
                double multiplier = solution.multipliers()[k];
                assertTrue(limits.lower()[k] - 1e-9 <= value && value <= limits.upper()[k] + 1e-9);
                if (Math.abs(multiplier) > 1e-9) {
                    assertEquals((multiplier > 0 ? limits.lower() : limits.upper())[k], value, 1e-9);
                }
                Vectors.addScaled(multiplier, normal, force);
            }
            double[] balanced = Matrices.transposeTimes(inverseRoot, Matrices.times(inverseRoot, force));
            assertArrayEquals(balanced, solution.step(), 1e-9 * flatness * flatness, "trial " + trial);
        }
    }

    private Limits limitsAround(double[] feasible, double[][] rows) {
        double[] lower = new double[rows.length + feasible.length];
        double[] upper = new double[lower.length];
        double[] gaps = {0, random.uniform(), random.uniform(), POSITIVE_INFINITY};
        for (int k = 0; k < lower.length; k++) {
            double value = k < rows.length ? Vectors.dot(rows[k], feasible) : feasible[k - rows.length];
            lower[k] = value - gaps[random.below(4)];
            upper[k] = value + gaps[random.below(4)];
        }
        double[] tolerances = new double[lower.length];
        Arrays.fill(tolerances, 1e-10);
        return new Limits(rows, lower, upper, tolerances);
    }

    @Test
    void seesAContradiction() {
        double[][] rows = {{0.6, 0.8}};
        double[] lower = {2, NEGATIVE_INFINITY, NEGATIVE_INFINITY};
        double[] upper = {POSITIVE_INFINITY, 1, 1};
        assertNull(DualQp.solve(
                Matrices.identity(2), new double[2], new Limits(rows, lower, upper, new double[3]), new double[0]));
    }
}
