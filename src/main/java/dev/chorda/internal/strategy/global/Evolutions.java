package dev.chorda.internal.strategy.global;

import dev.chorda.internal.method.cmaes.CmaSettings;
import dev.chorda.internal.method.cmaes.Evolution;
import dev.chorda.internal.numerics.design.SearchBox;
import dev.chorda.internal.numerics.linalg.Vectors;
import dev.chorda.internal.problem.Sample;
import dev.chorda.internal.run.Course;
import org.jspecify.annotations.Nullable;

/**
 * CMA-ES, ranked by a model, a generation a turn. Wide evolutions span the region with a population that doubles, and
 * see the funnel that a rugged function's minima lie in. Narrow ones search around the best point with a small
 * population, as in Hansen's BIPOP (2009).
 */
final class Evolutions implements Search {
    /** Of the region: from its middle, the samples of a wide evolution just reach both ends. */
    private static final double WIDE = 0.2;

    /** Of the region: a narrow evolution's first steps lie between these, evenly in their logarithm. */
    private static final double NARROWEST = 0.002;

    private static final double WIDEST_NARROW = 0.1;

    /** A generation is a turn, so the population stops doubling where one would hold up the other searches. */
    private static final int MAX_DOUBLINGS = 9;

    private final Course course;
    private final SearchBox region;
    private final Minima minima;
    private final CmaSettings settings;
    private final boolean wide;
    private @Nullable Evolution evolution;
    private int count;

    Evolutions(Course course, SearchBox region, Minima minima, int batchSize, boolean wide) {
        this.course = course;
        this.region = region;
        this.minima = minima;
        this.wide = wide;
        settings = CmaSettings.DEFAULTS.withModel(batchSize);
    }

    @Override
    public String name() {
        return "cma-es";
    }

    @Override
    public void takeTurn() {
        Evolution current = evolution == null ? begin() : evolution;
        Sample leader = course.leader();
        current.competeWith(course.ranking().mayHold(leader) ? leader.value() : Double.NaN);
        current.advance();
        evolution = current.hasEnded() ? null : current;
        if (evolution == null) {
            minima.suspect(current.best());
            count++;
        }
    }

    private Evolution begin() {
        double[] best = course.leader().point();
        int population = Math.max(
                settings.population(best.length),
                Math.max(settings.modelBatch(), course.evaluator().workers()));
        if (!wide) {
            double share = NARROWEST
                    * StrictMath.pow(WIDEST_NARROW / NARROWEST, course.random().uniform());
            return new Evolution(course, settings, best, region.widths(share), population, null);
        }
        SearchBox reach = region.widenedFor(count);
        double[] mean =
                count == 0 ? best : Vectors.plus(best, 0.5, Vectors.plus(reach.draw(course.random()), -1, best));
        return new Evolution(
                course, settings, mean, reach.widths(WIDE), population << Math.min(count, MAX_DOUBLINGS), null);
    }
}
