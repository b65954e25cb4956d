package dev.chorda.difference;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.chorda.internal.numerics.linalg.RandomSource;
import dev.chorda.internal.numerics.linalg.Vectors;
import java.util.function.ToDoubleFunction;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class HessianTest {
    private static final Differentiator DEFAULT = Differentiator.builder().build();

    /** The textbook's errors are σ/√N for the mean, and σ/√(2N) for the deviation. */
    @ParameterizedTest
    @CsvSource({"3, 2, 0, 1e-5", "1e6, 1e-2, 0, 1e-3", "1e-7, 1e-6, 0, 1e-5", "0, 1e5, 0, 1e-5", "3, 2, 1e-4, 0.01"})
    void givesTheStandardErrorsOfANormalSample(double mean, double deviation, double noise, double tolerance) {
        RandomSource random = new RandomSource(1);
        int count = 200;
        ToDoubleFunction<double[]> cost = p -> count
                        * (StrictMath.log(p[1])
                                + (deviation * deviation + Vectors.square(p[0] - mean)) / (2 * p[1] * p[1]))
                + noise * random.gaussian();
        double[] errors = DEFAULT.hessian(cost, mean, deviation).standardErrors();
        assertEquals(1, errors[0] * Math.sqrt(count) / deviation, tolerance);
        assertEquals(1, errors[1] * Math.sqrt(2 * count) / deviation, tolerance);
    }

    /** Σ exp(aₖ·x) has the Hessian Σ exp(aₖ·x) aₖaₖᵀ. */
    @ParameterizedTest
    @CsvSource({"false, 1e-6", "true, 1e-3"})
    void matchesItsDefinitionAndStaysWithinBounds(boolean inCorner, double tolerance) {
        int n = 20;
        RandomSource random = new RandomSource(2);
        double[][] slopes = new double[3 * n][];
        for (int k = 0; k < slopes.length; k++) {
            slopes[k] = Vectors.of(n, i -> random.gaussian() / 4);
        }
        double[] point = Vectors.of(n, i -> 0.1 + random.uniform());
        double[] lower = Vectors.of(n, i -> inCorner && i % 3 == 0 ? point[i] : -9);
        double[] upper = Vectors.of(n, i -> inCorner && i % 3 == 1 ? point[i] : 9);
        Hessian hessian = Differentiator.builder()
                .bounds(lower, upper)
                .build()
                .hessian(
                        x -> {
                            assertArrayEquals(x, Vectors.of(n, i -> Vectors.clamp(x[i], lower[i], upper[i])));
                            return Vectors.sum(
                                    Vectors.of(slopes.length, k -> StrictMath.exp(Vectors.dot(slopes[k], x))));
                        },
                        point);
        for (int i = 0; i < n; i++) {
            double[] expected = new double[n];
            for (double[] slope : slopes) {
                Vectors.addScaled(StrictMath.exp(Vectors.dot(slope, point)) * slope[i], slope, expected);
            }
            assertArrayEquals(expected, hessian.rows()[i], tolerance * expected[i]);
        }
        assertTrue(inCorner || hessian.evaluations() < 2 * n * n + 20 * n, "evaluations: " + hessian.evaluations());
    }

    @Test
    void aVariableOnABoundIsLeftOutOfTheInverse() {
        Hessian hessian = Differentiator.builder()
                .bounds(new double[] {-9, -9, 0, 5}, new double[] {9, 9, 9, 5})
                .build()
                .hessian(x -> x[0] * x[0] + x[0] * x[1] + x[1] * x[1] + x[2] * (3 + x[0] - x[2]) + x[3], 0, 0, 0, 5);
        assertArrayEquals(new double[] {2.0 / 3, -1.0 / 3, 0, 0}, hessian.inverse()[0], 1e-7);
        double error = Math.sqrt(2.0 / 3);
        assertArrayEquals(new double[] {error, error, Double.NaN, Double.NaN}, hessian.standardErrors(), 1e-7);
        assertTrue(hessian.isOnBound(2));
    }

    @Test
    void aMaximumHasTheSameErrors() {
        assertArrayEquals(
                new double[] {1, 0.5},
                DEFAULT.hessian(x -> StrictMath.cos(x[0]) + StrictMath.cos(2 * x[1]), 0, 0)
                        .standardErrors(),
                1e-6);
    }

    @Test
    void aSaddleOrARedundantVariableHasNoStandardErrors() {
        assertFalse(DEFAULT.hessian(x -> x[0] * x[0] + 3 * x[0] * x[1] + x[1] * x[1], 0, 0)
                .isDefinite());
        assertFalse(DEFAULT.hessian(x -> 1 + x[0] * x[0], 0, 2).isDefinite());
        Hessian redundant = DEFAULT.hessian(x -> 50 * StrictMath.cosh(x[0] * x[1] - 6), 2, 3);
        assertTrue(assertThrows(IllegalStateException.class, redundant::standardErrors)
                .getMessage()
                .contains("redundant"));
    }

    @Test
    void cornersTurnAwayFromFailures() {
        Hessian hessian = DEFAULT.hessian(
                x -> x[0] + x[1] > 1 ? Double.NaN : 100 + x[0] * x[0] + x[0] * x[1] + x[1] * x[1], 0.5, 0.4999);
        assertArrayEquals(new double[] {2, 1}, hessian.rows()[0], 1e-3);
    }
}
