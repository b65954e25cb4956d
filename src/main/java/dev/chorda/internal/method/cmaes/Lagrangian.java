package dev.chorda.internal.method.cmaes;

import dev.chorda.internal.numerics.linalg.Vectors;
import dev.chorda.internal.problem.Ranking;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The augmented Lagrangian by which CMA-ES ranks under constraints: f + Σ (γg + ωg²/2), where g is how far a constraint
 * lies from the nearest value that its limits allow to c + γ/ω. Its minimum is smooth, where ranking feasible points
 * first would make a ridge. The updates are those of Dufossé and Hansen (2021). Without constraints it is f.
 *
 * <p>Its arguments hold the objective, followed by the value of each row of the {@link Ranking}.
 */
final class Lagrangian {
    /** Their d_γ: a multiplier takes this many generations to follow its constraint. */
    private static final double DAMPING = 5;

    /** Their k₁: a penalty rises while its term is less than this many times a coordinate's share of the change. */
    private static final double WEAK = 10;

    /** Their k₂: it also rises while the constraint would take more than this many generations to reach its limit. */
    private static final double SLOW = 5;

    /** A penalty stays within this factor of its first value, so that limits which nothing meets do not overflow it. */
    private static final double RANGE = 1e12;

    private final Ranking ranking;
    private final int n;
    private final double[] multipliers;
    private final double[] penalties;
    private final double[] firstPenalties;
    private double @Nullable [] previous;

    Lagrangian(Ranking ranking, int n) {
        this.ranking = ranking;
        this.n = n;
        multipliers = new double[ranking.count()];
        penalties = new double[ranking.count()];
        firstPenalties = new double[ranking.count()];
    }

    /** Gives each constraint that has none yet the penalty at which its spread weighs as much as the objective's. */
    void calibrate(List<double[]> population) {
        for (int row = 0; row < penalties.length && !population.isEmpty(); row++) {
            if (penalties[row] == 0) {
                double ofObjective = spread(population, 0);
                double ofRow = spread(population, row + 1);
                penalties[row] =
                        (ofObjective > 0 ? ofObjective : 1) / Vectors.square(ofRow > 0 ? ofRow : ranking.size(row));
                firstPenalties[row] = penalties[row];
            }
        }
    }

    private static double spread(List<double[]> population, int entry) {
        double[] sorted = population.stream()
                .mapToDouble(values -> values[entry])
                .sorted()
                .toArray();
        return sorted[3 * sorted.length / 4] - sorted[sorted.length / 4];
    }

    double merit(double[] values) {
        double merit = values[0];
        for (int row = 0; row < penalties.length; row++) {
            double excess = excess(row, values[row + 1]);
            merit += excess * (multipliers[row] + penalties[row] * excess / 2);
        }
        return merit;
    }

    private double excess(int row, double value) {
        return value - Vectors.clamp(shifted(row, value), ranking.lower()[row], ranking.upper()[row]);
    }

    private double shifted(int row, double value) {
        return multipliers[row] == 0 ? value : value + multipliers[row] / penalties[row];
    }

    /** Follows the mean of the distribution, once a generation. */
    void adapt(double[] atMean) {
        double[] before = previous;
        double change = before == null ? 0 : Math.abs(merit(atMean) - merit(before));
        double fall = StrictMath.pow(2, 1 / Math.sqrt(n));
        for (int row = 0; row < penalties.length; row++) {
            double value = atMean[row + 1];
            double excess = excess(row, value);
            boolean binds = shifted(row, value) <= ranking.lower()[row] || shifted(row, value) >= ranking.upper()[row];
            multipliers[row] += penalties[row] * excess / DAMPING;
            if (before != null && binds) {
                boolean rises = penalties[row] * excess * excess < WEAK * change / n
                        || SLOW * Math.abs(value - before[row + 1]) < Math.abs(excess);
                double next = penalties[row] * (rises ? Math.sqrt(Math.sqrt(fall)) : 1 / fall);
                penalties[row] = Vectors.clamp(next, firstPenalties[row] / RANGE, firstPenalties[row] * RANGE);
            }
        }
        previous = atMean;
    }
}
