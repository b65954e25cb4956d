package dev.chorda.internal.numerics.subproblem;

/**
 * The price of a violation in an exact penalty function. It rises at once to what a step needs, and falls by halves
 * (Powell, 1978). Every method that weighs a goal against its limits has this one rule.
 */
public final class Price {
    private final double margin;

    private double value;

    /** The penalty is exact if the price is more than the multipliers. They are estimates, so it is this many times more. */
    public Price(double margin) {
        assert margin > 1;
        this.margin = margin;
    }

    public double value() {
        return value;
    }

    /** Follows the multipliers of a step, in the units of the violation. The price does not fall below the floor. */
    public void follow(double multipliers, double floor) {
        double needed = Math.max(margin * multipliers, floor);
        value = Math.max(needed, (value + needed) / 2);
    }

    /** Does the same, and makes a step a gain that raises the goal by so much to come so much nearer to the limits. */
    public void follow(double multipliers, double floor, double rise, double approach) {
        follow(approach > 0 ? Math.max(multipliers, rise / approach) : multipliers, floor);
    }
}
