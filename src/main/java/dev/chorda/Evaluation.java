package dev.chorda;

import dev.chorda.internal.run.Sample;
import dev.chorda.internal.run.Space;
import java.util.Arrays;

/** One call of the function, in the caller's own variables and sign. It is immutable. */
public final class Evaluation {
    private final Sample sample;
    private final Space space;
    private final double sign;

    Evaluation(Sample sample, Space space, double sign) {
        this.sample = sample;
        this.space = space;
        this.sign = sign;
    }

    /** Returns the place of this call in its run, counting from 1. */
    public long number() {
        return sample.number();
    }

    /** Returns the point at which the function was called. */
    public double[] point() {
        return space.toUser(sample.point());
    }

    /** Returns the objective's value, or NaN if the evaluation failed. */
    public double value() {
        return sign * sample.value();
    }

    /** Returns all that the function gave: the objective or the residuals, then any black-box constraints. */
    public double[] outputs() {
        return sample.outputs().clone();
    }

    /** Returns whether the evaluation failed. */
    public boolean failed() {
        return sample.failed();
    }

    @Override
    public String toString() {
        return "#" + number() + " " + Arrays.toString(point()) + " -> " + (failed() ? "failed" : value());
    }
}
