package dev.chorda.internal.interpolation;

import dev.chorda.Termination;
import dev.chorda.internal.run.Checks;
import dev.chorda.internal.run.Evaluator;
import dev.chorda.internal.run.Method;
import dev.chorda.internal.run.Sample;
import dev.chorda.internal.trustregion.Subproblem;

/**
 * NEWUOA (Powell, 2006) with bounds: a least-change quadratic model on a set that grows, in a metric that is learned.
 *
 * @param points the size of the first sample set, or 0 for 2n + 1
 * @param classic whether to keep Powell's fixed set, round region and plain norm
 * @param batchSize the number of points to evaluate at a time
 */
public record NewuoaMethod(int points, Radii radii, boolean classic, int batchSize) implements Method {
    @Override
    public void check(String name, Evaluator evaluator) {
        Method.super.check(name, evaluator);
        int n = evaluator.dimension();
        Checks.fitsInMemory(name, n, SampleSet.doublesNeeded(n, capacity(n)), "fd-lbfgs");
    }

    @Override
    public Termination minimize(Evaluator evaluator) {
        evaluator.findings().recordStage("newuoa", "asked for");
        Interpolation stages = stages(evaluator);
        stages.minimize(evaluator.start(), firstDesign(evaluator, evaluator.start()));
        return Termination.CONVERGED;
    }

    public Interpolation stages(Evaluator evaluator) {
        int n = evaluator.dimension();
        HessianNorm norm = classic ? HessianNorm.FROBENIUS : HessianNorm.favouringDiagonal(n);
        return new Interpolation(
                evaluator,
                new Recipe(
                        () -> new QuadraticModel(new SampleSet(n, capacity(n), norm)),
                        new Subproblem(evaluator.space()),
                        SamplingPolicy.UNCONSTRAINED,
                        classic ? firstSize(n) : 2 * n + 1,
                        !classic,
                        false,
                        1,
                        radii,
                        batchSize));
    }

    public Design firstDesign(Evaluator evaluator, Sample start) {
        return FirstDesign.of(
                evaluator.sampler(), evaluator.space(), start, radii, firstSize(evaluator.dimension()), !classic);
    }

    /** Fixed variables can make the given size too large. */
    private int firstSize(int n) {
        return points == 0 ? 2 * n + 1 : Math.min(Math.max(points, n + 1), SampleSet.fullSize(n));
    }

    private int capacity(int n) {
        return classic ? firstSize(n) : Math.max(firstSize(n), SampleSet.growingCapacity(n));
    }
}
