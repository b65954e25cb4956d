package dev.chorda.internal.method.interpolation;

import dev.chorda.internal.linalg.Vectors;
import dev.chorda.internal.subproblem.HalfSpace;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The edge of a region where the function fails, taken to be the plane of widest margin between the failed points
 * nearby and the samples. Steps that keep to its near side slide along the region, where shorter and shorter steps
 * straight at it would stall.
 */
final class FailureWall {
    /** Failures further away than this many radii say nothing about the next step. */
    private static final double REACH = 6;

    private static final int MAX_ITERATIONS = 300;

    private final SampleSet set;
    private final Deque<double[]> failures = new ArrayDeque<>();

    FailureWall(SampleSet set) {
        this.set = set;
    }

    void add(double[] failedPoint) {
        failures.addLast(failedPoint);
        if (failures.size() > 2 * set.dimension() + 2) {
            failures.removeFirst();
        }
    }

    /** Forgets the oldest failure. Each success does, so that a stray one cannot bar the way for ever. */
    void fade() {
        failures.pollFirst();
    }

    /** Returns the steps that keep clear of the failures, or null if none is near. */
    @Nullable
    HalfSpace halfSpace(double radius) {
        if (failures.isEmpty()) {
            return null;
        }
        List<double[]> good =
                stepsWithin(set.samples().stream().map(sample -> sample.point()).toList(), REACH * radius);
        while (!failures.isEmpty()) {
            List<double[]> bad = stepsWithin(List.copyOf(failures), REACH * radius);
            HalfSpace wall = bad.isEmpty() ? null : separate(good, bad);
            if (wall != null || bad.isEmpty()) {
                return wall;
            }
            fade(); // No plane separates them, so the edge is curved and the newest failures describe it best.
        }
        return null;
    }

    private List<double[]> stepsWithin(List<double[]> points, double distance) {
        return points.stream()
                .map(point -> set.metric().step(set.centre().point(), point))
                .filter(step -> Vectors.norm(step) <= distance)
                .toList();
    }

    /** Finds the shortest vector from one convex hull to the other by Gilbert's method (1966); null if they meet. */
    static @Nullable HalfSpace separate(List<double[]> good, List<double[]> bad) {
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
