package dev.chorda.internal.stage;

import dev.chorda.internal.evaluation.Evaluator;
import dev.chorda.internal.numerics.linalg.Vectors;
import dev.chorda.internal.problem.Sample;
import dev.chorda.internal.problem.Space;
import java.util.Arrays;
import java.util.function.Supplier;
import java.util.stream.IntStream;

/**
 * Checks the scales before a run has ended. A method whose scales are wrong by decades may creep for ever, and so never
 * come to its {@link SecondLook}. A coordinate's true scale is the move that changes some function by its own size.
 */
final class ScaleLook implements Runnable {
    /** In gradients: most stages have ended by then, and the first look adds a twentieth to the others. */
    private static final int FIRST_LOOK = 40;

    /** A healthy problem has coordinates whose scales are this far apart, so only a larger error is mended. */
    private static final double FAR_OFF = 1e3;

    /** Unwinds the stage, whose coordinates are about to change. */
    private static final class Misjudged extends RuntimeException {
        private static final long serialVersionUID = 1L;

        Misjudged() {
            super(null, null, false, false);
        }
    }

    private final Evaluator evaluator;
    private final long begun;
    private Handover at;
    private long gradients = FIRST_LOOK;
    private double[] sizes = {};

    private ScaleLook(Evaluator evaluator, Handover from) {
        this.evaluator = evaluator;
        at = from;
        begun = evaluator.ledger().evaluations();
    }

    /** Runs a stage, looks whenever its cost has doubled, and ends it if the scales must change. */
    static Outcome during(Evaluator evaluator, Handover from, Supplier<Outcome> stage) {
        ScaleLook look = new ScaleLook(evaluator, from);
        try {
            return evaluator.watched(look, stage);
        } catch (Misjudged e) {
            return look.at.rescaled(evaluator, look.sizes).ending(Ending.DESCENT, Outcome.DESCENT);
        }
    }

    /** Returns an outcome in true scales, for the stage that goes on from it. */
    static Outcome after(Evaluator evaluator, Outcome outcome) {
        Handover end = outcome.end();
        return end.centre().failed() || boundsConfirmScales(evaluator.space())
                ? outcome
                : end.rescaled(evaluator, revisedSizes(evaluator, end)).ending(outcome.ending(), outcome.account());
    }

    private static boolean boundsConfirmScales(Space space) {
        return IntStream.range(0, space.dimension()).allMatch(i -> space.upper()[i] - space.lower()[i] < FAR_OFF);
    }

    @Override
    public void run() {
        Sample answer = evaluator.incumbent().sample();
        if (evaluator.ledger().evaluations() - begun < gradients * (evaluator.dimension() + 1)
                || answer.failed()
                || at.noise().isPresent()) {
            return;
        }
        gradients *= 2;
        at = at.at(answer);
        sizes = revisedSizes(evaluator, at);
        if (Arrays.stream(sizes).anyMatch(size -> size > 0)) {
            throw new Misjudged();
        }
    }

    /**
     * Returns NaN for a scale that may be right. A scale grows only if even the least estimate says so, and relative to
     * the other coordinates, since after a far start all seem too small. It shrinks only if even the largest estimate
     * says so.
     */
    private static double[] revisedSizes(Evaluator evaluator, Handover at) {
        at.noise().moveTo(at.centre());
        Star star = SecondLook.starAt(evaluator, at);
        double gain = evaluator.gainAt(at.centre());
        double value = Math.abs(at.centre().value());
        int n = star.lengths.length;
        double[] least = Vectors.of(n, i -> reach(evaluator, star, i, gain > 0 ? gain : value, true));
        double[] most = Vectors.of(n, i -> reach(evaluator, star, i, Math.max(gain, value), false));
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
    private static double reach(Evaluator evaluator, Star star, int i, double objectiveSize, boolean bends) {
        double reach = Double.POSITIVE_INFINITY;
        for (int k = 0; k < star.values.length; k++) {
            double size = k == 0 ? objectiveSize : evaluator.ranking().size(k - 1);
            if (size > 0 && star.showsEffect(i, k)) {
                reach = Math.min(reach, size * star.lengths[i] / star.change(i, k));
                reach = bends ? Math.min(reach, Math.sqrt(2 * size / Math.abs(star.curvature(i, k)))) : reach;
            }
        }
        return reach;
    }
}
