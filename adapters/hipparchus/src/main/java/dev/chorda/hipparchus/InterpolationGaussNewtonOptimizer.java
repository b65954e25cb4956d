package dev.chorda.hipparchus;

import dev.chorda.GaussNewton;
import java.util.Objects;
import org.hipparchus.optim.OptimizationData;

/**
 * {@link GaussNewton} in place of Hipparchus's {@code LevenbergMarquardtOptimizer}, for a model that is expensive or
 * noisy. It never reads the problem's Jacobian, which may be null. The optimum estimates one by differences when {@code
 * getJacobian}, {@code getCovariances} or {@code getSigma} first needs it.
 *
 * <pre>{@code
 * Optimum fit = new InterpolationGaussNewtonOptimizer().optimize(FitProblem.builder(model, targets, start).build());
 * }</pre>
 */
public final class InterpolationGaussNewtonOptimizer extends ResidualOptimizer {
    /** Takes the recommended defaults. */
    public InterpolationGaussNewtonOptimizer() {
        this(GaussNewton.builder().build());
    }

    /** Runs a method with any settings, and with data for callers that cannot pass any, such as a curve fitter. */
    public InterpolationGaussNewtonOptimizer(GaussNewton solver, OptimizationData... data) {
        super(Objects.requireNonNull(solver, "the solver is null"), data);
    }
}
