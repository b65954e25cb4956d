package dev.chorda.internal.method.regression;

import dev.chorda.internal.method.Condition;
import dev.chorda.internal.method.Handover;
import dev.chorda.internal.method.Outcome;
import dev.chorda.internal.method.Stage;
import dev.chorda.internal.numerics.subproblem.Metric;
import dev.chorda.internal.numerics.subproblem.StepSolver;
import dev.chorda.internal.numerics.subproblem.Subproblem;
import dev.chorda.internal.stage.Context;
import dev.chorda.internal.stage.Ending;
import java.util.Optional;
import java.util.function.Function;

/**
 * The stage that goes below the noise, from the ellipsoid that an interpolation method left.
 *
 * @param steps makes the solver of its steps, which keeps to whatever constrains the problem
 * @param yields whether to give up on a function that no polynomial fits
 */
public record Regression(Function<Context, StepSolver> steps, boolean yields) implements Stage<Context> {
    /** Its lines need a shape, and cross the constraints. */
    public static final Condition APPLIES = Condition.REFINING.and((context, from) -> from.axes() != null
            && from.noise().level() > 0
            && !context.constraints().isStrict());

    public static Regression withinBounds(boolean yields) {
        return new Regression(context -> new Subproblem(context.space()), yields);
    }

    @Override
    public String name() {
        return "regression";
    }

    @Override
    public Outcome run(Context context, Handover from) {
        return Optional.ofNullable(from.axes())
                .flatMap(Metric::of)
                .map(metric -> new Refinement(context, steps.apply(context), from, metric).refine(yields))
                .orElse(from.ending(Ending.REFINED, Outcome.NOISE_FLOOR));
    }
}
