package dev.chorda.internal.method.modelsqp;

import dev.chorda.internal.method.Handover;
import dev.chorda.internal.method.StartSearch;
import dev.chorda.internal.numerics.linalg.Vectors;
import dev.chorda.internal.numerics.subproblem.FeasibleStart;
import dev.chorda.internal.numerics.subproblem.RadiusRule;
import dev.chorda.internal.problem.CheapConstraints;
import dev.chorda.internal.problem.Sample;
import dev.chorda.internal.stage.Claim;
import dev.chorda.internal.stage.Context;
import dev.chorda.internal.stage.Ending;
import dev.chorda.internal.surrogate.Cloud;
import dev.chorda.internal.surrogate.Roughness;
import dev.chorda.internal.surrogate.separable.Coupling;
import dev.chorda.internal.surrogate.separable.Layout;
import dev.chorda.internal.surrogate.separable.Observation;
import dev.chorda.internal.surrogate.separable.SeparableModels;
import dev.chorda.internal.surrogate.separable.Sweep;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Deque;
import java.util.List;
import java.util.function.DoubleBinaryOperator;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The descent for many variables, where a slope costs far more than a step. Each round sweeps the variables once, takes
 * steps on separable models for as long as they pay, and lands inside the limits. So a run that is stopped at any time
 * has a feasible design from its last round.
 */
final class SeparableDescent {
    private static final RadiusRule RADIUS = new RadiusRule(-1, 0.1, 0.6, 0.6, 0.4, 1.6, 1.6, 0, 0.5);

    /** Along each axis. Sums of powers hold much further than quadratics do. */
    private static final double FIRST_RADIUS = 0.25;

    private static final double LARGEST_RADIUS = 0.4;

    /** A fresh sweep makes the models good for this many times the radius that the last one had come to. */
    private static final double RENEWAL = 3;

    /** The radii of the steps that run at once, as multiples of the first. */
    private static final double[] RADII = {1, 0.4, 0.15};

    /** The evaluations that mend the models, and the sweeps that give their coupling. */
    private static final int RECENT = 24;

    private static final int SECANTS = 8;

    /** A round ends after this many steps, or this many that gain too little. */
    private static final int MAX_STEPS = 25;

    private static final int MAX_POOR = 6;

    /** Of what the round has gained for each evaluation of its sweep: what the next sweep is likely to. */
    private static final double WORTH = 0.1;

    /** Of the noise: a gain that the models can find, although no one evaluation shows it. */
    private static final double FAINT = 0.2;

    /** The descent ends after this many rounds in a row without a gain. Their sweeps see both sides of each variable. Coarse noise gets twice as many. */
    private static final int IDLE_ROUNDS = 2;

    /** After this many rounds the function is no sum of powers. */
    private static final int MAX_ROUNDS = 25;

    /** A landing has this many tries, each within this many times the shortfall, or more if that is too little. */
    private static final int LANDINGS = 10;

    private static final double LANDING_REACH = 4;

    /** Of a short step: the error of the models. A landing aims that far inside, if it costs no more than a share of the round's gain. */
    private static final double SLOPE_ERROR = 0.1;

    private static final double AFFORDABLE = 0.02;

    /** After each miss a landing aims this many times as far inside, and this many deviations of the noise further. */
    private static final double GROWING_INSET = 1.5;

    private static final double GROWING_CAUTION = 0.2;

    private final Context context;
    private final Layout layout;
    private final Scatter scatter;
    private final Sweeper sweeper;
    private final SeparablePenalty penalty;
    private final int width;
    private final Deque<Observation> recent = new ArrayDeque<>();
    private final Deque<Sweep> sweeps = new ArrayDeque<>();
    private SeparableModels models;
    private double[] weights;
    private double radius = FIRST_RADIUS;

    /** Takes the first sweep. */
    SeparableDescent(Context context, Handover from, int batchSize) {
        this.context = context;
        width = Math.min(RADII.length, Math.max(batchSize, context.evaluator().workers()));
        Cloud cloud = new Cloud(context);
        Sample start = from.at(cloud.whole(from.centre())).start(context);
        layout = new Layout(cloud, start.outputs().length);
        scatter = new Scatter(cloud, layout, new Roughness(cloud, from.noise(), start.outputs().length));
        sweeper = new Sweeper(context, layout, scatter);
        penalty = new SeparablePenalty(layout);
        weights = new double[layout.count()];
        Sample other = scatter.measureAt(layout.observe(start)) ? null : StartSearch.around(context, start.point());
        Observation anchor = layout.observe(other == null ? start : other);
        if (other != null) {
            scatter.measureAt(anchor);
        }
        if (scatter.isRough()) {
            from.noise().findsRandomNoise(anchor.sample());
        }
        recent.add(anchor);
        models = new SeparableModels(
                layout, sweeper.first(anchor), anchor, List.of(), Coupling.none(context.dimension()), null);
    }

    /**
     * Runs until rounds gain no more than a tolerance or the noise, or are too many.
     *
     * @param tolerance the gain that does not matter, given the goal's value and its change over a unit of the axes
     */
    Ending run(DoubleBinaryOperator tolerance) {
        double span = models.steepness(0);
        for (int round = 1, idle = 0; ; round++) {
            Observation before = centre();
            double negligible = tolerance.applyAsDouble(layout.goal(before.values()), span);
            descend(negligible);
            double enough = Math.max(negligible, noise());
            land(Math.max(enough, AFFORDABLE * penalty.gain(before, centre())));
            idle = penalty.gain(before, centre()) > enough ? 0 : idle + 1;
            if (idle >= (noise() > Tuning.COARSE * Math.abs(layout.goal(before.values())) ? 2 : 1) * IDLE_ROUNDS) {
                return !isFeasible() ? Ending.INFEASIBLE : noise() > negligible ? Ending.NOISE_FLOOR : Ending.RESOLVED;
            }
            if (round >= MAX_ROUNDS && noise() == 0 && !context.space().hasDiscrete()) {
                return Ending.DESCENT;
            }
            double covered = Vectors.maxNorm(Vectors.plus(centre().place(), -1, before.place()));
            radius = Math.min(FIRST_RADIUS, Math.max(RENEWAL * radius, covered));
            sweep();
        }
    }

    Observation centre() {
        return models.centre();
    }

    /** Returns whether there is noise beyond the printed digits. */
    boolean isRough() {
        return scatter.isRough();
    }

    private boolean isFeasible() {
        return context.ranking().mayHold(centre().sample());
    }

    /** Returns the standard deviation of the Lagrangian. */
    private double noise() {
        return Vectors.norm(
                Vectors.of(weights.length, j -> weights[j] * models.sweep().levels()[j]));
    }

    private void sweep() {
        keep(sweeps, models.sweep(), SECANTS);
        Sweep sweep = sweeper.next(models, weights);
        SeparableModels plain = new SeparableModels(
                layout, sweep, centre(), List.copyOf(recent), Coupling.none(context.dimension()), models);
        models = new SeparableModels(
                layout, sweep, centre(), List.copyOf(recent), Coupling.of(plain, weights, List.copyOf(sweeps)), plain);
    }

    /** Takes steps while one promises more than an evaluation of the next sweep would bring. */
    private void descend(double negligible) {
        Observation first = centre();
        for (int steps = 0, poor = 0; steps < MAX_STEPS && poor < MAX_POOR; steps++) {
            SeparableProblem problem = pose(radius, SeparableProblem.Margins.LEAST);
            SeparableProblem.Step step = problem.within(radius);
            penalty.follow(problem, step);
            // A step that falls short has the multipliers of the subproblem's own price.
            boolean fallsShort = problem.shortfallAfter(step.changes()) > radius / 1000;
            weights = fallsShort
                    ? Vectors.of(weights.length, j -> layout.isGoal(j) ? step.weights()[j] : weights[j])
                    : step.weights();
            double worth = Math.max(
                    Math.max(negligible, FAINT * noise()), WORTH * penalty.gain(first, centre()) / context.dimension());
            double promise = promise(problem, step.changes());
            if (promise > worth) {
                poor += take(problem, step) <= worth ? 1 : 0;
            } else if (promise >= -worth) {
                return;
            } else { // The solver has lost its way among curved models, which are straighter nearby.
                radius *= Tuning.RADIUS.shrinkage();
                poor++;
            }
        }
    }

    private SeparableProblem pose(double reach, SeparableProblem.Margins margins) {
        context.evaluator().checkInterruption();
        return new SeparableProblem(layout, models, reach, margins);
    }

    private double promise(SeparableProblem problem, double[] changes) {
        return penalty.of(problem.valuesAfter(new double[changes.length])) - penalty.of(problem.valuesAfter(changes));
    }

    /** Evaluates a step, and shorter ones on other workers. Returns the best one's gain, or NaN if all have failed. */
    private double take(SeparableProblem problem, SeparableProblem.Step step) {
        double longest = Vectors.maxNorm(step.changes());
        List<double[]> trials = IntStream.range(0, width)
                .mapToObj(k -> (k == 0 ? step : problem.within(RADII[k] * longest)).changes())
                .filter(changes -> Vectors.maxNorm(changes) > 0)
                .toList();
        List<Observation> ends = evaluate(trials);
        double[] gains = Vectors.of(
                ends.size(),
                k -> ends.get(k).failed() ? Double.NEGATIVE_INFINITY : penalty.gain(centre(), ends.get(k)));
        int best = Vectors.indexOfLargest(gains);
        // No step can be blamed for what the noise explains.
        double slack = Tuning.HIDDEN * noise();
        double ratio = (gains[best] + slack) / (Math.max(0, promise(problem, trials.get(best))) + slack);
        double length = Math.min(radius, Vectors.maxNorm(trials.get(best)));
        radius = ends.get(best).failed()
                ? Tuning.RADIUS.shrinkage() * length
                : Math.min(LARGEST_RADIUS, RADIUS.next(radius, length, ratio));
        moveTo(ratio > 0 ? ends.get(best) : centre());
        return ends.get(best).failed() ? Double.NaN : gains[best];
    }

    /**
     * Takes short steps to inside the limits. Each miss lessens the shortfall, and with it the models' error, and makes
     * the next try more cautious.
     */
    private void land(double affordable) {
        int[] binding = IntStream.range(layout.goalCount(), weights.length)
                .filter(j -> weights[j] != 0)
                .toArray();
        double cost = Vectors.sum(
                Vectors.of(binding.length, k -> Math.abs(weights[binding[k]]) * models.steepness(binding[k])));
        // The largest of k errors is about √(2 log k) deviations. A little less succeeds within a few tries.
        double deviations = Math.sqrt(2 * StrictMath.log1p(binding.length)) - 1;
        for (int misses = 0; misses < LANDINGS && !isFeasible(); misses++) {
            double shortfall = pose(0, SeparableProblem.Margins.LEAST).shortfallAfter(new double[context.dimension()]);
            double inset = Vectors.clamp(affordable / cost, 0, SLOPE_ERROR * Math.max(0, shortfall))
                    * StrictMath.pow(GROWING_INSET, misses);
            double[] changes = landing(new SeparableProblem.Margins(
                    inset + SeparableProblem.Margins.LEAST.distance(),
                    Math.max(0, deviations) + misses * GROWING_CAUTION));
            if (changes == null) {
                return;
            }
            Observation end = evaluate(List.of(changes)).get(0);
            moveTo(
                    !end.failed() && context.shortfall(end.sample()) < context.shortfall(centre().sample())
                            ? end
                            : centre());
        }
    }

    /** Returns a step that keeps some margins, within about the least radius that allows it; or null if none does. */
    private double @Nullable [] landing(SeparableProblem.Margins margins) {
        double shortfall = pose(0, margins).shortfallAfter(new double[context.dimension()]);
        for (double reach = LANDING_REACH * shortfall;
                reach > 0 && reach < LANDING_REACH * FIRST_RADIUS;
                reach *= LANDING_REACH) {
            SeparableProblem problem = pose(Math.min(reach, FIRST_RADIUS), margins);
            double[] changes = problem.within(Math.min(reach, FIRST_RADIUS)).changes();
            if (problem.shortfallAfter(changes) < SLOPE_ERROR * shortfall) {
                return changes;
            }
        }
        return null;
    }

    private List<Observation> evaluate(List<double[]> steps) {
        CheapConstraints cheap = context.constraints();
        double[][] points = steps.stream()
                .map(changes -> layout.point(centre(), changes))
                .map(point -> cheap.admits(point) ? point : FeasibleStart.nearestInside(context, point))
                .map(point -> cheap.admits(point) ? point : centre().sample().point())
                .toArray(double[][]::new);
        List<Observation> ends = Arrays.stream(context.evaluator().evaluateAll(points))
                .map(layout::observe)
                .toList();
        for (Observation end : ends) {
            if (end.failed()) {
                cheap.learnFromFailureAt(end.sample().point());
            } else {
                keep(recent, end, RECENT);
            }
        }
        return ends;
    }

    private static <T> void keep(Deque<T> latest, T item, int count) {
        latest.addLast(item);
        if (latest.size() > count) {
            latest.removeFirst();
        }
    }

    /** Fits the models anew, and ends an iteration. */
    private void moveTo(Observation centre) {
        models = new SeparableModels(layout, models.sweep(), centre, List.copyOf(recent), models.coupling(), models);
        if (isFeasible()) {
            context.claim(Claim.pricing(
                    Vectors.of(weights.length - layout.goalCount(), row -> -weights[layout.goalCount() + row])));
        }
        context.finishIteration();
    }
}
