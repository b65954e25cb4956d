package dev.chorda.commonsmath;

import dev.chorda.FdLbfgs;
import org.apache.commons.math3.optim.ConvergenceChecker;
import org.apache.commons.math3.optim.PointValuePair;
import org.jspecify.annotations.Nullable;

/** {@link dev.chorda.hipparchus.FdLbfgsOptimizer}, in place of Commons Math's {@code PowellOptimizer}. */
public final class FdLbfgsOptimizer extends ScalarOptimizer {
    /** Takes the recommended defaults. */
    public FdLbfgsOptimizer() {
        super(null, () -> new dev.chorda.hipparchus.FdLbfgsOptimizer());
    }

    /** Runs a method with any settings, and stops early if there is a checker and it says so. */
    public FdLbfgsOptimizer(FdLbfgs solver, @Nullable ConvergenceChecker<PointValuePair> checker) {
        super(checker, () -> new dev.chorda.hipparchus.FdLbfgsOptimizer(solver, translate(checker)));
    }

    /** Takes the stock class's tolerances on the value. */
    public FdLbfgsOptimizer(double relative, double absolute) {
        super(null, () -> new dev.chorda.hipparchus.FdLbfgsOptimizer(relative, absolute));
    }

    /** Does the same, and stops early if the checker says so. */
    public FdLbfgsOptimizer(double relative, double absolute, @Nullable ConvergenceChecker<PointValuePair> checker) {
        super(checker, () -> new dev.chorda.hipparchus.FdLbfgsOptimizer(relative, absolute, translate(checker)));
    }

    /** Does the same. The line search's tolerances are only checked. */
    public FdLbfgsOptimizer(double relative, double absolute, double lineRelative, double lineAbsolute) {
        super(null, () -> new dev.chorda.hipparchus.FdLbfgsOptimizer(relative, absolute, lineRelative, lineAbsolute));
    }

    /** Does the same, and stops early if the checker says so. */
    public FdLbfgsOptimizer(
            double relative,
            double absolute,
            double lineRelative,
            double lineAbsolute,
            @Nullable ConvergenceChecker<PointValuePair> checker) {
        super(
                checker,
                () -> new dev.chorda.hipparchus.FdLbfgsOptimizer(
                        relative, absolute, lineRelative, lineAbsolute, translate(checker)));
    }
}
