package dev.chorda.internal.diagnosis;

import dev.chorda.internal.method.Handover;
import dev.chorda.internal.method.Outcome;
import dev.chorda.internal.numerics.linalg.Vectors;
import dev.chorda.internal.problem.Sample;
import dev.chorda.internal.problem.Space;
import dev.chorda.internal.stage.Context;
import dev.chorda.internal.stage.Ending;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Checks the scales before a run has ended. A method whose scales are wrong by decades may creep for ever, and so never
 * come to its {@link SecondLook}. A coordinate's true scale is the move that changes some function by its own size.
 */
public final class ScaleLook implements Checkup {
    /** In gradients: most stages have ended by then, and the first look adds a twentieth to the others. */
    private static final int FIRST_LOOK = 40;

    /** A healthy problem has coordinates whose scales are this far apart, so only a larger error is mended. */
    private static final double FAR_OFF = 1e3;

    private final Context context;
    private final long begun;
    private final Handover from;
    private long gradients = FIRST_LOOK;

    /** Looks whenever the cost of a stage has doubled, and ends it if the scales must change. */
    public ScaleLook(Context context, Handover from) {
        this.context = context;
        this.from = from;
        begun = context.evaluator().count();
    }

    /** Returns an outcome in true scales, for the stage that goes on from it. */
    public static Verdict after(Context context, Outcome outcome) {
        Handover end = outcome.end();
        return end.centre().failed() || boundsConfirmScales(context.space())
                ? new Verdict(outcome)
                : new Verdict(outcome, revisedSizes(context, end));
    }

    private static boolean boundsConfirmScales(Space space) {
        return IntStream.range(0, space.dimension()).allMatch(i -> space.upper()[i] - space.lower()[i] < FAR_OFF);
    }

    @Override
    public @Nullable Verdict afterIteration() {
        Sample answer = context.leader();
        if (context.evaluator().count() - begun < gradients * (context.dimension() + 1)
                || answer.failed()
                || from.noise().isPresent()) {
            return null;
        }
        gradients *= 2;
        Handover at = from.at(answer);
        double[] sizes = revisedSizes(context, at);
        return Arrays.stream(sizes).anyMatch(size -> size > 0)
                ? new Verdict(at.ending(Ending.DESCENT, Outcome.DESCENT), sizes)
                : null;
    }

    /**
     * Returns NaN for a scale that may be right. A scale grows only if even the least estimate says so, and relative to
     * the other coordinates, since after a far start all seem too small. It shrinks only if even the largest estimate
     * says so.
     */
    private static double[] revisedSizes(Context context, Handover at) {
        at.noise().moveTo(at.centre());
        Star star = SecondLook.starAt(context, at);
        double gain = context.gainAt(at.centre());
        double value = Math.abs(at.centre().value());
        int n = star.lengths.length;
        double[] least = Vectors.of(n, i -> reach(context, star, i, gain > 0 ? gain : value, true));
        double[] most = Vectors.of(n, i -> reach(context, star, i, Math.max(gain, value), false));
        double usual = Math.max(1, Arrays.stream(least).min().orElse(1));
        return Vectors.of(
                n,
                i -> Double.isFinite(least[i]) && least[i] > FAR_OFF * usual
                        ? least[i] / usual
                        : most[i] < 1 / FAR_OFF ? most[i] : Double.NaN);
    }

    /**
     * Returns the shortest move along a coordinate that changes a function by its size, going by a line or a parabola.
     */
    private static double reach(Context context, Star star, int i, double objectiveSize, boolean bends) {
        double reach = Double.POSITIVE_INFINITY;
        for (int k = 0; k < star.values.length; k++) {
            double size = k == 0 ? objectiveSize : context.ranking().size(k - 1);
            if (size > 0 && star.showsEffect(i, k)) {
                reach = Math.min(reach, size * star.lengths[i] / star.change(i, k));
                reach = bends ? Math.min(reach, Math.sqrt(2 * size / Math.abs(star.curvature(i, k)))) : reach;
            }
        }
        return reach;
    }
}
