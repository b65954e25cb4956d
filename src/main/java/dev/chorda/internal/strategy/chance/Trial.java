package dev.chorda.internal.strategy.chance;

import dev.chorda.internal.problem.Sample;

/**
 * One run of the function. Nobody writes to its arrays.
 *
 * @param x in the user's variables
 * @param values by the columns of the {@link Demands}; none if it failed
 */
record Trial(Sample sample, double[] x, double[] values) {
    boolean failed() {
        return values.length == 0;
    }
}
