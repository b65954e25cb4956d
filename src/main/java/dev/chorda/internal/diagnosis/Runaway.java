package dev.chorda.internal.diagnosis;

import dev.chorda.internal.numerics.linalg.Vectors;
import dev.chorda.internal.problem.Sample;
import dev.chorda.internal.problem.Space;

/** Tells an unbounded objective, by how far the best sample has come from the start in the run's first coordinates. */
public record Runaway(Space firstSpace) {
    /** A best point this many times further out than the start, with no bound ahead, is running away. */
    private static final double RUNAWAY_DISTANCE = 1e30;

    /** Values below this leave no room to square a difference of two of them. */
    private static final double RUNAWAY_VALUE = -1e150;

    public boolean isSeenAt(Sample best, Space space, double firstValue) {
        return isBeyond(best, space, RUNAWAY_DISTANCE)
                || (best.value() < RUNAWAY_VALUE && best.value() < -RUNAWAY_DISTANCE * Math.abs(firstValue));
    }

    public boolean hasOutrunPrecision(Sample answer, Space space, double firstValue) {
        return answer.value() < -Math.max(1, Math.abs(firstValue)) / Vectors.EPSILON
                && isBeyond(answer, space, 1 / Vectors.EPSILON);
    }

    /** Returns whether a variable has grown by this factor, on a side where it has no bound. */
    private boolean isBeyond(Sample sample, Space space, double factor) {
        double[] z = sample.point();
        for (int i = 0; i < z.length; i++) {
            double size = Math.abs(z[i]) * space.scales()[i];
            double units = Math.max(1, Math.abs(firstSpace.start()[i]));
            if (size > factor
                    && size > factor * firstSpace.scales()[i] * units
                    && Double.isInfinite(z[i] > 0 ? space.upper()[i] : space.lower()[i])) {
                return true;
            }
        }
        return false;
    }
}
