package dev.chorda.internal.method.regression;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.chorda.internal.numerics.linalg.RandomSource;
import dev.chorda.internal.numerics.linalg.Vectors;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class LineFitTest {
    private static LineFit fit(DoubleUnaryOperator f, double noise) {
        double[] values = IntStream.range(0, LineFit.SAMPLES)
                .mapToDouble(k -> f.applyAsDouble(LineFit.position(k)))
                .toArray();
        return LineFit.of((f.applyAsDouble(0) + f.applyAsDouble(0)) / 2, values, 0, rise -> noise, 1);
    }

    @Test
    void isExactForPolynomialsAndMisfitsOnlyBeyondDegreeFour() {
        LineFit quartic = fit(t -> 7 + t * (2 + t * (3 + t * (-40 + t * 50))), 1e-6);
        assertEquals(2, quartic.slope(), 1e-9);
        assertEquals(6, quartic.curvature(), 1e-9);
        assertEquals(53, quartic.rise(), 1e-12);
        assertEquals(0, quartic.misfit(), 1e-6);

        LineFit quintic = fit(t -> 2 * t + t * t * t * t * t, 1e-6);
        assertEquals(2, quintic.slope(), 1e-6);
        assertTrue(quintic.misfit() > 1e3);
        assertTrue(fit(t -> t > 0.9 ? Double.NaN : t, 1).failed());
    }

    @Test
    void takesOutAFaintTermOnceAveragingWillRemoveTheNoise() {
        double[] values = IntStream.range(0, LineFit.SAMPLES)
                .mapToDouble(k -> 8 * StrictMath.pow(LineFit.position(k), 5))
                .toArray();
        assertTrue(Math.abs(LineFit.of(0, values, 0, rise -> 1, 1).slope()) > 1);
        assertEquals(0, LineFit.of(0, values, 0, rise -> 1, 0).slope(), 1e-12);
    }

    @Test
    void statesItsOwnVarianceToWithinAFactorOfTwo() {
        RandomSource random = new RandomSource(5);
        double found = 0;
        double stated = 0;
        for (int trial = 0; trial < 4000; trial++) {
            LineFit line = fit(t -> 3 * t + 20 * t * t * t + random.gaussian(), 1);
            found += Vectors.square(line.slope() - 3);
            stated += line.slopeVariance();
        }
        assertTrue(found / stated > 0.5 && found / stated < 2, "" + found / stated);
    }
}
