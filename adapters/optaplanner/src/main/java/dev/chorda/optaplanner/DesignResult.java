package dev.chorda.optaplanner;

import dev.chorda.optaplanner.Candidates.Solved;

/** The end of a {@link NestedSearch}. It is immutable. */
public final class DesignResult {
    private final Solved best;
    private final long evaluations;
    private final long evaluationsToBest;
    private final int candidates;

    DesignResult(Solved best, long evaluations, long evaluationsToBest, int candidates) {
        this.best = best;
        this.evaluations = evaluations;
        this.evaluationsToBest = evaluationsToBest;
        this.candidates = candidates;
    }

    /** Returns the best feasible design, or if there was none the least infeasible. */
    public Design design() {
        return best.design();
    }

    /** Returns the objective at the design, or NaN if it has none there. */
    public double value() {
        return best.value();
    }

    /** Returns whether the design has a value and meets every constraint, to 1e-9. */
    public boolean isFeasible() {
        return best.violation() == 0;
    }

    /** Returns the number of calls to the objective. */
    public long evaluations() {
        return evaluations;
    }

    /** Returns how many of those had been made when the design was found. */
    public long evaluationsToBest() {
        return evaluationsToBest;
    }

    /** Returns the number of combinations of choices that were solved. */
    public int candidates() {
        return candidates;
    }

    @Override
    public String toString() {
        return (isFeasible() ? value() + " at " : "no feasible design; the nearest is ") + design() + ", after "
                + evaluations + " evaluations of " + candidates + " combinations";
    }
}
