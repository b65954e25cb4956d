package dev.chorda.internal.lbfgs;

import dev.chorda.internal.difference.CurvatureHeuristic;
import dev.chorda.internal.difference.Differences;
import dev.chorda.internal.difference.Noise;
import dev.chorda.internal.difference.Partial;
import dev.chorda.internal.difference.Probe;
import dev.chorda.internal.difference.Stencil;
import dev.chorda.internal.lbfgs.LbfgsSettings.Intervals;
import dev.chorda.internal.run.Evaluator;
import dev.chorda.internal.run.Sample;
import java.util.Arrays;

/** The objective's gradients, by the scheme and the rule for intervals that the user chose. */
final class GradientSource {
    private final Evaluator evaluator;
    private final LbfgsSettings settings;
    private final Differences differences;

    GradientSource(Evaluator evaluator, LbfgsSettings settings) {
        this.evaluator = evaluator;
        this.settings = settings;
        differences = new Differences(Probe.objective(evaluator), settings.stencil(), false);
        if (settings.intervals() == Intervals.FIXED) {
            useFixedIntervals();
        }
    }

    private void useFixedIntervals() {
        differences.setIntervals(Arrays.stream(evaluator.space().scales())
                .map(scale -> settings.fixedInterval() / scale)
                .toArray());
    }

    /** Returns the gradient by the present intervals. */
    Gradient at(Sample sample) {
        return gradient(differences.at(sample.point(), new double[] {sample.value()}));
    }

    /** Fits the intervals to the noise, and returns the gradient by the new ones. */
    Gradient adaptAt(Sample sample, Noise noise) {
        if (settings.intervals() == Intervals.FIXED) {
            useFixedIntervals();
        } else if (settings.intervals() == Intervals.ADAPTIVE) {
            return gradient(differences.adaptAt(sample.point(), new double[] {sample.value()}, noise));
        } else if (noise.isReal()) {
            differences.setIntervals(CurvatureHeuristic.intervals(evaluator, sample, noise.level(), stencil()));
        }
        return at(sample);
    }

    private Gradient gradient(Partial[] partials) {
        return new Gradient(partials, stencil().isCentred());
    }

    Stencil stencil() {
        return differences.stencil();
    }

    /** Moves to the next more accurate scheme, if there is one and the user allows it. */
    boolean refine(Sample sample) {
        if (!settings.refinesScheme() || stencil().refined() == stencil()) {
            return false;
        }
        differences.use(stencil().refined(), sample.point());
        return true;
    }
}
