package dev.chorda.difference;

import dev.chorda.internal.numerics.difference.Partial;
import dev.chorda.internal.numerics.linalg.Matrices;
import dev.chorda.internal.numerics.linalg.SymmetricEigen;
import dev.chorda.internal.numerics.linalg.Vectors;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The second derivatives of a scalar function at a point. At the minimum of a negative log-likelihood, its inverse estimates
 * the covariance of the parameters. It is immutable.
 *
 * <pre>{@code
 * Hessian hessian = Differentiator.builder().bounds(lower, upper).build().hessian(negativeLogLikelihood, best);
 * double[] errors = hessian.standardErrors();
 * }</pre>
 *
 * <p>A variable on a bound is held there, since the function need not be level along it. The inverse is that of the others.
 */
public final class Hessian {
    /** Mixed differences of exact values have about this relative error, however exact the diagonal is. */
    private static final double LEAST_ERROR = 1e-8;

    private final double[][] rows;
    private final Partial[] diagonal;
    private final boolean[] held;
    private final long evaluations;
    private final double @Nullable [][] inverse;

    Hessian(double[][] rows, Partial[] diagonal, boolean[] held, long evaluations) {
        this.rows = rows;
        this.diagonal = diagonal;
        this.held = held;
        this.evaluations = evaluations;
        inverse = invert(IntStream.range(0, rows.length).filter(i -> !held[i]).toArray());
    }

    /** Scales the diagonal to 1, so that eigenvalues and errors compare whatever the variables' units. */
    private double @Nullable [][] invert(int[] free) {
        double[][] whole = new double[rows.length][rows.length];
        if (free.length == 0) {
            return whole;
        }
        double sign = Math.signum(rows[free[0]][free[0]]);
        double[] units = Vectors.of(free.length, a -> 1 / Math.sqrt(sign * rows[free[a]][free[a]]));
        double[][] scaled = new double[free.length][];
        Arrays.setAll(scaled, a -> Vectors.of(free.length, b -> sign * units[a] * rows[free[a]][free[b]] * units[b]));
        double[] errors = Vectors.of(free.length, a -> diagonal[free[a]].errors()[0] * units[a] * units[a]);
        SymmetricEigen eigen = SymmetricEigen.of(scaled).orElse(null);
        if (eigen == null || !IntStream.range(0, free.length).allMatch(k -> standsOut(eigen, k, errors))) {
            return null;
        }
        double[][] inverted = eigen.compose(Vectors.of(free.length, k -> 1 / eigen.values()[k]));
        for (int a = 0; a < free.length; a++) {
            for (int b = 0; b < free.length; b++) {
                whole[free[a]][free[b]] = sign * units[a] * inverted[a][b] * units[b];
            }
        }
        return whole;
    }

    private static boolean standsOut(SymmetricEigen eigen, int k, double[] errors) {
        double[] direction = eigen.vectors()[k];
        return eigen.values()[k]
                > LEAST_ERROR + Vectors.dot(errors, Vectors.of(errors.length, a -> Vectors.square(direction[a])));
    }

    /** Returns the symmetric matrix. The row of a variable that is fixed by its bounds is zero. */
    public double[][] rows() {
        return Matrices.copy(rows);
    }

    /** Returns whether a variable is on a bound, and so has no part in the inverse. */
    public boolean isOnBound(int variable) {
        return held[variable];
    }

    /**
     * Returns whether the function curves the same way along every direction of the other variables, by more than the
     * errors of the differences: upwards as at a minimum, or downwards as at a maximum.
     */
    public boolean isDefinite() {
        return inverse != null;
    }

    /**
     * Returns the inverse, with zeros for the variables on bounds.
     *
     * @throws IllegalStateException unless it {@link #isDefinite()}
     */
    public double[][] inverse() {
        if (inverse == null) {
            throw new IllegalStateException(
                    "the Hessian is not definite: the point is no optimum, or the function does not determine every variable;"
                            + " optimize further, or fix a redundant variable by equal bounds");
        }
        return Matrices.copy(inverse);
    }

    /**
     * Returns the square roots of the inverse's diagonal, which are the standard errors if the function is a
     * log-likelihood or its negative. For a χ² or a deviance, multiply them by √2. A variable on a bound has NaN.
     *
     * @throws IllegalStateException unless it {@link #isDefinite()}
     */
    public double[] standardErrors() {
        double[][] matrix = inverse();
        return Vectors.of(matrix.length, i -> held[i] ? Double.NaN : Math.sqrt(Math.abs(matrix[i][i])));
    }

    /** Returns each variable's difference interval; NaN for one that is fixed. */
    public double[] intervals() {
        return Arrays.stream(diagonal).mapToDouble(Partial::interval).toArray();
    }

    /** Returns the number of calls to the function, those that measured its noise included. */
    public long evaluations() {
        return evaluations;
    }
}
