package dev.chorda.internal.method.modelsqp;

import dev.chorda.internal.numerics.linalg.Vectors;
import dev.chorda.internal.numerics.subproblem.Wall;
import dev.chorda.internal.stage.Context;
import dev.chorda.internal.stage.Ending;
import dev.chorda.internal.surrogate.Coverage;
import dev.chorda.internal.surrogate.Forecast;
import dev.chorda.internal.surrogate.Locality;
import dev.chorda.internal.surrogate.Modeller;
import dev.chorda.internal.surrogate.Program;
import dev.chorda.internal.surrogate.Roughness;
import dev.chorda.internal.surrogate.Site;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import java.util.function.IntPredicate;
import java.util.function.ToDoubleFunction;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * One trust-region descent on the models. Each round fits them to the points nearest the centre, minimizes the whole
 * program over them, and evaluates the result. A poor step is blamed first on the points, then on noise or a kink, and
 * only then on the radius. No step is a small difference, so rounding and roughness cost almost nothing.
 */
public final class Descent {
    private static final double POOR_RATIO = 0.1;
    private static final double GOOD_RATIO = 0.6;
    private static final double SHRINKING = 0.6;

    /** Each failure turns a known wall as a cut would, so the radius need not fall much. */
    private static final double SHRINKING_AT_WALL = 0.85;

    /** Of a range: beyond this no quadratic is worth trusting. */
    private static final double LARGEST_RADIUS = 0.6;

    /** Below this the points' own rounding spoils the models. */
    private static final double SMALLEST_RADIUS = 1e-10;

    /** A violation that no step lessens at this radius has a local minimum. */
    private static final double INFEASIBLE_RADIUS = 1e-4;

    /** The most by which the radius changes at once, when the steps promise nothing. */
    private static final double LEAP = 30;

    /** A misfit of this many gains that do not matter still places the minimum well enough, since it enters squared. */
    private static final double TOLERABLE_MISFIT = 30;

    /** A misfit of this share of the change across a radius is more than smooth outputs leave at a small radius. */
    private static final double SUSPECT_MISFIT = 0.03;

    /** Below this radius curvature no longer explains such a misfit, and a smooth output is a parabola along a step. */
    private static final double SMALL_RADIUS = 0.02;

    /** In deviations of the noise: a difference that it hides, and one that it does not. */
    private static final double HIDDEN = 2;

    private static final double CLEAR = 5;

    /** For each variable: the evaluations that averaging may take with no sign of a gain. */
    private static final int AVERAGING = 3;

    /** Of the value, and of a tenth of its fall: rounding that would leave a percent to be gained. */
    private static final double COARSE = 1e-3;

    /** Looks at each round before its step is paid for. */
    @FunctionalInterface
    public interface Supervisor {
        /** Returns whether to go on. */
        boolean proceed(Descent descent, Proposal proposal);
    }

    private final Modeller modeller;
    private final Context context;
    private final Program program;
    private final IntPredicate free;
    private final Penalty penalty;
    private final Wall wall = new Wall(false);

    private Site centre;
    private double radius;
    private double[] multipliers;
    private boolean hasLeapt;
    private int misses;
    private int roundsAtRadius;
    private int hiddenSteps;
    private double examinedRadius = Double.POSITIVE_INFINITY;
    private double lowestMerit = Double.POSITIVE_INFINITY;
    private double goalWhenWidened = Double.POSITIVE_INFINITY;

    /** Takes a centre that has a value, and which discrete variables may change. */
    public Descent(Modeller modeller, Program program, Site centre, double radius, IntPredicate free) {
        this.modeller = modeller;
        this.program = program;
        this.centre = centre;
        this.radius = radius;
        this.free = free;
        context = modeller.context;
        penalty = new Penalty(program);
        multipliers = new double[program.lower().length];
    }

    /**
     * Runs until no step promises more than a tolerance or the noise, or the supervisor ends it as complete.
     *
     * @param tolerance the gain that does not matter, given the goal's value
     */
    public Ending run(DoubleUnaryOperator tolerance, Supervisor supervisor) {
        Ending ending = null;
        while (ending == null) {
            modeller.roughness.follow(centre);
            Locality here = modeller.around(centre, radius);
            Proposal proposal =
                    new Proposal(modeller, program, here, free, modeller.cloud.behind(wall, centre, radius), misses, 0);
            if (!Double.isFinite(
                    proposal.step.rank() + proposal.step.goal() + proposal.misfit)) { // A model has overflowed.
                resize(radius * SHRINKING * SHRINKING);
                consider(modeller.evaluate(
                        modeller.coverage(centre, radius, free, 0).repairs(x -> 0)));
                ending = radius >= SMALLEST_RADIUS ? null : Ending.BREAKDOWN;
                context.finishIteration();
                continue;
            }
            penalty.follow(here, proposal.still, proposal.step, proposal.feasible);
            multipliers = proposal.step.shortfall() > 0 ? multipliers : proposal.step.multipliers();
            if (!supervisor.proceed(this, proposal)) {
                return Ending.COMPLETE;
            }
            double enough = Math.max(tolerance.applyAsDouble(proposal.still.goal()), proposal.noise);
            if (isCoarse(proposal) && gain(proposal) < HIDDEN * proposal.noise && proposal.step.shortfall() == 0) {
                ending = average(proposal);
            } else {
                ending = isPromising(proposal, enough) ? takeStep(proposal) : concludeOrCloseIn(proposal, enough);
            }
            context.finishIteration();
        }
        return ending;
    }

    /** Returns whether what the noise hides is worth averaging for. */
    private boolean isCoarse(Proposal proposal) {
        return modeller.roughness.isNoisy()
                || proposal.noise
                        > COARSE * Math.max(Math.abs(proposal.still.goal()), context.gainAt(centre.sample) / 10);
    }

    private double gain(Proposal proposal) {
        return penalty.of(proposal.still) - penalty.of(proposal.step);
    }

    private boolean isPromising(Proposal proposal, double enough) {
        double approach = proposal.shortfall - proposal.step.shortfall();
        boolean gains = proposal.feasible
                ? gain(proposal) > enough
                : gain(proposal) > 0 && approach > Math.min(proposal.shortfall, radius) / 1000;
        return gains && modeller.isWorthTrying(proposal.step.x());
    }

    private @Nullable Ending takeStep(Proposal proposal) {
        Locality here = proposal.here;
        Forecast step = proposal.step;
        double length = Vectors.maxNorm(modeller.cloud.offset(centre.x, step.x()));
        List<Site> trials = proposal.evaluate(expectedMerit(proposal));
        Site trial = trials.get(0);
        wall.note(trial.sample.failed());
        if (haveFailed(trials) && proposal.wall == null) {
            step = proposal.within(SHRINKING * Math.min(1, length / radius));
            if (modeller.isWorthTrying(step.x()) && penalty.of(step) < penalty.of(proposal.still)) {
                trials = modeller.evaluate(List.of(step.x()));
                wall.note(haveFailed(trials));
            }
        }
        if (haveFailed(trials)) {
            resize(radius * (proposal.wall == null ? SHRINKING : SHRINKING_AT_WALL));
            return radius < SMALLEST_RADIUS ? Ending.WALL : null;
        }

        // Under noise the centre's own value is partly luck, and no step can be blamed for what noise explains.
        boolean noisy = isCoarse(proposal);
        double slack = noisy ? (HIDDEN + 1) * proposal.noise : 0;
        double before = noisy ? penalty.of(proposal.still) : penalty.of(centre, here);
        Site best = Collections.min(trials, Comparator.comparingDouble(site -> penalty.of(site, here)));
        double promise = Math.max(0, penalty.of(proposal.still) - penalty.of(step));
        double ratio = (before - penalty.of(best, here) + slack) / (promise + slack);
        ratio = strays(proposal, best) ? Math.min(ratio, POOR_RATIO / 2) : ratio;
        centre = ratio > 0 ? best : centre;
        boolean isCorrection = !proposal.feasible && length < radius / 10;
        misses = isCorrection && !context.ranking().mayHold(centre.sample) ? misses + 1 : 0;

        // The price of a shortfall changes from round to round, so gains alone do not prove that the descent ends.
        if (ratio < POOR_RATIO || ++roundsAtRadius > 20 * (centre.x.length + 1)) {
            return afterPoorStep(proposal, trial);
        }
        if (step.confined() && ratio > GOOD_RATIO && !trial.sample.failed()) {
            resize(radius * (hasLeapt && Math.abs(ratio - 1) < POOR_RATIO ? 4 : 2));
        } else if (!proposal.step.confined() && !isCorrection && !noisy) {
            resize(Vectors.clamp(3 * length, radius / 2, radius));
        }
        return null;
    }

    /**
     * Without a box the goal can lure a descent off for ever. So until the limits have been met, a step away from them
     * is poor.
     */
    private boolean strays(Proposal proposal, Site trial) {
        return !Vectors.isFinite(Vectors.plus(
                        context.space().upper(), -1, context.space().lower()))
                && !context.archive().hasFeasible()
                && proposal.here.shortfall(program, trial.limited())
                        > Math.max(proposal.shortfall, POOR_RATIO * radius);
    }

    private static boolean haveFailed(List<Site> trials) {
        return trials.stream().allMatch(site -> site.sample.failed());
    }

    private @Nullable Ending afterPoorStep(Proposal proposal, Site trial) {
        if (repairsCoverage(proposal, false)) {
            return null;
        }
        Roughness roughness = modeller.roughness;
        roughness.sharpen(proposal.here, proposal.weights);
        if (proposal.feasible && !isCoarse(proposal) && gain(proposal) < 2 * HIDDEN * proposal.noise) {
            // A smaller radius would only show more rounding. Each further point sharpens the models instead.
            return countHiddenStep(proposal) > 2 ? Ending.NOISE_FLOOR : null;
        }
        if (examineMisfit(proposal)
                && radius < 2 * SMALL_RADIUS
                && proposal.stride == 0
                && !trial.sample.failed()
                && roughness.findsKink(proposal.here.centre, trial, proposal.weights)) {
            return Ending.KINK;
        }
        resize(radius * SHRINKING);
        return radius >= SMALLEST_RADIUS ? null : proposal.feasible ? Ending.RESOLVED : Ending.INFEASIBLE;
    }

    /** Tests, once in a while, a misfit that curvature hardly explains. Returns true if noise does not either. */
    private boolean examineMisfit(Proposal proposal) {
        double change = radius * proposal.here.slope(program.goal());
        double explained =
                Math.max(SUSPECT_MISFIT * change * Math.max(1, radius / SMALL_RADIUS), CLEAR * proposal.noise);
        if (proposal.misfit <= explained || radius >= examinedRadius / 2) {
            return false;
        }
        examinedRadius = radius;
        return !modeller.roughness.explainsMisfit(proposal.here, proposal.weights)
                && (!modeller.roughness.isNoisy() || modeller.roughness.isRandom());
    }

    /** No step is worth its evaluation. That is the end, if the models are good enough to say so. */
    private @Nullable Ending concludeOrCloseIn(Proposal proposal, double enough) {
        boolean feasible = proposal.feasible;
        double tolerable =
                Math.max((HIDDEN + 1) * proposal.noise, enough > proposal.noise ? TOLERABLE_MISFIT * enough : 0);
        // An error e of the slope costs e²/c, and a curvature c is about the slope itself, over a unit of the axes.
        tolerable = Math.max(tolerable, radius * Math.sqrt(enough * proposal.here.slope(program.goal())));
        boolean sharp = feasible ? proposal.misfit <= tolerable : radius < INFEASIBLE_RADIUS;
        if (repairsCoverage(proposal, sharp)) {
            return null;
        }
        if (!sharp && radius >= SMALLEST_RADIUS) {
            examineMisfit(proposal);
            hasLeapt = true;
            // The misfit falls at least with the square of the radius.
            resize(radius * (feasible ? Vectors.clamp(Math.sqrt(enough / proposal.misfit), 1 / LEAP, SHRINKING) : 0.2));
            return null;
        }
        double goal = proposal.still.goal();
        if (feasible
                && proposal.wall == null
                && proposal.step.confined()
                && LEAP * gain(proposal) > enough
                && goal < goalWhenWidened - 3 * enough) {
            goalWhenWidened = goal; // Only the radius keeps the gain small.
            resize(radius * LEAP / 3);
            return null;
        }
        if (!isNoiseConfirmed(proposal)) {
            return null;
        }
        return !feasible
                ? Ending.INFEASIBLE
                : proposal.wall != null ? Ending.WALL : enough > proposal.noise ? Ending.RESOLVED : Ending.NOISE_FLOOR;
    }

    /**
     * Noise hides what one step gains, but not what many do. So the steps go on for a while, and between them points
     * that spread the data, until the models' own value has stopped falling.
     */
    private @Nullable Ending average(Proposal proposal) {
        double noise = proposal.noise;
        int allowance = AVERAGING * (centre.x.length + 1);
        boolean spent = countHiddenStep(proposal) * modeller.batchSize > allowance && hiddenSteps > 4;
        if (spent && ((proposal.feasible && gain(proposal) < noise / 2) || hiddenSteps > allowance + 6)) {
            hiddenSteps = 0;
            return !isNoiseConfirmed(proposal)
                    ? null
                    : proposal.feasible || context.archive().hasFeasible() ? Ending.NOISE_FLOOR : Ending.INFEASIBLE;
        }
        modeller.roughness.sharpen(proposal.here, proposal.weights);
        if ((spent || hiddenSteps % 2 == 0) && modeller.isWorthTrying(proposal.step.x())) {
            return takeStep(proposal);
        }
        resize(
                proposal.misfit < HIDDEN * noise
                        ? radius / SHRINKING
                        : proposal.misfit > CLEAR * noise ? radius * SHRINKING : radius);
        Coverage coverage = modeller.coverage(centre, radius, free, 0);
        modeller.complete(
                Stream.ofNullable(coverage.extra(expectedMerit(proposal))).toList(), coverage, expectedMerit(proposal));
        return null;
    }

    /** Returns how many steps the noise has hidden, since such steps last added up to a gain that shows. */
    private int countHiddenStep(Proposal proposal) {
        if (penalty.of(proposal.still) < lowestMerit - HIDDEN * proposal.noise) {
            lowestMerit = penalty.of(proposal.still);
            hiddenSteps = 0;
        }
        return ++hiddenSteps;
    }

    private boolean isNoiseConfirmed(Proposal proposal) {
        return modeller.roughness.isConfirmed(proposal.here, proposal.weights)
                && proposal.feasible == context.ranking().mayHold(centre.sample);
    }

    /** Evaluates points where the coverage is thin, and returns whether there was need. */
    private boolean repairsCoverage(Proposal proposal, boolean wholly) {
        Coverage coverage = modeller.coverage(centre, radius, free, proposal.stride / 2);
        ToDoubleFunction<double[]> cost = expectedMerit(proposal);
        List<double[]> points = wholly || modeller.batchSize > 1
                ? coverage.repairs(cost)
                : Stream.ofNullable(coverage.repair(cost)).toList();
        if (!points.isEmpty()) {
            moveToBest(modeller.complete(points, coverage, cost), proposal.here);
        }
        return !points.isEmpty();
    }

    private ToDoubleFunction<double[]> expectedMerit(Proposal proposal) {
        return x -> penalty.of(proposal.problem.at(x));
    }

    private void resize(double next) {
        roundsAtRadius = next < radius ? 0 : roundsAtRadius;
        radius = Math.min(next, LARGEST_RADIUS);
    }

    /** Moves to the best of some evaluations, if it is better than the centre. */
    public void consider(List<Site> sites) {
        moveToBest(sites, modeller.around(centre, radius));
    }

    private void moveToBest(List<Site> sites, Locality here) {
        for (Site site : sites) {
            centre = penalty.of(site, here) < penalty.of(centre, here) ? site : centre;
        }
    }

    /** Returns whether the outputs are exact here. That takes a nudge, unless they are known not to be. */
    boolean findsOutputsExact(Proposal proposal) {
        return modeller.roughness.isAbsent(centre)
                && !modeller.roughness.explainsMisfit(proposal.here, proposal.weights);
    }

    public Site centre() {
        return centre;
    }

    public double radius() {
        return radius;
    }

    /** Returns the multipliers of the last step that met the limits. */
    public double[] multipliers() {
        return multipliers;
    }
}
