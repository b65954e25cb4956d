package dev.chorda.internal.surrogate.separable;

import dev.chorda.internal.problem.Sample;

/**
 * An evaluation as separable models see it. Nobody writes to its arrays.
 *
 * @param x the variables that are not fixed, in the user's units
 * @param place their coordinates along the axes
 * @param values of each part of the goal, and then of each row of the ranking; none after a failure
 */
public record Observation(Sample sample, double[] x, double[] place, double[] values) {
    public boolean failed() {
        return values.length == 0;
    }
}
