package dev.chorda.internal.regression;

import dev.chorda.internal.difference.Noise;
import dev.chorda.internal.linalg.Vectors;
import dev.chorda.internal.run.Evaluator;
import dev.chorda.internal.run.Sample;

/** The noise level as refinement goes on: sharpened by each round's repeats, and measured anew when f changes size. */
final class NoiseGauge {
    /** A rise of this many deviations gives a gap near a thousandth of the noise in one round. */
    static final double AMPLE_RISE = 1500;

    /** The weight of earlier repeats after each new one. */
    private static final double MEMORY = 0.97;

    /** What a fresh measurement is worth. */
    private static final double FIRST_DEGREES_OF_FREEDOM = 8;

    private final Evaluator evaluator;
    private boolean random;
    private double level;
    private double degreesOfFreedom;
    private double valueWhenMeasured;

    NoiseGauge(Evaluator evaluator, Noise noise, double value) {
        this.evaluator = evaluator;
        this.valueWhenMeasured = value;
        take(noise);
    }

    private void take(Noise noise) {
        random = noise.kind() == Noise.Kind.RANDOM;
        level = noise.level();
        degreesOfFreedom = FIRST_DEGREES_OF_FREEDOM;
    }

    double level() {
        return level;
    }

    /** Returns the level over a line along which the function rises this much. Squaring magnifies a residual's noise. */
    double levelOver(double rise) {
        return evaluator.outputs().residuals() && rise > 0 ? level * Math.sqrt(1 + rise / (2 * sumOfSquares())) : level;
    }

    /** Returns the rise beyond which a longer line gains too little to risk its bias. */
    double ampleRise() {
        return Math.min(
                AMPLE_RISE * level, evaluator.outputs().residuals() ? 20 * sumOfSquares() : Double.POSITIVE_INFINITY);
    }

    private double sumOfSquares() {
        return Math.max(valueWhenMeasured, level);
    }

    /** Returns whether a second call at a point tells anything new. */
    boolean isRandom() {
        return random;
    }

    void addRepeat(double first, double second) {
        if (random && !evaluator.settings().knowsNoise() && first != second && !Double.isNaN(first - second)) {
            degreesOfFreedom = MEMORY * degreesOfFreedom + 1;
            double square = Vectors.square((first - second) / level) / 2;
            level *= Math.sqrt(1 + (square - 1) / degreesOfFreedom);
            evaluator.findings().recordNoiseLevel(level);
        }
    }

    /** Noise is often relative, so it is measured again once the value has really halved or doubled. */
    void follow(Sample centre) {
        double change = Math.abs(centre.value() - valueWhenMeasured);
        if (change > 5 * level && change > Math.min(Math.abs(centre.value()), Math.abs(valueWhenMeasured))) {
            valueWhenMeasured = centre.value();
            Noise noise = ObjectiveNoise.at(evaluator, centre);
            if (noise.isReal() && noise.level() > 0) {
                take(noise);
            }
        }
    }
}
