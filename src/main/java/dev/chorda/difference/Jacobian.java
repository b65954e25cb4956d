package dev.chorda.difference;

import dev.chorda.internal.numerics.difference.Differences;
import dev.chorda.internal.numerics.difference.Partial;
import dev.chorda.internal.numerics.linalg.Vectors;
import java.util.Arrays;
import java.util.stream.IntStream;

/** The partial derivatives of a function, a row for each of its values, with their accuracy. It is immutable. */
public final class Jacobian {
    private final Partial[] columns;
    private final double[] functionValues;
    private final long evaluations;

    Jacobian(Partial[] columns, double[] functionValues, long evaluations) {
        this.columns = columns;
        this.functionValues = functionValues;
        this.evaluations = evaluations;
    }

    /** Returns the derivatives. Those along a variable that is fixed by its bounds are zero. */
    public double[][] rows() {
        return IntStream.range(0, functionValues.length)
                .mapToObj(row -> Differences.gradient(columns, row))
                .toArray(double[][]::new);
    }

    /** Returns the first row, which is the only one of a scalar function. */
    public double[] gradient() {
        return Differences.gradient(columns, 0);
    }

    /** Returns, for each derivative, an estimate of the largest error that noise and truncation can make together. */
    public double[][] errors() {
        double[][] errors = new double[functionValues.length][columns.length];
        for (int row = 0; row < errors.length; row++) {
            for (int i = 0; i < columns.length; i++) {
                double rounding = 8 * Vectors.EPSILON * Math.abs(columns[i].values()[row]);
                errors[row][i] =
                        columns[i].errors().length == 0 ? 0 : columns[i].errors()[row] + rounding;
            }
        }
        return errors;
    }

    /** Returns the function's own values at the point. */
    public double[] functionValues() {
        return functionValues.clone();
    }

    /** Returns each variable's difference interval; NaN for one that is fixed. */
    public double[] intervals() {
        return Arrays.stream(columns).mapToDouble(Partial::interval).toArray();
    }

    /**
     * Returns whether every interval balances noise against truncation. If not, this is a warning and no failure: most
     * often the scheme is exact for the function, as a central difference is for a parabola, or a bound was in the way.
     */
    public boolean isBalanced() {
        return Arrays.stream(columns).allMatch(Partial::balanced);
    }

    /** Returns the number of calls to the function, those that measured its noise included. */
    public long evaluations() {
        return evaluations;
    }
}
