package dev.chorda.internal.surrogate;

/**
 * The end of a step, and what the models expect there. Nobody writes to its arrays.
 *
 * @param x in the user's units
 * @param shortfall as {@link Locality#shortfall} measures it
 * @param multipliers for each row of the ranking, in its own units
 * @param rank the subproblem's own objective, which puts the shortfall far ahead of the goal
 * @param confined whether the trust region holds the step back
 */
public record Forecast(
        double[] x, double goal, double shortfall, double[] multipliers, double rank, boolean confined) {}
