package dev.chorda.hipparchus;

import dev.chorda.Fibo;
import dev.chorda.RunOptions;
import dev.chorda.Solver;
import java.util.Objects;

/**
 * {@link Fibo} in place of Hipparchus's SQP optimizers, for an expensive objective under constraints that are cheap to
 * call. It reads no gradient of the objective, and takes differences of constraints that have no Jacobian.
 *
 * <pre>{@code
 * LagrangeSolution best = new FiboOptimizer().optimize(
 *         new ObjectiveFunction(x -> simulate(x)),
 *         LambdaConstraint.atMost(x -> x[0] * x[1], 4),
 *         new InitialGuess(start));
 * }</pre>
 *
 * <p>It takes the same data as {@link FdSqpOptimizer}, and gives its multipliers and endings in the same way. {@code
 * MaxEval} counts only the objective.
 */
public class FiboOptimizer extends ConstrainedOptimizer {
    /** Takes the recommended defaults. */
    public FiboOptimizer() {
        this(Fibo.builder().build());
    }

    /** Runs a method with any settings. */
    public FiboOptimizer(Fibo solver) {
        super(Objects.requireNonNull(solver, "the solver is null"), false);
    }

    /** Returns the same method as a {@code MultivariateOptimizer}, which takes the same constraints among its data. */
    public static ScalarOptimizer multivariate() {
        return multivariate(Fibo.builder().build());
    }

    /** Does the same for a method with any settings. */
    public static ScalarOptimizer multivariate(Fibo solver) {
        Objects.requireNonNull(solver, "the solver is null");
        return new ScalarOptimizer(null) {
            @Override
            boolean takesConstraints() {
                return true;
            }

            @Override
            Solver solver(int dimension, RunOptions.Builder options) {
                return solver;
            }
        };
    }
}
