package dev.chorda.internal.numerics.subproblem;

import dev.chorda.internal.numerics.linalg.Vectors;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The steps s with normalᵀs ≤ offset, where offset ≥ 0. */
public record HalfSpace(double[] normal, double offset) {
    private static final int MAX_ITERATIONS = 300;

    /** Finds the shortest vector from one convex hull to the other by Gilbert's method (1966); null if they meet. */
    public static @Nullable HalfSpace between(List<double[]> good, List<double[]> bad) {
        double[] gap = Vectors.plus(bad.get(bad.size() - 1), -1, good.get(0));
        for (int iteration = 0; ; iteration++) {
            double[] frontGood = extreme(good, gap, 1);
            double[] frontBad = extreme(bad, gap, -1);
            double[] toward = Vectors.plus(Vectors.plus(frontBad, -1, frontGood), -1, gap);
            double squared = Vectors.dot(gap, gap);
            double excess = -Vectors.dot(toward, gap);
            if (excess <= 0.1 * squared || iteration == MAX_ITERATIONS) {
                double middle = (Vectors.dot(frontGood, gap) + Vectors.dot(frontBad, gap)) / 2;
                return excess < squared ? new HalfSpace(gap, Math.max(0, middle)) : null;
            }
            Vectors.addScaled(Math.min(1, excess / Vectors.dot(toward, toward)), toward, gap);
        }
    }

    private static double[] extreme(List<double[]> points, double[] direction, int sign) {
        double[] extreme = points.get(0);
        double furthest = Double.NEGATIVE_INFINITY;
        for (double[] point : points) {
            double along = sign * Vectors.dot(point, direction);
            if (along > furthest) {
                furthest = along;
                extreme = point;
            }
        }
        return extreme;
    }
}
