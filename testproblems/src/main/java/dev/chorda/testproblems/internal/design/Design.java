package dev.chorda.testproblems.internal.design;

import java.util.List;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;

/**
 * A design whose outputs and limits are in their own units.
 *
 * @param simulator gives the cost, and then one output for each limit
 * @param starts a feasible one, and one that is about a fifth over a limit
 * @param bestCost the lowest that is known
 * @param bestCatalogueCost the same under {@link Condition#CATALOGUE}
 */
public record Design(
        String id,
        double[] lower,
        double[] upper,
        UnaryOperator<double[]> simulator,
        List<Limit> limits,
        List<double[]> starts,
        double bestCost,
        double bestCatalogueCost) {
    /** The most, or the least, that an output may be. It is positive. */
    public record Limit(double value, boolean isCeiling) {
        static Limit atMost(double value) {
            return new Limit(value, true);
        }

        static Limit atLeast(double value) {
            return new Limit(value, false);
        }

        double lower() {
            return isCeiling ? Double.NEGATIVE_INFINITY : value;
        }

        double upper() {
            return isCeiling ? value : Double.POSITIVE_INFINITY;
        }
    }

    /** The largest violation as a fraction of its limit; negative if every limit has room. */
    double excess(double[] outputs) {
        return IntStream.range(0, limits.size())
                .mapToDouble(i -> (outputs[1 + i] / limits.get(i).value - 1) * (limits.get(i).isCeiling ? 1 : -1))
                .max()
                .orElseThrow();
    }
}
