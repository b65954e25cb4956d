package dev.chorda.internal.method.newuoa;

import dev.chorda.internal.Checks;
import dev.chorda.internal.method.Handover;
import dev.chorda.internal.method.Outcome;
import dev.chorda.internal.method.Stage;
import dev.chorda.internal.numerics.subproblem.Subproblem;
import dev.chorda.internal.problem.Sample;
import dev.chorda.internal.stage.Context;
import dev.chorda.internal.surrogate.interpolation.FirstDesign;
import dev.chorda.internal.surrogate.interpolation.Form;
import dev.chorda.internal.surrogate.interpolation.HessianNorm;
import dev.chorda.internal.surrogate.interpolation.Interpolation;
import dev.chorda.internal.surrogate.interpolation.QuadraticModel;
import dev.chorda.internal.surrogate.interpolation.Radii;
import dev.chorda.internal.surrogate.interpolation.Recipe;
import dev.chorda.internal.surrogate.interpolation.SampleSet;
import dev.chorda.internal.surrogate.interpolation.SamplingPolicy;

/**
 * NEWUOA (Powell, 2006) with bounds: a least-change quadratic model on a set that grows, in a metric that is learned.
 *
 * @param points the size of the first sample set, or 0 for 2n + 1
 * @param batchSize the number of points to evaluate at a time
 */
public record NewuoaMethod(int points, Radii radii, Form form, int batchSize) implements Stage<Context> {
    @Override
    public void check(String name, Context context) {
        Stage.super.check(name, context);
        int n = context.dimension();
        Checks.fitsInMemory(name, n, SampleSet.doublesNeeded(n, capacity(n)), "fd-lbfgs");
    }

    @Override
    public String name() {
        return "newuoa";
    }

    @Override
    public Outcome run(Context context, Handover from) {
        Sample start = from.start(context);
        int n = context.dimension();
        HessianNorm norm = isClassic() ? HessianNorm.FROBENIUS : HessianNorm.favouringDiagonal(n);
        return Interpolation.run(
                context,
                new Recipe(
                        () -> new QuadraticModel(new SampleSet(n, capacity(n), norm)),
                        new Subproblem(context.space()),
                        SamplingPolicy.UNCONSTRAINED,
                        isClassic() ? firstSize(n) : 2 * n + 1,
                        !isClassic(),
                        false,
                        1,
                        radii,
                        form,
                        batchSize),
                from.at(start).shaped(from.axes()),
                () -> FirstDesign.of(
                        context.evaluator().sampler(), context.space(), start, radii, firstSize(n), !isClassic()));
    }

    /** Returns whether it keeps Powell's fixed set, round region and plain norm. */
    private boolean isClassic() {
        return form != Form.IMPROVED;
    }

    /** Fixed variables can make the given size too large. */
    private int firstSize(int n) {
        return points == 0 ? 2 * n + 1 : Math.min(Math.max(points, n + 1), SampleSet.fullSize(n));
    }

    private int capacity(int n) {
        return isClassic() ? firstSize(n) : Math.max(firstSize(n), SampleSet.growingCapacity(n));
    }
}
