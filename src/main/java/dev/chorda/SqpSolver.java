package dev.chorda;

import dev.chorda.internal.numerics.subproblem.Sqp;
import dev.chorda.spi.Nlp;
import dev.chorda.spi.NlpSolution;
import dev.chorda.spi.NlpSolver;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Chorda's own solver of smooth constrained problems, which FIBO and FD-SQP use by default: trust-region SQP with a
 * dense active-set QP solver and an elastic mode. It is immutable.
 */
public final class SqpSolver implements NlpSolver {
    private final @Nullable NlpSolver quadraticSolver;

    private SqpSolver(@Nullable NlpSolver quadraticSolver) {
        this.quadraticSolver = quadraticSolver;
    }

    /** Returns the solver. */
    public static SqpSolver create() {
        return new SqpSolver(null);
    }

    /**
     * Returns the same SQP loop over another QP solver. That one is given only strictly convex quadratic objectives,
     * with their Hessians, under linear constraints and finite bounds. If it misses a solution, the whole solve fails.
     */
    public static SqpSolver over(NlpSolver quadraticSolver) {
        return new SqpSolver(Objects.requireNonNull(quadraticSolver, "the QP solver is null"));
    }

    @Override
    public NlpSolution solve(Nlp problem) {
        return Sqp.solve(problem, quadraticSolver);
    }
}
