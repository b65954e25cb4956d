package dev.chorda.internal.method.fibo;

import dev.chorda.internal.evaluation.Evaluator;
import dev.chorda.internal.problem.CheapConstraints;

/** What FIBO counts as feasible. It keeps well within the caller's tolerance, so that the value is accurate too. */
final class Feasibility {
    private static final double FRACTION_OF_TOLERANCE = 0.01;

    final CheapConstraints constraints;

    /** The violation that an iterate may have, unless rounding forces more. */
    final double tolerance;

    private final double callersTolerance;

    Feasibility(Evaluator evaluator, boolean strict) {
        this.constraints = evaluator.constraints();
        this.callersTolerance = evaluator.settings().feasibilityTolerance();
        this.tolerance = FRACTION_OF_TOLERANCE * callersTolerance;
        if (strict || callersTolerance == 0) {
            constraints.makeStrict();
        }
    }

    boolean isStrict() {
        return constraints.isStrict();
    }

    /** Notes that the objective failed at a point. If that is outside the inequalities, later points stay inside. */
    boolean becomesStrictAfterFailureAt(double[] point) {
        boolean changes = !isStrict() && !constraints.satisfiesInequalities(constraints.values(point));
        if (changes) {
            constraints.makeStrict();
        }
        return changes;
    }

    boolean isEquality(int row) {
        return constraints.lower()[row] == constraints.upper()[row];
    }

    /** Returns whether a point with these constraint values may be an iterate. */
    boolean admitsIterate(double[] values) {
        return constraints.violation(values) <= callersTolerance
                && (!isStrict() || constraints.satisfiesInequalities(values));
    }

    /** Returns whether such a point is so nearly feasible that its value owes nothing to its violation. */
    boolean isTight(double[] values) {
        return constraints.violation(values) <= tolerance && admitsIterate(values);
    }
}
