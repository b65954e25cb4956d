package dev.chorda.internal.run;

import org.jspecify.annotations.Nullable;

/**
 * What one stage hands to the next.
 *
 * @param centre the point to go on from
 * @param axes the rows are the semi-axes of an ellipsoid around the centre that is worth searching, and on which the
 *     function looks round; null if the stage learned none. CMA-ES takes further rows too, which widen it
 * @param noise the standard deviation of the noise near the centre; NaN if it is unknown
 */
public record WarmStart(Sample centre, double @Nullable [][] axes, double noise) {
    /** Returns the start of a first stage. */
    public static WarmStart cold(Evaluator evaluator) {
        return new WarmStart(evaluator.start(), null, evaluator.settings().noiseLevel());
    }
}
