package dev.chorda.commonsmath;

import dev.chorda.GaussNewton;

/**
 * {@link dev.chorda.hipparchus.InterpolationGaussNewtonOptimizer}, in place of Commons Math's {@code
 * LevenbergMarquardtOptimizer}.
 */
public final class InterpolationGaussNewtonOptimizer extends ResidualOptimizer {
    /** Takes the recommended defaults. */
    public InterpolationGaussNewtonOptimizer() {
        super(new dev.chorda.hipparchus.InterpolationGaussNewtonOptimizer());
    }

    /** Runs a method with any settings. */
    public InterpolationGaussNewtonOptimizer(GaussNewton solver) {
        super(new dev.chorda.hipparchus.InterpolationGaussNewtonOptimizer(solver));
    }
}
