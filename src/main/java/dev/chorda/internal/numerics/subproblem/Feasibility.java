package dev.chorda.internal.numerics.subproblem;

import dev.chorda.internal.problem.CheapConstraints;
import dev.chorda.internal.stage.Context;

/**
 * What a method that keeps the cheap constraints whole counts as feasible. It keeps well within the caller's tolerance,
 * so that the value is accurate too.
 */
public final class Feasibility {
    private static final double FRACTION_OF_TOLERANCE = 0.01;

    public final CheapConstraints constraints;

    /** The violation that an iterate may have, unless rounding forces more. */
    public final double tolerance;

    private final double callersTolerance;

    public Feasibility(Context context, boolean strict) {
        this.constraints = context.constraints();
        this.callersTolerance = context.ranking().cheapTolerance();
        this.tolerance = FRACTION_OF_TOLERANCE * callersTolerance;
        if (strict || callersTolerance == 0) {
            constraints.makeStrict();
        }
    }

    public boolean isStrict() {
        return constraints.isStrict();
    }

    public boolean isEquality(int row) {
        return constraints.lower()[row] == constraints.upper()[row];
    }

    /** Returns whether a point with these constraint values may be an iterate. */
    public boolean admitsIterate(double[] values) {
        return constraints.violation(values) <= callersTolerance
                && (!isStrict() || constraints.satisfiesInequalities(values));
    }

    /** Returns whether such a point is so nearly feasible that its value owes nothing to its violation. */
    public boolean isTight(double[] values) {
        return constraints.violation(values) <= tolerance && admitsIterate(values);
    }
}
