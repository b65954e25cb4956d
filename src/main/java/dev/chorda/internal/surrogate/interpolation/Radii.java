package dev.chorda.internal.surrogate.interpolation;

import dev.chorda.internal.problem.Space;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * The first and last size of the trust region, in the user's units.
 *
 * @param first NaN to take each variable's own scale
 * @param last NaN to go by each variable's own unit
 */
public record Radii(double first, double last) {
    public static final Radii DEFAULT = new Radii(Double.NaN, Double.NaN);

    /** Of a variable's unit. Near a smooth minimum the value resolves no more. */
    private static final double ACCURACY = 1e-8;

    /** Returns these radii, with those of Xuan (2023) for any that were not given. */
    public Radii orPublished() {
        return new Radii(guessesFirst() ? 1 : first, Double.isNaN(last) ? ACCURACY : last);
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

    /** Returns the last radius along each coordinate, or null if the caller gave none. */
    double @Nullable [] givenResolution(Space space) {
        return Double.isNaN(last) ? null : tolerances(space);
    }

    /** Returns the accuracy at which each coordinate counts as resolved. */
    public double[] tolerances(Space space) {
        double[] tolerances = new double[space.dimension()];
        Arrays.setAll(
                tolerances, i -> Double.isNaN(last) ? ACCURACY * space.accuracyUnit(i) : last / space.scales()[i]);
        return tolerances;
    }
}
