package dev.chorda.internal.fibo;

import dev.chorda.internal.linalg.Vectors;
import dev.chorda.internal.run.CheapConstraints;
import dev.chorda.internal.run.Evaluator;

/** What FIBO counts as feasible. It keeps well within the caller's tolerance, so that the value is accurate too. */
final class Limits {
    private static final double FRACTION_OF_TOLERANCE = 0.01;

    final CheapConstraints constraints;

    /** The violation that an iterate may have, unless rounding forces more. */
    final double tolerance;

    private final double callersTolerance;

    /** Whether the objective must not be called outside the inequalities, not even by a rounding. */
    private boolean strict;

    Limits(Evaluator evaluator, boolean strict) {
        this.constraints = evaluator.constraints();
        this.callersTolerance = evaluator.settings().feasibilityTolerance();
        this.tolerance = FRACTION_OF_TOLERANCE * callersTolerance;
        this.strict = strict || callersTolerance == 0;
    }

    boolean isStrict() {
        return strict;
    }

    /** Notes that the objective failed at a point. If that is outside the inequalities, later points stay inside. */
    boolean becomesStrictAfterFailureAt(double[] point) {
        boolean changes = !strict && !satisfiesInequalities(constraints.values(point));
        strict |= changes;
        return changes;
    }

    boolean isEquality(int row) {
        return constraints.lower()[row] == constraints.upper()[row];
    }

    boolean satisfiesInequalities(double[] values) {
        for (int row = 0; row < values.length; row++) {
            if (!isEquality(row) && violation(values, row) > 0) {
                return false;
            }
        }
        return true;
    }

    /** Returns whether a point with these constraint values may be an iterate. */
    boolean admitsIterate(double[] values) {
        return constraints.violation(values) <= callersTolerance && (!strict || satisfiesInequalities(values));
    }

    /** Returns whether such a point is so nearly feasible that its value owes nothing to its violation. */
    boolean isTight(double[] values) {
        return constraints.violation(values) <= tolerance && admitsIterate(values);
    }

    private double violation(double[] values, int row) {
        return CheapConstraints.violation(
                values[row], constraints.lower()[row], constraints.upper()[row]);
    }

    /** Returns about how much of a constraint's value is rounding. */
    static double rounding(double value, double[] gradient, double[] point) {
        double size = Math.abs(value);
        for (int i = 0; i < point.length; i++) {
            size += Math.abs(gradient[i] * point[i]);
        }
        return 4 * Vectors.EPSILON * size + Double.MIN_NORMAL;
    }
}
