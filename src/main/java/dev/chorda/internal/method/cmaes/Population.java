package dev.chorda.internal.method.cmaes;

import dev.chorda.internal.numerics.linalg.Vectors;
import java.util.Comparator;
import java.util.stream.IntStream;

/**
 * One generation, ranked.
 *
 * @param ranking the members from the best to the worst, with failures last
 * @param values their merits in increasing order, without the failures
 */
record Population(int[] ranking, double[] values) {
    /** A ranking says nothing if this share of the members tie for best, as Hansen's tutorial has it (B.4). */
    private static final double FLAT_SHARE = 0.7;

    /** Takes each member's merit, which is NaN after a failure. */
    static Population of(double[] merits) {
        int[] ranking = sorted(IntStream.range(0, merits.length), merits);
        return new Population(
                ranking,
                IntStream.of(ranking)
                        .mapToDouble(k -> merits[k])
                        .filter(merit -> !Double.isNaN(merit))
                        .toArray());
    }

    /** Returns these members by increasing merit, with NaN last. */
    static int[] sorted(IntStream members, double[] merits) {
        return members.boxed()
                .sorted(Comparator.comparingDouble(k -> merits[k]))
                .mapToInt(Integer::intValue)
                .toArray();
    }

    boolean isFlat() {
        return values[0] == values[Math.min(values.length - 1, (int) (FLAT_SHARE * ranking.length))];
    }

    double variance() {
        double mean = Vectors.mean(values);
        return Vectors.sum(Vectors.of(values.length, k -> Vectors.square(values[k] - mean)))
                / Math.max(1, values.length - 1);
    }
}
