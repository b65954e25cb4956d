package dev.chorda.internal.method.lbfgs;

import dev.chorda.internal.numerics.linalg.Vectors;
import dev.chorda.internal.problem.Limits;
import dev.chorda.internal.problem.Sample;
import java.util.Arrays;

/**
 * The bisection Armijo-Wolfe search of Xuan (2023), with the relaxation (3.4.4) for noise. It takes the slope at a
 * trial from a difference along the ray.
 */
final class BisectionSearch {
    private static final int MAX_TRIALS = 30;

    /** Lengths whose ratio is above this differ too little for noisy values to choose between them. */
    private static final double NARROW_BRACKET = 0.8;

    private BisectionSearch() {}

    /**
     * Returns the last sample that met the Armijo condition, or the origin if none down to the shortest length did.
     *
     * @param noise the standard deviation of the values
     */
    static Sample search(Ray ray, Gradient gradient, double noise, double shortest) {
        double slack = 2 * Limits.BOUND_PER_DEVIATION * noise;
        double spacing = gradient.intervalAlong(ray.direction());
        // Below this the Wolfe test would be decided by noise.
        boolean slopeIsClear = -ray.slope() * spacing > slack;
        Sample accepted = ray.origin();
        double tooShort = 0;
        double tooLong = Double.POSITIVE_INFINITY;
        double length = 1;
        for (int trial = 0; trial < MAX_TRIALS && length >= shortest && tooShort < NARROW_BRACKET * tooLong; trial++) {
            if (Arrays.equals(ray.pointAt(length), accepted.point())) {
                break;
            }
            Sample sample = ray.evaluateAt(length);
            double predicted = Math.min(0, ray.predictedChange(sample.point()));
            // A decrease that noise could hide cannot be asked for, even of the first trial.
            double allowed = Ray.SUFFICIENT_DECREASE * predicted + (trial > 0 || -predicted < slack ? slack : 0);
            if (!(sample.value() < ray.origin().value() + allowed && sample.value() <= accepted.value() + slack)) {
                tooLong = length;
            } else if (!slopeIsClear || hasFlattened(ray, sample, length, spacing, gradient.isCentred())) {
                return sample;
            } else {
                accepted = sample;
                tooShort = length;
            }
            length = tooLong == Double.POSITIVE_INFINITY ? 2 * length : (tooShort + tooLong) / 2;
        }
        return accepted;
    }

    private static boolean hasFlattened(Ray ray, Sample sample, double length, double spacing, boolean centred) {
        double[] values = ray.context()
                .evaluator()
                .sampler()
                .values(
                        centred ? 2 : 1,
                        (k, x) -> Vectors.copy(ray.pointAt(length + (k == 0 ? spacing : -spacing)), x));
        double slope = centred ? (values[0] - values[1]) / (2 * spacing) : (values[0] - sample.value()) / spacing;
        return !(slope < Ray.SUFFICIENT_FLATTENING * ray.slope());
    }
}
