package dev.chorda.internal.numerics.design;

import dev.chorda.internal.numerics.linalg.RandomSource;
import dev.chorda.internal.numerics.linalg.Vectors;
import dev.chorda.internal.problem.Space;
import java.util.stream.IntStream;

/**
 * Halton's sequence in the unit cube, with each digit scrambled (Matoušek, 1998). Every beginning of it fills the cube
 * evenly, so a design can be cut short or extended at will.
 */
public final class Halton {
    private final int[] bases;
    private final long seed;

    public Halton(int dimension, long seed) {
        this.seed = seed;
        bases = IntStream.iterate(2, k -> k + 1)
                .filter(k -> IntStream.rangeClosed(2, (int) Math.sqrt(k)).allMatch(d -> k % d != 0))
                .limit(dimension)
                .toArray();
    }

    public double[] point(long index) {
        return Vectors.of(bases.length, i -> radicalInverse(index, bases[i], new RandomSource(seed + 31L * bases[i])));
    }

    private static double radicalInverse(long index, int base, RandomSource random) {
        double sum = 0;
        long rest = index;
        for (double place = 1.0 / base; place > Vectors.EPSILON; place /= base, rest /= base) {
            // Near the golden section, a multiplier spreads even the first few digits of a large base evenly.
            long multiplier = Math.max(1, Math.round(base * (0.25 + 0.2 * random.uniform())));
            sum += place * (double) ((rest % base * multiplier + random.below(base)) % base);
        }
        return sum;
    }

    /** Returns the point of a box in z that a point of the unit cube stands for. Discrete values are equally likely. */
    public static double[] inBox(Space space, double[] lower, double[] upper, double[] unit) {
        return Vectors.of(
                unit.length,
                i -> space.isDiscrete(i)
                        ? Math.min(upper[i], Math.floor(lower[i] + unit[i] * (upper[i] - lower[i] + 1)))
                        : lower[i] + unit[i] * (upper[i] - lower[i]));
    }
}
