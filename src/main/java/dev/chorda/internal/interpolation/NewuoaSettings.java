package dev.chorda.internal.interpolation;

import dev.chorda.internal.run.Space;
import java.util.Arrays;

/**
 * The choices of one NEWUOA run.
 *
 * @param points the size of the first sample set, or 0 for 2n + 1
 * @param initialRadius in the user's units, or NaN to take each variable's own size
 * @param finalRadius in the user's units, or NaN for 1e-8 of each variable's unit
 * @param classic whether to keep Powell's fixed set, round region and plain norm
 * @param batchSize the number of points to evaluate at a time
 */
public record NewuoaSettings(int points, double initialRadius, double finalRadius, boolean classic, int batchSize) {
    public static final NewuoaSettings DEFAULT = new NewuoaSettings(0, Double.NaN, Double.NaN, false, 1);

    /** Returns the size of the first set. Fixed variables can make the given one too large. */
    int firstSize(int n) {
        return points == 0 ? 2 * n + 1 : Math.min(Math.max(points, n + 1), SampleSet.fullSize(n));
    }

    /** Returns the size to which the set may grow. */
    int capacity(int n) {
        return classic ? firstSize(n) : Math.max(firstSize(n), SampleSet.growingCapacity(n));
    }

    /** Returns the first step along each coordinate. */
    double[] firstLengths(Space space) {
        double[] lengths = new double[space.dimension()];
        Arrays.setAll(lengths, i -> Double.isNaN(initialRadius) ? 1 : initialRadius / space.scales()[i]);
        return lengths;
    }

    /** Returns the accuracy at which each coordinate counts as resolved. */
    public double[] tolerances(Space space) {
        double[] tolerances = new double[space.dimension()];
        Arrays.setAll(
                tolerances,
                i -> Double.isNaN(finalRadius) ? 1e-8 * space.accuracyUnit(i) : finalRadius / space.scales()[i]);
        return tolerances;
    }
}
