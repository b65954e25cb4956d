package dev.chorda.spi;

/**
 * A local solver of smooth constrained problems. FIBO gives it its trust-region subproblems, and FD-SQP the whole
 * problem with derivatives from differences. Both check its answers themselves.
 *
 * <p>One instance may serve many runs, so it keeps nothing from one solve to the next that changes an answer.
 */
@FunctionalInterface
public interface NlpSolver {
    /**
     * Solves a problem, within a bounded amount of work. Not finding a solution is a status, and no exception.
     *
     * @throws IllegalStateException if the solver cannot run at all, as when it has no licence
     */
    NlpSolution solve(Nlp problem);
}
