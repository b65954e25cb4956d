package dev.chorda.internal.method.fibo;

import dev.chorda.internal.Checks;
import dev.chorda.internal.method.Handover;
import dev.chorda.internal.method.Outcome;
import dev.chorda.internal.method.Stage;
import dev.chorda.internal.numerics.linalg.Vectors;
import dev.chorda.internal.numerics.subproblem.Feasibility;
import dev.chorda.internal.numerics.subproblem.FeasibleStart;
import dev.chorda.internal.numerics.subproblem.StepSolver;
import dev.chorda.internal.numerics.subproblem.Subproblem;
import dev.chorda.internal.problem.Sample;
import dev.chorda.internal.stage.Claim;
import dev.chorda.internal.stage.Context;
import dev.chorda.internal.stage.Ending;
import dev.chorda.internal.surrogate.interpolation.Form;
import dev.chorda.internal.surrogate.interpolation.HessianNorm;
import dev.chorda.internal.surrogate.interpolation.Interpolation;
import dev.chorda.internal.surrogate.interpolation.QuadraticModel;
import dev.chorda.internal.surrogate.interpolation.Radii;
import dev.chorda.internal.surrogate.interpolation.Recipe;
import dev.chorda.internal.surrogate.interpolation.SampleSet;
import dev.chorda.spi.NlpSolver;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * FIBO (Xuan, 2023, Algorithm 4.1): NEWUOA's model and loop, with the cheap constraints kept whole in the subproblem.
 * It starts from n + 1 points, since the constraints often decide the answer before curvature matters.
 *
 * @param feasibleOnly whether the objective is never called outside the inequalities
 * @param subproblemSolver an outside solver, or null for Chorda's own
 * @param batchSize the number of points to evaluate at a time
 */
public record FiboMethod(
        Radii radii,
        Form form,
        boolean feasibleOnly,
        @Nullable NlpSolver subproblemSolver,
        int batchSize) implements Stage<Context> {

    /** A linear model is true only nearby, so its samples lie this fraction of each variable's scale from the start. */
    private static final double FIRST_STEP = 0.125;

    /** Its first step may go this many times further, since the constraints hold it back. */
    private static final double FIRST_RADIUS = 2;

    @Override
    public void check(String name, Context context) {
        Checks.require(
                context.outputs().constraintCount() == 0,
                "%s needs constraints that are cheap to call, not outputs of the simulation; use auto, model-sqp or fd-sqp",
                name);
        Stage.requireOneObjective(name, context);
        Stage.requireContinuous(name, context);
        int n = context.dimension();
        Checks.fitsInMemory(name, n, 2 * SampleSet.doublesNeeded(n, SampleSet.growingCapacity(n)), "fd-lbfgs");
    }

    @Override
    public boolean needsScales() {
        return true;
    }

    @Override
    public String name() {
        return "fibo";
    }

    /** Returns the steps of a later stage that keeps to the constraints as this one does. */
    public StepSolver steps(Context context) {
        return context.isConstrained()
                ? new FeasibleSteps(context, new Feasibility(context, feasibleOnly), subproblemSolver)
                : new Subproblem(context.space());
    }

    @Override
    public Outcome run(Context context, Handover from) {
        Feasibility feasibility = new Feasibility(context, feasibleOnly);
        double[] point = FeasibleStart.find(context, feasibility, from.centre().point());
        Sample centre = Arrays.equals(point, from.centre().point()) ? from.centre() : Sample.unevaluated(point);
        context.claim(Claim.at(centre));
        if (!feasibility.admitsIterate(context.constraints().values(point))) {
            return from.at(centre).ending(Ending.INFEASIBLE, Outcome.INFEASIBLE);
        }
        if (centre.failed() && !Arrays.equals(point, from.centre().point())) {
            centre = context.evaluator().evaluate(point);
            // The repaired start lies on the boundary, which may be just where the function has no value.
            centre = centre.failed()
                    ? Sample.unevaluated(FeasibleStart.wellInside(context, feasibility, point))
                    : centre;
        }
        Sample start = from.at(centre).start(context);
        context.claim(Claim.at(start));
        int n = context.dimension();
        FeasibleSteps steps = new FeasibleSteps(context, feasibility, subproblemSolver);
        FeasibleSampling sampling = new FeasibleSampling(feasibility, steps);
        double[] lengths = radii.firstLengths(context.space());
        Vectors.scale(radii.guessesFirst() ? FIRST_STEP : 1, lengths);
        HessianNorm norm = form.isPublished() ? HessianNorm.FROBENIUS : HessianNorm.favouringDiagonal(n);
        Recipe recipe = new Recipe(
                () -> new QuadraticModel(new SampleSet(n, SampleSet.growingCapacity(n), norm)),
                steps,
                sampling,
                1 + 3 * n / 2,
                !form.isPublished(),
                true,
                radii.guessesFirst() ? FIRST_RADIUS : 1,
                radii,
                form,
                batchSize);
        return Interpolation.run(
                context,
                recipe,
                from.at(start).shaped(from.axes()),
                () -> sampling.design(context.evaluator().sampler(), context.space(), start, lengths, n + 1));
    }
}
