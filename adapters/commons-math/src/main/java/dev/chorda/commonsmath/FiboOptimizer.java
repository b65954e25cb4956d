package dev.chorda.commonsmath;

import dev.chorda.Fibo;

/** {@link dev.chorda.hipparchus.FiboOptimizer}, for cheap constraints that are passed in a {@link ChordaData}. */
public class FiboOptimizer extends ScalarOptimizer {
    /** Takes the recommended defaults. */
    public FiboOptimizer() {
        this(Fibo.builder().build());
    }

    /** Runs a method with any settings. */
    public FiboOptimizer(Fibo solver) {
        super(null, () -> dev.chorda.hipparchus.FiboOptimizer.multivariate(solver));
    }
}
