package dev.chorda.internal.difference;

import dev.chorda.internal.linalg.Vectors;
import dev.chorda.internal.run.Evaluator;
import java.util.Arrays;

/** Follows the noise as a method moves. Noise often scales with the values, so it measures again when they change. */
public final class NoiseTracker {
    /** Two estimates of one level are hardly ever further apart than this. */
    private static final double SAME_LEVEL = 3;

    private static final double FIRST_PATIENCE = 10;

    private final NoiseMeter meter;
    private final boolean given;
    private Noise noise;
    private int estimates = 1;
    private double magnitude;

    /** The factor by which the values may change before the next measurement. It grows while the level holds. */
    private double patience = FIRST_PATIENCE;

    /** Starts from a first estimate, which is never measured again if it was given by the caller. */
    public NoiseTracker(Evaluator evaluator, Probe probe, Noise first) {
        this.meter = new NoiseMeter(probe, evaluator.random());
        given = first.repeats() == 0;
        noise = first;
        magnitude = magnitude(first.means());
    }

    public Noise noise() {
        return noise;
    }

    private double magnitude(double[] values) {
        return Math.max(Vectors.norm(values), 5 * Vectors.norm(noise.levels()));
    }

    /** Measures if the values have changed enough, and returns whether the level has changed too. */
    public boolean follow(double[] point, double[] values) {
        double change = magnitude(values) / magnitude;
        return (change > patience || change < 1 / patience) && measure(point, values);
    }

    /** Measures now, and returns whether the level has changed. If not, the estimates are pooled. */
    public boolean measure(double[] point, double[] values) {
        if (given) {
            return false;
        }
        Noise fresh = meter.measureDoubtingKinks(point, values);
        double change = Vectors.norm(fresh.levels()) / Vectors.norm(noise.levels());
        boolean same = fresh.isReal() && 1 / SAME_LEVEL < change && change < SAME_LEVEL;
        estimates = same ? estimates + 1 : 1;
        patience = same ? patience * FIRST_PATIENCE : FIRST_PATIENCE;
        double[] levels = fresh.levels().clone();
        if (same) {
            double[] old = noise.levels();
            Arrays.setAll(
                    levels, j -> StrictMath.hypot(Math.sqrt(estimates - 1) * old[j], levels[j]) / Math.sqrt(estimates));
        }
        noise = new Noise(fresh.kind(), levels, fresh.means(), fresh.repeats());
        magnitude = magnitude(values);
        return !same;
    }
}
