package dev.chorda.internal.method.gaussnewton;

import dev.chorda.internal.Checks;
import dev.chorda.internal.method.Handover;
import dev.chorda.internal.method.Outcome;
import dev.chorda.internal.method.Stage;
import dev.chorda.internal.numerics.linalg.Vectors;
import dev.chorda.internal.numerics.subproblem.Subproblem;
import dev.chorda.internal.problem.Sample;
import dev.chorda.internal.stage.Context;
import dev.chorda.internal.surrogate.interpolation.FirstDesign;
import dev.chorda.internal.surrogate.interpolation.Form;
import dev.chorda.internal.surrogate.interpolation.HessianNorm;
import dev.chorda.internal.surrogate.interpolation.Interpolation;
import dev.chorda.internal.surrogate.interpolation.Radii;
import dev.chorda.internal.surrogate.interpolation.Recipe;
import dev.chorda.internal.surrogate.interpolation.SampleSet;
import dev.chorda.internal.surrogate.interpolation.SamplingPolicy;

/**
 * Gauss-Newton on interpolated residuals, in the manner of DFO-LS (Cartis, Fiala, Marteau and Roberts, 2019).
 *
 * @param batchSize the number of points to evaluate at a time
 */
public record GaussNewtonMethod(Radii radii, int batchSize) implements Stage<Context> {
    /** A linear model is true only nearby, so its samples lie this fraction of each variable's scale from the start. */
    private static final double FIRST_STEP = 0.125;

    /** Its first step may go this many times further. */
    private static final double FIRST_RADIUS = 2;

    @Override
    public void check(String name, Context context) {
        Checks.require(
                context.outputs().residuals(),
                "%s needs the residuals, not only their sum of squares; give the problem residuals, or use newuoa",
                name);
        Stage.super.check(name, context);
        int n = context.dimension();
        Checks.fitsInMemory(name, n, SampleSet.doublesNeeded(n, capacity(n)), "fd-lbfgs");
    }

    @Override
    public String name() {
        return "gauss-newton";
    }

    @Override
    public Outcome run(Context context, Handover from) {
        Sample start = from.start(context);
        int n = context.dimension();
        // The residuals of every sample, their changes, and the Jacobian.
        Checks.residualsFitInMemory(name(), n, start.responses().length, 2 * capacity(n) + n);
        return Interpolation.run(
                context,
                new Recipe(
                        () -> new ResidualModel(new SampleSet(n, capacity(n), HessianNorm.favouringDiagonal(n))),
                        Subproblem.exact(context.space()),
                        SamplingPolicy.UNCONSTRAINED,
                        n + 1,
                        false, // JᵀJ is small just where the residuals' own curvature takes over, so it is no guide to
                        // a shape.
                        true,
                        radii.guessesFirst() ? FIRST_RADIUS : 1,
                        radii,
                        Form.IMPROVED,
                        batchSize),
                from.at(start).shaped(from.axes()),
                () -> radii.guessesFirst()
                        ? FirstDesign.of(
                                context.evaluator().sampler(),
                                context.space(),
                                start,
                                Vectors.filled(n, FIRST_STEP),
                                n + 1)
                        : FirstDesign.of(context.evaluator().sampler(), context.space(), start, radii, n + 1, true));
    }

    private static int capacity(int n) {
        return Math.min(SampleSet.fullSize(n), 3 * n + 1);
    }
}
