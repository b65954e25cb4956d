package dev.chorda;

/** A run so far, as observers and stopping conditions see it. It is immutable. */
public final class Progress {
    private final long iterations;
    private final long evaluations;
    private final long failures;
    private final Evaluation best;

    Progress(long iterations, long evaluations, long failures, Evaluation best) {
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
}
