package dev.chorda.internal.method.fdsqp;

import dev.chorda.internal.Checks;
import dev.chorda.internal.method.Handover;
import dev.chorda.internal.method.Outcome;
import dev.chorda.internal.method.Stage;
import dev.chorda.internal.numerics.linalg.Vectors;
import dev.chorda.internal.numerics.subproblem.Sqp;
import dev.chorda.internal.problem.Space;
import dev.chorda.internal.stage.Context;
import dev.chorda.spi.NlpSolver;
import org.jspecify.annotations.Nullable;

/**
 * FD-SQP: Xuan (2023), section 2.4. It hands the whole problem to an NLP solver, with derivatives from forward
 * differences. When that ends, it measures the noise, and has the solver go on with central differences fitted to it.
 *
 * @param outsideSolver null for Chorda's own SQP
 */
public record DifferenceSqp(@Nullable NlpSolver outsideSolver, double stepTolerance) implements Stage<Context> {
    public static final double DEFAULT_STEP_TOLERANCE = 1e-7;

    public static final DifferenceSqp DEFAULT = new DifferenceSqp(null, DEFAULT_STEP_TOLERANCE);

    @Override
    public boolean needsScales() {
        return true;
    }

    @Override
    public String name() {
        return "fd-sqp";
    }

    @Override
    public void check(String name, Context context) {
        Stage.requireOneObjective(name, context);
        Stage.requireContinuous(name, context);
        int n = context.dimension();
        Checks.fitsInMemory(
                name,
                n,
                Sqp.doublesNeeded(n, 1.0 + context.ranking().count()),
                "fd-lbfgs, with penalties for the constraints");
    }

    @Override
    public Outcome run(Context context, Handover from) {
        Space space = context.space();
        double[] resolution = Vectors.of(space.dimension(), i -> stepTolerance * space.accuracyUnit(i));
        Handover at = from.at(from.start(context));
        return new Solves(context, this, stepTolerance > DEFAULT_STEP_TOLERANCE ? at.resolving(resolution) : at).run();
    }
}
