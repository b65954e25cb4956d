package dev.chorda.internal.method.cmaes;

import dev.chorda.internal.evaluation.Evaluator;
import dev.chorda.internal.linalg.Vectors;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * One generation, evaluated.
 *
 * @param ranking the members from the best to the worst, with failures last
 * @param values in increasing order, without the failures
 */
record Population(int[] ranking, double[] values) {
    private static final int MAX_DRAWS = 4;

    /** Draws and evaluates a generation. While failures leave too few parents, the failed members are drawn again. */
    static Population draw(Evaluator evaluator, Distribution distribution, Domain domain) {
        double[] values = new double[distribution.rates().population];
        int[] open = new int[values.length];
        Arrays.setAll(open, k -> k);
        for (int draws = 0; draws < MAX_DRAWS && 2 * open.length >= values.length; draws++) {
            int[] members = open;
            distribution.sample(members, evaluator.random());
            evaluator.evaluate(
                    members.length,
                    (k, point) -> {
                        distribution.point(members[k], point);
                        domain.fold(point);
                    },
                    (k, value, outputs) -> values[members[k]] = value);
            open = IntStream.of(members).filter(k -> Double.isNaN(values[k])).toArray();
        }
        Integer[] order = new Integer[values.length];
        Arrays.setAll(order, k -> k);
        Arrays.sort(order, (a, b) -> Double.compare(values[a], values[b])); // NaN is the largest.
        int[] ranking = new int[values.length];
        Arrays.setAll(ranking, k -> order[k]);
        Arrays.sort(values);
        return new Population(ranking, Arrays.copyOf(values, values.length - open.length));
    }

    /** Returns whether so many members tie for best that the ranking says nothing. */
    boolean isFlat() {
        return values[0] == values[Math.min(values.length - 1, 7 * ranking.length / 10)];
    }

    double variance() {
        double mean = Vectors.mean(values);
        return Vectors.sum(Vectors.of(values.length, k -> Vectors.square(values[k] - mean)))
                / Math.max(1, values.length - 1);
    }
}
