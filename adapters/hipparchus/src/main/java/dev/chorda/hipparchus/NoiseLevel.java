package dev.chorda.hipparchus;

import org.hipparchus.optim.OptimizationData;

/**
 * The standard deviation of the noise in the objective, for callers who know it. Like all optimization data it stays
 * for later calls; {@link #UNKNOWN} goes back to estimating it.
 */
public final class NoiseLevel implements OptimizationData {
    /** The default: the optimizer estimates the noise when its progress suggests some. */
    public static final NoiseLevel UNKNOWN = new NoiseLevel();

    private final double standardDeviation;

    /** Gives the level; zero says that there is no noise. */
    public NoiseLevel(double standardDeviation) {
        if (!(standardDeviation >= 0 && Double.isFinite(standardDeviation))) {
            throw Errors.invalid("the noise level is " + standardDeviation + "; it must be finite and not negative");
        }
        this.standardDeviation = standardDeviation;
    }

    private NoiseLevel() {
        this.standardDeviation = Double.NaN;
    }

    /** Returns the standard deviation, which is NaN for {@link #UNKNOWN}. */
    public double getStandardDeviation() {
        return standardDeviation;
    }
}
