package dev.chorda.internal.strategy.chance;

import dev.chorda.internal.numerics.linalg.Vectors;
import dev.chorda.internal.surrogate.process.Normal;
import java.util.function.DoubleUnaryOperator;

/** The normal and the binomial distribution, and the moments of a sample. */
final class Odds {

    private Odds() {}

    static double density(double z) {
        return StrictMath.exp(-z * z / 2) / Math.sqrt(2 * Math.PI);
    }

    /** Returns Φ(z). */
    static double below(double z) {
        return StrictMath.exp(Normal.logProbability(z));
    }

    /** Returns Φ⁻¹(p). */
    static double quantile(double p) {
        return root(z -> below(z) - p, -9, 9);
    }

    /** Returns Student's quantile for a mean of this many values, by the first term of its expansion about z. */
    static double student(double z, int count) {
        return z * (1 + (z * z + 1) / (4 * Math.max(1, count - 1)));
    }

    /** Returns the probability of at most this many events in some trials, each with a chance strictly between 0 and 1. */
    static double atMost(int events, int trials, double chance) {
        double logarithm = trials * StrictMath.log1p(-chance);
        double sum = 0;
        for (int k = 0; k <= events; k++) {
            sum += StrictMath.exp(logarithm);
            logarithm += StrictMath.log((trials - k) * chance / ((k + 1) * (1 - chance)));
        }
        return sum;
    }

    /** Returns the highest chance that so few events do not refute at a risk (Clopper and Pearson, 1934). */
    static double highestChance(int events, int trials, double risk) {
        return events >= trials ? 1 : root(chance -> risk - atMost(events, trials, chance), 0, 1);
    }

    /** Returns the most events that still show a lower chance than this, at a risk; -1 if the trials are too few. */
    static int mostEvents(int trials, double chance, double risk) {
        return (int) Math.ceil(root(events -> atMost((int) events, trials, chance) - risk, 0, trials) - 0.5) - 1;
    }

    /** Bisects an increasing function. */
    private static double root(DoubleUnaryOperator function, double from, double to) {
        double low = from;
        double high = to;
        for (int k = 0; k < 50; k++) {
            double middle = (low + high) / 2;
            if (function.applyAsDouble(middle) > 0) {
                high = middle;
            } else {
                low = middle;
            }
        }
        return (low + high) / 2;
    }

    /** Returns the mean, which is exact if the values are all the same. */
    static double mean(double[] values) {
        return values.length == 0
                ? Double.NaN
                : values[0] + Vectors.mean(Vectors.of(values.length, k -> values[k] - values[0]));
    }

    static double deviation(double[] values) {
        double mean = mean(values);
        return Vectors.norm(Vectors.of(values.length, k -> values[k] - mean))
                / Math.sqrt(Math.max(1, values.length - 1));
    }
}
