package dev.chorda;

import dev.chorda.internal.Checks;
import dev.chorda.internal.method.Condition;
import dev.chorda.internal.method.fdsqp.DifferenceSqp;
import dev.chorda.internal.method.lbfgs.Lbfgs;
import dev.chorda.internal.method.lbfgs.LbfgsSettings;
import dev.chorda.internal.run.Plan;
import dev.chorda.spi.NlpSolver;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Sequential quadratic programming on finite differences, for constraints that come out of the same simulation as the
 * objective. It takes cheap constraints too. It stays within the bounds, but evaluates where other constraints are
 * violated.
 *
 * <pre>{@code
 * Problem problem = Problem.builder()
 *         .simulation(x -> massAndStress(x), new double[] {0}, new double[] {250})
 *         .start(0.3, 2)
 *         .build();
 * Result result = FdSqp.builder().build().minimize(problem);
 * }</pre>
 */
public final class FdSqp extends Solver {
    private final @Nullable NlpSolver nlpSolver;
    private final double stepTolerance;

    private FdSqp(Builder builder) {
        nlpSolver = builder.nlpSolver;
        stepTolerance = builder.stepTolerance;
    }

    /** Returns a builder that holds the defaults. */
    public static Builder builder() {
        return new Builder();
    }

    @Override
    public String name() {
        return "fd-sqp";
    }

    @Override
    int revision() {
        return 2;
    }

    @Override
    Plan plan() {
        return Plan.table()
                // Without constraints, SQP is a quasi-Newton method.
                .begin(
                        (context, from) -> nlpSolver == null && !context.isConstrained(),
                        new Lbfgs(LbfgsSettings.DEFAULTS.withStepTolerance(stepTolerance / 10), false),
                        "there are no constraints")
                .begin(Condition.ALWAYS, new DifferenceSqp(nlpSolver, stepTolerance), "asked for");
    }

    /** Collects the settings of {@link FdSqp}. */
    public static final class Builder {
        private @Nullable NlpSolver nlpSolver;
        private double stepTolerance = DifferenceSqp.DEFAULT_STEP_TOLERANCE;

        private Builder() {}

        /** Hands the problem, with Chorda's differences, to another solver than Chorda's own SQP, such as KNITRO. */
        public Builder nlpSolver(NlpSolver solver) {
            this.nlpSolver = Objects.requireNonNull(solver, "the NLP solver is null");
            return this;
        }

        /**
         * Sets the step below which the method has converged; 1e-7 by default. It is relative for a variable that
         * starts smaller than 1, and otherwise absolute.
         */
        public Builder stepTolerance(double tolerance) {
            this.stepTolerance = Checks.positive("the step tolerance", tolerance);
            return this;
        }

        /** Returns the solver. */
        public FdSqp build() {
            return new FdSqp(this);
        }
    }
}
