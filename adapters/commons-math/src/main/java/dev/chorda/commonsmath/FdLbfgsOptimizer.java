package dev.chorda.commonsmath;

import dev.chorda.FdLbfgs;
import java.util.Objects;
import org.apache.commons.math3.optim.ConvergenceChecker;
import org.apache.commons.math3.optim.PointValuePair;
import org.apache.commons.math3.optim.nonlinear.scalar.gradient.NonLinearConjugateGradientOptimizer.Formula;
import org.apache.commons.math3.optim.nonlinear.scalar.gradient.Preconditioner;
import org.jspecify.annotations.Nullable;

/** {@link dev.chorda.hipparchus.FdLbfgsOptimizer}, in place of Commons Math's {@code PowellOptimizer} and {@code NonLinearConjugateGradientOptimizer}. */
public class FdLbfgsOptimizer extends ScalarOptimizer {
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

    /** Takes the arguments of {@code NonLinearConjugateGradientOptimizer}, of which it needs only the checker. */
    public FdLbfgsOptimizer(Formula formula, ConvergenceChecker<PointValuePair> checker) {
        super(
                checker,
                () -> new dev.chorda.hipparchus.FdLbfgsOptimizer(
                        org.hipparchus.optim.nonlinear.scalar.gradient.NonLinearConjugateGradientOptimizer.Formula
                                .valueOf(formula.name()),
                        Objects.requireNonNull(translate(checker), "the checker is null")));
    }

    /** Does the same. The line search needs neither tolerances nor a first bracket. */
    public FdLbfgsOptimizer(
            Formula formula,
            ConvergenceChecker<PointValuePair> checker,
            double lineRelative,
            double lineAbsolute,
            double bracket) {
        this(formula, checker);
    }

    /** Does the same. The method learns a preconditioner of its own, and does not call this one. */
    public FdLbfgsOptimizer(
            Formula formula,
            ConvergenceChecker<PointValuePair> checker,
            double lineRelative,
            double lineAbsolute,
            double bracket,
            Preconditioner preconditioner) {
        this(formula, checker);
    }
}
