package dev.chorda.internal.method.modelsqp;

import dev.chorda.internal.numerics.linalg.Vectors;
import dev.chorda.internal.numerics.subproblem.RadiusRule;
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
    /** Looks at each round before its step is paid for. */
    @FunctionalInterface
    public interface Supervisor {
        /** Returns whether to go on. */
        boolean proceed(Descent descent, Proposal proposal);
    }

    private enum Decision {
        /** The step promises a gain that matters. */
        STEP,
        /** Noise hides what one step gains, but not what many do. */
        AVERAGE,
        /** No step is worth its evaluation, if the models can be believed. */
        CONCLUDE
    }

    private final Modeller modeller;
    private final Roughness roughness;
    private final Context context;
    private final Program program;
    private final IntPredicate free;
    private final Penalty penalty;
    private final Wall wall = new Wall(false);
    private final HiddenSteps hidden = new HiddenSteps();

    private Site centre;
    private double radius;
    private RadiusRule rule = Tuning.RADIUS;
    private double[] multipliers;
    private double widenedAt = Double.POSITIVE_INFINITY;
    private int misses;
    private int stepsAtRadius;
    private double examinedRadius = Double.POSITIVE_INFINITY;

    /** Takes a centre that has a value, and which discrete variables may change. */
    public Descent(Modeller modeller, Program program, Site centre, double radius, IntPredicate free) {
        this.modeller = modeller;
        this.program = program;
        this.centre = centre;
        this.radius = radius;
        this.free = free;
        roughness = modeller.roughness;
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
            Proposal proposal = propose();
            if (proposal.hasOverflowed()) {
                ending = retreat();
            } else {
                followPrices(proposal);
                boolean proceeds = supervisor.proceed(this, proposal);
                if (!proceeds) {
                    return Ending.COMPLETE;
                }
                double enough = Math.max(tolerance.applyAsDouble(proposal.still.goal()), proposal.noise);

                ending = switch (decide(proposal, enough)) {
                    case STEP -> takeStep(proposal);
                    case AVERAGE -> average(proposal);
                    case CONCLUDE -> conclude(proposal, enough);
                };
            }
            context.finishIteration();
        }
        return ending;
    }

    private Proposal propose() {
        assert !centre.sample.failed() && radius > 0 : "a descent has a centre with a value, and a region around it";
        roughness.follow(centre);
        Locality here = modeller.around(centre, radius);
        return new Proposal(modeller, program, here, free, modeller.cloud.behind(wall, centre, radius), misses, 0);
    }

    private void followPrices(Proposal proposal) {
        penalty.follow(proposal.here, proposal.still, proposal.step, proposal.feasible);
        multipliers = proposal.step.shortfall() > 0 ? multipliers : proposal.step.multipliers();
    }

    private Decision decide(Proposal proposal, double enough) {
        double gain = gain(proposal);
        if (isCoarse(proposal) && gain < Tuning.HIDDEN * proposal.noise && proposal.step.shortfall() == 0) {
            return Decision.AVERAGE;
        }
        double approach = proposal.shortfall - proposal.step.shortfall();
        boolean promises =
                proposal.feasible ? gain > enough : gain > 0 && approach > Math.min(proposal.shortfall, radius) / 1000;
        return promises && modeller.isWorthTrying(proposal.step.x()) ? Decision.STEP : Decision.CONCLUDE;
    }

    /** Returns whether what the noise hides is worth averaging for. */
    private boolean isCoarse(Proposal proposal) {
        return roughness.isNoisy()
                || proposal.noise
                        > Tuning.COARSE * Math.max(Math.abs(proposal.still.goal()), context.gainAt(centre.sample) / 10);
    }

    private double gain(Proposal proposal) {
        return penalty.of(proposal.still) - penalty.of(proposal.step);
    }

    /** A model has overflowed, so it starts afresh in a smaller region. */
    private @Nullable Ending retreat() {
        resize(radius * Vectors.square(Tuning.RADIUS.shrinkage()));
        consider(modeller.evaluate(modeller.coverage(centre, radius, free, 0).repairs(x -> 0)));
        return radius >= Tuning.SMALLEST_RADIUS ? null : Ending.BREAKDOWN;
    }

    private @Nullable Ending takeStep(Proposal proposal) {
        Locality here = proposal.here;
        Proposal.Trial trial = proposal.evaluate(expectedMerit(proposal));
        Forecast step = trial.step();
        wall.note(trial.end().sample.failed());
        Site best = Collections.min(trial.all(), Comparator.comparingDouble(site -> penalty.of(site, here)));
        if (best.sample.failed()) {
            resize(radius * (proposal.wall == null ? Tuning.RADIUS.shrinkage() : Tuning.SHRINKING_AT_WALL));
            return radius < Tuning.SMALLEST_RADIUS ? Ending.WALL : null;
        }
        double length = Vectors.maxNorm(modeller.cloud.offset(centre.x, step.x()));
        double ratio = ratio(proposal, step, best);
        centre = ratio > 0 ? best : centre;
        boolean isCorrection = !proposal.feasible && length < radius / 10;
        misses = isCorrection && !context.ranking().mayHold(centre.sample) ? misses + 1 : 0;
        if (ratio < Tuning.RADIUS.poor() || ++stepsAtRadius > Tuning.STEPS_AT_ONE_RADIUS * (centre.x.length + 1)) {
            return blame(proposal, trial.end());
        }
        if (step.confined() && !trial.end().sample.failed()) {
            resize(Math.max(radius, rule.next(radius, trial.radius(), ratio)));
        } else if (!step.confined() && !isCorrection && !isCoarse(proposal)) {
            resize(Math.min(radius, Math.max(radius / 2, 3 * length)));
        }
        return null;
    }

    /** Under noise the centre's own value is partly luck, and no step can be blamed for what the noise explains. */
    private double ratio(Proposal proposal, Forecast step, Site end) {
        boolean noisy = isCoarse(proposal);
        double slack = noisy ? (Tuning.HIDDEN + 1) * proposal.noise : 0;
        double before = noisy ? penalty.of(proposal.still) : penalty.of(centre, proposal.here);
        double promise = Math.max(0, penalty.of(proposal.still) - penalty.of(step));
        double ratio = (before - penalty.of(end, proposal.here) + slack) / (promise + slack);
        return strays(proposal, end) ? Math.min(ratio, Tuning.RADIUS.poor() / 2) : ratio;
    }

    /** Without a box, and before any point has met the limits, the goal can lure a descent off for ever. */
    static boolean mayBeLured(Context context) {
        return !Vectors.isFinite(Vectors.plus(
                        context.space().upper(), -1, context.space().lower()))
                && !context.archive().hasFeasible();
    }

    private boolean strays(Proposal proposal, Site end) {
        return mayBeLured(context)
                && proposal.here.shortfall(program, end.limited())
                        > Math.max(proposal.shortfall, Tuning.RADIUS.poor() * radius);
    }

    /** Finds the cause of a poor step, and mends it. */
    private @Nullable Ending blame(Proposal proposal, Site end) {
        boolean wereThin = repairCoverage(proposal, false);
        if (wereThin) {
            return null;
        }
        roughness.sharpen(proposal.here, proposal.weights);
        boolean isRounding =
                proposal.feasible && !isCoarse(proposal) && gain(proposal) < 2 * Tuning.HIDDEN * proposal.noise;
        if (isRounding) { // A smaller radius would only show more of it. Each further point sharpens the models
            // instead.
            return hidden.add(penalty.of(proposal.still), proposal.noise) > 2 ? Ending.NOISE_FLOOR : null;
        }
        boolean isUnexplained = examineMisfit(proposal);
        boolean mayBeKink =
                isUnexplained && radius < 2 * Tuning.SMALL_RADIUS && proposal.stride == 0 && !end.sample.failed();
        boolean isKink = mayBeKink && roughness.findsKink(proposal.here.centre, end, proposal.weights);
        if (isKink) {
            return Ending.KINK;
        }
        resize(radius * Tuning.RADIUS.shrinkage());
        return radius >= Tuning.SMALLEST_RADIUS ? null : proposal.feasible ? Ending.RESOLVED : Ending.INFEASIBLE;
    }

    /** Tests, once in a while, a misfit that curvature hardly explains. Returns true if noise does not either. */
    private boolean examineMisfit(Proposal proposal) {
        double change = radius * proposal.here.slope(program.goal());
        double explained = Math.max(
                Tuning.SUSPECT_MISFIT * change * Math.max(1, radius / Tuning.SMALL_RADIUS),
                Tuning.CLEAR * proposal.noise);
        if (proposal.misfit <= explained || radius >= examinedRadius / 2) {
            return false;
        }
        examinedRadius = radius;
        boolean isNoise = roughness.explainsMisfit(proposal.here, proposal.weights);
        return !isNoise && (!roughness.isNoisy() || roughness.isRandom());
    }

    /** Ends the descent if the models are good enough to say so, and otherwise makes them better. */
    private @Nullable Ending conclude(Proposal proposal, double enough) {
        boolean isSharp = proposal.feasible
                ? proposal.misfit <= tolerableMisfit(proposal, enough)
                : radius < Tuning.INFEASIBLE_RADIUS;
        boolean wereThin = repairCoverage(proposal, isSharp);
        if (wereThin) {
            return null;
        }
        if (!isSharp && radius >= Tuning.SMALLEST_RADIUS) {
            examineMisfit(proposal);
            rule = Tuning.RECOVERY;
            // The misfit falls at least with the square of the radius.
            resize(radius
                    * (proposal.feasible
                            ? Vectors.clamp(
                                    Math.sqrt(enough / proposal.misfit), 1 / Tuning.LEAP, Tuning.RADIUS.shrinkage())
                            : 0.2));
            return null;
        }
        Ending ending = !proposal.feasible
                ? Ending.INFEASIBLE
                : proposal.wall != null ? Ending.WALL : enough > proposal.noise ? Ending.RESOLVED : Ending.NOISE_FLOOR;
        return ifNoiseIsConfirmed(proposal, ending);
    }

    private double tolerableMisfit(Proposal proposal, double enough) {
        double byGains = Math.max(
                (Tuning.HIDDEN + 1) * proposal.noise, enough > proposal.noise ? Tuning.TOLERABLE_MISFIT * enough : 0);
        // An error e of the slope costs e²/c, and a curvature c is about the slope itself, over a unit of the axes.
        return Math.max(byGains, radius * Math.sqrt(enough * proposal.here.slope(program.goal())));
    }

    /** Takes steps, and between them points that spread the data, until the models' own value has stopped falling. */
    private @Nullable Ending average(Proposal proposal) {
        double noise = proposal.noise;
        int allowance = Tuning.AVERAGING * (centre.x.length + 1);
        int steps = hidden.add(penalty.of(proposal.still), noise);
        boolean isSpent = steps * modeller.width() > allowance && steps > 4;
        boolean isLanded = proposal.lag() < noise;
        boolean isDone = (isLanded && proposal.feasible && gain(proposal) < noise / 2)
                || steps > allowance + (isLanded ? 1 : 2) * Tuning.LAST_STEPS;
        if (isSpent && isDone) {
            boolean hasWidened = widenIfThatPromises(proposal);
            if (hasWidened) {
                return null;
            }
            hidden.reset();
            return ifNoiseIsConfirmed(
                    proposal,
                    proposal.feasible || context.archive().hasFeasible() ? Ending.NOISE_FLOOR : Ending.INFEASIBLE);
        }
        roughness.sharpen(proposal.here, proposal.weights);
        if ((isSpent || steps % 2 == 0) && modeller.isWorthTrying(proposal.step.x())) {
            return takeStep(proposal);
        }
        double shrinkage = Tuning.RADIUS.shrinkage();
        resize(
                proposal.misfit < Tuning.HIDDEN * noise
                        ? radius / shrinkage
                        : proposal.misfit > Tuning.CLEAR * noise ? radius * shrinkage : radius);
        Coverage coverage = modeller.coverage(centre, radius, free, 0);
        modeller.spread(
                Stream.ofNullable(coverage.extra(expectedMerit(proposal))).toList(), coverage, expectedMerit(proposal));
        return null;
    }

    /**
     * Noise hides a gentle slope within a region that curvature keeps small. So before it ends, a descent asks the models of
     * a wide one, once for each clear gain, and returns whether it has gone back to that.
     */
    private boolean widenIfThatPromises(Proposal near) {
        if (near.still.goal() > widenedAt - Tuning.CLEAR * near.noise) {
            return false;
        }
        widenedAt = near.still.goal();
        double before = radius;
        radius = Tuning.WIDE_RADIUS;
        Coverage coverage = modeller.coverage(centre, radius, free, 0);
        modeller.spread(coverage.repairs(expectedMerit(near)), coverage, expectedMerit(near));
        boolean promises = gain(propose()) > Tuning.CLEAR * near.noise;
        radius = promises ? radius : before;
        return promises;
    }

    /** Measures any noise once more, and returns the ending unless that has changed what the proposal rests on. */
    private @Nullable Ending ifNoiseIsConfirmed(Proposal proposal, Ending ending) {
        boolean isConfirmed = roughness.isConfirmed(proposal.here, proposal.weights);
        return isConfirmed && proposal.feasible == context.ranking().mayHold(centre.sample) ? ending : null;
    }

    /** Evaluates points where the coverage is thin, and returns whether there was need. */
    private boolean repairCoverage(Proposal proposal, boolean wholly) {
        Coverage coverage = modeller.coverage(centre, radius, free, proposal.stride / 2);
        ToDoubleFunction<double[]> cost = expectedMerit(proposal);
        List<double[]> points = wholly || modeller.width() > 1
                ? coverage.repairs(cost)
                : Stream.ofNullable(coverage.repair(cost)).toList();
        if (!points.isEmpty()) {
            moveToBest(modeller.spread(points, coverage, cost), proposal.here);
        }
        return !points.isEmpty();
    }

    private ToDoubleFunction<double[]> expectedMerit(Proposal proposal) {
        return x -> penalty.of(proposal.problem.at(x));
    }

    private void resize(double next) {
        stepsAtRadius = next < radius ? 0 : stepsAtRadius;
        radius = Math.min(next, Tuning.LARGEST_RADIUS);
    }

    /** Moves to the best of some evaluations, if it is better than the centre. */
    public void consider(List<Site> sites) {
        moveToBest(sites, modeller.around(centre, radius));
    }

    private void moveToBest(List<Site> sites, Locality here) {
        for (Site site : sites) {
            centre = mayMoveTo(site) && penalty.of(site, here) < penalty.of(centre, here) ? site : centre;
        }
    }

    /** A worker may bring a point that another descent asked for, with other values of what this one holds. */
    private boolean mayMoveTo(Site site) {
        return modeller.cloud.differsOnlyIn(free, site, centre);
    }

    /** Returns whether the outputs are exact here. That takes a nudge, unless they are known not to be. */
    boolean findsOutputsExact(Proposal proposal) {
        return roughness.isAbsent(centre) && !roughness.explainsMisfit(proposal.here, proposal.weights);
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
