package dev.chorda.internal.diagnosis.noise;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.chorda.internal.numerics.linalg.RandomSource;
import java.util.function.Function;
import org.junit.jupiter.api.Test;

class TerracesTest {
    private static final int TRIALS = 200;

    private static Noise measure(Function<double[], double[]> function, int seed) {
        RandomSource random = new RandomSource(seed);
        double[] point = {1 + random.uniform(), 1 + random.uniform()};
        Probe probe = Probe.of(function, point, new double[] {0.1, 0.1}, new double[] {9, 9});
        return new NoiseMeter(probe, random).measure(point, function.apply(point), NoiseMeter.DEFAULT_SPACING);
    }

    private static boolean isLevelOf(double unit, double level) {
        return unit / 2 < Math.sqrt(12) * level && Math.sqrt(12) * level < 2 * unit;
    }

    @Test
    void eachValueGetsTheLevelOfItsOwnLastDigit() {
        Function<double[], double[]> printed = x -> new double[] {
            StrictMath.exp(x[0]) + x[1], 10 * Math.rint(400 * x[0] * x[1]), Math.rint(100 / (x[0] * x[1])) / 100
        };
        int right = 0;
        for (int seed = 0; seed < TRIALS; seed++) {
            Noise noise = measure(printed, seed);
            assertEquals(Noise.Kind.REPEATABLE, noise.kind());
            assertEquals(0, noise.levels()[0], 1e-13);
            right += isLevelOf(10, noise.levels()[1]) && isLevelOf(0.01, noise.levels()[2]) ? 1 : 0;
        }
        assertTrue(right >= 0.9 * TRIALS, right + " of " + TRIALS);
    }

    @Test
    void theRayDrawsInFromFailures() {
        double[] point = {1, 1};
        Function<double[], double[]> fenced = x -> new double[] {
            StrictMath.hypot(x[0] - 1, x[1] - 1) < 0.05 ? x[0] * x[1] : Double.NaN, Math.rint(1e3 * x[0]) / 1e3
        };
        double[] levels = {1e-16, 0};
        Probe probe = Probe.of(fenced, point, new double[2], new double[] {9, 9});
        new Terraces(probe, point, new double[] {0.2, 0.2}).fillIn(levels, fenced.apply(point));
        assertEquals(1e-3 / Math.sqrt(12), levels[1], 1e-12);
    }

    @Test
    void aConstantAFlagOrTheFootOfARampIsNoNoise() {
        for (int seed = 0; seed < TRIALS; seed++) {
            Noise noise =
                    measure(x -> new double[] {x[0] * x[1], 7, x[1] > 2.01 ? 1 : 0, Math.max(0, x[0] - 2.01)}, seed);
            assertEquals(Noise.Kind.ROUNDING, noise.kind());
        }
    }
}
