package dev.chorda.internal.interpolation;

import dev.chorda.internal.run.Evaluator;
import dev.chorda.internal.run.Sample;
import dev.chorda.internal.run.Sampler;
import dev.chorda.internal.run.WarmStart;
import dev.chorda.internal.trustregion.Step;
import dev.chorda.internal.trustregion.TrustRegion;
import java.util.ArrayList;
import java.util.List;

/**
 * One descent on an interpolation model: Xuan (2023), Algorithms 1.1 and 4.1, with Powell's two radii. The numbers below
 * are the lines of Algorithm 4.1. It ends when the resolution is final, or when noise hides what finer steps would gain.
 */
final class TrustRegionLoop {
    /** A step shorter than this fraction of the resolution gains too little to try, even once. */
    private static final double NEGLIGIBLE_STEP = 1e-4;

    private final Evaluator evaluator;
    private final Recipe recipe;
    private final NoiseWatch noise;
    private final TrustRegion region;
    private final Model model;
    private final Surrogate surrogate;
    private final double[] tolerances;
    private boolean shortStepsPay = true;

    TrustRegionLoop(Evaluator evaluator, Recipe recipe, Sampler sampler, NoiseWatch noise) {
        this.evaluator = evaluator;
        this.recipe = recipe;
        this.noise = noise;
        region = new TrustRegion(recipe.firstRadius());
        model = recipe.models().get();
        surrogate = new Surrogate(model, evaluator.space(), sampler, region, recipe);
        tolerances = recipe.radii().tolerances(evaluator.space());
    }

    /** Returns where the descent ended and the shape that it learned. */
    WarmStart descend(Sample start, Design design) {
        surrogate.start(start, design.samples(), design.metric()); // 2
        while (true) { // 4
            surrogate.refresh(); // 5
            Step step = solve(region.radius()); // 6
            boolean moreToGain;
            if (region.isWorthTaking(step) || isShortButPromising(step)) {
                double ratio = take(step); // 7-11, 17-19
                moreToGain = ratio > TrustRegion.POOR_RATIO
                        || surrogate.repair() // 12-15: the samples may be at fault, and not the radius.
                        || ratio > 0
                        || !region.isExhaustedBy(step);
            } else {
                // Nothing was evaluated, so only a new radius or a new sample can lead to another step.
                boolean narrowed = region.drawIn() && !region.isExhaustedBy(step);
                moreToGain = !surrogate.isAccurate(step) && (surrogate.repair() || narrowed);
            }
            nominateIterate();
            if (!moreToGain && !refine(step)) {
                takeLast(step);
                return noise.handOver(surrogate, region);
            }
        }
    }

    private Step solve(double radius) {
        return recipe.steps().solve(model, surrogate.centre().point(), surrogate.metric(), radius, surrogate.wall());
    }

    /**
     * A short step adds little to the model, but in a corner of the constraints or near a zero residual it may end at
     * the answer. So short steps are taken until one disappoints.
     */
    private boolean isShortButPromising(Step step) {
        return recipe.takesShortSteps()
                && shortStepsPay
                && step.length() > NEGLIGIBLE_STEP * region.resolution()
                && step.decrease() > 1e-12 * Math.abs(surrogate.centre().value());
    }

    /** Evaluates a step, updates the region and the model, and returns the ratio of actual to predicted decrease. */
    private double take(Step proposed) {
        List<Step> steps = recipe.batchSize() > 2 ? withOtherRadii(proposed) : List.of(proposed);
        double before = surrogate.centre().value();
        List<Sample> samples = surrogate.evaluateWithRepairs(steps, recipe.batchSize());
        int best = 0;
        for (int k = 1; k < steps.size(); k++) {
            best = samples.get(k).value() < samples.get(best).value() ? k : best;
        }
        Step step = steps.get(best);
        double ratio = step.reductionRatio(before, samples.get(best).value(), noise.slack(step));
        shortStepsPay = region.isWorthTaking(step) || ratio > TrustRegion.GOOD_RATIO;
        region.updateAfter(step, ratio);
        for (int k = 0; k < samples.size(); k++) {
            Sample sample = samples.get(k);
            boolean improves = k < steps.size()
                    ? sample.value() < surrogate.centre().value()
                    : recipe.policy().improves(sample, surrogate.centre());
            surrogate.include(sample, improves);
        }
        nominateIterate();
        evaluator.finishIteration();
        return ratio;
    }

    /** In a batch with room to spare, a shorter and a longer step are tried beside the one proposed. */
    private List<Step> withOtherRadii(Step step) {
        List<Step> steps = new ArrayList<>(List.of(step));
        for (double radius : new double[] {step.length() / 2, 2 * region.radius()}) {
            if (2 * steps.size() < recipe.batchSize()) {
                Step other = solve(radius);
                if (Math.abs(other.length() - step.length()) > 0.2 * step.length() && other.decrease() > 0) {
                    steps.add(other);
                }
            }
        }
        return steps;
    }

    /** Under constraints the lowest sample may owe its value to a violation, so the iterate is the answer. */
    private void nominateIterate() {
        if (evaluator.isConstrained()) {
            evaluator.nominate(surrogate.centre());
        }
    }

    /** Goes on to a finer resolution, if there is one worth having. */
    private boolean refine(Step step) {
        shortStepsPay = true;
        double finest = surrogate.finestResolution(tolerances);
        if (noise.hidesFinerSteps(surrogate, region, step) || !region.refine(finest)) {
            return false;
        }
        if (step.length() < 0.01 * region.resolution()) { // The model puts the answer far inside even the new one.
            region.refine(finest);
        }
        return true;
    }

    /** A step too short to inform the model may still improve the answer. */
    private void takeLast(Step step) {
        if (!region.isWorthTaking(step) && step.decrease() > 0 && !noise.isPresent() && !evaluator.isConstrained()) {
            evaluator.evaluate(step.end());
        }
    }
}
