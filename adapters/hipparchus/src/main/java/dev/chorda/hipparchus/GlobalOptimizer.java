package dev.chorda.hipparchus;

import dev.chorda.Global;
import dev.chorda.RunOptions;
import dev.chorda.Solver;
import java.util.Objects;

/**
 * {@link Global} as a {@code MultivariateOptimizer}, in place of Hipparchus's {@code MultiStartMultivariateOptimizer}.
 *
 * <pre>{@code
 * PointValuePair best = new GlobalOptimizer().optimize(
 *         new ObjectiveFunction(f), new InitialGuess(start), new SimpleBounds(lower, upper),
 *         GoalType.MINIMIZE, new MaxEval(5000));
 * }</pre>
 *
 * <p>It spends all of a {@code MaxEval}, and then returns its best point instead of throwing. With {@code
 * MaxEval.unlimited()} it ends when its returns have diminished. {@code getResult().minima()} lists the distinct minima. It
 * takes constraints and discrete variables as {@link AutoOptimizer} does.
 */
public class GlobalOptimizer extends ScalarOptimizer {
    private final Global solver;

    /** Uses the recommended defaults. */
    public GlobalOptimizer() {
        this(Global.builder().build());
    }

    /** Uses a solver with any settings. */
    public GlobalOptimizer(Global solver) {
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
