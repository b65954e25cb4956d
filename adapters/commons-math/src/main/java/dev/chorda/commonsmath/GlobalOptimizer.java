package dev.chorda.commonsmath;

import dev.chorda.Global;

/** {@link dev.chorda.hipparchus.GlobalOptimizer}, in place of Commons Math's {@code MultiStartMultivariateOptimizer}. */
public class GlobalOptimizer extends ScalarOptimizer {
    /** Takes the recommended defaults. */
    public GlobalOptimizer() {
        this(Global.builder().build());
    }

    /** Runs a method with any settings. */
    public GlobalOptimizer(Global solver) {
        super(null, () -> new dev.chorda.hipparchus.GlobalOptimizer(solver));
    }
}
