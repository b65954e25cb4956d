package dev.chorda;

import dev.chorda.internal.Checks;
import dev.chorda.internal.method.Condition;
import dev.chorda.internal.method.marquardt.JacobianFit;
import dev.chorda.internal.method.marquardt.Marquardt;
import dev.chorda.internal.run.Plan;
import dev.chorda.internal.strategy.Fallback;
import java.util.Objects;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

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
    private final @Nullable Function<double[], double @Nullable [][]> jacobian;
    private final double firstStep;
    private final @Nullable Solver otherwise;

    private FdLevenbergMarquardt(Builder builder) {
        stepTolerance = builder.stepTolerance;
        jacobian = builder.jacobian;
        firstStep = builder.firstStep;
        otherwise = builder.otherwise;
    }

    /** Returns a builder that holds the defaults. */
    public static Builder builder() {
        return new Builder();
    }

    /** Returns a builder that holds this solver's settings. */
    public Builder toBuilder() {
        Builder builder = builder().stepTolerance(stepTolerance);
        builder.jacobian = jacobian;
        builder.firstStep = firstStep;
        builder.otherwise = otherwise;
        return builder;
    }

    /** Returns whether it was given a {@link Builder#jacobian}. */
    public boolean hasJacobian() {
        return jacobian != null;
    }

    @Override
    public String name() {
        return otherwise == null ? "fd-lm" : otherwise.name();
    }

    @Override
    int revision() {
        return otherwise == null ? 2 : otherwise.revision();
    }

    @Override
    Plan plan() {
        Plan free = otherwise == null ? Plan.of(new Marquardt(stepTolerance)) : otherwise.plan();
        return jacobian == null
                ? free
                : Plan.table()
                        .begin(
                                Condition.ALWAYS,
                                new Fallback(new JacobianFit(jacobian, firstStep, stepTolerance), free),
                                "a given Jacobian is tried first")
                        .withoutSecondLook();
    }

    /** Collects the settings of {@link FdLevenbergMarquardt}. */
    public static final class Builder {
        private double stepTolerance = Marquardt.DEFAULT_STEP_TOLERANCE;
        private @Nullable Function<double[], double @Nullable [][]> jacobian;
        private double firstStep = 100;
        private @Nullable Solver otherwise;

        private Builder() {}

        /**
         * Sets the step below which the method has converged; 1e-8 by default. It is relative for a variable that
         * starts smaller than 1, and otherwise absolute.
         */
        public Builder stepTolerance(double tolerance) {
            this.stepTolerance = Checks.positive("the step tolerance", tolerance);
            return this;
        }

        /**
         * Gives the residuals' derivatives, a row for each residual, to use in place of differences. The steps check
         * them, or else one more evaluation does. Differences take over if they fail that check, if the function
         * returns null, or if the steps stall.
         */
        public Builder jacobian(Function<double[], double @Nullable [][]> rowsAtPoint) {
            jacobian = Objects.requireNonNull(rowsAtPoint, "the Jacobian is null");
            return this;
        }

        /**
         * Bounds the first step on a given {@link #jacobian}, as a multiple of the start, with each variable weighed by
         * its effect; 100 by default. From a start of 0 it bounds that effect itself. It may be infinite.
         */
        public Builder firstStep(double multiple) {
            Checks.require(multiple > 0, "the bound on the first step is %s; it must be positive", multiple);
            firstStep = multiple;
            return this;
        }

        /** Sets the method that takes over from a given {@link #jacobian}, in place of differences. */
        public Builder otherwise(Solver solver) {
            otherwise = Objects.requireNonNull(solver, "the solver is null");
            return this;
        }

        /** Returns the solver. */
        public FdLevenbergMarquardt build() {
            return new FdLevenbergMarquardt(this);
        }
    }
}
