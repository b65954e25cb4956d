package dev.chorda.internal.lbfgs;

import dev.chorda.internal.difference.DirectSearch;
import dev.chorda.internal.difference.Noise;
import dev.chorda.internal.difference.NoiseTracker;
import dev.chorda.internal.difference.Probe;
import dev.chorda.internal.difference.TailAverage;
import dev.chorda.internal.linalg.Vectors;
import dev.chorda.internal.run.Evaluator;
import dev.chorda.internal.run.Sample;

/**
 * FD-L-BFGS under noise. Each scheme runs until its gradients are lost in the noise, and gives way to a more accurate
 * one. After the last, the iterates scatter about the minimum, and their average goes on improving.
 */
final class NoisyDescent {
    /** A gradient whose mean square is below this many times that of its noise says little. */
    private static final double FAINT = 3.0;

    /** Fitting the intervals doubles the cost of a gradient, so it is done once in this many iterations. */
    private static final int ADAPTATION_PERIOD = 4;

    /** s·y must be this many times its noise, and n^(1/4) times more, since the rest of y is noisy too. */
    private static final double CLEAR_CURVATURE = 3.0;

    /** Beyond this the curvature would no longer be local. */
    private static final double MAX_LENGTHENING = 20.0;

    /** Iterations without a clear decrease that end a central scheme. One whose gradient is mere noise counts thrice. */
    private static final int PATIENCE = 20;

    private final Evaluator evaluator;
    private final GradientSource gradients;
    private final InverseHessian inverseHessian;
    private final NoiseTracker tracker;
    private final double stepTolerance;
    private Sample iterate;
    private Gradient gradient;
    private int sinceAdapted;
    private double signal;
    private double predictedGap;
    private boolean resolved;

    NoisyDescent(
            Evaluator evaluator,
            GradientSource gradients,
            InverseHessian inverseHessian,
            Sample start,
            Noise noise,
            double stepTolerance) {
        this.evaluator = evaluator;
        this.gradients = gradients;
        this.inverseHessian = inverseHessian;
        this.stepTolerance = stepTolerance;
        tracker = new NoiseTracker(evaluator, Probe.objective(evaluator), noise);
        iterate = start;
        evaluator.findings().recordNoiseLevel(noise.level());
        TailAverage.nominate(evaluator, iterate, noise.level());
        gradient = gradients.adaptAt(iterate, noise);
        inverseHessian.reset();
        inverseHessian.useCurvatures(gradient.curvatures());
    }

    Noise noise() {
        return tracker.noise();
    }

    /** Returns the answer. It also returns if the noise turns out to be gone. */
    Sample run(boolean refines) {
        descend();
        if (!gradients.stencil().isCentred() && refineScheme()) {
            descend();
        }
        if (!noise().isReal()) {
            return iterate;
        }
        evaluator.findings().markConverged();
        Sample settled = settle(iterate);
        // Polling gains a step of rounded output by luck, but more than that only at a kink.
        if (!refines || resolved || settled.value() < iterate.value() - 5 * noise().level()) {
            return settled;
        }
        return settle(refine());
    }

    private Sample settle(Sample answer) {
        return noise().kind() == Noise.Kind.REPEATABLE ? DirectSearch.settle(evaluator, answer) : answer;
    }

    private Sample refine() {
        TailAverage average = new TailAverage(evaluator);
        if (refineScheme()) {
            descend();
        }
        while (isNoisy() && !average.isFinished()) {
            step();
            average.add(iterate, predictedGap, noise().level());
        }
        return evaluator.answer();
    }

    private boolean isNoisy() {
        return noise().isReal() && !resolved;
    }

    private boolean refineScheme() {
        if (!isNoisy() || !gradients.refine(iterate)) {
            return false;
        }
        measureNoise();
        adapt();
        return true;
    }

    private void measureNoise() {
        tracker.measure(iterate.point(), new double[] {iterate.value()});
        evaluator.findings().recordNoiseLevel(noise().isReal() ? noise().level() : Double.NaN);
    }

    private void adapt() {
        gradient = gradients.adaptAt(iterate, noise());
        inverseHessian.useCurvatures(gradient.curvatures());
        sinceAdapted = 0;
    }

    /** Iterates until neither the values nor the gradients show a way down. */
    private void descend() {
        double record = iterate.value();
        int idle = 0;
        int patience = gradient.isCentred() ? PATIENCE : PATIENCE / 4;
        while (isNoisy() && idle < patience) {
            step();
            TailAverage.nominate(evaluator, iterate, noise().level());
            if (iterate.value() < record - 2 * noise().level()) {
                record = iterate.value();
                idle = 0;
            } else {
                idle += signal < FAINT ? 3 : 1;
            }
        }
    }

    private void step() {
        Ray ray = Ray.quasiNewton(evaluator, iterate, gradient.values(), inverseHessian);
        signal = gradient.signalToNoise(ray.direction(), noise().level());
        predictedGap = -ray.slope() / 2;
        Sample previous = iterate;
        if (ray.slope() < 0) {
            double shortest = 1e-2 * Math.min(1, gradient.intervalAlong(ray.direction()));
            iterate = BisectionSearch.search(ray, gradient, noise().level(), shortest);
        }
        evaluator.finishIteration();
        // Differences of rounded values vanish long before the minimum, so a step of zero resolves nothing.
        resolved = inverseHessian.isScaled() && ray.slope() < 0 && ray.relativeSpeed() <= 1e-2 * stepTolerance;
        if (iterate.number() == previous.number()) {
            recoverFromFailedSearch();
            return;
        }
        Gradient old = gradient;
        boolean levelChanged = tracker.follow(iterate.point(), new double[] {iterate.value()});
        evaluator.findings().recordNoiseLevel(noise().isReal() ? noise().level() : Double.NaN);
        if (levelChanged || ++sinceAdapted >= ADAPTATION_PERIOD) {
            adapt();
        } else {
            gradient = gradients.at(iterate);
        }
        learnCurvature(previous, old);
    }

    /** The value at the iterate may have been lucky, the intervals stale, or the pairs spoiled by noise. */
    private void recoverFromFailedSearch() {
        Sample again = evaluator.evaluate(iterate.point());
        iterate = again.failed() ? iterate : again;
        inverseHessian.forgetPairs();
        adapt();
    }

    /** Adds the last step's pair, or, if noise swamps it, one over a longer step (Shi et al., arXiv 2010.04352). */
    private void learnCurvature(Sample previous, Gradient old) {
        double[] step = Vectors.plus(iterate.point(), -1, previous.point());
        double[] change = Vectors.plus(gradient.values(), -1, old.values());
        double needed =
                CLEAR_CURVATURE * Math.sqrt(Math.sqrt(step.length)) * noise().level() * gradient.slopeGain(step);
        double curvature = Vectors.dot(step, change);
        if (curvature >= needed) {
            inverseHessian.add(step, change);
            return;
        }
        // The curvature grows with the square of the length, and its noise only with the length.
        double expected = Math.max(curvature, -Vectors.dot(old.values(), step) / 2);
        double factor = Vectors.clamp(2 * needed / expected, 2, MAX_LENGTHENING);
        Sample far = evaluator.evaluate(Vectors.plus(previous.point(), factor, step));
        if (!far.failed()) {
            step = Vectors.plus(far.point(), -1, previous.point());
            change = Vectors.plus(gradients.at(far).values(), -1, old.values());
            if (Vectors.dot(step, change) >= factor * needed) {
                inverseHessian.add(step, change);
            }
        }
    }
}
