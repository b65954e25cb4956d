package dev.chorda.hipparchus;

import dev.chorda.FdLevenbergMarquardt;
import java.util.Objects;
import org.hipparchus.optim.OptimizationData;

/**
 * Levenberg-Marquardt on finite differences, in place of Hipparchus's {@code LevenbergMarquardtOptimizer}. It never
 * reads the problem's Jacobian, which may be null. The optimum has an estimated one, for {@code getCovariances} and
 * {@code getSigma}. The problem's limit on evaluations counts every call to the model, differences included.
 *
 * <pre>{@code
 * Optimum fit = new FdLevenbergMarquardtOptimizer().optimize(FitProblem.builder(model, targets, start).build());
 * }</pre>
 */
public final class FdLevenbergMarquardtOptimizer extends ResidualOptimizer {
    /** Takes the recommended defaults. */
    public FdLevenbergMarquardtOptimizer() {
        this(FdLevenbergMarquardt.builder().build());
    }

    /** Runs a method with any settings, and with data for callers that cannot pass any, such as a curve fitter. */
    public FdLevenbergMarquardtOptimizer(FdLevenbergMarquardt solver, OptimizationData... data) {
        super(Objects.requireNonNull(solver, "the solver is null"), data);
    }
}
