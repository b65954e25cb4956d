package dev.chorda;

/** Why a run ended. Later releases may add constants, so give a {@code switch} over them a default. */
public enum Termination {
    /** The method's own stopping test was met. */
    CONVERGED,
    /** A feasible point reached the target value. */
    TARGET_REACHED,
    /** The evaluation budget was spent. */
    BUDGET_SPENT,
    /** The iteration limit was reached. */
    ITERATION_LIMIT,
    /** The time limit was reached. */
    TIME_LIMIT,
    /** The caller's stopping condition was met. */
    STOPPED,
    /** The thread was interrupted. Its interrupt flag is still set. */
    INTERRUPTED,
    /** The method could make no more progress, although its stopping test was not met. */
    STALLED,
    /** The objective kept improving as a variable or the value itself ran off to infinity. */
    UNBOUNDED,
    /** The method found no point that satisfies the constraints. */
    INFEASIBLE,
    /** More evaluations in a row failed than the run allows. */
    TOO_MANY_FAILURES
}
