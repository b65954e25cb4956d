package dev.chorda.internal.surrogate;

import dev.chorda.internal.numerics.linalg.Vectors;
import dev.chorda.internal.numerics.subproblem.HalfSpace;
import java.util.List;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * The edge of a region where the simulator fails: the plane of widest margin between the failures nearby and the
 * successes. Steps behind it slide along the edge, and halve their distance from it. Scattered failures are no edge, so
 * it stands only while failures keep coming.
 */
public final class Wall {
    /** Failures further away than this many radii say nothing about the next step. */
    private static final double REACH = 4;

    /**
     * A failure adds 2 to the evidence, and a success takes 1 away. It takes two failures close together to reach this.
     */
    private static final int CONVINCING = 3;

    private static final int MOST_EVIDENCE = 5;

    private int evidence;

    /** Takes the outcome of a step. */
    public void note(boolean failed) {
        evidence = failed ? Math.min(MOST_EVIDENCE, evidence + 2) : Math.max(0, evidence - 1);
    }

    /** Returns the steps, in radii, that keep clear of the failures; or null if there is no edge near. */
    public @Nullable HalfSpace near(Cloud cloud, Site centre, double radius) {
        if (evidence < CONVINCING) {
            return null;
        }
        double reach = REACH * radius;
        Function<Site, double[]> inRadii =
                site -> Vectors.plus(new double[cloud.dimension()], 1 / radius, cloud.offset(centre.x, site.x));
        List<double[]> good = cloud.nearest(centre, Locality.capacity(cloud.dimension()), radius, false).stream()
                .filter(site -> cloud.distance(centre, site) <= reach)
                .map(inRadii)
                .toList();
        List<double[]> bad =
                cloud.failuresWithin(centre.x, reach).stream().map(inRadii).toList();
        // Where no plane separates them, the edge is curved or some failures are strays, and the newest describe it
        // best.
        for (int count = Math.min(bad.size(), 3 * cloud.dimension()); count > 0; count = count * 2 / 3) {
            HalfSpace wall = HalfSpace.between(good, bad.subList(bad.size() - count, bad.size()));
            if (wall != null) {
                return wall;
            }
        }
        return null;
    }
}
