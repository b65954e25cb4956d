package dev.chorda.internal.numerics.subproblem;

import dev.chorda.internal.numerics.difference.Differences;
import dev.chorda.internal.numerics.linalg.Vectors;

/**
 * The exact penalty function f + Σ μᵢ·violationᵢ. Each weight follows its own multiplier (Powell, 1978), so that the
 * constraints' units do not matter.
 */
final class Merit {
    /** The penalty is exact if each weight is more than its multiplier. */
    private static final double MARGIN = 1.5;

    private final double[] weights;

    private final Linearization start;

    Merit(Linearization start) {
        this.start = start;
        weights = new double[start.slopes.length];
    }

    /** Makes the weights large enough for a step with these multipliers to be one of descent. */
    void follow(double[] multipliers) {
        for (int i = 0; i < weights.length; i++) {
            double needed = MARGIN * Math.abs(multipliers[i]);
            weights[i] = Math.max(needed, (weights[i] + needed) / 2);
        }
    }

    /** Gives a price to constraints that a trial violates although the subproblem did not see them coming. */
    void notice(Linearization at, Point trial, double[] step) {
        double price = Vectors.norm(at.gradient()) / 2;
        double length = Vectors.norm(step);
        for (int i = 0; i < weights.length; i++) {
            if (weights[i] == 0 && trial.violations()[i] > at.problem.feasibilityTolerance() && !trial.failed()) {
                weights[i] = price / Math.max(at.slopes[i], trial.violations()[i] / length);
            }
        }
    }

    double penalty(double[] violations) {
        return Vectors.dot(weights, violations);
    }

    /**
     * Returns whether a step has left the region that the start suggests. A penalty is exact only near a solution;
     * far from it, the objective may pay for any violation.
     */
    boolean strays(Point from, Point to) {
        double size = Math.max(1, Vectors.maxNorm(from.x()));
        for (int i = 0; i < weights.length; i++) {
            double usual = Math.max(2 * start.point.violations()[i], start.slopes[i] * size / 5);
            if (to.violations()[i] > Math.max(from.violations()[i], Math.max(1, usual))) {
                return true;
            }
        }
        return false;
    }

    /** Returns infinity for a point without values. */
    double of(Point point) {
        return point.failed() ? Double.POSITIVE_INFINITY : point.objective() + penalty(point.violations());
    }

    /** Returns a bound on the noise in the merit near an iterate, which is at least its rounding. */
    double noiseBound(Linearization at) {
        double[] noise = at.problem.noise();
        double variance = Vectors.square(noise[0]);
        double magnitude = at.magnitude(0);
        for (int i = 0; i < weights.length; i++) {
            variance += Vectors.square(weights[i] * noise[i + 1]);
            magnitude += weights[i] * at.magnitude(i + 1);
        }
        return Differences.BOUND_PER_DEVIATION * Math.sqrt(variance) + Vectors.EPSILON * magnitude;
    }
}
