package dev.chorda.hipparchus;

import dev.chorda.Auto;
import dev.chorda.Problem;
import dev.chorda.RunOptions;
import dev.chorda.Solver;
import java.util.List;
import java.util.Objects;
import org.hipparchus.optim.ConvergenceChecker;
import org.hipparchus.optim.OptimizationData;
import org.hipparchus.optim.PointValuePair;
import org.jspecify.annotations.Nullable;

/**
 * {@link Auto} as a {@code MultivariateOptimizer}: the class to use when there is no reason to prefer another.
 *
 * <pre>{@code
 * PointValuePair best = new AutoOptimizer()
 *         .optimize(new ObjectiveFunction(f), new InitialGuess(start), GoalType.MINIMIZE, new MaxEval(1000));
 * }</pre>
 *
 * <p>Besides bounds it takes constraints as {@link FiboOptimizer} does, calling them freely; for ones that come out of
 * the simulation, use {@link FdSqpOptimizer}. A {@link ProblemSetup} makes variables whole numbers, or takes them from
 * a list.
 */
public final class AutoOptimizer extends ScalarOptimizer {
    private final Auto solver;
    private List<OptimizationData> constraints = List.of();

    /** Uses the recommended defaults. */
    public AutoOptimizer() {
        this(Auto.builder().build());
    }

    /** Uses a solver with any settings. */
    public AutoOptimizer(Auto solver) {
        this(solver, null);
    }

    /** Uses a solver with any settings, and also stops when a checker says so after the answer has improved. */
    public AutoOptimizer(Auto solver, @Nullable ConvergenceChecker<PointValuePair> checker) {
        super(checker);
        this.solver = Objects.requireNonNull(solver, "the solver is null");
    }

    /** Returns the same method as a {@code ConstraintOptimizer}, which also gives multipliers. */
    public static ConstrainedOptimizer constrained() {
        return new ConstrainedOptimizer(Auto.builder().build(), false) {};
    }

    /** Returns the same method as a {@code LeastSquaresOptimizer}. */
    public static ResidualOptimizer leastSquares() {
        return new ResidualOptimizer(Auto.builder().build()) {};
    }

    @Override
    void parseConstraints(OptimizationData... data) {
        constraints = Constraints.among(data, constraints);
    }

    @Override
    void constrain(Problem.Builder problem) {
        Constraints.translate(constraints, getStartPoint(), true).forEach(problem::constraint);
    }

    @Override
    Solver solver(int dimension, RunOptions.Builder options) {
        return solver;
    }
}
