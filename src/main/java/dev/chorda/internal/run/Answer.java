package dev.chorda.internal.run;

import dev.chorda.internal.problem.Sample;

/**
 * What a run would tell its caller now.
 *
 * @param sample an evaluation at the answer
 * @param value the estimate of the noise-free value there; NaN if there is no noise
 * @param limited each constraint's value, which is a mean if there are repeats
 * @param errors the standard error of each; 0 without random noise
 * @param unmetRow the constraint that is furthest from being shown to hold, or -1 if all are shown to
 */
public record Answer(
        Sample sample, double value, double standardError, double[] limited, double[] errors, int unmetRow) {
    public boolean isFeasible() {
        return unmetRow < 0;
    }

    /** Returns the best figure for the value that is minimized. */
    double level() {
        return Double.isNaN(value) ? sample.value() : value;
    }
}
