package dev.chorda.internal.surrogate.interpolation;

import dev.chorda.internal.diagnosis.noise.NoiseTracker;
import dev.chorda.internal.evaluation.Dispatch;
import dev.chorda.internal.method.Handover;
import dev.chorda.internal.method.Outcome;
import dev.chorda.internal.method.Valley;
import dev.chorda.internal.numerics.linalg.Vectors;
import dev.chorda.internal.numerics.subproblem.Step;
import dev.chorda.internal.numerics.subproblem.TrustRegion;
import dev.chorda.internal.problem.Limits;
import dev.chorda.internal.problem.Sample;
import dev.chorda.internal.stage.Claim;
import dev.chorda.internal.stage.Context;
import dev.chorda.internal.stage.Ending;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * One descent on an interpolation model: Xuan (2023), Algorithms 1.1 and 4.1, with Powell's two radii. The numbers
 * below are the lines of Algorithm 4.1. It ends when the resolution is final, or when noise hides what finer steps
 * would gain.
 */
final class TrustRegionLoop {
    /** A step shorter than this fraction of the resolution gains too little to try, even once. */
    private static final double NEGLIGIBLE_STEP = 1e-4;

    /** A promise of this share of the value is mostly rounding. */
    private static final double NEGLIGIBLE_DECREASE = 1e-12;

    /** A step of this share of the next resolution shows that that one has nothing to give either. */
    private static final double FAR_INSIDE = 0.01;

    /** A step shorter than this share of the radius ends at the model's own minimum. */
    private static final double INTERIOR = 0.9;

    /** Where the steps have stopped gaining, noise is their cause even if the errors are this many times too large. */
    private static final double STAGNANT_ERROR = 10;

    /** A try to follow a valley costs as much as a step, and a step is short, so the tries are this many apart. */
    private static final int VALLEY_STRIDE = 12;

    /** Within this factor of the final resolution, at most two more are left. */
    private static final double NEAR_END = 100;

    /** Of a step's length: how far from its end a free worker's point lies. */
    private static final double SPARE_DISTANCE = 0.4;

    /** Steps whose lengths differ by less than this share would teach the model the same. */
    private static final double DISTINCT_STEP = 0.2;

    /** The latest errors are mostly from steps of the resolution before, and shrink at least with a step's square. */
    private static final double ERROR_FALL = 100;

    private final Context context;
    private final Recipe recipe;
    private final Handover from;
    private final NoiseWatch watch;
    private final TrustRegion region;
    private final SetModel model;
    private final ModelKeeper keeper;
    private final double[] tolerances;
    private final Valley valley;
    private final Stagnation stagnation;
    private boolean shortStepsPay = true;

    TrustRegionLoop(Context context, Recipe recipe, Handover from) {
        this.context = context;
        this.recipe = recipe;
        this.from = from;
        watch = new NoiseWatch(context, from.noise());
        region = new TrustRegion(recipe.firstRadius());
        model = recipe.models().get();
        keeper = new ModelKeeper(model, context.space(), context.evaluator().sampler(), region, recipe);
        valley = new Valley(context, VALLEY_STRIDE, VALLEY_STRIDE);
        stagnation = new Stagnation(context);
        tolerances = recipe.radii().tolerances(context.space());
    }

    /** Returns where the descent ended, with the shape that it learned. */
    Outcome descend(FirstSamples design) {
        keeper.start(from.centre(), design.samples(), design.metric()); // 2
        Outcome outcome = null;
        while (outcome == null) { // 4
            keeper.refresh(); // 5
            Step step = solve(region.radius()); // 6
            boolean isWorthTaking = region.isWorthTaking(step) || isShortButPromising(step);
            boolean moreToGain = isWorthTaking ? advance(step) : holdBack(step);
            proposeIterate();
            String test = moreToGain ? null : refine(step);
            outcome = test != null ? end(step, test) : endIfStagnant(step);
        }
        return outcome;
    }

    private Outcome end(Step last, String test) {
        takeLast(last);
        Handover end = from.at(keeper.centre()).shaped(watch.clearEllipsoid(keeper, region));
        return end.ending(from.noise().isPresent() ? Ending.NOISE_FLOOR : Ending.RESOLVED, test);
    }

    private @Nullable Outcome endIfStagnant(Step last) {
        boolean isStagnant = stagnates();
        if (!isStagnant) {
            return null;
        }
        String test = explainStagnation();
        if (test != null) {
            return end(last, test);
        }
        boolean jumps = stagnation.meetsJump(this::isNoise);
        return jumps
                ? from.at(keeper.centre())
                        .ending(Ending.KINK, "the function jumps here, by far more than the steps gain")
                : null;
    }

    /**
     * A caller who gave a final radius has said what is worth paying for. Fits have a watch of their own, and a random
     * error is left to the resolutions.
     */
    private boolean stagnates() {
        return from.resolution() == null
                && !recipe.form().isPublished()
                && !context.isConstrained()
                && !context.outputs().residuals()
                && recipe.batchSize() == 1
                && stagnation.isSeenAt(keeper.centre(), keeper.recentError())
                && !(from.noise().findsRandomNoise(keeper.centre())
                        && from.noise().isRandom());
    }

    /** Returns the test by which roughness ends the descent, or null. */
    private @Nullable String explainStagnation() {
        NoiseTracker noise = from.noise();
        if (!noise.isPresent() && stagnation.isInLastDigits(keeper.centre())) {
            return Outcome.NO_MORE_DIGITS;
        }
        watch.measureOnce(keeper);
        return isNoise(keeper.recentError()) && !noise.refines(keeper.centre()) ? Outcome.NOISE_FLOOR : null;
    }

    private boolean isNoise(double stagnantError) {
        return watch.dominates(stagnantError / STAGNANT_ERROR);
    }

    /** Takes a step, and returns whether this resolution has more to give. */
    private boolean advance(Step step) {
        double ratio = take(step); // 7-11, 17-19

        if (ratio > TrustRegion.RULE.poor()) {
            return true;
        }
        boolean repaired = keeper.repair(); // 12-15: the samples may be at fault, and not the radius.
        return repaired || ratio > 0 || !region.isExhaustedBy(step);
    }

    /** Leaves a step untaken. Only a new radius or a new sample can then lead to another. */
    private boolean holdBack(Step step) {
        boolean narrowed = region.drawIn() && !region.isExhaustedBy(step);
        if (isAccurate(step)) {
            return false;
        }
        boolean repaired = keeper.repair();
        return repaired || narrowed;
    }

    /**
     * Returns whether the model's errors could not hide a gain within the resolution (Powell, 2006, 7.7). It counts on
     * their fall if a finer resolution would make up for a mistake, or if only the last digits are at stake.
     */
    private boolean isAccurate(Step step) {
        double fallen = keeper.recentError() / ERROR_FALL;
        double size = Math.min(Math.abs(keeper.centre().value()), context.gainAt(keeper.centre()));
        boolean isSafe = fallen < NEGLIGIBLE_DECREASE * size || region.isAbove(keeper.finestResolution(tolerances));
        // Under constraints a second look sees less, so a resolution that is left too soon can end in a false claim.
        double error = isSafe && !context.isConstrained() ? fallen : keeper.recentError();
        return error <= step.curvature() * Vectors.square(region.resolution()) / 8;
    }

    private Step solve(double radius) {
        return recipe.steps().solve(model, keeper.centre().point(), keeper.metric(), radius, keeper.wall());
    }

    /**
     * A short step adds little to the model, but in a corner of the constraints or near a zero residual it may end at
     * the answer. So short steps are taken until one disappoints.
     */
    private boolean isShortButPromising(Step step) {
        return recipe.takesShortSteps()
                && shortStepsPay
                && step.length() > NEGLIGIBLE_STEP * region.resolution()
                && step.decrease()
                        > NEGLIGIBLE_DECREASE * Math.abs(keeper.centre().value());
    }

    /** Evaluates a step, updates the region and the model, and returns the ratio of actual to predicted decrease. */
    private double take(Step proposed) {
        List<Step> steps = recipe.batchSize() > 2 ? withOtherRadii(proposed) : List.of(proposed);
        Sample origin = keeper.centre();
        Dispatch busy = context.evaluator().dispatch();
        if (busy != null) {
            busy.fillFrom(() -> spareNear(proposed));
        }
        List<Sample> samples = keeper.evaluateWithRepairs(steps, recipe.batchSize());
        int best = 0;
        for (int k = 1; k < steps.size(); k++) {
            best = samples.get(k).value() < samples.get(best).value()
                            || samples.get(best).failed()
                    ? k
                    : best;
        }
        Step step = steps.get(best);
        double ratio = ratio(step, origin, samples.get(best));
        stagnation.noteStep(origin, samples.get(best));
        shortStepsPay = region.isWorthTaking(step) || ratio > TrustRegion.RULE.good();
        boolean isFree = step.length() < INTERIOR * region.radius() && ratio > TrustRegion.RULE.poor();
        region.updateAfter(step, ratio);
        for (int k = 0; k < samples.size(); k++) {
            Sample sample = samples.get(k);
            boolean improves = k < steps.size()
                    ? sample.value() < keeper.centre().value()
                    : recipe.policy().improves(sample, keeper.centre());
            keeper.include(sample, improves);
        }
        if (busy != null) {
            busy.takeSpares()
                    .forEach(sample -> keeper.include(sample, recipe.policy().improves(sample, keeper.centre())));
        } else if (ratio > 0) {
            followValley();
        }
        proposeIterate();
        context.finishIteration(isFree);
        return ratio;
    }

    /** Returns the actual over the predicted decrease, each with twice the noise's bound added in the relaxed form. */
    private double ratio(Step step, Sample origin, Sample end) {
        boolean relaxes = recipe.form() == Form.RELAXED
                && context.evaluator().count() < (long) Form.PUBLISHED_BUDGET * context.dimension();
        if (!relaxes || end.failed()) {
            return step.reductionRatio(origin.value(), end.value());
        }
        double slack = 2 * Limits.BOUND_PER_DEVIATION * from.noise().level();
        return (origin.value() - end.value() + slack) / (step.decrease() + slack); // (6.3.3)
    }

    /** Returns a point near a step's end, so that the next model is good before its centre is known. */
    private double @Nullable [] spareNear(Step step) {
        double[] move = keeper.metric().displacement(context.random().direction(context.dimension()));
        double[] point = Vectors.plus(step.end(), SPARE_DISTANCE * Math.max(step.length(), region.resolution()), move);
        context.space().clamp(point);
        return recipe.policy().admit(point, keeper.centre().point(), keeper.metric());
    }

    /** A try is one point, which would leave the workers of a batch idle. */
    private void followValley() {
        if (recipe.batchSize() == 1
                && !recipe.form().isPublished()
                && !context.isConstrained()
                && !from.noise().isPresent()) {
            Sample further = valley.follow(keeper.centre());
            if (further.value() < keeper.centre().value()) {
                keeper.include(further, true);
            }
        }
    }

    /** In a batch with room to spare, a shorter and a longer step are tried beside the one proposed. */
    private List<Step> withOtherRadii(Step step) {
        List<Step> steps = new ArrayList<>(List.of(step));
        for (double radius : new double[] {step.length() / 2, 2 * region.radius()}) {
            if (2 * steps.size() < recipe.batchSize()) {
                Step other = solve(radius);
                if (Math.abs(other.length() - step.length()) > DISTINCT_STEP * step.length() && other.decrease() > 0) {
                    steps.add(other);
                }
            }
        }
        return steps;
    }

    /** Under constraints the lowest sample may owe its value to a violation, so the iterate is the answer. */
    private void proposeIterate() {
        if (context.isConstrained()) {
            context.claim(Claim.at(keeper.centre()));
        }
    }

    /** Goes on to a finer resolution and returns null, or returns the test by which none is worth having. */
    private @Nullable String refine(Step step) {
        shortStepsPay = true;
        double finest = keeper.finestResolution(tolerances);
        double negligible = context.settings().negligible(keeper.centre().value());
        if (Math.max(keeper.recentError(), step.decrease()) < negligible) {
            return Outcome.WITHIN_TOLERANCE;
        }
        if (context.outputs().residuals()
                && Math.max(keeper.recentError(), step.decrease())
                        < NEGLIGIBLE_DECREASE * keeper.centre().value()) {
            return "the model promises no more gain";
        }
        boolean nearsEnd = from.needsNoLevel(context) && region.resolution() < NEAR_END * finest;
        if (!recipe.form().isPublished() && watch.hidesFinerSteps(keeper, region, step, nearsEnd)) {
            return from.noise().isPresent() ? Outcome.NOISE_FLOOR : Outcome.NO_MORE_DIGITS;
        }
        if (!region.refine(finest)) {
            return "the trust region shrank to its final radius";
        }
        if (step.length() < FAR_INSIDE * region.resolution()) {
            region.refine(finest);
        }
        return null;
    }

    /** A step too short to inform the model may still improve the answer. */
    private void takeLast(Step step) {
        if (!region.isWorthTaking(step)
                && step.decrease() > 0
                && !from.noise().isPresent()
                && !context.isConstrained()) {
            context.evaluator().evaluate(step.end());
        }
    }
}
