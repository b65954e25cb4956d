package dev.chorda.difference;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.chorda.difference.NoiseEstimate.Kind;
import dev.chorda.internal.numerics.linalg.RandomSource;
import java.util.Arrays;
import java.util.function.ToDoubleFunction;
import org.junit.jupiter.api.Test;

class NoiseEstimateTest {
    private static final int TRIALS = 400;
    private final RandomSource random = new RandomSource(5);

    /** Between 2 and 4 near the origin, where single precision has one spacing. Its minimum is at the origin. */
    private static double smooth(double[] x) {
        return 3 + StrictMath.cosh(x[0]) - StrictMath.cos(x[1] + x[2]) + x[2] * x[2];
    }

    private NoiseEstimate estimate(ToDoubleFunction<double[]> function, double distance, int seed) {
        double[] point = random.direction(3);
        Arrays.setAll(point, i -> 1 + distance * point[i]);
        return Differentiator.builder()
                .seed(seed)
                .build()
                .noise(
                        x -> function.applyAsDouble(
                                Arrays.stream(x).map(v -> v - 1).toArray()),
                        point);
    }

    private void assertFound(String name, Kind kind, double level, ToDoubleFunction<double[]> function) {
        for (double distance : new double[] {0.4, 1e-4}) {
            int right = 0;
            for (int seed = 0; seed < TRIALS; seed++) {
                NoiseEstimate found = estimate(function, distance, seed);
                right += found.kind() == kind && level / 2 < found.level() && found.level() < 2 * level ? 1 : 0;
            }
            System.out.println(name + " noise, " + distance + " from the minimum: " + right + " of " + TRIALS);
            assertTrue(right >= 0.9 * TRIALS, name + ": " + right);
        }
    }

    @Test
    void randomNoiseIsWithinAFactorOfTwo() {
        assertFound("Gaussian", Kind.RANDOM, 1e-3, x -> smooth(x) + 1e-3 * random.gaussian());
        assertFound("uniform", Kind.RANDOM, 0.1 / Math.sqrt(12), x -> smooth(x) + 0.1 * random.uniform());
    }

    @Test
    void repeatableNoiseIsWithinAFactorOfTwo() {
        assertFound("single-precision", Kind.REPEATABLE, Math.ulp(3f) / Math.sqrt(12), x -> (float) smooth(x));
        assertFound("five-decimal", Kind.REPEATABLE, 1e-5 / Math.sqrt(12), x -> Math.rint(1e5 * smooth(x)) / 1e5);
        assertFound(
                "hashed",
                Kind.REPEATABLE,
                1e-3,
                x -> smooth(x) + 1e-3 * new RandomSource(Arrays.hashCode(x)).gaussian());
    }

    @Test
    void doublePrecisionIsNotNoiseEvenAfterCancellation() {
        for (double offset : new double[] {0, -3, 1e9}) {
            for (int seed = 0; seed < TRIALS; seed++) {
                NoiseEstimate found = estimate(x -> smooth(x) + offset, seed % 2 == 0 ? 0.4 : 1e-9, seed);
                assertEquals(Kind.ROUNDING, found.kind(), "offset " + offset + ", seed " + seed);
            }
        }
        assertEquals(8, estimate(NoiseEstimateTest::smooth, 0.4, 1).evaluations());
    }

    @Test
    void kinksAreSeldomTakenForNoise() {
        ToDoubleFunction<double[]> sum = x -> Math.abs(x[0]) + Math.abs(x[1]) + Math.abs(x[2] - x[0]);
        ToDoubleFunction<double[]> cone = x -> StrictMath.hypot(x[0], x[1]) + x[2] * x[2];
        int mistaken = 0;
        for (int seed = 0; seed < TRIALS; seed++) {
            double distance = StrictMath.pow(10, -3 - 4 * random.uniform());
            mistaken += estimate(seed % 2 == 0 ? sum : cone, distance, seed).kind() == Kind.REPEATABLE ? 1 : 0;
        }
        System.out.println("kinks taken for noise: " + mistaken + " of " + TRIALS);
        assertTrue(mistaken <= 0.03 * TRIALS, "mistaken: " + mistaken);
    }

    @Test
    void aConstantIsFlat() {
        assertEquals(Kind.FLAT, estimate(x -> 7, 1, 1).kind());
    }

    @Test
    void tablesStayWithinTheBounds() {
        Differentiator boxed = Differentiator.builder()
                .bounds(new double[] {0, 1}, new double[] {1e-3, 2})
                .build();
        NoiseEstimate found = boxed.noise(
                x -> {
                    assertTrue(0 <= x[0] && x[0] <= 1e-3 && 1 <= x[1] && x[1] <= 2);
                    return Math.rint(1e4 * (x[0] + x[1])) / 1e4;
                },
                0,
                2);
        assertEquals(Kind.REPEATABLE, found.kind());
    }
}
