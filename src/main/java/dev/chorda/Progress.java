package dev.chorda;

/** A run so far, as observers and stopping conditions see it. It is immutable. */
public final class Progress {
    private final long iterations;
    private final long evaluations;
    private final long failures;
    private final Evaluation best;
    private final boolean feasible;
    private final String stage;

    Progress(long iterations, long evaluations, long failures, Evaluation best, boolean feasible, String stage) {
        this.feasible = feasible;
        this.stage = stage;
        this.iterations = iterations;
        this.evaluations = evaluations;
        this.failures = failures;
        this.best = best;
    }

    /** Returns the number of finished iterations. */
    public long iterations() {
        return iterations;
    }

    /** Returns the number of evaluations, failed ones included. */
    public long evaluations() {
        return evaluations;
    }

    /** Returns the number of failed evaluations. */
    public long failures() {
        return failures;
    }

    /** Returns the answer that the run would give if it ended now. */
    public Evaluation best() {
        return best;
    }

    /** Returns whether that answer is feasible, as {@link Result#isFeasible()} would say. */
    public boolean isFeasible() {
        return feasible;
    }

    /** Returns the name of the stage that is running, such as {@code model-sqp}. */
    public String stage() {
        return stage;
    }
}
