package dev.chorda.internal.diagnosis.noise;

import dev.chorda.internal.numerics.linalg.Vectors;

/**
 * The noise near a point.
 *
 * @param levels the standard deviation of each of the function's values
 * @param means the estimate of each noise-free value at the point
 * @param repeats the number of evaluations behind the means; 0 if the level was given and not measured
 */
public record Noise(Kind kind, double[] levels, double[] means, int repeats) {
    /** What limits the accuracy of the values. */
    public enum Kind {
        /** The function is smooth, and its values are as exact as double precision allows. */
        ROUNDING,
        /** Calls at one point disagree. */
        RANDOM,
        /** Calls at one point agree, but the values are rough at every point. */
        REPEATABLE,
        /** As {@link #REPEATABLE}, but a tiny move changes nothing: the output is rounded, and keeps its order. */
        TERRACED,
        /** There is a kink, a jump or a region of failures nearby. The levels are those of rounding. */
        KINK,
        /** The values did not change along the line that was tried. The levels are those of rounding. */
        FLAT
    }

    /** Returns the noise of a scalar function whose level the caller gave. */
    public static Noise given(double level, double value) {
        return new Noise(level > 0 ? Kind.RANDOM : Kind.ROUNDING, new double[] {level}, new double[] {value}, 0);
    }

    /** Returns the rounding of values that are otherwise exact. */
    public static Noise rounding(Kind kind, double[] values) {
        double[] levels = new double[values.length];
        for (int j = 0; j < levels.length; j++) {
            levels[j] = Vectors.EPSILON * Math.abs(values[j]);
        }
        return new Noise(kind, levels, values, 1);
    }

    /** Returns whether there is more noise than double precision explains. */
    public boolean isReal() {
        return kind == Kind.RANDOM || kind == Kind.REPEATABLE || kind == Kind.TERRACED;
    }

    /** Returns the level of the first value, which is the objective. */
    public double level() {
        return levels[0];
    }

    /** Returns the estimate of the first value. */
    public double mean() {
        return means[0];
    }

    /** Returns the standard error of {@link #mean()}. */
    public double standardError() {
        return level() / Math.sqrt(Math.max(1, repeats));
    }
}
