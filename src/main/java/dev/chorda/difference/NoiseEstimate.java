package dev.chorda.difference;

import dev.chorda.internal.diagnosis.noise.Noise;

/** What {@link Differentiator#noise} found near a point. It is immutable. */
public final class NoiseEstimate {
    /** What limits the accuracy of the function's values. Later releases may add constants. */
    public enum Kind {
        /** Nothing but double precision: the function is smooth here. */
        ROUNDING,
        /** Noise that differs from call to call at the same point, as in a Monte Carlo simulation. */
        RANDOM,
        /** Noise that is the same on every call at a point: single precision, printed digits, adaptive meshes. */
        REPEATABLE,
        /** No noise, but a kink, a jump or a region of failed evaluations close by. */
        KINK,
        /** The function did not change at all. */
        FLAT
    }

    private final Noise noise;
    private final long evaluations;

    NoiseEstimate(Noise noise, long evaluations) {
        this.noise = noise;
        this.evaluations = evaluations;
    }

    /** Returns the kind of noise. */
    public Kind kind() {
        return noise.kind() == Noise.Kind.TERRACED
                ? Kind.REPEATABLE
                : Kind.valueOf(noise.kind().name());
    }

    /** Returns the standard deviation of the noise. */
    public double level() {
        return noise.level();
    }

    /** Returns the estimate of the noise-free value: the mean of the repeats, if the noise is random. */
    public double value() {
        return noise.mean();
    }

    /** Returns the standard error of {@link #value()}. */
    public double standardError() {
        return noise.standardError();
    }

    /** Returns the number of calls to the function. */
    public long evaluations() {
        return evaluations;
    }

    @Override
    public String toString() {
        return kind() + " noise of standard deviation " + level();
    }
}
