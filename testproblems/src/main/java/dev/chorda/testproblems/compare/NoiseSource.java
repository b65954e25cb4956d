package dev.chorda.testproblems.compare;

import java.util.Arrays;
import java.util.Random;
import java.util.SplittableRandom;

/** One run's seeded noise. Every solver meets the same sequence on the same problem and seed. */
final class NoiseSource {
    private static final double UNIFORM_WIDTH = Math.sqrt(12);

    private final NoiseKind kind;
    private final double level;
    private final long seed;
    private final Random random;

    NoiseSource(NoiseKind kind, double level, long seed) {
        this.kind = kind;
        this.level = level;
        this.seed = mix(seed);
        this.random = new Random(this.seed);
    }

    /** Disturbs one value at the point x; {@code row} tells apart the values of one point. */
    double disturb(double value, double[] x, int row) {
        if (level == 0) {
            return value;
        }
        return switch (kind) {
            case UNIFORM -> value + level * centred(random.nextDouble());
            case GAUSSIAN -> value + level * random.nextGaussian();
            case RELATIVE -> value * (1 + level * centred(random.nextDouble()));
            case ROUNDING -> Math.rint(value / (level * UNIFORM_WIDTH)) * (level * UNIFORM_WIDTH);
            case REPEATABLE -> value + level * centred(hash(x, row));
            case SINGLE -> (float) value;
        };
    }

    /** Disturbs each of a point's residuals or constraint values. */
    double[] disturb(double[] values, double[] x) {
        double[] noisy = new double[values.length];
        Arrays.setAll(noisy, i -> disturb(values[i], x, i + 1));
        return noisy;
    }

    private static double centred(double fraction) {
        return UNIFORM_WIDTH * (fraction - 0.5);
    }

    private double hash(double[] x, int row) {
        long hash = mix(seed + row);
        for (double coordinate : x) {
            hash = mix(hash + Double.doubleToLongBits(coordinate + 0.0));
        }
        return (hash >>> 11) * 0x1p-53;
    }

    private static long mix(long bits) {
        return new SplittableRandom(bits).nextLong();
    }
}
