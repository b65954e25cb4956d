package dev.chorda.internal.strategy.auto;

import dev.chorda.internal.diagnosis.FitWatch;
import dev.chorda.internal.diagnosis.KinkWatch;
import dev.chorda.internal.diagnosis.noise.Noise;
import dev.chorda.internal.method.Condition;
import dev.chorda.internal.method.Handover;
import dev.chorda.internal.method.Outcome;
import dev.chorda.internal.method.Stage;
import dev.chorda.internal.method.bundle.BundleMethod;
import dev.chorda.internal.method.cmaes.Cma;
import dev.chorda.internal.method.cmaes.CmaSettings;
import dev.chorda.internal.method.fdsqp.DifferenceSqp;
import dev.chorda.internal.method.fibo.FiboMethod;
import dev.chorda.internal.method.gaussnewton.GaussNewtonMethod;
import dev.chorda.internal.method.lbfgs.Lbfgs;
import dev.chorda.internal.method.lbfgs.LbfgsSettings;
import dev.chorda.internal.method.marquardt.Marquardt;
import dev.chorda.internal.method.modelsqp.ModelSqpMethod;
import dev.chorda.internal.method.newuoa.NewuoaMethod;
import dev.chorda.internal.method.regression.Regression;
import dev.chorda.internal.problem.Limits;
import dev.chorda.internal.problem.Sample;
import dev.chorda.internal.run.Course;
import dev.chorda.internal.run.Plan;
import dev.chorda.internal.stage.Context;
import dev.chorda.internal.stage.Ending;
import dev.chorda.internal.strategy.pareto.FrontSearch;
import dev.chorda.internal.surrogate.interpolation.Form;
import dev.chorda.internal.surrogate.interpolation.Radii;

/** The table by which {@code auto} chooses: first by the form of the problem, and then by what the function shows. */
public final class AutoPlan {
    /** Up to this size, interpolation needs fewer evaluations than differences on the Moré-Wild and CUTEst sets. */
    private static final Condition FEW = atMost(5);

    /** Regression learns n curvatures a round, of n²/2. Beyond this size FD-L-BFGS's own refinement ends as low. */
    private static final Condition REGRESSABLE = atMost(12);

    /** Beyond this size the dense linear algebra of an interpolation step takes longer than most evaluations. */
    private static final Condition DENSE = atMost(100);

    /** Beyond this size a dense Jacobian takes too much memory. */
    private static final Condition FITTABLE = atMost(2000);

    /** Beyond this size only separable models are quick enough, which know no categories and no kinks but an outermost maximum. */
    private static final Condition QUADRATIC = atMost(ModelSqpMethod.MOST_FOR_QUADRATICS);

    /** Beyond this many variables, or entries of a Jacobian, even their steps take many seconds. */
    private static final Condition MODELLABLE = atMost(1000)
            .and((context, from) ->
                    (long) context.dimension() * context.ranking().count() <= 10_000_000);

    private static final Condition TRADE_OFF =
            (context, from) -> context.outputs().objectiveCount() > 1;
    private static final Condition KINKED = (context, from) -> context.outputs().hasKinks();
    private static final Condition DISCRETE = (context, from) -> context.space().hasDiscrete();
    private static final Condition SIMULATED =
            (context, from) -> context.outputs().constraintCount() > 0;
    private static final Condition CONSTRAINED = (context, from) -> context.isConstrained();
    private static final Condition FREE = (context, from) -> !context.isConstrained();
    private static final Condition RESIDUALS =
            (context, from) -> context.outputs().residuals();
    private static final Condition NOISY = (context, from) -> from.noise().isPresent();

    private static final Condition CONTINUOUS =
            (context, from) -> !context.space().hasDiscrete();

    private static final Condition ROUGH =
            NOISY.and((context, from) -> !from.noise().isRandom());

    /** A rough simulated limit is the mark of a dear simulator, for which CMA-ES would cost more than it gains. */
    private static final Condition EVOLVABLE = SIMULATED.and(ROUGH).negate();

    /**
     * Steps that leave under two digits to the value, and three to its fall, are the function's own. Averaging ends
     * high on them.
     */
    private static final Condition STEPPED =
            Condition.REFINING.and((context, from) -> from.noise().kind() == Noise.Kind.TERRACED
                    && from.noise().level()
                            > Math.max(1e-2 * Math.abs(from.centre().value()), 1e-3 * context.gainAt(from.centre())));

    /** A search that compares single evaluations would take the luckiest choice for the best. */
    private static final Condition BLURRED = DISCRETE.and(Condition.REFINING).and(AutoPlan::hasRivalWithinNoise);

    private static final Condition ORDERED = (context, from) -> !context.space().hasCategories();

    private static final Condition MANY_WITH_CATEGORIES = ORDERED.or(QUADRATIC).negate();

    private static final Condition DIFFERENTIABLE = CONSTRAINED
            .and(CONTINUOUS)
            .and(KINKED.negate())
            .and(SIMULATED.or(DENSE.negate()))
            .and((context, from) ->
                    !context.constraints().isHemmedIn(from.centre().point()));

    /** In gradients. With few variables a line costs as much as two, so it waits until most smooth runs have ended. */
    private static final int LATE_LOOK = 32;

    private AutoPlan() {}

    /** Takes the number of points that a method on models evaluates at a time. */
    public static Plan of(int batchSize) {
        Stage<Context> newuoa = new NewuoaMethod(0, Radii.DEFAULT, Form.IMPROVED, batchSize);
        FiboMethod fibo = new FiboMethod(Radii.DEFAULT, Form.IMPROVED, false, null, batchSize);
        Stage<Context> modelSqp = new ModelSqpMethod(batchSize, null, true);
        Stage<Context> differenceSqp = DifferenceSqp.DEFAULT;
        Stage<Course> lattice = new LatticeSearch(() -> of(batchSize));
        Stage<Context> cma = new Cma(CmaSettings.DEFAULTS.withRestarts(0));
        return Plan.table()
                .begin(TRADE_OFF, new FrontSearch(() -> of(batchSize), batchSize), "there are several objectives")
                .begin(DISCRETE.and(QUADRATIC), modelSqp, "some variables are discrete")
                .begin(SIMULATED.and(MODELLABLE), modelSqp, "the constraints come out of the simulation")
                .begin(KINKED.and(QUADRATIC), modelSqp, "a formula has a maximum, whose parts can be modelled")
                .begin(
                        CONSTRAINED.and(DISCRETE.or(DENSE.negate())).and(MODELLABLE),
                        modelSqp,
                        "there are constraints and many variables")
                .begin(DISCRETE, lattice, "some of many variables are discrete")
                .begin(SIMULATED, differenceSqp, "there are too many variables and limits for models")
                .watchingForKinks()
                .begin(CONSTRAINED.and(DENSE), fibo, "the constraints are cheap")
                .watchingForKinks()
                .begin(CONSTRAINED, differenceSqp, "there are too many variables and limits for models")
                .watchingForKinks()
                .begin(
                        RESIDUALS.and(DENSE),
                        new GaussNewtonMethod(Radii.DEFAULT, batchSize),
                        "the problem has residuals")
                .watching(FitWatch::new)
                .begin(
                        RESIDUALS.and(FITTABLE),
                        new Marquardt(Marquardt.DEFAULT_STEP_TOLERANCE),
                        "the problem has residuals and many variables")
                .watching(FitWatch::new)
                .begin(FEW, newuoa, "there are few variables")
                .watchingForKinks(LATE_LOOK)
                .begin(REGRESSABLE.and(NOISY), newuoa, "the function is noisy")
                .begin(REGRESSABLE, new Lbfgs(LbfgsSettings.DEFAULTS, true), "there are more than a few variables")
                .watchingForKinks()
                .begin(Condition.ALWAYS, new Lbfgs(LbfgsSettings.DEFAULTS, false), "there are many variables")
                .watchingForKinks()
                .after(
                        Ending.REFINED,
                        BLURRED.and(ORDERED).and(Regression.APPLIES).and(FREE),
                        Regression.withinBounds(false),
                        Outcome.NOISE_FLOOR)
                .after(
                        Ending.REFINED,
                        BLURRED.and(ORDERED).and(Regression.APPLIES).and(SIMULATED.negate()),
                        new Regression(fibo::steps, false),
                        Outcome.NOISE_FLOOR)
                .after(Ending.DESCENT, BLURRED, cma, "noise hides which choice is best")
                .after(Ending.NOISE_FLOOR, BLURRED, cma, "noise hides which choice is best")
                .after(Ending.RESOLVED, DISCRETE.and(FREE), lattice, "a lattice has many local minima")
                .after(Ending.NOISE_FLOOR, DISCRETE.and(FREE), lattice, "a lattice has many local minima")
                .after(
                        Ending.RESOLVED,
                        MANY_WITH_CATEGORIES,
                        lattice,
                        "the models have left the categories as they were")
                .after(
                        Ending.NOISE_FLOOR,
                        MANY_WITH_CATEGORIES,
                        lattice,
                        "the models have left the categories as they were")
                .after(
                        Ending.INFEASIBLE,
                        MANY_WITH_CATEGORIES,
                        lattice,
                        "the models have left the categories as they were")
                .after(Ending.DESCENT, DISCRETE.and(FREE), lattice, "the models gain too slowly")
                .after(Ending.NOISE_FLOOR, FREE.and(STEPPED), cma, "the function has coarse steps")
                .after(Ending.DESCENT, DIFFERENTIABLE, differenceSqp, "differences go further than models")
                .watchingForKinks()
                .after(
                        Ending.NOISE_FLOOR,
                        Regression.APPLIES.and(FREE).and(CONTINUOUS),
                        Regression.withinBounds(true),
                        Outcome.NOISE_FLOOR)
                .after(
                        Ending.NOISE_FLOOR,
                        Regression.APPLIES.and(CONTINUOUS).and(SIMULATED.negate()),
                        new Regression(fibo::steps, false),
                        Outcome.NOISE_FLOOR)
                .after(Ending.MISFIT, FREE, cma, "no model fits the function")
                .after(
                        Ending.KINK,
                        KinkWatch.PAYS.and(FREE).and(NOISY.negate()),
                        new BundleMethod(true),
                        "the function has a kink")
                .after(Ending.KINK, KinkWatch.PAYS.and(CONSTRAINED), new BundleMethod(false), "a function has a kink")
                .after(Ending.KINK, DIFFERENTIABLE.and(NOISY.negate()), differenceSqp, "the planes gain too slowly")
                .watchingForKinks()
                .after(Ending.KINK, EVOLVABLE, cma, "the function has a kink")
                .after(Ending.PLATEAU, Condition.ALWAYS, cma, "the function has a plateau")
                .after(Ending.WALL, EVOLVABLE, cma, "evaluations fail where the function falls");
    }

    private static boolean hasRivalWithinNoise(Context context, Handover from) {
        Sample centre = from.centre();
        return from.noise().isRandom()
                && context.archive().since(0).stream()
                        .anyMatch(sample -> sample.value()
                                        < centre.value()
                                                + Limits.CLEAR * from.noise().level()
                                && !context.space().isSameChoice(sample.point(), centre.point())
                                && context.ranking().mayHold(sample));
    }

    private static Condition atMost(int variables) {
        return (context, from) -> context.dimension() <= variables;
    }
}
