package dev.chorda.commonsmath;

import dev.chorda.GaussNewton;
import org.apache.commons.math3.fitting.leastsquares.GaussNewtonOptimizer.Decomposition;

/**
 * {@link dev.chorda.hipparchus.InterpolationGaussNewtonOptimizer}, in place of Commons Math's {@code
 * GaussNewtonOptimizer} or {@code LevenbergMarquardtOptimizer}.
 */
public class InterpolationGaussNewtonOptimizer extends ResidualOptimizer {
    private final dev.chorda.hipparchus.InterpolationGaussNewtonOptimizer settings;
    private final Decomposition decomposition;

    /** Takes the recommended defaults. */
    public InterpolationGaussNewtonOptimizer() {
        this(Decomposition.QR);
    }

    /** Runs a method with any settings. */
    public InterpolationGaussNewtonOptimizer(GaussNewton solver) {
        this(new dev.chorda.hipparchus.InterpolationGaussNewtonOptimizer(solver), Decomposition.QR);
    }

    /** Takes the stock class's setting, which has no effect: each step's factorization suits its condition. */
    public InterpolationGaussNewtonOptimizer(Decomposition decomposition) {
        this(new dev.chorda.hipparchus.InterpolationGaussNewtonOptimizer(), decomposition);
    }

    private InterpolationGaussNewtonOptimizer(
            dev.chorda.hipparchus.InterpolationGaussNewtonOptimizer settings, Decomposition decomposition) {
        super(settings);
        this.settings = settings;
        this.decomposition = decomposition;
    }

    /** Says whether to use the problem's own Jacobian. By default it is used unless the problem is lazy. */
    public InterpolationGaussNewtonOptimizer withProblemJacobian(boolean reads) {
        return new InterpolationGaussNewtonOptimizer(settings.withProblemJacobian(reads), decomposition);
    }

    /** Is accepted, and has no effect. */
    public InterpolationGaussNewtonOptimizer withDecomposition(Decomposition newDecomposition) {
        return new InterpolationGaussNewtonOptimizer(
                settings.withDecomposer(settings.getDecomposer()), newDecomposition);
    }

    /** Returns the setting, which by default is the stock class's. */
    public Decomposition getDecomposition() {
        return decomposition;
    }
}
