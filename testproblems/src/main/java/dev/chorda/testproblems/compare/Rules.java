package dev.chorda.testproblems.compare;

import dev.chorda.testproblems.TestProblem;
import java.util.Locale;

/** The settings that all runs of a comparison share, and on which their results depend. */
record Rules(
        int budgetFactor,
        NoiseKind noiseKind,
        boolean noisyConstraints,
        boolean noisyResiduals,
        boolean tellNoise,
        boolean stopAtTarget) {
    /** A point is on target if its violation, and its gap relative to max(1, |f*|), are at most this. */
    static final double TOLERANCE = 1e-6;

    int budget(TestProblem problem) {
        return (int) Math.min(
                Integer.MAX_VALUE, (long) budgetFactor * Math.max(problem.dimension(), problem.constraintCount()));
    }

    static boolean isOnTarget(TestProblem problem, double value, double violation) {
        double optimum = problem.optimalValue().orElse(Double.NaN);
        return value - optimum <= TOLERANCE * Math.max(1, Math.abs(optimum)) && violation <= TOLERANCE;
    }

    /** The text that a result file keeps, so that rows made under other rules are never mixed in. */
    String text() {
        return "budget-factor=" + budgetFactor + " noise-kind="
                + noiseKind.name().toLowerCase(Locale.ROOT)
                + (noisyConstraints ? " noisy-constraints" : "") + (noisyResiduals ? " noisy-residuals" : "")
                + (tellNoise ? " tell-noise" : "") + (stopAtTarget ? " stop-at-target" : "");
    }
}
