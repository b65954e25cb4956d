package dev.chorda.internal.surrogate.interpolation;

import dev.chorda.internal.numerics.linalg.Vectors;
import dev.chorda.internal.problem.Sample;
import dev.chorda.internal.stage.Context;
import java.util.function.DoublePredicate;
import org.jspecify.annotations.Nullable;

/**
 * Notices that a descent no longer pays. On a smooth function a stretch of evaluations either gains or makes the model
 * better. On a rough one a resolution can go on giving for hundreds of steps, each of them lucky and none worth its cost.
 */
final class Stagnation {
    /** Of the value, or of its fall from the start if that is less: a stretch that gains less has not paid. */
    private static final double WORTHWHILE = 1e-5;

    /** Of the same: errors below this that no longer fall are the rounding of a long computation. */
    private static final double LAST_DIGITS = 1e-9;

    /** A smooth function's model gets this many times better in a stretch that does not gain. */
    private static final double LEAST_FALL = 4;

    /** With few variables, a stretch must still span a few steps and their repairs. */
    private static final int SHORTEST_STRETCH = 12;

    /** A step that rises by this many times what its whole stretch gains may have met a jump. */
    private static final double SUSPECT_RISE = 10;

    /** A rise is a jump if half of it lies within what these halvings leave of the step. */
    private static final int HALVINGS = 8;

    /** A step, by its two ends. */
    private record Rise(Sample low, Sample high) {
        double height() {
            return high.value() - low.value();
        }
    }

    /** What a stretch of evaluations has shown. */
    private static final class Stretch {
        private final double firstValue;
        private double gain;
        private double error;
        private @Nullable Rise steepest;

        Stretch(double firstValue) {
            this.firstValue = firstValue;
        }
    }

    private final Context context;
    private final int length;
    private long end;
    private Stretch current = new Stretch(Double.POSITIVE_INFINITY);
    private Stretch last = current;

    Stagnation(Context context) {
        this.context = context;
        length = Math.max(SHORTEST_STRETCH, 2 * context.dimension() + 2);
    }

    void noteStep(Sample from, Sample to) {
        Rise rise = new Rise(from, to);
        if (rise.height() > (current.steepest == null ? 0 : current.steepest.height())) {
            current.steepest = rise;
        }
    }

    /** Takes the state after each step, and returns whether that ends a stretch in which the errors outdid the gain. */
    boolean isSeenAt(Sample centre, double recentError) {
        current.error = Math.max(current.error, recentError);
        if (context.evaluator().count() < end) {
            return false;
        }
        boolean hasImproved = current.error < last.error / LEAST_FALL || last.error == Double.POSITIVE_INFINITY;
        last = current;
        last.gain = last.firstValue - centre.value();
        current = new Stretch(centre.value());
        end = context.evaluator().count() + length;
        return !hasImproved && last.gain < Math.min(last.error, WORTHWHILE * size(centre));
    }

    /** Returns whether the last stretch's errors were only in digits that nobody can want. */
    boolean isInLastDigits(Sample centre) {
        return last.error < LAST_DIGITS * size(centre);
    }

    private double size(Sample centre) {
        return Math.min(Math.abs(centre.value()), context.gainAt(centre));
    }

    /**
     * Returns whether the last stretch's worst step crossed a jump, such as an integrator makes where it changes its
     * number of steps. A smooth rise shows itself within two evaluations.
     */
    boolean meetsJump(DoublePredicate isNoise) {
        Rise whole = last.steepest;
        if (whole == null || whole.height() < SUSPECT_RISE * last.gain || isNoise.test(whole.height())) {
            return false;
        }
        Rise rise = whole;
        for (int halving = 0; halving < HALVINGS && rise.height() > whole.height() / 2; halving++) {
            double[] point = Vectors.plus(rise.low.point(), 1, rise.high.point());
            Vectors.scale(0.5, point);
            Sample middle = context.evaluator().evaluate(point);
            boolean isLow = middle.value() - rise.low.value() < rise.height() / 2;
            rise = isLow ? new Rise(middle, rise.high) : new Rise(rise.low, middle);
        }
        return rise.height() > whole.height() / 2;
    }
}
