package dev.chorda.commonsmath;

import dev.chorda.FdLevenbergMarquardt;

/**
 * {@link dev.chorda.hipparchus.FdLevenbergMarquardtOptimizer}, in place of Commons Math's {@code
 * LevenbergMarquardtOptimizer}.
 */
public final class FdLevenbergMarquardtOptimizer extends ResidualOptimizer {
    /** Takes the recommended defaults. */
    public FdLevenbergMarquardtOptimizer() {
        super(new dev.chorda.hipparchus.FdLevenbergMarquardtOptimizer());
    }

    /** Runs a method with any settings. */
    public FdLevenbergMarquardtOptimizer(FdLevenbergMarquardt solver) {
        super(new dev.chorda.hipparchus.FdLevenbergMarquardtOptimizer(solver));
    }
}
