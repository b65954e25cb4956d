package dev.chorda.internal.method.bayes;

import dev.chorda.internal.problem.Limits;
import dev.chorda.internal.problem.Sample;
import dev.chorda.internal.stage.Context;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/**
 * One finite end of a simulated limit, which holds where sign · (value - end) ≤ 0.
 *
 * @param response the limit's place among the responses
 * @param spread how much the limit's values vary
 */
record Side(int response, int sign, double end, double spread) {
    /** Of its spread: an equality counts as met within this, and the local models do the rest. */
    private static final double EQUALITY_BAND = 0.05;

    /** Returns them all, those that these evaluations break most often first. */
    static List<Side> of(Context context, List<Sample> samples) {
        Limits limits = context.ranking().limits();
        int count = context.outputs().constraintCount();
        Map<Side, Long> held = new LinkedHashMap<>();
        for (int row = 0; row < count; row++) {
            int response = samples.get(0).responses().length - count + row;
            double[] values = samples.stream()
                    .mapToDouble(sample -> sample.responses()[response])
                    .sorted()
                    .toArray();
            double range = values[3 * values.length / 4] - values[values.length / 4];
            double spread = range > 0 ? range : context.ranking().size(row);
            double room = limits.isEquality(row) ? EQUALITY_BAND * spread : limits.tolerance(row);
            for (Side side : List.of(
                    new Side(response, -1, limits.lower(row) - room, spread),
                    new Side(response, 1, limits.upper(row) + room, spread))) {
                if (Double.isFinite(side.end)) {
                    held.put(
                            side,
                            samples.stream()
                                    .filter(sample -> side.excess(sample) <= 0)
                                    .count());
                }
            }
        }
        return held.entrySet().stream()
                .sorted(Map.Entry.comparingByValue())
                .map(Map.Entry::getKey)
                .toList();
    }

    double excess(Sample sample) {
        return sign * (sample.responses()[response] - end);
    }
}
