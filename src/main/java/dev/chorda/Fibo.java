package dev.chorda;

import dev.chorda.internal.Checks;
import dev.chorda.internal.method.Condition;
import dev.chorda.internal.method.Outcome;
import dev.chorda.internal.method.fibo.FiboMethod;
import dev.chorda.internal.method.newuoa.NewuoaMethod;
import dev.chorda.internal.method.regression.Regression;
import dev.chorda.internal.run.Plan;
import dev.chorda.internal.stage.Ending;
import dev.chorda.internal.surrogate.interpolation.Form;
import dev.chorda.internal.surrogate.interpolation.Radii;
import dev.chorda.spi.NlpSolver;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Feasible interpolation-based optimization, for an expensive objective under cheap {@link Constraint}s. It models only
 * the objective, and keeps the constraints whole in each trust-region subproblem, so every iterate is feasible. From
 * an infeasible start it first finds a feasible point, without calling the objective.
 *
 * <pre>{@code
 * Problem problem = Problem.builder()
 *         .objective(this::simulate)
 *         .constraint(Constraint.atMost(x -> x[0] * x[1], 4))
 *         .start(1, 1)
 *         .build();
 * Result result = Fibo.builder().build().minimize(problem);
 * }</pre>
 */
public final class Fibo extends Solver {
    private final FiboMethod method;

    private Fibo(FiboMethod method) {
        this.method = method;
    }

    /** Returns a builder that holds the recommended defaults. */
    public static Builder builder() {
        return new Builder();
    }

    @Override
    public String name() {
        return "fibo";
    }

    @Override
    int revision() {
        return 2;
    }

    @Override
    Plan plan() {
        Plan descent = Plan.table()
                .begin((context, from) -> context.isConstrained(), method, "asked for")
                // Then the subproblem is NEWUOA's, which has a faster solver.
                .begin(
                        Condition.ALWAYS,
                        new NewuoaMethod(0, method.radii(), method.form(), method.batchSize()),
                        "there are no constraints");
        return method.form().isPublished()
                ? descent.withoutSecondLook()
                : descent.after(
                        Ending.NOISE_FLOOR,
                        Regression.APPLIES,
                        new Regression(method::steps, false),
                        Outcome.NOISE_FLOOR);
    }

    /** Collects the settings of a {@link Fibo}. */
    public static final class Builder {
        private double initialRadius = Double.NaN;
        private double finalRadius = Double.NaN;
        private Form form = Form.IMPROVED;
        private boolean feasibleOnly;
        private @Nullable NlpSolver subproblemSolver;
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

        /**
         * Never calls the objective outside the inequalities. Samples may still lie off the equalities, since a model
         * needs them to. The inequalities must leave a region with an interior.
         */
        public Builder feasibleOnly() {
            this.feasibleOnly = true;
            return this;
        }

        /** Gives the subproblems to another solver. An answer that fails FIBO's checks is solved again by its own. */
        public Builder subproblemSolver(NlpSolver solver) {
            this.subproblemSolver = Objects.requireNonNull(solver, "the subproblem solver is null");
            return this;
        }

        /**
         * Runs the form of Xuan (2023): a round trust region and the plain Frobenius norm, with radii of 1 and 1e-8
         * unless others are given. It has no watch for noise, and nothing checks its claim of a minimum.
         */
        public Builder published() {
            form = Form.PUBLISHED;
            return this;
        }

        /** Evaluates up to this many points at a time, as {@link Newuoa.Builder#batchSize} does. */
        public Builder batchSize(int size) {
            Checks.atLeastOne("the batch size", size);
            this.batchSize = size;
            return this;
        }

        /** Returns the solver. */
        public Fibo build() {
            Radii radii = new Radii(initialRadius, finalRadius);
            return new Fibo(new FiboMethod(
                    form.isPublished() ? radii.orPublished() : radii, form, feasibleOnly, subproblemSolver, batchSize));
        }
    }
}
