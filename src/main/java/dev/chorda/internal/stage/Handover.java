package dev.chorda.internal.stage;

import dev.chorda.internal.evaluation.Evaluator;
import dev.chorda.internal.numerics.linalg.Vectors;
import dev.chorda.internal.diagnosis.noise.NoiseTracker;
import dev.chorda.internal.problem.Sample;
import dev.chorda.internal.problem.Space;
import java.util.Arrays;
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
    /**
     * Returns the start of a run: the archive's most promising sample if it has any, and otherwise the problem's own.
     */
    public static Handover first(Evaluator evaluator, boolean fromArchive) {
        Space space = evaluator.space();
        Sample centre = fromArchive
                ? evaluator.archive().mostPromising(space)
                : evaluator.archive().at(space.start());
        if (centre == null || centre.failed() || !space.contains(centre.point())) {
            centre = Sample.unevaluated(centre == null ? space.start() : centre.point());
            space.clamp(centre.point());
        }
        return new Handover(centre, null, null, new NoiseTracker(evaluator));
    }

    /** Returns the centre with a value, evaluating it if need be. */
    public Sample start(Evaluator evaluator) {
        Sample start = evaluator.start(centre);
        noise.moveTo(start);
        return start;
    }

    /**
     * Returns whether the caller's resolution ends the run whatever the noise is, so that its level would change
     * nothing.
     */
    public boolean needsNoLevel(Evaluator evaluator) {
        return resolution != null
                && (evaluator.settings().refinement() == Double.POSITIVE_INFINITY
                        || evaluator.settings().stopsAtTolerance());
    }

    /** Returns this handover moved to another point, with no shape. */
    public Handover at(Sample sample) {
        return new Handover(sample, null, resolution, noise);
    }

    /** Returns this handover in new scales, between two stages. A size that is not positive keeps the scale. */
    Handover rescaled(Evaluator evaluator, double[] sizes) {
        if (Arrays.stream(sizes).noneMatch(size -> size > 0)) {
            return this;
        }
        Space before = evaluator.space();
        return at(evaluator.rescale(centre, Vectors.of(sizes.length, i -> sizes[i] > 0 ? sizes[i] : Double.NaN)))
                .resolving(resolution == null ? null : evaluator.space().from(before, resolution));
    }

    /** Returns this handover with what another tracker knows of the noise. */
    public Handover knowing(NoiseTracker tracker) {
        return new Handover(centre, axes, resolution, tracker);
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
