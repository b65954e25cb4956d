package dev.chorda.internal.method.modelsqp;

import dev.chorda.internal.numerics.linalg.Vectors;
import dev.chorda.internal.surrogate.separable.Observation;
import dev.chorda.internal.surrogate.separable.Powers;
import dev.chorda.internal.surrogate.separable.SeparableModel;
import dev.chorda.internal.surrogate.separable.SeparableModels;
import dev.chorda.internal.surrogate.separable.Sweep;
import org.jspecify.annotations.Nullable;

/**
 * Draws the changes of a sweep towards what the earlier models expect, or towards 0, as far as noise explains the
 * difference. It is a Kalman filter on each change, whose process noise comes from the differences themselves. So zeros
 * show through roughness, and a function that is modelled well gains from all its sweeps.
 */
final class Denoising {
    /** In deviations: a difference that noise does not explain, and a spread of all of them that it does. */
    private static final double CLEAR = 2.5;

    private static final double NO_NEWS = 1.5;

    /** Of a change: how far even a good model may have drifted since the last sweep. */
    private static final double DRIFT = 0.05;

    /** Of a normal distribution, by its median absolute deviation. */
    private static final double DEVIATION_PER_MEDIAN = 1.48;

    private final Observation anchor;
    private final double[] lengths;
    private final @Nullable Expectation earlier;

    private record Expectation(SeparableModels models, Powers from, Powers to) {}

    Denoising(Observation anchor, double[] lengths, @Nullable SeparableModels models) {
        this.anchor = anchor;
        this.lengths = lengths;
        earlier = models == null
                ? null
                : new Expectation(
                        models, models.powers(anchor.place()), models.powers(Vectors.plus(anchor.place(), 1, lengths)));
    }

    /** Takes a function's changes as they were measured, and whether its noise is more than a rounding. */
    Sweep.Row row(int function, double[] changes, double level, boolean isRough) {
        int n = changes.length;
        double[] expected = new double[n];
        double[] doubts = new double[n];
        if (level > 0 && earlier != null && earlier.models().hasFitted(function)) {
            SeparableModel model = earlier.models().of(function);
            Sweep.Row last = earlier.models().sweep().rows().get(function);
            double gauged = model.gauged(anchor.values()[function]);
            for (int e = 0; e < last.columns().length; e++) {
                int i = last.columns()[e];
                expected[i] =
                        model.restored(gauged + model.change(e, earlier.from(), earlier.to())) - model.restored(gauged);
                doubts[i] = Math.abs(expected[i]) * StrictMath.hypot(DRIFT, last.errors()[e] / last.changes()[e]);
            }
        } else if (level == 0 || !isRough) {
            return Sweep.Row.of(changes, Vectors.filled(n, level));
        }
        double[] news = Vectors.plus(changes, -1, expected);
        // All the changes share the anchor's noise, which shows if most of them are no news.
        double middle = Vectors.median(news);
        double spread = DEVIATION_PER_MEDIAN * Vectors.median(Vectors.of(n, i -> Math.abs(news[i] - middle)));
        double shared = spread < 2 * level && Math.abs(middle) < CLEAR * level ? middle : 0;
        double usual =
                Math.max(0, Vectors.square(spread) + Vectors.square(middle - shared) - Vectors.square(NO_NEWS * level));
        double[] drawn = new double[n];
        double[] errors = new double[n];
        for (int i = 0; i < n; i++) {
            double own = news[i] - shared;
            double variance = doubts[i] * doubts[i] + usual + Math.max(0, own * own - Vectors.square(CLEAR * level));
            double gain = variance / (variance + level * level);
            // A change that is printed as none stays so, unless the earlier sweeps have shown it well.
            boolean isLost =
                    changes[i] == 0 && Math.abs(expected[i]) < Math.min(level, CLEAR * doubts[i] + Double.MIN_NORMAL);
            boolean isZero = lengths[i] == 0 || isLost;
            drawn[i] = isZero ? 0 : expected[i] + gain * own;
            errors[i] = Math.sqrt(gain) * level;
        }
        return Sweep.Row.of(drawn, errors);
    }
}
