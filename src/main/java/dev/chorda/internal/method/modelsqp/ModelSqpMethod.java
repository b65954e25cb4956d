package dev.chorda.internal.method.modelsqp;

import dev.chorda.internal.diagnosis.noise.NoiseTracker;
import dev.chorda.internal.method.Handover;
import dev.chorda.internal.method.Outcome;
import dev.chorda.internal.method.Stage;
import dev.chorda.internal.numerics.design.Halton;
import dev.chorda.internal.numerics.linalg.Vectors;
import dev.chorda.internal.numerics.subproblem.FeasibleStart;
import dev.chorda.internal.problem.Sample;
import dev.chorda.internal.problem.Space;
import dev.chorda.internal.stage.Claim;
import dev.chorda.internal.stage.Context;
import dev.chorda.internal.stage.Ending;
import dev.chorda.internal.surrogate.Cloud;
import dev.chorda.internal.surrogate.Modeller;
import dev.chorda.internal.surrogate.Site;
import dev.chorda.internal.surrogate.separable.SeparableModels;
import dev.chorda.spi.NlpSolver;
import java.util.List;
import java.util.function.BooleanSupplier;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Model-SQP as a stage: a first design, a {@link Descent}, a look at the {@link Rivals} if some variables are discrete,
 * and a last descent to full accuracy. Where differences would go on faster it ends with {@link Ending#DESCENT}.
 * With many variables it is a {@link SeparableDescent} instead.
 *
 * @param batchSize the number of points to evaluate at a time
 * @param subproblemSolver an outside solver, or null for Chorda's own
 * @param leavesLattice whether another stage searches a lattice without constraints, once the models gain slowly
 */
public record ModelSqpMethod(int batchSize, @Nullable NlpSolver subproblemSolver, boolean leavesLattice)
        implements Stage<Context> {
    /** Of the value: enough to rank discrete choices. */
    private static final double RANKING_TOLERANCE = 1e-4;

    /** Of the value: what is left when the method ends on exact outputs. */
    private static final double FINAL_TOLERANCE = 1e-12;

    /** The same for separable models, whose secants are too long for more. */
    private static final double SEPARABLE_TOLERANCE = 1e-7;

    /** With more variables than this, quadratics are too slow to fill with data, and separable models do better. */
    private static final int FEW = 20;

    private static final int FEW_IF_DISCRETE = 25;

    /** With more than this, a step on quadratics takes seconds. */
    public static final int MOST_FOR_QUADRATICS = 50;

    /** A value below this share of its fall from the start, and of 1, counts as that large. */
    private static final double VANISHING = 1e-4;

    /** What a computation in double precision may lose, in roundings. */
    private static final double ROUNDINGS = 30;

    /** The search for a feasible point is local, so it starts this often again before it gives up. */
    private static final int RESTARTS = 3;

    /**
     * For each variable: the rounds within which most designs end. After them differences do better on exact outputs.
     */
    private static final int PATIENCE_IF_EXACT = 12;

    /** With many variables a descent on models is slow from the first. */
    private static final int MOST_PATIENCE_IF_EXACT = 250;

    /** For each variable: the rounds after which the models have failed, whatever the outputs are. */
    private static final int PATIENCE = 60;

    /** For each variable: the rounds after which a search of the lattice does better, if there are no constraints. */
    private static final int PATIENCE_IF_FREE = 15;

    /** Of a range: differences learn the curvature only from steps well beyond their intervals, which noise makes long. */
    private static final double RUN_UP = 0.3;

    @Override
    public boolean needsScales() {
        return true;
    }

    @Override
    public String name() {
        return "model-sqp";
    }

    @Override
    public boolean readsArchive() {
        return true;
    }

    @Override
    public void check(String name, Context context) {
        Stage.requireOneObjective(name, context);
        if (isSeparable(context)) {
            SeparableModels.checkSize(name, context);
        } else {
            Modeller.checkSize(name, context);
        }
    }

    @Override
    public Outcome run(Context context, Handover from) {
        Sample start = FeasibleStart.repaired(context, from.centre());
        if (start.number() == 0
                && !context.space().hasDiscrete()
                && !context.ranking().meetsCheap(start.point())) {
            context.claim(Claim.at(start));
            return from.at(start).ending(Ending.INFEASIBLE, Outcome.INFEASIBLE);
        }
        if (isSeparable(context)) {
            return solveSeparably(context, from.at(start));
        }
        Modeller modeller = new Modeller(context, from.at(start), batchSize, subproblemSolver);
        Outcome outcome = solveFrom(modeller.start, modeller, from);
        for (int k = 1; k <= RESTARTS && outcome.ending() == Ending.INFEASIBLE; k++) {
            Sample best = context.archive().best();
            Site other = context.archive().hasFeasible() ? modeller.cloud.site(best) : elsewhere(modeller, k);
            outcome = other.sample.failed() ? outcome : solveFrom(other, modeller, from);
        }
        boolean refines = outcome.ending() == Ending.DESCENT
                || (outcome.ending() == Ending.NOISE_FLOOR
                        && from.noise().refines(outcome.end().centre()));
        if (refines
                && from.noise().isRandom()
                && !context.space().hasDiscrete()
                && !context.outputs().hasKinks()) {
            return forDifferences(modeller, outcome.end()).ending(Ending.DESCENT, outcome.account());
        }
        return outcome;
    }

    /** Only quadratic models know categories, kinks and outside solvers, and they compare discrete choices better, so those keep them longer. */
    private boolean isSeparable(Context context) {
        Space space = context.space();
        if (subproblemSolver != null) {
            return false;
        }
        if (context.dimension() > MOST_FOR_QUADRATICS) {
            return leavesLattice || !space.hasCategories();
        }
        return context.dimension() > (space.hasDiscrete() ? FEW_IF_DISCRETE : FEW)
                && (context.isConstrained() || !space.hasDiscrete())
                && !space.hasCategories()
                && !context.outputs().hasKinks();
    }

    private Outcome solveSeparably(Context context, Handover from) {
        SeparableDescent descent = new SeparableDescent(context, from, batchSize);
        Ending ending = descent.run(
                (value, span) -> tolerance(context, SEPARABLE_TOLERANCE, span).applyAsDouble(value));
        Sample centre = descent.centre().sample();
        Handover end = from.at(
                context.ranking().mayHold(centre) || !context.archive().hasFeasible()
                        ? centre
                        : context.archive().best());
        if (descent.isRough() && !from.noise().isRandom()) {
            from.noise().measure(end.centre());
        }
        if (!from.noise().isPresent() || ending == Ending.INFEASIBLE) {
            context.claim(Claim.UNPRICED); // The second look's differences give sharper multipliers.
        }
        boolean isFeasible = context.ranking().mayHold(end.centre());
        if (ending == Ending.DESCENT || (ending == Ending.INFEASIBLE && isFeasible)) {
            return end.ending(Ending.DESCENT, "the models gain too slowly");
        }
        return end.ending(ending, account(ending, context.space().hasDiscrete()));
    }

    private static Site elsewhere(Modeller modeller, int attempt) {
        double[] unit = new Halton(
                        modeller.cloud.dimension(), modeller.context.settings().seed())
                .point(attempt);
        double[] z = modeller.cloud.inSpace(modeller.cloud.spread(modeller.start.x, unit));
        Sample start = FeasibleStart.repaired(modeller.context, Sample.unevaluated(z));
        return start.failed() && modeller.context.constraints().admits(start.point())
                ? modeller.evaluate(List.of(modeller.cloud.site(start).x)).get(0)
                : modeller.cloud.site(start);
    }

    private Outcome solveFrom(Site start, Modeller modeller, Handover from) {
        Context context = modeller.context;
        boolean discrete = context.space().hasDiscrete();
        Descent descent = new Descent(modeller, modeller.program, start, Modeller.FIRST_RADIUS, i -> true);
        descent.consider(modeller.design(start, Modeller.FIRST_RADIUS));
        Descent.Supervisor supervisor = (own, proposal) -> {
            publish(context, own);
            return !isSlow(modeller, () -> own.findsOutputsExact(proposal));
        };
        if (discrete) {
            DoubleUnaryOperator rough = tolerance(modeller, RANKING_TOLERANCE);
            descent.run(rough, supervisor);
            Descent leader = new Rivals(modeller, rough, descent, () -> isSlow(modeller, () -> false)).winner();
            descent = new Descent(modeller, modeller.program, leader.centre(), leader.radius(), i -> false);
        }
        Ending ending = descent.run(tolerance(modeller, FINAL_TOLERANCE), supervisor);
        publish(context, descent);
        if (ending == Ending.COMPLETE || (ending == Ending.BREAKDOWN && !discrete)) {
            context.claim(Claim.LOWEST);
            return from.at(bestKnown(modeller, descent.centre())).ending(Ending.DESCENT, "the models gain too slowly");
        }
        if (ending == Ending.KINK) {
            return from.at(bestKnown(modeller, descent.centre())).ending(ending, Outcome.KINK);
        }
        if (ending == Ending.RESOLVED
                && !discrete
                && !from.noise().isPresent()
                && !context.outputs().hasKinks()) {
            context.claim(Claim.UNPRICED); // The second look's differences give sharper multipliers.
        }
        return from.at(descent.centre().sample)
                .shaped(modeller.cloud.semiAxes(descent.centre().x, descent.radius()))
                .ending(ending, account(ending, discrete));
    }

    /**
     * Returns where the next stage begins: at the best sample, or at a centre beside it. With equalities hardly a sample is
     * feasible, so the centre knows better. And where a goal may lure a descent off, none is known to beat the start.
     */
    private static Sample bestKnown(Modeller modeller, Site centre) {
        Context context = modeller.context;
        Site best = modeller.cloud.site(context.archive().best());
        boolean hasEqualities = IntStream.range(0, context.ranking().count())
                .anyMatch(row ->
                        context.ranking().lower()[row] == context.ranking().upper()[row]);
        if (!hasEqualities && Descent.mayBeLured(context)) {
            return modeller.start.sample;
        }
        return (hasEqualities || modeller.cloud.distance(centre, best) < Modeller.FIRST_RADIUS ? centre : best).sample;
    }

    /**
     * Differences need the levels of proper repeats, where the models made do with a few nudges. And within the noise
     * they cannot learn the curvature, so they begin a little way back.
     */
    private static Handover forDifferences(Modeller modeller, Handover end) {
        Cloud cloud = modeller.cloud;
        Site centre = cloud.site(end.centre());
        double[] back = cloud.offset(centre.x, modeller.start.x);
        double share = Math.min(1, RUN_UP / cloud.distance(centre, modeller.start));
        double[] x = Vectors.of(back.length, i -> cloud.axis(i).moved(centre.x[i], share * back[i]));
        Site start = modeller.isWorthTrying(x) ? modeller.evaluate(List.of(x)).get(0) : centre;
        Sample sample = start.sample.failed() ? centre.sample : start.sample;
        NoiseTracker noise = end.noise();
        noise.forget();
        noise.moveTo(sample);
        noise.findsRandomNoise(sample);
        return new Handover(sample, null, end.resolution(), noise);
    }

    private boolean isSlow(Modeller modeller, BooleanSupplier isExact) {
        Context context = modeller.context;
        long size = context.dimension() + 1L;
        if (context.outputs().hasKinks()) {
            return false;
        }
        if (context.space().hasDiscrete()) {
            return leavesLattice && !context.isConstrained() && modeller.rounds() > PATIENCE_IF_FREE * size;
        }
        return modeller.rounds() > (modeller.roughness.isNoisy() ? PATIENCE / 2 : PATIENCE) * size
                || (modeller.rounds() > Math.min(PATIENCE_IF_EXACT * size, MOST_PATIENCE_IF_EXACT)
                        && isExact.getAsBoolean());
    }

    /**
     * Returns the gain that does not matter, for each value of the goal. A large constant in the goal does not count.
     */
    private static DoubleUnaryOperator tolerance(Modeller modeller, double relative) {
        return tolerance(
                modeller.context,
                relative,
                modeller.around(modeller.start, Modeller.FIRST_RADIUS).slope(modeller.program.goal()));
    }

    /** Takes the goal's change over a unit of the axes. */
    private static DoubleUnaryOperator tolerance(Context context, double relative, double span) {
        return value -> {
            double size = Math.max(
                    Math.min(Math.abs(value), span),
                    VANISHING * Math.min(1, context.gainAt(context.archive().best())));
            return Math.max(
                    Math.max(context.settings().negligible(value), relative * size), ROUNDINGS * Math.ulp(value));
        };
    }

    private static void publish(Context context, Descent descent) {
        context.claim(Claim.pricing(descent.multipliers()));
        if (context.ranking().mayHold(descent.centre().sample)) {
            context.claim(Claim.at(descent.centre().sample));
        }
    }

    private static String account(Ending ending, boolean discrete) {
        String others = discrete ? ", and no other choice that they favour is better" : "";
        return switch (ending) {
            case NOISE_FLOOR -> "the models promise no more than the outputs' rounding or noise" + others;
            case WALL -> Outcome.WALL;
            case BREAKDOWN -> "the models overflowed; give bounds or scales";
            case INFEASIBLE -> Outcome.INFEASIBLE;
            default -> "the models promise less than the tolerance" + others;
        };
    }
}
