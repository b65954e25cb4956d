package dev.chorda;

import dev.chorda.internal.Checks;
import dev.chorda.internal.method.Outcome;
import dev.chorda.internal.method.gaussnewton.GaussNewtonMethod;
import dev.chorda.internal.method.regression.Regression;
import dev.chorda.internal.numerics.subproblem.Subproblem;
import dev.chorda.internal.run.Plan;
import dev.chorda.internal.stage.Ending;
import dev.chorda.internal.surrogate.interpolation.Radii;

/**
 * Least squares with no Jacobian. It interpolates each residual, so that after n + 1 evaluations every further one is a
 * Gauss-Newton step. It takes bounds, and under noise goes on by regression. The problem must have residuals.
 *
 * <pre>{@code
 * Problem fit = Problem.builder().residuals(this::misfits).start(1, 0.5).build();
 * Result result = GaussNewton.builder().build().minimize(fit);
 * }</pre>
 */
public final class GaussNewton extends Solver {
    private final GaussNewtonMethod method;

    private GaussNewton(GaussNewtonMethod method) {
        this.method = method;
    }

    /** Returns a builder that holds the recommended defaults. */
    public static Builder builder() {
        return new Builder();
    }

    @Override
    public String name() {
        return "gauss-newton";
    }

    @Override
    int revision() {
        return 2;
    }

    @Override
    Plan plan() {
        return Plan.of(method)
                .after(
                        Ending.NOISE_FLOOR,
                        Regression.APPLIES,
                        new Regression(context -> Subproblem.exact(context.space()), false),
                        Outcome.NOISE_FLOOR);
    }

    /** Collects the settings of a {@link GaussNewton}. */
    public static final class Builder {
        private double initialRadius = Double.NaN;
        private double finalRadius = Double.NaN;
        private int batchSize = 1;

        private Builder() {}

        /** Sets the length of the first steps, as {@link Newuoa.Builder#initialRadius} does. */
        public Builder initialRadius(double radius) {
            this.initialRadius = Checks.positive("the initial radius", radius);
            return this;
        }

        /** Sets the size of the last trust region, as {@link Newuoa.Builder#finalRadius} does. */
        public Builder finalRadius(double radius) {
            this.finalRadius = Checks.notNegative("the final radius", radius);
            return this;
        }

        /** Evaluates up to this many points at a time, as {@link Newuoa.Builder#batchSize} does. */
        public Builder batchSize(int size) {
            Checks.atLeastOne("the batch size", size);
            this.batchSize = size;
            return this;
        }

        /** Returns the solver. */
        public GaussNewton build() {
            Radii radii = new Radii(initialRadius, finalRadius);
            return new GaussNewton(new GaussNewtonMethod(radii, batchSize));
        }
    }
}
