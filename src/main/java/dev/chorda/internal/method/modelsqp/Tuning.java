package dev.chorda.internal.method.modelsqp;

import dev.chorda.internal.numerics.subproblem.RadiusRule;

/** Model-SQP's constants. Lengths are shares of a variable's range, and a deviation is that of the noise. */
final class Tuning {
    // The radius.

    /** A step that ends inside the region draws it in, since near points make better models. */
    static final RadiusRule RADIUS = new RadiusRule(-1, 0.1, 0.6, 0.6, 0.6, 2, 2, 0, 0.5);

    /** After a leap down the radius may be far too small, so a step that keeps its promise lets it grow faster. */
    static final RadiusRule RECOVERY = new RadiusRule(-1, 0.1, 0.6, 0.6, 0.6, 2, 4, 0.1, 0.5);

    /** Each failure turns a known wall as a cut would, so the radius need not fall much. */
    static final double SHRINKING_AT_WALL = 0.85;

    /** In radii: a neighbouring size stays within reach for this long. */
    static final double STRIDE = 4;

    /** Beyond this no quadratic is worth trusting. */
    static final double LARGEST_RADIUS = 0.6;

    /** Across this even a variable of little effect shows above the noise. */
    static final double WIDE_RADIUS = 0.5;

    /** Below this the points' own rounding spoils the models. */
    static final double SMALLEST_RADIUS = 1e-10;

    /** A violation that no step lessens at this radius has a local minimum. */
    static final double INFEASIBLE_RADIUS = 1e-4;

    /** The most by which the radius falls at once, when the steps promise nothing. */
    static final double LEAP = 30;

    /** For each variable: the steps at one radius. The price changes, so gains alone do not prove that they end. */
    static final int STEPS_AT_ONE_RADIUS = 20;

    /** Multipliers of models are rough, so the price of a violation is this many times theirs. */
    static final double PRICE_MARGIN = 2;

    // Misfit and noise.

    /** A misfit of this many gains that do not matter still places the minimum well enough, since it enters squared. */
    static final double TOLERABLE_MISFIT = 30;

    /** A misfit of this share of the change across a radius is more than smooth outputs leave at a small radius. */
    static final double SUSPECT_MISFIT = 0.03;

    /** Below this radius curvature no longer explains such a misfit, and a smooth output is a parabola along a step. */
    static final double SMALL_RADIUS = 0.02;

    /** In deviations: a difference that the noise hides, and one that it does not. */
    static final double HIDDEN = 2;

    static final double CLEAR = 5;

    /** For each variable: the evaluations that averaging may take with no sign of a gain. */
    static final int AVERAGING = 3;

    /** The further steps that may look for a feasible point; twice as many while the best is behind the models. */
    static final int LAST_STEPS = 6;

    /** Of the value, and of a tenth of its fall: rounding that would leave a percent to be gained. */
    static final double COARSE = 1e-3;

    private Tuning() {}
}
