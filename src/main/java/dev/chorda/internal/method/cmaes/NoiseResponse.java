package dev.chorda.internal.method.cmaes;

import dev.chorda.internal.diagnosis.noise.NoiseTracker;
import dev.chorda.internal.method.TailAverage;
import dev.chorda.internal.numerics.linalg.Vectors;
import dev.chorda.internal.problem.Sample;
import dev.chorda.internal.stage.Claim;
import dev.chorda.internal.stage.Context;
import dev.chorda.internal.stage.Ending;
import org.jspecify.annotations.Nullable;

/**
 * What CMA-ES does about noise. Left alone, its distribution shrinks until the ranking is pure chance, and then
 * wanders. So it is held wide enough for the function to show, the population grows while progress stalls, and the
 * answer is the mean, averaged over generations, instead of the luckiest sample.
 */
final class NoiseResponse {
    /** Below this variance of the values, in units of the noise's, the distribution is widened. */
    private static final double FAINT = 5.0;

    /** As a share of the rate at which σ adapts, so that it can hold σ up and yet be overruled. */
    private static final double WIDENING = 0.3;

    /** A population larger by more than this would learn the shape too slowly; averaging does the rest. */
    private static final int MAX_GROWTH = 8;

    /** Beyond this variance of the values, in units of the noise's, the best sample really is a good one. */
    private static final double CLEAR = 100;

    /** Successive means are alike: it takes about this many to make one independent of the last. */
    private static final double CORRELATED_GENERATIONS = 8;

    private final Context context;
    private final Distribution distribution;
    private final Domain domain;
    private final Generations history;
    private final NoiseTracker tracker;
    private final int firstPopulation;
    private @Nullable TailAverage average;
    private double varianceRatio = Double.NaN;
    private int sinceReview;
    private boolean stalled;

    NoiseResponse(
            Context context, Distribution distribution, Domain domain, Generations history, NoiseTracker tracker) {
        this.context = context;
        this.distribution = distribution;
        this.domain = domain;
        this.history = history;
        firstPopulation = distribution.rates().population;
        this.tracker = tracker;
    }

    double level() {
        return tracker.level();
    }

    boolean isFinished() {
        return stalled && (average == null || average.isFinished());
    }

    /** Follows a generation, and returns false if the noise has turned out to be gone. */
    boolean adapt(Population population, int window) {
        double[] mean = domain.folded(distribution.mean());
        double ratio = Math.min(10 * CLEAR, population.variance() / Vectors.square(level()));
        varianceRatio = Double.isNaN(varianceRatio) ? ratio : (3 * varianceRatio + ratio) / 4;
        if (varianceRatio > CLEAR && average == null) {
            context.claim(Claim.LOWEST);
            return follow(context.archive().best());
        }
        // Equal values show rounded output, where a lower value is truly lower and there is nothing to average.
        if (population.values()[0] == population.values()[1 % population.values().length] && average == null) {
            context.claim(Claim.LOWEST);
            return true;
        }
        if (varianceRatio < FAINT) {
            distribution.scale(StrictMath.exp(WIDENING * distribution.rates().stepCumulation));
        }
        Sample centre = context.evaluator().evaluate(mean);
        if (centre.failed()) {
            return true;
        }
        if (average != null) {
            // The mean lies about as far out as one sample in μ_eff.
            double sampleGap = level() * Math.sqrt(varianceRatio * mean.length / 2);
            average.add(centre, CORRELATED_GENERATIONS * sampleGap / distribution.rates().effectiveParents, level());
        } else {
            context.claim(Claim.at(centre, centre.value(), level()));
        }
        if (++sinceReview >= window / 2 && history.generations() >= sinceReview) {
            review(centre);
        }
        return follow(centre);
    }

    private void review(Sample centre) {
        boolean slow = history.gain(sinceReview / 2) < level() / 2;
        sinceReview = 0;
        if (!slow) {
            return;
        }
        if (!stalled) {
            tracker.measure(centre);
            stalled = true;
            context.claim(Claim.meeting(new Claim.Test(Ending.SEARCHED, centre, null)));
            average = tracker.refines(centre) ? new TailAverage(context, tracker) : null;
        }
        if (distribution.rates().population < MAX_GROWTH * firstPopulation) {
            distribution.resize(distribution.rates().doubled());
        }
    }

    private boolean follow(Sample sample) {
        tracker.follow(sample);
        return tracker.isPresent();
    }
}
