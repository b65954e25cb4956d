package dev.chorda.internal.problem;

/**
 * The caller's options that methods read.
 *
 * @param noiseLevel the standard deviation of the noise in the objective, or in each residual; NaN if it was not given
 * @param refinement the gap, as a fraction of the noise level, at which refinement ends; infinite for no refinement,
 *     and NaN if the caller left that open
 */
public record Settings(
        double feasibilityTolerance,
        double relativeTolerance,
        double absoluteTolerance,
        double noiseLevel,
        double refinement,
        long seed) {
    /** Three digits below the noise. Each further one costs ten times the evaluations. */
    private static final double DEFAULT_REFINEMENT = 1e-3;

    public boolean knowsNoise() {
        return !Double.isNaN(noiseLevel);
    }

    /** Returns the change of a value that the caller does not care about. */
    public double negligible(double value) {
        return absoluteTolerance + relativeTolerance * Math.abs(value);
    }

    /** Returns whether there is a tolerance, and the caller has not asked to go below the noise. */
    public boolean stopsAtTolerance() {
        return negligible(1) > 0 && !Double.isFinite(refinement);
    }

    /** Returns the gap at which refinement under this noise ends. */
    public double wantedGap(double noise, double value) {
        return Math.max(negligible(value), (Double.isNaN(refinement) ? DEFAULT_REFINEMENT : refinement) * noise);
    }

    /** Returns these settings with tolerances that are at least these. */
    public Settings tolerating(double relative, double absolute) {
        return new Settings(
                feasibilityTolerance,
                Math.max(relativeTolerance, relative),
                Math.max(absoluteTolerance, absolute),
                noiseLevel,
                refinement,
                seed);
    }

    /** Returns these settings for a solve that only ranks, and is content with gains of this size. */
    public Settings rough(double tolerance) {
        return new Settings(
                feasibilityTolerance,
                relativeTolerance,
                Math.max(absoluteTolerance, tolerance),
                noiseLevel,
                Double.POSITIVE_INFINITY,
                seed);
    }
}
