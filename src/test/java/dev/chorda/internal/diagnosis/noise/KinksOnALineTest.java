package dev.chorda.internal.diagnosis.noise;

import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.chorda.internal.numerics.linalg.RandomSource;
import java.util.function.DoubleFunction;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class KinksOnALineTest {
    private final RandomSource random = new RandomSource(2);

    private static boolean hasKink(DoubleUnaryOperator function) {
        double[] level = {function.applyAsDouble(0)};
        return Kinks.areOn(t -> new double[] {function.applyAsDouble(t)}, level, level, 0);
    }

    /** Of a hundred lines, each with a feature at a random place. */
    private long flagged(DoubleFunction<DoubleUnaryOperator> withFeatureAt) {
        return IntStream.range(0, 100)
                .filter(k -> hasKink(withFeatureAt.apply(1.6 * random.uniform() - 0.8)))
                .count();
    }

    @Test
    void findsAKinkWhereverItLies() {
        assertTrue(flagged(a -> t -> 5 + 3 * t + Math.abs(t - a)) >= 95);
        assertTrue(flagged(a -> t -> 1e-9 * Math.max(t * t - a * a, 4 * (t - a))) >= 90);
    }

    @Test
    void takesNeitherASharpBendNorNoiseForOne() {
        assertTrue(flagged(a -> t -> StrictMath.exp(5 * a * t) + StrictMath.pow(t - a, 4)) == 0);
        assertTrue(flagged(a -> t -> StrictMath.hypot(0.3, t - a)) == 0);
        assertTrue(flagged(a -> t -> t + 0.01 * random.gaussian()) <= 10);
    }

    @Test
    void ignoresAKinkInAConstraintThatIsFarFromItsLimits() {
        DoubleFunction<double[]> line = t -> new double[] {Math.abs(t - 0.2)};
        assertFalse(Kinks.areOn(line, new double[] {-9}, new double[] {9}, 0));
        assertTrue(Kinks.areOn(line, new double[] {-9}, new double[] {0.5}, 0));
    }
}
