package dev.chorda.internal.surrogate.process;

/** A normal belief about a noise-free value. */
public record Belief(double mean, double deviation) {
    /** Returns the logarithm of the chance that the value is below a level. */
    public double logChanceBelow(double level) {
        return Normal.logProbability((level - mean) / deviation);
    }

    /** Returns how far the value is expected to fall below a level, where one above it counts as 0. */
    public double improvementOn(double level) {
        return deviation * Normal.improvement((level - mean) / deviation);
    }

    public double logImprovementOn(double level) {
        return StrictMath.log(deviation) + Normal.logImprovement((level - mean) / deviation);
    }
}
