package dev.chorda.internal.surrogate.interpolation;

import dev.chorda.internal.numerics.linalg.Vectors;

/** How the metric moves towards the one in which the model's Hessian is the identity, keeping its volume. */
public final class Stretch {
    /** One wrong Hessian must not be able to ruin the set's geometry. */
    private static final double LOG_LARGEST_FACTOR = StrictMath.log(2);

    /** Eigenvalues this far below the largest are rounding, or directions along which the function is flat. */
    private static final double RELATIVE_FLOOR = 1e-8;

    private Stretch() {}

    /**
     * Returns the factor for the axis along each eigenvector: its curvature to a small negative power.
     *
     * @param doubt the error of a curvature. Stretching along one that is small only by error would magnify the error.
     */
    public static double[] factors(double[] curvatures, double power, double doubt) {
        int n = curvatures.length;
        double floor = RELATIVE_FLOOR * Vectors.maxNorm(curvatures) + doubt + Double.MIN_NORMAL;
        double[] factors = new double[n];
        double mean = 0;
        for (int k = 0; k < n; k++) {
            factors[k] = -power * StrictMath.log(Math.abs(curvatures[k]) + floor);
            mean += factors[k] / n;
        }
        for (int k = 0; k < n; k++) {
            double logarithm = Vectors.clamp(factors[k] - mean, -LOG_LARGEST_FACTOR, LOG_LARGEST_FACTOR);
            factors[k] = Double.isNaN(logarithm) ? 1 : StrictMath.exp(logarithm);
        }
        return factors;
    }
}
