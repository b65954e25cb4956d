package dev.chorda.internal.surrogate.interpolation;

import dev.chorda.internal.numerics.linalg.Vectors;
import dev.chorda.internal.numerics.subproblem.HalfSpace;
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
            HalfSpace wall = bad.isEmpty() ? null : HalfSpace.between(good, bad);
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
}
