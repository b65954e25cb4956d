package dev.chorda.hipparchus;

import dev.chorda.SqpSolver;
import dev.chorda.spi.Nlp;
import dev.chorda.spi.NlpSolution;
import dev.chorda.spi.NlpSolver;
import org.jspecify.annotations.Nullable;

/**
 * Solves FIBO's subproblems with whichever Hipparchus is on the classpath. It is immutable.
 *
 * <p>From version 5.0 that is {@code SQPOptimizerS2}, for up to 50 variables. The SQP classes of earlier versions call
 * their QP solver with no limit and can hang. So in all other cases Chorda's SQP loop runs, and its quadratic programs
 * go to {@code ADMMQPOptimizer}, with a limit. Newton steps on Hipparchus's Cholesky decomposition finish ADMM's
 * answers, and solve the programs that are too large or too hard for it. All limits are counts, so that a run does not
 * depend on the clock.
 */
public final class HipparchusNlpSolver implements NlpSolver {
    /** The stock SQP learns all curvature anew in each subproblem, which above this size makes a run take minutes. */
    private static final int MAX_STOCK_SQP_VARIABLES = 50;

    private final @Nullable NlpSolver stockSqp = StockSqp.find();

    /** Looks for the solver on the classpath. */
    public HipparchusNlpSolver() {}

    @Override
    public NlpSolution solve(Nlp problem) {
        if (stockSqp != null && problem.start().length <= MAX_STOCK_SQP_VARIABLES) {
            NlpSolution solution = stockSqp.solve(problem);
            if (solution.status() == NlpSolution.Status.SOLVED) {
                return solution;
            }
        }
        return SqpSolver.over(new StockQp()).solve(problem);
    }

    /** Says which solver was found. */
    @Override
    public String toString() {
        return stockSqp != null ? "Hipparchus's SQPOptimizerS2" : "Hipparchus's ADMMQPOptimizer under Chorda's SQP";
    }
}
