package dev.chorda.internal.method.lbfgs;

import dev.chorda.internal.numerics.difference.Stencil;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * The choices of a user of FD-L-BFGS.
 *
 * @param stencil the scheme to start with
 * @param refinesScheme whether to move to a more accurate scheme when progress stops
 * @param fixedInterval in the user's units; read only under {@link Intervals#FIXED}
 * @param alwaysBisects whether the bisection search serves for exact values too
 * @param stepTolerance the relative step below which the method has stalled
 * @param isPublished whether it has nothing beyond Xuan (2023): no diagonal, no valleys and no remedies for a stall
 * @param gradient the caller's own, from the user's point to the gradient, or to null if it has none
 */
public record LbfgsSettings(
        Stencil stencil,
        boolean refinesScheme,
        Intervals intervals,
        double fixedInterval,
        int memory,
        boolean alwaysBisects,
        double stepTolerance,
        boolean isPublished,
        @Nullable Function<double[], double @Nullable []> gradient) {

    /** How difference intervals are chosen. */
    public enum Intervals {
        ADAPTIVE,
        MORE_WILD,
        FIXED
    }

    public static final LbfgsSettings DEFAULTS =
            new LbfgsSettings(Stencil.FORWARD, true, Intervals.ADAPTIVE, Double.NaN, 100, false, 1e-8, false, null);

    public LbfgsSettings withStepTolerance(double tolerance) {
        return new LbfgsSettings(
                stencil,
                refinesScheme,
                intervals,
                fixedInterval,
                memory,
                alwaysBisects,
                tolerance,
                isPublished,
                gradient);
    }

    public LbfgsSettings withGradient(Function<double[], double @Nullable []> own) {
        return new LbfgsSettings(
                stencil,
                refinesScheme,
                intervals,
                fixedInterval,
                memory,
                alwaysBisects,
                stepTolerance,
                isPublished,
                own);
    }
}
