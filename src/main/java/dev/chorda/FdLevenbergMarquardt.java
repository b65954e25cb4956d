package dev.chorda;

import dev.chorda.internal.method.marquardt.Marquardt;
import dev.chorda.internal.problem.Checks;
import dev.chorda.internal.stage.Plan;

/**
 * Levenberg-Marquardt on finite-difference Jacobians, for a problem that gives its residuals. It takes bounds, each
 * Jacobian is one batch, and the result has the last one. A noise level that the caller gives is that of each residual.
 *
 * <pre>{@code
 * Problem problem = Problem.builder().residuals(x -> misfits(x)).start(1, 0.5).build();
 * Result result = FdLevenbergMarquardt.builder().build().minimize(problem);
 * }</pre>
 */
public final class FdLevenbergMarquardt extends Solver {
    private final double stepTolerance;

    private FdLevenbergMarquardt(double stepTolerance) {
        this.stepTolerance = stepTolerance;
    }

    /** Returns a builder that holds the defaults. */
    public static Builder builder() {
        return new Builder();
    }

    @Override
    public String name() {
        return "fd-lm";
    }

    @Override
    int revision() {
        return 1;
    }

    @Override
    Plan plan() {
        return Plan.of(new Marquardt(stepTolerance));
    }

    /** Collects the settings of {@link FdLevenbergMarquardt}. */
    public static final class Builder {
        private double stepTolerance = Marquardt.DEFAULT_STEP_TOLERANCE;

        private Builder() {}

        /**
         * Sets the step below which the method has converged; 1e-8 by default. It is relative for a variable that
         * starts smaller than 1, and otherwise absolute.
         */
        public Builder stepTolerance(double tolerance) {
            this.stepTolerance = Checks.positive("the step tolerance", tolerance);
            return this;
        }

        /** Returns the solver. */
        public FdLevenbergMarquardt build() {
            return new FdLevenbergMarquardt(stepTolerance);
        }
    }
}
