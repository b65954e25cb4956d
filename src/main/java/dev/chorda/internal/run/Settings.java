package dev.chorda.internal.run;

/**
 * The caller's options, as plain numbers. Methods read only the last six: their steps must not depend on a limit.
 *
 * @param target the value to reach, in the sign of minimization; NaN for none
 * @param noiseLevel the standard deviation of the objective's noise, or NaN if the caller did not give it
 * @param refinement the gap, as a fraction of the noise level, at which refinement ends; infinite for no refinement
 * @param ranksOnly whether the answer only ranks a discrete choice, so that no search for its last digits pays
 */
public record Settings(
        long maxEvaluations,
        long maxIterations,
        long maxFailuresInARow,
        long timeLimitNanos,
        double target,
        double feasibilityTolerance,
        double noiseLevel,
        double refinement,
        long seed,
        boolean exceptionsAreFailures,
        boolean ranksOnly) {

    public boolean knowsNoise() {
        return !Double.isNaN(noiseLevel);
    }

    public Settings withoutRefinement(boolean forRanking) {
        return new Settings(
                maxEvaluations,
                maxIterations,
                maxFailuresInARow,
                timeLimitNanos,
                target,
                feasibilityTolerance,
                noiseLevel,
                Double.POSITIVE_INFINITY,
                seed,
                exceptionsAreFailures,
                forRanking);
    }

    public boolean refines() {
        return refinement < Double.POSITIVE_INFINITY;
    }
}
