package dev.chorda.internal.method.lbfgs;

import dev.chorda.internal.diagnosis.noise.NoiseTracker;
import dev.chorda.internal.method.Handover;
import dev.chorda.internal.method.Outcome;
import dev.chorda.internal.method.TailAverage;
import dev.chorda.internal.numerics.linalg.Vectors;
import dev.chorda.internal.problem.Sample;
import dev.chorda.internal.stage.Claim;
import dev.chorda.internal.stage.Context;
import dev.chorda.internal.stage.Ending;

/**
 * FD-L-BFGS under noise. Each scheme runs until its gradients are lost in the noise, and gives way to a more accurate
 * one. After the last, the iterates scatter about the minimum, and their average goes on improving.
 */
final class NoisyDescent {
    /** A gradient whose mean square is below this many times that of its noise says little. */
    private static final double FAINT = 3.0;

    /** s·y must be this many times its noise, and n^(1/4) times more, since the rest of y is noisy too. */
    private static final double CLEAR_CURVATURE = 3.0;

    /** Beyond this the curvature would no longer be local. */
    private static final double MAX_LENGTHENING = 20.0;

    /** Iterations without a clear decrease that end a central scheme. */
    private static final int PATIENCE = 20;

    /** An iteration whose gradient is mere noise counts as this many. */
    private static final int FAINT_WEIGHT = 3;

    /** A forward scheme gives way sooner, since central differences are still to come. */
    private static final int FORWARD_PATIENCE = 5;

    /** Of the intervals, or of the step tolerance: a shorter step is as good as none. */
    private static final double VANISHING_STEP = 1e-2;

    private final Context context;
    private final GradientSource gradients;
    private final InverseHessian inverseHessian;
    private final Handover from;
    private final NoiseTracker noise;
    private final LbfgsSettings settings;
    private Sample iterate;
    private Gradient gradient;

    private double signal;
    private double predictedGap;
    private boolean resolved;

    /** What the last two steps gained together. */
    private double latestGain = Double.POSITIVE_INFINITY;

    NoisyDescent(
            Context context,
            GradientSource gradients,
            InverseHessian inverseHessian,
            Handover from,
            LbfgsSettings settings) {
        this.context = context;
        this.gradients = gradients;
        this.inverseHessian = inverseHessian;
        this.settings = settings;
        this.from = from;
        noise = from.noise();
        iterate = from.centre();
        context.claim(Claim.at(iterate));
        gradient = gradients.firstAt(iterate);
        inverseHessian.reset();
        inverseHessian.useCurvatures(gradient.curvatures());
    }

    Outcome run() {
        descend();
        if (!gradients.stencil().isCentred() && !isWithinTolerance() && refineScheme()) {
            descend();
        }
        boolean refines = isNoisy() && noise.refines(iterate);
        if (refines) {
            context.claim(from.at(iterate)
                    .ending(Ending.NOISE_FLOOR, Outcome.NOISE_FLOOR)
                    .asClaim());
            refine();
        }
        if (!noise.isPresent()) { // Noise that is relative to the value fades as the value nears zero.
            return from.at(iterate).ending(Ending.DESCENT, "the noise has faded");
        }
        Handover end = from.at(context.leader());
        return refines
                ? end.ending(Ending.REFINED, Outcome.REFINED)
                : end.ending(Ending.NOISE_FLOOR, isWithinTolerance() ? Outcome.WITHIN_TOLERANCE : Outcome.NOISE_FLOOR);
    }

    private boolean isWithinTolerance() {
        return latestGain < context.settings().negligible(iterate.value());
    }

    private void refine() {
        TailAverage average = new TailAverage(context, noise);
        if (refineScheme()) {
            descend();
        }
        while (isNoisy() && !average.isFinished()) {
            step();
            average.add(iterate, predictedGap, noise.level());
        }
    }

    private boolean isNoisy() {
        return noise.isPresent() && !resolved;
    }

    private boolean refineScheme() {
        if (!isNoisy() || !gradients.refine(iterate)) {
            return false;
        }
        noise.measure(iterate);
        adapt();
        return true;
    }

    private void adapt() {
        gradient = gradients.adaptAt(iterate);
        inverseHessian.useCurvatures(gradient.curvatures());
    }

    /** Iterates until neither the values nor the gradients show a way down. */
    private void descend() {
        double record = iterate.value();
        int idle = 0;
        double earlier = Double.POSITIVE_INFINITY;
        latestGain = earlier;
        int patience = gradient.isCentred() ? PATIENCE : FORWARD_PATIENCE;
        while (isNoisy() && idle < patience && !isWithinTolerance()) {
            double before = iterate.value();
            step();
            latestGain = Math.abs(earlier - iterate.value());
            earlier = before;
            context.claim(Claim.at(iterate));
            if (iterate.value() < record - 2 * noise.level()) {
                record = iterate.value();
                idle = 0;
            } else {
                idle += signal < FAINT ? FAINT_WEIGHT : 1;
            }
        }
    }

    private void step() {
        Ray ray = Ray.quasiNewton(context, iterate, gradient.values(), inverseHessian);
        signal = gradient.signalToNoise(ray.direction(), noise.level());
        predictedGap = -ray.slope() / 2;
        Sample previous = iterate;
        if (ray.slope() < 0) {
            double shortest = VANISHING_STEP * Math.min(1, gradient.intervalAlong(ray.direction()));
            iterate = BisectionSearch.search(ray, gradient, noise.level(), shortest);
        }
        context.finishIteration();
        // Differences of rounded values vanish long before the minimum, so a step of zero resolves nothing.
        resolved = inverseHessian.isScaled()
                && ray.slope() < 0
                && ray.relativeSpeed() <= VANISHING_STEP * settings.stepTolerance();
        if (iterate.number() == previous.number()) {
            recoverFromFailedSearch();
            return;
        }
        Gradient old = gradient;
        if (noise.follow(iterate) || gradients.isAdaptationDue()) {
            adapt();
        } else {
            gradient = gradients.at(iterate);
        }
        learnCurvature(previous, old);
    }

    /** The value at the iterate may have been lucky, the intervals stale, or the pairs spoiled by noise. */
    private void recoverFromFailedSearch() {
        Sample again = context.evaluator().evaluate(iterate.point());
        iterate = again.failed() ? iterate : again;
        inverseHessian.forgetPairs();
        adapt();
    }

    /** Adds the last step's pair, or, if noise swamps it, one over a longer step (Shi et al., arXiv 2010.04352). */
    private void learnCurvature(Sample previous, Gradient old) {
        double[] step = Vectors.plus(iterate.point(), -1, previous.point());
        double[] change = Vectors.plus(gradient.values(), -1, old.values());
        double needed = CLEAR_CURVATURE * Math.sqrt(Math.sqrt(step.length)) * noise.level() * gradient.slopeGain(step);
        double curvature = Vectors.dot(step, change);
        if (curvature >= needed || settings.isPublished()) {
            inverseHessian.add(step, change);
            return;
        }
        // The curvature grows with the square of the length, and its noise only with the length.
        double expected = Math.max(curvature, -Vectors.dot(old.values(), step) / 2);
        double factor = Vectors.clamp(2 * needed / expected, 2, MAX_LENGTHENING);
        Sample far = context.evaluator().evaluate(Vectors.plus(previous.point(), factor, step));
        if (!far.failed()) {
            step = Vectors.plus(far.point(), -1, previous.point());
            change = Vectors.plus(gradients.aside(far).values(), -1, old.values());
            if (Vectors.dot(step, change) >= factor * needed) {
                inverseHessian.add(step, change);
            }
        }
    }
}
