package dev.chorda.commonsmath;

import dev.chorda.Bayes;

/** {@link dev.chorda.hipparchus.BayesOptimizer}, for a costly function within {@code SimpleBounds}. */
public class BayesOptimizer extends ScalarOptimizer {
    /** Takes the recommended defaults. */
    public BayesOptimizer() {
        this(Bayes.builder().build());
    }

    /** Runs a method with any settings. */
    public BayesOptimizer(Bayes solver) {
        super(null, () -> new dev.chorda.hipparchus.BayesOptimizer(solver));
    }
}
