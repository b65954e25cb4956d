package dev.chorda.spi;

/** Where an {@link NlpSolver} ended. It is immutable. */
public final class NlpSolution {
    /** Why it ended there. Later releases may add constants. */
    public enum Status {
        /** The point is feasible and meets the optimality conditions, to the tolerances. */
        SOLVED,
        /** The solver stalled, or met a limit, before it could show that. */
        UNFINISHED,
        /** The violation has a local minimum above zero here. */
        INFEASIBLE,
        /** The solver broke down, and the point means nothing. */
        FAILED
    }

    private final Status status;
    private final double[] point;
    private final double[] multipliers;

    private NlpSolution(Status status, double[] point, double[] multipliers) {
        this.status = status;
        this.point = point.clone();
        this.multipliers = multipliers.clone();
    }

    /** Returns a solution with copies of these arrays. */
    public static NlpSolution of(Status status, double[] point, double[] multipliers) {
        return new NlpSolution(status, point, multipliers);
    }

    /** Returns why the solver ended. */
    public Status status() {
        return status;
    }

    /** Returns the point. */
    public double[] point() {
        return point.clone();
    }

    /** Returns λ with ∇f = Σ λᵢ∇cᵢ, bounds apart: at least 0 at a lower limit, and at most 0 at an upper one. */
    public double[] multipliers() {
        return multipliers.clone();
    }
}
