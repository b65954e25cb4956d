package dev.chorda.internal.problem;

import java.util.Map;

/**
 * What the user has said is left to chance. Nobody writes to its array.
 *
 * @param isSeeded whether the function takes a seed
 * @param deviations the standard deviation of each of the user's variables as it is made; none if all are exact
 * @param probabilities the share of runs in which a limit must hold, by its name
 */
public record Uncertainty(boolean isSeeded, double[] deviations, Map<String, Double> probabilities) {
    public static final Uncertainty NONE = new Uncertainty(false, new double[0], Map.of());

    /** With which a limit holds under tolerances, unless it has a probability of its own. */
    private static final double USUAL_PROBABILITY = 0.99;

    /** Returns whether the problem itself speaks of chance. Its function may be random without that. */
    public boolean isStated() {
        return isSeeded || needsProbabilities();
    }

    /** Returns whether more is asked than that the means meet their limits. */
    public boolean needsProbabilities() {
        return hasTolerances() || !probabilities.isEmpty();
    }

    public boolean hasTolerances() {
        return deviations.length > 0;
    }

    public double deviation(int variable) {
        return hasTolerances() ? deviations[variable] : 0;
    }

    /** Returns the probability with which an inequality must hold, or NaN if it is a limit on the mean. */
    public double probability(String limit) {
        return probabilities.getOrDefault(limit, hasTolerances() ? USUAL_PROBABILITY : Double.NaN);
    }
}
