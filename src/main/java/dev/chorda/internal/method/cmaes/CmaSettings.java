package dev.chorda.internal.method.cmaes;

import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * The choices of a user of CMA-ES.
 *
 * @param populationSize 0 for the usual 4 + ⌊3 ln n⌋
 * @param steps the first standard deviation of each of the user's variables, in their units; null to guess
 * @param active whether the worst samples take variance away
 * @param diagonalGenerations how long the covariance stays diagonal; -1 for ever if n is large and otherwise not at all
 * @param restarts the most restarts
 * @param modelBatch the fewest members to evaluate at a time while a model ranks the rest; 0 for no model
 * @param isPublished whether it is Algorithm 1.2 of Xuan (2023), with the rates of Hansen's tutorial and nothing more
 * @param observer sees the distribution after each generation
 */
public record CmaSettings(
        int populationSize,
        double @Nullable [] steps,
        boolean active,
        int diagonalGenerations,
        int restarts,
        double stepTolerance,
        int modelBatch,
        boolean isPublished,
        @Nullable Consumer<Snapshot> observer) {

    /** The distribution in the user's units, and the best value of the generation in the user's sign. */
    public record Snapshot(double[] mean, double stepSize, double[] axisLengths, double bestValue) {}

    public static final CmaSettings DEFAULTS = new CmaSettings(0, null, true, -1, 9, 1e-12, 0, false, null);

    /** Learning a full covariance takes some n² evaluations, which beyond this size nobody has. */
    private static final int LARGEST_FULL = 1000;

    public CmaSettings withRestarts(int most) {
        return new CmaSettings(
                populationSize,
                steps,
                active,
                diagonalGenerations,
                most,
                stepTolerance,
                modelBatch,
                isPublished,
                observer);
    }

    public CmaSettings withModel(int leastBatch) {
        return new CmaSettings(
                populationSize,
                steps,
                active,
                diagonalGenerations,
                restarts,
                stepTolerance,
                leastBatch,
                isPublished,
                observer);
    }

    /** Returns the size of the first population. */
    public int population(int n) {
        return populationSize > 0 ? populationSize : 4 + (int) (3 * StrictMath.log(n));
    }

    boolean staysDiagonal(int n) {
        return diagonalGenerations == Integer.MAX_VALUE || (diagonalGenerations < 0 && n > LARGEST_FULL);
    }
}
