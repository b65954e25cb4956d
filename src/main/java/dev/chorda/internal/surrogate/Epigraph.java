package dev.chorda.internal.surrogate;

import dev.chorda.internal.numerics.linalg.Vectors;
import dev.chorda.internal.problem.formula.Node;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Makes formulas smooth. A maximum that one would like to be small becomes an extra variable that must lie above each
 * of its parts. Only parts that may become the largest within the region count, so most kinks cost nothing.
 */
final class Epigraph {
    /** Each is a variable of a dense subproblem. Further kinks stay in their formulas. */
    private static final int MAX_LIDS = 100;

    /** An extra input that must lie above these parts, which change by about this much across the region. */
    record Lid(int input, List<Node> parts, double change) {}

    final List<Lid> lids = new ArrayList<>();
    private final Locality locality;
    private final double reach;
    private double[] inputs;

    /** Takes the length of the longest step, along the axes. */
    Epigraph(Locality locality, double reach) {
        this.locality = locality;
        this.reach = reach;
        inputs = locality.centre.inputs();
    }

    /** Returns a formula without the kinks that matter, given whether it should be small (1) or large (-1). */
    Node smoothed(Node node, int side) {
        return node.replacingKinks(inputs, side, this::replace);
    }

    private @Nullable Node replace(List<Node> parts, double weight) {
        if (weight < 0 || lids.size() == MAX_LIDS) {
            return null;
        }
        double[] values = Vectors.of(parts.size(), k -> parts.get(k).value(inputs));
        double[] changes = Vectors.of(parts.size(), k -> reach * locality.slope(parts.get(k)));
        int top = Vectors.indexOfLargest(values);
        int[] rivals = IntStream.range(0, values.length)
                .filter(k -> values[k] + changes[k] >= values[top] - changes[top])
                .toArray();
        List<Node> smooth =
                Arrays.stream(rivals).mapToObj(k -> smoothed(parts.get(k), 1)).toList();
        if (smooth.size() <= 1) {
            return smooth.isEmpty() ? null : smooth.get(0);
        }
        double change = Arrays.stream(rivals).mapToDouble(k -> changes[k]).max().orElseThrow();
        lids.add(new Lid(inputs.length, smooth, change * locality.radius / reach));
        inputs = Vectors.join(inputs, new double[] {values[top]});
        return Node.input(inputs.length - 1);
    }
}
