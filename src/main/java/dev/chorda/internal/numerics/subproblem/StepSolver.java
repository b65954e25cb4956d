package dev.chorda.internal.numerics.subproblem;

import org.jspecify.annotations.Nullable;

/** Minimizes a quadratic over a trust region and whatever constrains the problem. */
@FunctionalInterface
public interface StepSolver {
    /** Returns a step from an allowed centre to an allowed point, which also lies in the half-space if there is one. */
    Step solve(Quadratic quadratic, double[] centre, Metric metric, double radius, @Nullable HalfSpace wall);
}
