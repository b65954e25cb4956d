package dev.chorda.internal.numerics.subproblem;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The edge of a region where the function fails: the plane of widest margin between the failures nearby and the
 * successes. Steps behind it slide along the edge, where shorter and shorter steps straight at it would stall. Scattered
 * failures are no edge, so it stands only while failures keep coming.
 */
public final class Wall {
    /** Points further away than this many radii say nothing about the next step. */
    public static final double REACH = 4;

    /** A failure adds 2 to the evidence, up to this much, and a success takes 1 away. */
    private static final int MOST_EVIDENCE = 5;

    private final int convincing;
    private int evidence;

    /** Takes whether a failure has been tried again already. If not, it takes two close together to make a wall. */
    public Wall(boolean failuresAreConfirmed) {
        convincing = failuresAreConfirmed ? 1 : 3;
    }

    /** Takes the outcome of a step. */
    public void note(boolean failed) {
        evidence = failed ? Math.min(MOST_EVIDENCE, evidence + 2) : Math.max(0, evidence - 1);
    }

    public boolean stands() {
        return evidence >= convincing;
    }

    /** Takes the steps to the points within reach, the oldest failure first. Returns null if no plane parts them. */
    public static @Nullable HalfSpace between(List<double[]> good, List<double[]> bad) {
        // Where no plane separates them, the edge is curved or some failures are strays. The newest describe it best.
        for (int count = Math.min(bad.size(), 3 * good.get(0).length); count > 0; count = count * 2 / 3) {
            HalfSpace wall = HalfSpace.between(good, bad.subList(bad.size() - count, bad.size()));
            if (wall != null) {
                return wall;
            }
        }
        return null;
    }
}
