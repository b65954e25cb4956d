package dev.chorda.internal.surrogate.interpolation;

import dev.chorda.internal.diagnosis.noise.NoiseTracker;
import dev.chorda.internal.numerics.subproblem.Step;
import dev.chorda.internal.numerics.subproblem.TrustRegion;
import dev.chorda.internal.problem.Sample;
import dev.chorda.internal.stage.Context;
import org.jspecify.annotations.Nullable;

/**
 * Reads the function's nature from how a model's errors fall with the resolution. When that falls tenfold, errors fall
 * a hundredfold or more on a smooth function, tenfold at a kink, and not at all under noise. Only then does it spend
 * evaluations on measuring the noise. Rounded output shows in another way: its errors vanish, as the samples tie.
 */
final class NoiseWatch {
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

    /** A measurement costs more than a repeat, so after one that found nothing the errors must fall this far. */
    private static final double PEACE = 100;

    /** An ellipsoid more resolutions back than this is no longer local. */
    private static final int KEPT_LEVELS = 6;

    private record Level(
            double[][] axes, double range, @Nullable Level coarser) {}

    private final Context context;
    private final NoiseTracker noise;
    private double previousError = Double.POSITIVE_INFINITY;
    private double errorWhenMeasured = Double.POSITIVE_INFINITY;

    private boolean measuredOnTerrace;
    private @Nullable Level finest;

    NoiseWatch(Context context, NoiseTracker noise) {
        this.context = context;
        this.noise = noise;
    }

    /**
     * Looks at a resolution that has no more to give. This is the radius floor of Xuan (2023, section 6.3), read from
     * the model's errors: truncation falls with the radius and noise does not, so the floor is where they meet.
     *
     * @param nearsEnd whether finishing the descent costs less than tables of differences would
     */
    boolean hidesFinerSteps(ModelKeeper keeper, TrustRegion region, Step step, boolean nearsEnd) {
        Sample centre = keeper.centre();
        double error = keeper.recentError();
        double fall = previousError / error;
        boolean fresh = error != previousError && Double.isFinite(error);
        previousError = error;
        double coarserRange = finest == null ? 0 : finest.range();
        finest = new Level(keeper.metric().axes(region.resolution()), keeper.range(), recent(finest, KEPT_LEVELS));

        if (!nearsEnd && !measuredOnTerrace && isOnTerrace(keeper, coarserRange)) {
            measuredOnTerrace = true;
            noise.measure(centre);
            if (dominates(error)) {
                return true;
            }
        }
        if (Math.max(error, step.decrease()) <= context.lastDigits(centre)) {
            return true; // The values have no more digits.
        }
        if (!fresh) {
            return false;
        }
        boolean aboveRounding = error > ROUNDINGS * Math.ulp(centre.value());

        noise.moveTo(centre);
        // A level that was measured before may have changed with f, so it is checked before it ends a descent.
        if (noise.isPresent()
                ? dominates(error) && !noise.isCurrent(centre)
                : aboveRounding && fall < NOISY_FALL && error < errorWhenMeasured / PEACE && !nearsEnd) {
            measure(keeper);
        } else if (aboveRounding && fall < SLOW_FALL) {
            noise.findsRandomNoise(centre);
        }
        return dominates(error);
    }

    /** Measures the noise at the centre, unless this descent has done so, or some is known. */
    void measureOnce(ModelKeeper keeper) {
        if (!noise.isPresent() && errorWhenMeasured == Double.POSITIVE_INFINITY) {
            measure(keeper);
        }
    }

    private void measure(ModelKeeper keeper) {
        errorWhenMeasured = keeper.recentError();
        noise.measure(keeper.centre());
    }

    /** Returns whether the noise that has been found explains a model's error. */
    boolean dominates(double error) {
        return noise.isPresent() && error < NOISE_DOMINATES * noise.level();
    }

    /** A smooth function's samples tie too in the end, but only after their range has fallen by degrees. */
    private boolean isOnTerrace(ModelKeeper keeper, double coarserRange) {
        double edge = Math.max(keeper.range(), coarserRange);
        return keeper.tiedShare() >= TIED_SHARE
                && edge > ROUNDINGS * ROUNDINGS * Math.ulp(keeper.centre().value());
    }

    private static @Nullable Level recent(@Nullable Level level, int depth) {
        return level == null || depth == 0
                ? null
                : new Level(level.axes(), level.range(), recent(level.coarser(), depth - 1));
    }

    /** Returns the finest ellipsoid over which the function clearly rose above the noise. */
    double[][] clearEllipsoid(ModelKeeper keeper, TrustRegion region) {
        Level level = finest;
        while (level != null && level.coarser() != null && level.range() < CLEAR_SIGNAL * noise.level()) {
            level = level.coarser();
        }
        return level == null ? keeper.metric().axes(region.resolution()) : level.axes();
    }
}
