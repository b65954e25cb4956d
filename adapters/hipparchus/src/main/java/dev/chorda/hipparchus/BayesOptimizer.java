package dev.chorda.hipparchus;

import dev.chorda.Bayes;
import dev.chorda.RunOptions;
import dev.chorda.Solver;
import java.util.Objects;

/**
 * {@link Bayes} as a {@code MultivariateOptimizer}, for a function that is so costly that 10 to 25 evaluations a variable
 * must do. It needs {@code SimpleBounds}.
 *
 * <pre>{@code
 * PointValuePair best = new BayesOptimizer().optimize(
 *         new ObjectiveFunction(f), new InitialGuess(start), new SimpleBounds(lower, upper),
 *         GoalType.MINIMIZE, new MaxEval(60));
 * }</pre>
 *
 * <p>When its {@code MaxEval} is spent it returns its best point instead of throwing. It takes constraints and discrete
 * variables as {@link AutoOptimizer} does.
 */
public class BayesOptimizer extends ScalarOptimizer {
    private final Bayes solver;

    /** Uses the recommended defaults. */
    public BayesOptimizer() {
        this(Bayes.builder().build());
    }

    /** Uses a solver with any settings. */
    public BayesOptimizer(Bayes solver) {
        super(null);
        this.solver = Objects.requireNonNull(solver, "the solver is null");
    }

    @Override
    boolean takesConstraints() {
        return true;
    }

    @Override
    boolean returnsBestOnBudget() {
        return true;
    }

    @Override
    Solver solver(int dimension, RunOptions.Builder options) {
        return solver;
    }
}
