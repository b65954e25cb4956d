package dev.chorda.internal.strategy.chance;

import dev.chorda.internal.numerics.linalg.Vectors;
import java.util.Arrays;

/**
 * The mean of one quantity near a frame's centre, as a {@link Pool} has fitted it on the scale of a link.
 *
 * @param factor the Cholesky factor of the coefficients' precision
 * @param sizes of the parts of a run's error, as shares of the spread
 */
record Surface(Frame frame, Link link, double[] coefficients, double[][] factor, double[] sizes, boolean sharesSeeds) {
    double of(double[] terms) {
        return link.unscaled(Vectors.dot(coefficients, terms));
    }

    /** Returns the quantity's change for each unit of the fit, at the centre. */
    double spread() {
        return Math.abs(link.slope(link.unscaled(coefficients[0])));
    }

    /** Returns the standard error of the fitted change over this change of the terms. */
    double errorOf(double[] change) {
        return spread() * Vectors.norm(Triangles.forward(factor, change));
    }

    /** Returns the standard error of the slope along a ruler, for each radius. */
    double slopeError(int ruler) {
        double[] change = new double[coefficients.length];
        change[1 + ruler] = 1;
        return errorOf(change);
    }

    /** Returns the length of the gradient at the centre, for each radius. */
    double slope() {
        return spread() * Vectors.norm(Arrays.copyOfRange(coefficients, 1, 1 + frame.size));
    }

    /** Returns what curvature adds at one radius along a ruler. */
    double bend(int ruler) {
        return spread()
                * (coefficients[1 + frame.size + ruler] + coefficients[1 + 2 * frame.size] / frame.radii.length);
    }

    /** Returns the deviation of one run about the mean. */
    double noise() {
        return spread() * StrictMath.hypot(sizes[Pool.OWN], sharesSeeds ? sizes[Pool.SEED_LEVEL] : 0);
    }

    /** Returns the noise that is left in a difference across the radius, once a common seed has cancelled what it can. */
    double uncancelled() {
        return spread() * StrictMath.hypot(sizes[Pool.OWN], sharesSeeds ? sizes[Pool.SEED_SLOPES] : 0);
    }

    /** Returns the error of a fit within the tolerances, which repeats would not remove. */
    double roughness() {
        return StrictMath.hypot(noise(), misfit() * frame.blur * frame.blur * frame.blur);
    }

    /** Returns what no quadratic fits at the radius. */
    double misfit() {
        return spread() * sizes[Pool.MISFIT];
    }
}
