package dev.chorda.hipparchus;

import dev.chorda.SqpSolver;
import dev.chorda.spi.Nlp;
import dev.chorda.spi.NlpSolution;
import dev.chorda.spi.NlpSolver;

/**
 * Solves FIBO's subproblems with whichever Hipparchus is on the classpath. It is immutable.
 *
 * <p>From version 5.0 that is {@code SQPOptimizerS2}. The SQP classes of earlier versions call their QP solver with no
 * limit and can hang, so there it is that QP solver, {@code ADMMQPOptimizer}, with a limit, under Chorda's SQP loop.
 * All limits are counts, so that a run does not depend on the clock.
 */
public final class HipparchusNlpSolver implements NlpSolver {
    private final NlpSolver solver;
    private final String name;

    /** Looks for the solver on the classpath. */
    public HipparchusNlpSolver() {
        NlpSolver sqp = StockSqp.find();
        solver = sqp != null ? sqp : SqpSolver.over(StockQp::solve);
        name = sqp != null ? "Hipparchus's SQPOptimizerS2" : "Hipparchus's ADMMQPOptimizer under Chorda's SQP";
    }

    @Override
    public NlpSolution solve(Nlp problem) {
        return solver.solve(problem);
    }

    /** Says which solver was found. */
    @Override
    public String toString() {
        return name;
    }
}
