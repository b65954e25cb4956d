package dev.chorda.internal.method.lbfgs;

import dev.chorda.internal.diagnosis.noise.NoiseTracker;
import dev.chorda.internal.diagnosis.noise.Probe;
import dev.chorda.internal.numerics.difference.CurvatureHeuristic;
import dev.chorda.internal.numerics.difference.Differences;
import dev.chorda.internal.numerics.difference.Ladder;
import dev.chorda.internal.numerics.difference.Stencil;
import dev.chorda.internal.numerics.linalg.Vectors;
import dev.chorda.internal.problem.Sample;
import dev.chorda.internal.stage.Context;

/** The objective's gradients, by the scheme and the rule for intervals that the user chose. */
final class GradientSource {
    /** With fewer coordinates, pilots would save too little. */
    private static final int MANY = 4 * Differences.PILOTS;

    private final Context context;
    private final LbfgsSettings settings;
    private final NoiseTracker noise;
    private final Differences differences;
    private final Ladder ladder;
    private final GivenGradient given;

    GradientSource(Context context, LbfgsSettings settings, NoiseTracker noise) {
        this.context = context;
        this.settings = settings;
        this.noise = noise;
        // A later descent follows a refuted claim, and so does without.
        given = new GivenGradient(context, context.evaluator().iterations() == 0 ? settings.gradient() : null);
        differences = new Differences(Probe.objective(context), settings.stencil(), false);
        ladder = new Ladder(differences, false); // A failed search has them fitted anyway.
    }

    /** Returns the gradient, by intervals that are fitted to the noise if that is due. */
    Gradient at(Sample sample) {
        Gradient own = noise.isPresent() ? null : given.at(sample);
        if (own != null) {
            return own;
        }
        double[] value = {sample.value()};
        if (settings.intervals() == LbfgsSettings.Intervals.ADAPTIVE) {
            return new Gradient(
                    ladder.at(sample.point(), value, noise.ofSimulation()),
                    ladder.stencil().isCentred());
        }
        double[] scales = context.space().scales();
        if (settings.intervals() == LbfgsSettings.Intervals.FIXED) {
            differences.setIntervals(Vectors.of(scales.length, i -> settings.fixedInterval() / scales[i]));
        } else if (ladder.takeAdaptation(noise.isRandom()) && noise.isPresent()) {
            differences.setIntervals(CurvatureHeuristic.intervals(context, sample, noise.level(), ladder.stencil()));
        }
        return new Gradient(
                differences.at(sample.point(), value), ladder.stencil().isCentred());
    }

    /**
     * Returns the first gradient under noise. At the start of a run the slopes are steep, and rough intervals serve.
     * Where an exact descent has stalled, each interval matters.
     */
    Gradient firstAt(Sample sample) {
        int n = context.dimension();
        if (settings.intervals() != LbfgsSettings.Intervals.ADAPTIVE
                || n < MANY
                || context.evaluator().count() > n) {
            return adaptAt(sample);
        }
        differences.adaptByPilots(sample.point(), new double[] {sample.value()}, noise.ofSimulation());
        ladder.readapt();
        ladder.takeAdaptation(true);
        return aside(sample);
    }

    /** Has free workers begin the gradient at a trial point. */
    void anticipate(double[] trial) {
        if (!given.isInUse()) {
            ladder.anticipate(context, trial);
        }
    }

    /** Fits the intervals to the noise now, and returns the gradient by the new ones. */
    Gradient adaptAt(Sample sample) {
        ladder.readapt();
        return at(sample);
    }

    /** Returns whether the gradients are the caller's own. */
    boolean areGiven() {
        return given.isInUse();
    }

    boolean isAdaptationDue() {
        return ladder.isAdaptationDue();
    }

    /** Returns the gradient by the present intervals, at a point off the method's path. */
    Gradient aside(Sample sample) {
        return new Gradient(
                differences.at(sample.point(), new double[] {sample.value()}),
                ladder.stencil().isCentred());
    }

    Stencil stencil() {
        return ladder.stencil();
    }

    /** Moves to the next more accurate scheme, if there is one and the user allows it. */
    boolean refine(Sample sample) {
        return settings.refinesScheme() && ladder.climb(sample.point());
    }
}
