package dev.chorda.hipparchus;

import dev.chorda.FdSqp;
import java.util.Objects;

/**
 * SQP on finite differences, in place of Hipparchus's SQP optimizers, when the constraints are black boxes like the
 * objective. It reads no gradient and no Jacobian, other than a linear constraint's matrix.
 *
 * <pre>{@code
 * LagrangeSolution best = new FdSqpOptimizer().optimize(
 *         new ObjectiveFunction(x -> mass(x)),
 *         LambdaConstraint.atMost(x -> stress(x), 250),
 *         new InitialGuess(start));
 * }</pre>
 *
 * <p>One evaluation calls the objective and then each nonlinear constraint once, at the same point and on the same
 * thread, so the objective can run a simulation and leave its outputs for the constraints.
 *
 * <p>It takes any number of Hipparchus's constraints and of {@link LambdaConstraint}s. {@code SimpleBounds}, {@code
 * MaxEval}, {@code MaxIter} and {@code GoalType} are optional. The multipliers have ∇f = Σ λ∇c, and list equalities,
 * then one-sided and then two-sided inequalities. If it finds no feasible point it throws {@code
 * MathIllegalStateException}, and {@link #getResult()} has the least infeasible one.
 */
public class FdSqpOptimizer extends ConstrainedOptimizer {
    /** Takes the recommended defaults. */
    public FdSqpOptimizer() {
        this(FdSqp.builder().build());
    }

    /** Runs a method with any settings. */
    public FdSqpOptimizer(FdSqp solver) {
        super(Objects.requireNonNull(solver, "the solver is null"), true);
    }
}
