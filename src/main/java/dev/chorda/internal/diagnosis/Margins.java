package dev.chorda.internal.diagnosis;

import dev.chorda.internal.method.Handover;
import dev.chorda.internal.numerics.linalg.Vectors;
import dev.chorda.internal.stage.Context;

/**
 * The changes of the value at a handover's centre that mean nothing, and those that refute a claim of a minimum there.
 */
public record Margins(Context context, Handover at) {
    /** In deviations of the noise: a difference that luck does not explain. */
    static final double CLEAR = 8;

    /** A change of less than this share of a value is no effect, and no gain. */
    private static final double FAINT = 1e-10;

    /** Under constraints the value changes in the first order of a step, so the methods leave more. */
    static final double FAINT_UNDER_CONSTRAINTS = 1e-7;

    /**
     * A value this many times its fall from the start is mostly a constant, unless the start was as good as optimal.
     */
    private static final double OFFSET = 300;

    /** A value that is this share of its fall from the start, and of 1, is as good as 0. */
    private static final double VANISHING = 1e-12;

    /** What a long computation in double precision may lose, in roundings. */
    private static final double ROUNDINGS = 1e3;

    /** Returns the change that counts as no effect. */
    double faint() {
        double value = at.centre().value();
        double gain = context.gainAt(at.centre());
        double noise = at.noise().isPresent() ? CLEAR * at.noise().lagrangianLevel() : 0;
        return Math.max(
                Math.max(noise, ROUNDINGS * Math.ulp(value)),
                Math.max(FAINT * Math.min(Math.abs(value), gain), VANISHING * Math.min(1, gain)));
    }

    /** Returns the least change that the methods are expected to see. */
    double visible() {
        double value = Math.abs(at.centre().value());
        double size = Vectors.clamp(OFFSET * context.gainAt(at.centre()), value / OFFSET, value);
        return Math.max(faint(), context.isConstrained() ? FAINT_UNDER_CONSTRAINTS * size : 0);
    }

    /** Returns the least gain that refutes a claim. */
    public double notable() {
        return Math.max(visible(), context.settings().negligible(at.centre().value()));
    }

    /** Returns whether the value is a sum of squares that is as good as 0, and so has no way down. */
    public boolean vanishes(double margin) {
        return context.outputs().residuals() && at.centre().value() <= Math.max(margin, faint());
    }

    /** Returns the differences of the objective and the constraints that say nothing, given their values. */
    double[] blurs(double[] values, double deviations) {
        double[] levels = at.noise().ofSimulation().levels();
        boolean isNoisy = at.noise().isPresent();
        return Vectors.of(values.length, k -> {
            double rounding = k == 0 && !isNoisy ? faint() : ROUNDINGS * Math.ulp(values[k]);
            return k < levels.length && isNoisy && levels[k] > 0 ? deviations * levels[k] : rounding;
        });
    }
}
