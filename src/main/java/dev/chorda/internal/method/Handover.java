package dev.chorda.internal.method;

import dev.chorda.internal.diagnosis.noise.NoiseTracker;
import dev.chorda.internal.problem.Sample;
import dev.chorda.internal.stage.Context;
import dev.chorda.internal.stage.Ending;
import org.jspecify.annotations.Nullable;

/**
 * What a stage starts from.
 *
 * @param centre the point to go on from, which may not have been evaluated yet
 * @param axes the rows are the semi-axes of an ellipsoid around the centre that is worth searching, and on which the
 *     function looks round; null if none is known. CMA-ES takes further rows too, which widen it
 * @param resolution for each coordinate, a move that the caller does not care about; null if they gave none
 * @param noise what is known of the noise, which the stage adds to
 */
public record Handover(Sample centre, double @Nullable [][] axes, double @Nullable [] resolution, NoiseTracker noise) {

    /** Returns the centre with a value, evaluating it if need be. */
    public Sample start(Context context) {
        Sample start = context.start(centre);
        noise.moveTo(start);
        return start;
    }

    /**
     * Returns whether the caller's resolution ends the run whatever the noise is, so that its level would change
     * nothing.
     */
    public boolean needsNoLevel(Context context) {
        return resolution != null
                && (context.settings().refinement() == Double.POSITIVE_INFINITY
                        || context.settings().stopsAtTolerance());
    }

    /** Returns this handover moved to another point, with no shape. */
    public Handover at(Sample sample) {
        return new Handover(sample, null, resolution, noise);
    }

    public Handover shaped(double @Nullable [][] semiAxes) {
        return new Handover(centre, semiAxes, resolution, noise);
    }

    public Handover resolving(double @Nullable [] lengths) {
        return new Handover(centre, axes, lengths, noise);
    }

    /** Returns the outcome of a stage that ends here. */
    public Outcome ending(Ending ending, String account) {
        return new Outcome(this, ending, account);
    }
}
