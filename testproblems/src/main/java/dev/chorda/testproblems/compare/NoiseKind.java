package dev.chorda.testproblems.compare;

/** How a comparison disturbs a value f, at a level σ. Later releases may add kinds. */
public enum NoiseKind {
    /** f + σu, with u uniform and of standard deviation 1. */
    UNIFORM,
    /** f + σz, with z standard normal. */
    GAUSSIAN,
    /** f(1 + σu). */
    RELATIVE,
    /** f rounded to a multiple of σ√12, so that the error has standard deviation σ. */
    ROUNDING,
    /** f + σu, where u depends on the point alone, like the error of an adaptive integrator. */
    REPEATABLE,
    /** f rounded to single precision, at any level but 0. */
    SINGLE
}
