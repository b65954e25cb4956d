package dev.chorda.internal.interpolation;

import dev.chorda.internal.run.Evaluator;
import dev.chorda.internal.run.Sample;
import dev.chorda.internal.run.WarmStart;
import dev.chorda.internal.trustregion.Metric;
import dev.chorda.internal.trustregion.Step;
import dev.chorda.internal.trustregion.Subproblem;
import dev.chorda.internal.trustregion.TrustRegion;
import java.util.ArrayList;
import java.util.List;

/**
 * The trust-region loop of NEWUOA (Powell, 2006; Xuan, 2023, Algorithm 1.1), with bounds, a sample set that grows and a
 * metric that is learned. It ends when the resolution is final, or when noise hides what finer steps would gain.
 */
public final class NewuoaStage {
    private final Evaluator evaluator;
    private final NewuoaSettings settings;
    private final TrustRegion region = new TrustRegion();
    private final QuadraticModel model;
    private final Surrogate surrogate;
    private final Subproblem subproblem;
    private final NoiseWatch noise;

    public NewuoaStage(Evaluator evaluator, NewuoaSettings settings, NoiseWatch noise) {
        this.evaluator = evaluator;
        this.settings = settings;
        this.noise = noise;
        int n = evaluator.dimension();
        HessianNorm norm = settings.classic() ? HessianNorm.FROBENIUS : HessianNorm.favouringDiagonal(n);
        model = new QuadraticModel(new SampleSet(n, settings.capacity(n), norm));
        int leastSize = settings.classic() ? settings.firstSize(n) : 2 * n + 1;
        surrogate =
                new Surrogate(model, evaluator, region, Surrogate.Policy.UNCONSTRAINED, leastSize, !settings.classic());
        subproblem = new Subproblem(evaluator.space());
    }

    /** Runs from a start, and returns where it ended and the shape that it learned. */
    public WarmStart minimize(WarmStart start) {
        takeFirstSamples(start);
        double[] tolerances = settings.tolerances(evaluator.space());
        while (true) {
            surrogate.refresh();
            Step step = solve(region.radius());
            boolean trusted = false;
            if (region.isWorthTaking(step)) {
                double ratio = take(step);
                evaluator.finishIteration();
                if (ratio > TrustRegion.POOR_RATIO || surrogate.repair() || ratio > 0 || !region.isExhaustedBy(step)) {
                    continue;
                }
            } else {
                region.drawIn();
                trusted = surrogate.isAccurate(step);
                if (!trusted && (surrogate.repair() || !region.isExhaustedBy(step))) {
                    continue;
                }
            }
            // Nothing more is to be gained at this resolution.
            if (noise.hidesFinerSteps(surrogate, region, step)
                    || !region.refine(surrogate.finestResolution(tolerances))) {
                takeLast(step);
                return noise.handOver(surrogate, region);
            }
        }
    }

    private void takeFirstSamples(WarmStart start) {
        int n = evaluator.dimension();
        double[][] axes = start.axes();
        if (axes != null) {
            Design design = EllipsoidDesign.sample(surrogate.sampler(), evaluator.space(), start.centre(), axes);
            surrogate.start(start.centre(), design.samples(), design.metric());
            return;
        }
        double[] lengths = settings.firstLengths(evaluator.space());
        boolean guessed = Double.isNaN(settings.initialRadius());
        double disproportion = guessed ? FirstDesign.DISPROPORTION : FirstDesign.EXTREME_DISPROPORTION;
        FirstDesign design = new FirstDesign(
                surrogate.sampler(), evaluator.space(), start.centre(), lengths, settings.firstSize(n), disproportion);
        Metric metric = settings.classic() || guessed ? design.metric() : design.reshapedMetric();
        surrogate.start(start.centre(), design.samples(), metric);
    }

    private Step solve(double radius) {
        return subproblem.solve(model, surrogate.centre().point(), surrogate.metric(), radius, surrogate.wall());
    }

    /** Evaluates a step, updates the region and the model, and returns the ratio of actual to predicted decrease. */
    private double take(Step step) {
        if (settings.batchSize() > 1) {
            return takeBatch(step);
        }
        Sample centre = surrogate.centre();
        Sample trial = surrogate.sampler().evaluate(step.end());
        double ratio = step.reductionRatio(centre.value(), trial.value(), noise.slack(step));
        region.updateAfter(step, ratio);
        surrogate.include(trial, trial.value() < centre.value());
        return ratio;
    }

    /** Tries the steps of several radii at once, and spends the batch's other places on the geometry. */
    private double takeBatch(Step step) {
        List<Step> steps = new ArrayList<>(List.of(step));
        for (double factor : new double[] {0.5, 2}) {
            Step other = solve(factor * (factor < 1 ? step.length() : region.radius()));
            boolean differs = Math.abs(other.length() - step.length()) > 0.2 * step.length();
            if (2 * steps.size() < settings.batchSize() && differs && other.decrease() > 0) {
                steps.add(other);
            }
        }
        double before = surrogate.centre().value();
        List<Sample> samples =
                surrogate.evaluateWithRepairs(steps.stream().map(Step::end).toList(), settings.batchSize());
        int best = 0;
        for (int k = 1; k < steps.size(); k++) {
            best = samples.get(k).value() < samples.get(best).value() ? k : best;
        }
        double ratio = steps.get(best).reductionRatio(before, samples.get(best).value(), noise.slack(steps.get(best)));
        region.updateAfter(steps.get(best), ratio);
        for (Sample sample : samples) {
            surrogate.include(sample, sample.value() < surrogate.centre().value());
        }
        return ratio;
    }

    /** A step too short to inform the model may still improve the answer. */
    private void takeLast(Step step) {
        if (!region.isWorthTaking(step) && step.decrease() > 0 && !noise.isPresent()) {
            evaluator.findings().markConverged();
            evaluator.evaluate(step.end());
        }
    }
}
