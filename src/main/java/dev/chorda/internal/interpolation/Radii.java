package dev.chorda.internal.interpolation;

import dev.chorda.internal.run.Space;
import java.util.Arrays;

/**
 * The first and last size of the trust region, in the user's units.
 *
 * @param first NaN to take each variable's own scale
 * @param last NaN to go by each variable's own unit
 * @param accuracy the fraction of that unit
 */
public record Radii(double first, double last, double accuracy) {
    public static final Radii DEFAULT = new Radii(Double.NaN, Double.NaN);

    public Radii(double first, double last) {
        this(first, last, 1e-8);
    }

    public boolean guessesFirst() {
        return Double.isNaN(first);
    }

    /** Returns the first step along each coordinate. */
    public double[] firstLengths(Space space) {
        double[] lengths = new double[space.dimension()];
        Arrays.setAll(lengths, i -> guessesFirst() ? 1 : first / space.scales()[i]);
        return lengths;
    }

    /** Returns the accuracy at which each coordinate counts as resolved. */
    public double[] tolerances(Space space) {
        double[] tolerances = new double[space.dimension()];
        Arrays.setAll(
                tolerances, i -> Double.isNaN(last) ? accuracy * space.accuracyUnit(i) : last / space.scales()[i]);
        return tolerances;
    }
}
