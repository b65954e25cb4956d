package dev.chorda.internal.journal;

import dev.chorda.internal.evaluation.Seeds;
import dev.chorda.internal.problem.OutputMap;
import java.util.Arrays;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * How a caller's function relates to what its journal keeps.
 *
 * @param rounding the map from a point to the one that the function sees
 * @param restorer null unless the function gives a surplus after its named outputs
 */
public record Lens(
        UnaryOperator<double[]> rounding, @Nullable Restorer restorer) {
    public static final Lens PLAIN = new Lens(UnaryOperator.identity(), null);

    /** Fills in the outputs that an old evaluation lacks, as far as its surplus allows. */
    @FunctionalInterface
    public interface Restorer {
        void restore(Past run, Line.Entry entry, double[] point, double[] outputs);
    }

    /** Returns the point that the function sees, followed by any seed. */
    public double[] rounded(double[] call, OutputMap map) {
        int variables = map.variableCount();
        return Seeds.joined(rounding.apply(Arrays.copyOf(call, variables)), Seeds.of(call, variables));
    }

    /** Returns what the function gave, without any surplus. */
    public double[] named(double[] given, OutputMap map) {
        return restorer != null && !map.isShorthand() && given.length > map.width()
                ? Arrays.copyOf(given, map.width())
                : given;
    }
}
