package dev.chorda.internal.interpolation;

import dev.chorda.internal.difference.Noise;
import dev.chorda.internal.difference.NoiseMeter;
import dev.chorda.internal.run.Evaluator;
import dev.chorda.internal.run.Sample;
import dev.chorda.internal.run.WarmStart;
import dev.chorda.internal.trustregion.Step;
import dev.chorda.internal.trustregion.TrustRegion;
import org.jspecify.annotations.Nullable;

/**
 * Reads the function's nature from how a model's errors fall with the resolution. When that falls tenfold, errors fall
 * a hundredfold or more on a smooth function, tenfold at a kink, and not at all under noise. Only then does it spend
 * evaluations on measuring the noise.
 */
public final class NoiseWatch {
    /** Errors that fall by less than this from one resolution to the next suggest noise. */
    private static final double NOISY_FALL = 4;

    /** Errors that fall by less than this, time after time, suggest a kink. */
    private static final double KINKED_FALL = 25;

    private static final int KINKED_LEVELS = 3;

    /** An interpolant's predictions err by several times the noise in its samples. */
    private static final double NOISE_DOMINATES = 10;

    /** An ellipsoid is worth handing on if the function varies over it by this many times the noise. */
    private static final double CLEAR_SIGNAL = 30;

    private record Level(
            double[][] axes, double range, @Nullable Level coarser) {}

    private final Evaluator evaluator;
    private Noise noise;
    private double previousError = Double.POSITIVE_INFINITY;
    private double errorWhenMeasured = Double.POSITIVE_INFINITY;
    private int slowFalls;
    private boolean flat;
    private @Nullable Level finest;

    public NoiseWatch(Evaluator evaluator) {
        this.evaluator = evaluator;
        double given = evaluator.settings().knowsNoise() ? evaluator.settings().noiseLevel() : 0;
        this.noise = Noise.given(given, Double.NaN);
    }

    /** Returns whether noise was given or found. */
    public boolean isPresent() {
        return noise.isReal();
    }

    public Noise noise() {
        return noise;
    }

    /** Returns whether the function proved to have a kink or a plateau where the stage ended. */
    public boolean sawRoughness() {
        return !isPresent() && (slowFalls >= KINKED_LEVELS || flat);
    }

    /**
     * Returns the 2ε that relaxes the reduction ratio (Xuan, 2023, 6.3.3). A step that promises less than the noise gets
     * none, or it would always pass and the run would wander for ever.
     */
    public double slack(Step step) {
        double bound = isPresent() ? Math.sqrt(3) * noise.level() : 0;
        return step.decrease() > 4 * bound ? 2 * bound : 0;
    }

    /**
     * Looks at a resolution that has no more to give. This is the radius floor of Xuan (2023, section 6.3), read from
     * the model's errors: truncation falls with the radius and noise does not, so the floor is where they meet.
     */
    public boolean hidesFinerSteps(Surrogate surrogate, TrustRegion region, Step step) {
        Sample centre = surrogate.centre();
        double error = surrogate.recentError();
        double fall = previousError / error;
        boolean fresh = error != previousError && Double.isFinite(error);
        previousError = error;
        finest = new Level(surrogate.metric().axes(region.resolution()), surrogate.range(), recent(finest, 3));
        flat = surrogate.range() == 0;
        if (Math.max(error, step.decrease()) <= Math.ulp(centre.value())) {
            return true; // The values have no more digits.
        }
        if (!fresh) {
            return false;
        }
        boolean aboveRounding = error > 1e3 * Math.ulp(centre.value());
        slowFalls = !aboveRounding ? slowFalls : fall < KINKED_FALL ? slowFalls + 1 : 0;
        // A level that was measured before may have changed with f, but a function that proved smooth gets some peace.
        boolean suspect = isPresent()
                ? error < NOISE_DOMINATES * noise.level()
                : fall < NOISY_FALL && error < errorWhenMeasured / 100;
        if (suspect && (aboveRounding || isPresent())) {
            errorWhenMeasured = error;
            noise = NoiseMeter.measure(evaluator, centre, NoiseMeter.DEFAULT_SPACING);
        }
        return isPresent() && error < NOISE_DOMINATES * noise.level();
    }

    private static @Nullable Level recent(@Nullable Level level, int depth) {
        return level == null || depth == 0
                ? null
                : new Level(level.axes(), level.range(), recent(level.coarser(), depth - 1));
    }

    /** Returns the end of a stage, with the finest ellipsoid over which the function clearly rose above the noise. */
    public WarmStart handOver(Surrogate surrogate, TrustRegion region) {
        Level level = finest;
        while (level != null && level.coarser() != null && level.range() < CLEAR_SIGNAL * noise.level()) {
            level = level.coarser();
        }
        double[][] axes = level == null ? surrogate.metric().axes(region.resolution()) : level.axes();
        return new WarmStart(surrogate.centre(), axes, isPresent() ? noise.level() : Double.NaN);
    }
}
