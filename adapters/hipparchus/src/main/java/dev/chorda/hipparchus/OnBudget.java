package dev.chorda.hipparchus;

import org.hipparchus.optim.OptimizationData;

/**
 * What an optimizer does when {@code MaxEval}, {@code MaxIter} or an interruption ends it before it has converged.
 * Either way, {@code getResult()} afterwards holds the best point and the reason.
 */
public enum OnBudget implements OptimizationData {
    /** As the replaced class does: CMA-ES returns its best at {@code MaxEval}, and everything else throws. */
    DEFAULT,
    /** Return the best point so far. */
    RETURN_BEST
}
