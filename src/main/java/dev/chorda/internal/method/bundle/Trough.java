package dev.chorda.internal.method.bundle;

import dev.chorda.internal.numerics.linalg.Matrices;
import dev.chorda.internal.numerics.linalg.SymmetricEigen;
import dev.chorda.internal.numerics.linalg.Vectors;
import java.util.Arrays;
import java.util.Optional;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;

/**
 * Whether there is a direction in which the objective's recent planes hardly rise. Differences beside a curved kink are
 * too coarse to prove that the floor of such a valley is level.
 */
final class Trough {
    /** Of the planes' slope: a rise that is gentler than this is that of a floor. */
    private static final double GENTLE = 0.03;

    /** Of the planes' slope: differences tell no gentler rise from none. */
    private static final double LEVEL = 1e-5;

    /** Below this radius rounding turns the planes by more than that. */
    private static final double ACCURATE_RADIUS = 1e-7;

    /** The sum of ggᵀ over the gradients g, each of length 1, in which the last 2n count most. */
    private final double[][] spread;

    Trough(int n) {
        spread = new double[n][n];
    }

    void add(double[] direction, double radius) {
        int n = spread.length;
        if (radius > ACCURATE_RADIUS) {
            Arrays.stream(spread).forEach(row -> Vectors.scale(1 - 0.5 / n, row));
            Matrices.addOuterProduct(1, direction, direction, spread, n, n);
        }
    }

    /** Takes the variables that are at a bound, which is as good as a steep side. */
    boolean hasFloor(IntPredicate isAtBound) {
        return rises(isAtBound).stream()
                .flatMapToDouble(eigen -> Arrays.stream(eigen.values()))
                .anyMatch(value -> value < GENTLE * GENTLE);
    }

    /**
     * Returns the semi-axes of an ellipsoid along each of which the planes rise alike. The longest, on the floor, is 1.
     */
    Optional<double[][]> axes(IntPredicate isAtBound) {
        return rises(isAtBound).map(eigen -> {
            double[] squares = Vectors.of(spread.length, k -> Math.max(eigen.values()[k], LEVEL * LEVEL));
            double gentlest = Arrays.stream(squares).min().orElseThrow();
            double[][] axes = Matrices.copy(eigen.vectors());
            IntStream.range(0, axes.length).forEach(k -> Vectors.scale(Math.sqrt(gentlest / squares[k]), axes[k]));
            return axes;
        });
    }

    private Optional<SymmetricEigen> rises(IntPredicate isAtBound) {
        double[][] walled = Matrices.copy(spread);
        IntStream.range(0, walled.length).filter(isAtBound).forEach(k -> walled[k][k] += 1);
        return SymmetricEigen.of(walled);
    }
}
