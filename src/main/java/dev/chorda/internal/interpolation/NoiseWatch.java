package dev.chorda.internal.interpolation;

import dev.chorda.internal.difference.Noise;
import dev.chorda.internal.run.Evaluator;
import dev.chorda.internal.run.Sample;
import dev.chorda.internal.run.WarmStart;
import dev.chorda.internal.trustregion.Step;
import dev.chorda.internal.trustregion.TrustRegion;
import org.jspecify.annotations.Nullable;

/**
 * Reads the function's nature from how a model's errors fall with the resolution. When that falls tenfold, errors fall
 * a hundredfold or more on a smooth function, tenfold at a kink, and not at all under noise. Only then does it spend
 * evaluations on measuring the noise. Rounded output shows in another way: its errors vanish, as the samples tie.
 */
public final class NoiseWatch {
    /** Errors that fall by less than this from one resolution to the next suggest noise. */
    private static final double NOISY_FALL = 4;

    /** Errors that fall by less than this are worth one repeat of the centre. */
    private static final double SLOW_FALL = 25;

    /** An interpolant's predictions err by several times the noise in its samples. */
    private static final double NOISE_DOMINATES = 15;

    /** An ellipsoid is worth handing on if the function varies over it by this many times the noise. */
    private static final double CLEAR_SIGNAL = 30;

    /** Errors of up to this many roundings are what double precision leaves in a long computation. */
    private static final double ROUNDINGS = 1e3;

    /** This share of samples with the centre's value is a terrace, if its edge is far higher than a rounding. */
    private static final double TIED_SHARE = 0.25;

    private static final int KEPT_LEVELS = 6;

    private record Level(
            double[][] axes, double range, @Nullable Level coarser) {}

    private final Evaluator evaluator;
    private final SamplingPolicy policy;
    private Noise noise;
    private double previousError = Double.POSITIVE_INFINITY;
    private double errorWhenMeasured = Double.POSITIVE_INFINITY;

    private boolean repeated;
    private boolean measuredOnTerrace;
    private @Nullable Level finest;

    NoiseWatch(Evaluator evaluator, SamplingPolicy policy) {
        this.policy = policy;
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

    /** Starts from what an earlier stage found. */
    public void inherit(Noise found) {
        noise = found;
    }

    /**
     * Returns the 2ε that relaxes the reduction ratio (Xuan, 2023, 6.3.3). A step that promises less than the noise gets
     * none, or it would always pass and the run would wander for ever.
     */
    double slack(Step step) {
        double bound = isPresent() ? Math.sqrt(3) * noise.level() : 0;
        return step.decrease() > 4 * bound ? 2 * bound : 0;
    }

    /**
     * Looks at a resolution that has no more to give. This is the radius floor of Xuan (2023, section 6.3), read from
     * the model's errors: truncation falls with the radius and noise does not, so the floor is where they meet.
     */
    boolean hidesFinerSteps(Surrogate surrogate, TrustRegion region, Step step) {
        Sample centre = surrogate.centre();
        double error = surrogate.recentError();
        double fall = previousError / error;
        boolean fresh = error != previousError && Double.isFinite(error);
        previousError = error;
        double coarserRange = finest == null ? 0 : finest.range();
        finest =
                new Level(surrogate.metric().axes(region.resolution()), surrogate.range(), recent(finest, KEPT_LEVELS));

        if (!measuredOnTerrace && isOnTerrace(surrogate, coarserRange)) {
            measuredOnTerrace = true;
            Noise known = noise;
            measure(centre);
            noise = noise.isReal() ? noise : known; // A table may lie on the terrace too.
            if (dominates(error)) {
                return true;
            }
        }
        if (Math.max(error, step.decrease()) <= Math.ulp(centre.value())) {
            return true; // The values have no more digits.
        }
        if (!fresh) {
            return false;
        }
        boolean aboveRounding = error > ROUNDINGS * Math.ulp(centre.value());

        if (isPresent() ? mayHaveReached(error) : aboveRounding && suggestsNoise(centre, error, fall)) {
            errorWhenMeasured = error;
            measure(centre);
        }
        return dominates(error);
    }

    private void measure(Sample centre) {
        noise = policy.measureNoise(evaluator, centre);
        if (noise.repeats() > 1 && !evaluator.outputs().residuals()) {
            evaluator.findings().recordEstimate(noise.mean(), noise.standardError());
        }
    }

    private boolean dominates(double error) {
        return isPresent() && error < NOISE_DOMINATES * noise.level();
    }

    /** A smooth function's samples tie too in the end, but only after their range has fallen by degrees. */
    private boolean isOnTerrace(Surrogate surrogate, double coarserRange) {
        double edge = Math.max(surrogate.range(), coarserRange);
        return surrogate.tiedShare() >= TIED_SHARE
                && edge > ROUNDINGS * ROUNDINGS * Math.ulp(surrogate.centre().value());
    }

    /** A level that was measured before may have changed with f, so it is checked before it ends a descent. */
    private boolean mayHaveReached(double error) {
        return dominates(error) || evaluator.settings().knowsNoise(); // That check is free.
    }

    /** One repeat settles random noise. A full measurement costs more, so a function that proved smooth gets some peace. */
    private boolean suggestsNoise(Sample centre, double error, double fall) {
        if (evaluator.settings().knowsNoise()) {
            return false;
        }
        if (fall < NOISY_FALL && error < errorWhenMeasured / 100) {
            return true;
        }
        if (repeated || fall >= SLOW_FALL) {
            return false;
        }
        repeated = true;
        return Math.abs(evaluator.evaluate(centre.point()).value() - centre.value())
                > ROUNDINGS * Math.ulp(centre.value());
    }

    /** Forgets the resolutions of the last descent, and keeps what it knows of the noise. */
    void startAgain() {
        previousError = Double.POSITIVE_INFINITY;
        finest = null;
        measuredOnTerrace = false;
    }

    private static @Nullable Level recent(@Nullable Level level, int depth) {
        return level == null || depth == 0
                ? null
                : new Level(level.axes(), level.range(), recent(level.coarser(), depth - 1));
    }

    /** Returns the end of a stage, with the finest ellipsoid over which the function clearly rose above the noise. */
    WarmStart handOver(Surrogate surrogate, TrustRegion region) {
        Level level = finest;
        while (level != null && level.coarser() != null && level.range() < CLEAR_SIGNAL * noise.level()) {
            level = level.coarser();
        }
        double[][] axes = level == null ? surrogate.metric().axes(region.resolution()) : level.axes();
        return new WarmStart(surrogate.centre(), axes, isPresent() ? noise.level() : Double.NaN);
    }
}
