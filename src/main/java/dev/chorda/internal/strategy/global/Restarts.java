package dev.chorda.internal.strategy.global;

import dev.chorda.internal.numerics.design.SearchBox;
import dev.chorda.internal.numerics.linalg.RandomSource;
import dev.chorda.internal.numerics.linalg.Vectors;
import dev.chorda.internal.problem.Sample;
import dev.chorda.internal.problem.Space;
import dev.chorda.internal.run.Course;
import java.util.ArrayList;
import java.util.List;

/**
 * Local descents from new starts. Those far from all earlier ones find minima that lie in no pattern (Rinnooy Kan and
 * Timmer, 1987). Those near the best point hop down a funnel of minima (Wales and Doye, 1997).
 */
final class Restarts implements Search {
    /** A start avoids only this many of the latest starts and ends, so that its cost does not grow with the run. */
    private static final int REMEMBERED = 200;

    /** Of the region: the first steps of a descent from afar, short enough to stay in the basin of its start. */
    private static final double FIRST_STEP = 0.1;

    /** Of the region: a hop's length lies between these, evenly in its logarithm, as the basins' size is unknown. */
    private static final double SHORTEST_HOP = 0.02;

    private static final double LONGEST_HOP = 0.2;

    private final Course course;
    private final SearchBox region;
    private final Descents descents;
    private final boolean hops;
    private final List<double[]> visited = new ArrayList<>();
    private int count;

    Restarts(Course course, SearchBox region, Descents descents, boolean hops) {
        this.course = course;
        this.region = region;
        this.descents = descents;
        this.hops = hops;
    }

    @Override
    public String name() {
        return "auto";
    }

    @Override
    public void takeTurn() {
        if (hops) {
            hop();
            return;
        }
        if (visited.isEmpty()) {
            visited.addAll(List.of(course.space().start(), course.leader().point()));
        }
        SearchBox reach = region.widenedFor(count++);
        double[] start = reach.drawAwayFrom(visited, course.random());
        Sample end = descents.explore(Sample.unevaluated(start), reach.widths(FIRST_STEP));
        visited.addAll(List.of(start, end.point()));
        visited.subList(0, Math.max(0, visited.size() - REMEMBERED)).clear();
    }

    private void hop() {
        RandomSource random = course.random();
        Space space = course.space();
        double length = SHORTEST_HOP * StrictMath.pow(LONGEST_HOP / SHORTEST_HOP, random.uniform());
        double[] best = course.leader().point();
        double[] start = Vectors.of(best.length, i -> {
            double moved = best[i] + length * region.width(i) * random.gaussian();
            return space.isDiscrete(i) ? Math.floor(moved + random.uniform()) : moved;
        });
        space.clamp(start);
        descents.explore(Sample.unevaluated(start), region.widths(length));
    }
}
