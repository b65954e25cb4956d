package dev.chorda.difference;

/**
 * A difference scheme, from Table 3.1 of Xuan (2023). With noise σ and the best interval, a first derivative's error
 * falls like the power of σ given for each. Near a bound, a central scheme gives way to a one-sided one.
 */
public enum Scheme {
    /** The points t and t + h; σ^(1/2). */
    FORWARD,
    /** The points t ± h; σ^(2/3). */
    CENTRAL,
    /** The points t, t + h and t + 2h; σ^(2/3). */
    FORWARD_3_POINT,
    /** The points t to t + 3h; σ^(3/4). */
    FORWARD_4_POINT,
    /** The points t ± h and t ± 2h; σ^(4/5). */
    CENTRAL_4_POINT,
    /** The second derivative, from t and t ± h; its error falls like σ^(1/2). */
    SECOND_CENTRAL
}
