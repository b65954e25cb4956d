package dev.chorda.internal.method.lbfgs;

import dev.chorda.internal.numerics.difference.Partial;
import dev.chorda.internal.numerics.linalg.Vectors;
import dev.chorda.internal.problem.Sample;
import dev.chorda.internal.problem.Space;
import dev.chorda.internal.stage.Context;
import java.util.Arrays;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** The caller's own gradient. It is used once two evaluations have borne it out, and until it fails. */
final class GivenGradient {
    /** Of a variable's size: over the step of the check, neither curvature nor rounding spoils a central difference. */
    private static final double CHECK_STEP = 1e-5;

    /** Of the length of the variables' parts in the change: a gradient that predicts it no better is wrong. */
    private static final double TOLERANCE = 1e-3;

    private final Context context;
    private final Space space;
    private @Nullable Function<double[], double @Nullable []> source;
    private boolean isChecked;

    /** Takes a function from the user's point to the gradient, or to null if it has none. */
    GivenGradient(Context context, @Nullable Function<double[], double @Nullable []> source) {
        this.context = context;
        this.source = source;
        space = context.space();
    }

    boolean isInUse() {
        return source != null;
    }

    /** Returns the gradient at a sample, or null if differences must take over. */
    @Nullable
    Gradient at(Sample sample) {
        double[] given = source == null ? null : source.apply(space.toUser(sample.point()));
        if (given != null && given.length == space.variables().size() && Vectors.isFinite(given)) {
            double[] slopes = space.gradientFromUser(sample.point(), given);
            Vectors.scale(context.outputs().sign(), slopes);
            if (isChecked || predictsChange(sample.point(), slopes)) {
                isChecked = true;
                Partial[] partials = new Partial[slopes.length];
                Arrays.setAll(
                        partials,
                        i -> new Partial(new double[] {slopes[i]}, CHECK_STEP, 0, new double[0], Double.NaN, true, 0));
                return new Gradient(slopes, partials, true);
            }
        }
        source = null;
        return null;
    }

    /** Compares across a random direction, in which no entry's error can hide behind another's. */
    private boolean predictsChange(double[] z, double[] slopes) {
        double[] direction = context.random().direction(z.length);
        double[] step = Vectors.of(z.length, i -> CHECK_STEP * space.size(i, z) * direction[i]);
        Sample[] ends = context.evaluator()
                .sampler()
                .evaluateAll(new double[][] {Vectors.plus(z, 1, step), Vectors.plus(z, -1, step)});
        double[] parts = Vectors.of(z.length, i -> slopes[i] * (ends[0].point()[i] - ends[1].point()[i]));
        return Math.abs(ends[0].value() - ends[1].value() - Vectors.sum(parts)) < TOLERANCE * Vectors.norm(parts);
    }
}
