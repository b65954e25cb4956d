package dev.chorda.internal.surrogate;

import dev.chorda.internal.numerics.linalg.Vectors;
import dev.chorda.internal.problem.Sample;
import dev.chorda.internal.stage.Context;
import org.jspecify.annotations.Nullable;

/** An evaluation with its place among the {@link Axis axes}. Nobody writes to its arrays. */
public final class Site {
    public final Sample sample;

    /** The variables that are not fixed, in the user's units. */
    public final double[] x;

    final double[] coordinates;
    private final Context context;
    private double @Nullable [] limited;

    Site(Context context, Sample sample, double[] x, double[] coordinates) {
        this.context = context;
        this.sample = sample;
        this.x = x;
        this.coordinates = coordinates;
    }

    /** Returns what formulas read: all the user's variables, then the function's outputs. It is a new array. */
    public double[] inputs() {
        return Vectors.join(sample.inUserTerms(context.space()), sample.outputs());
    }

    /** Returns the value of every constraint, in the order of the ranking. */
    public double[] limited() {
        if (limited == null) {
            limited = context.ranking().values(sample);
        }
        return limited;
    }
}
