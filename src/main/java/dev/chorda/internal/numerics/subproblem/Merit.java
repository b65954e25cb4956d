package dev.chorda.internal.numerics.subproblem;

import dev.chorda.internal.numerics.linalg.Vectors;
import dev.chorda.internal.problem.Limits;
import java.util.stream.Stream;

/**
 * The exact penalty function f + Σ μᵢ·violationᵢ. Each weight follows its own multiplier, so that the
 * constraints' units do not matter.
 */
final class Merit {

    /** Multipliers from exact derivatives need little room. */
    private static final double MARGIN = 1.5;

    private final Price[] prices;

    private final Linearization start;

    Merit(Linearization start) {
        this.start = start;
        prices = Stream.generate(() -> new Price(MARGIN))
                .limit(start.slopes.length)
                .toArray(Price[]::new);
    }

    /** Makes the weights large enough for a step with these multipliers to be one of descent. */
    void follow(double[] multipliers) {
        for (int i = 0; i < prices.length; i++) {
            prices[i].follow(Math.abs(multipliers[i]), 0);
        }
    }

    /** Gives a price to constraints that a trial violates although the subproblem did not see them coming. */
    void notice(Linearization at, Point trial, double[] step) {
        double price = Vectors.norm(at.gradient()) / 2;
        double length = Vectors.norm(step);
        for (int i = 0; i < prices.length; i++) {
            if (prices[i].value() == 0
                    && trial.violations()[i] > at.problem.feasibilityTolerance()
                    && !trial.failed()) {
                prices[i].follow(0, price / Math.max(at.slopes[i], trial.violations()[i] / length));
            }
        }
    }

    double penalty(double[] violations) {
        return Vectors.sum(Vectors.of(prices.length, i -> prices[i].value() * violations[i]));
    }

    /**
     * Returns whether a step has left the region that the start suggests. A penalty is exact only near a solution;
     * far from it, the objective may pay for any violation.
     */
    boolean strays(Point from, Point to) {
        double size = Math.max(1, Vectors.maxNorm(from.x()));
        for (int i = 0; i < prices.length; i++) {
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
        for (int i = 0; i < prices.length; i++) {
            variance += Vectors.square(prices[i].value() * noise[i + 1]);
            magnitude += prices[i].value() * at.magnitude(i + 1);
        }
        return Limits.BOUND_PER_DEVIATION * Math.sqrt(variance) + Vectors.EPSILON * magnitude;
    }
}
