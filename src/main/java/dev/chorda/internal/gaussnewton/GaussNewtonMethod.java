package dev.chorda.internal.gaussnewton;

import dev.chorda.Termination;
import dev.chorda.internal.interpolation.FirstDesign;
import dev.chorda.internal.interpolation.HessianNorm;
import dev.chorda.internal.interpolation.Interpolation;
import dev.chorda.internal.interpolation.Radii;
import dev.chorda.internal.interpolation.Recipe;
import dev.chorda.internal.interpolation.SampleSet;
import dev.chorda.internal.interpolation.SamplingPolicy;
import dev.chorda.internal.run.Checks;
import dev.chorda.internal.run.Evaluator;
import dev.chorda.internal.run.Method;
import dev.chorda.internal.run.Sample;
import dev.chorda.internal.trustregion.Subproblem;

/**
 * Gauss-Newton on interpolated residuals, in the manner of DFO-LS (Cartis, Fiala, Marteau and Roberts, 2019).
 *
 * @param batchSize the number of points to evaluate at a time
 */
public record GaussNewtonMethod(Radii radii, int batchSize) implements Method {
    @Override
    public void check(String name, Evaluator evaluator) {
        Checks.require(
                evaluator.outputs().residuals(),
                "%s needs the residuals, not only their sum of squares; give the problem residuals, or use newuoa",
                name);
        Method.super.check(name, evaluator);
        int n = evaluator.dimension();
        Checks.fitsInMemory(name, n, SampleSet.doublesNeeded(n, capacity(n)), "fd-lbfgs");
    }

    @Override
    public Termination minimize(Evaluator evaluator) {
        evaluator.findings().recordStage("gauss-newton", "asked for");
        int n = evaluator.dimension();
        Interpolation stages = new Interpolation(
                evaluator,
                new Recipe(
                        () -> new ResidualModel(new SampleSet(n, capacity(n), HessianNorm.favouringDiagonal(n))),
                        Subproblem.exact(evaluator.space()),
                        SamplingPolicy.UNCONSTRAINED,
                        n + 1,
                        false, // JᵀJ is small just where the residuals' own curvature takes over, so it is no guide to
                        // a shape.
                        true,
                        1,
                        radii,
                        batchSize));
        Sample start = evaluator.start();
        stages.minimize(start, FirstDesign.of(evaluator.sampler(), evaluator.space(), start, radii, n + 1, true));
        return Termination.CONVERGED;
    }

    private static int capacity(int n) {
        return Math.min(SampleSet.fullSize(n), 3 * n + 1);
    }
}
