package dev.chorda.internal.numerics.linalg;

import java.util.Arrays;
import java.util.Optional;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.decomposition.lu.LUDecompositionAlt_DDRM;

/**
 * Products of matrices stored as arrays of rows. HotSpot 17 vectorizes a loop over separate rows but not one over two
 * offsets into a flat array, so these run several times faster than EJML's own products. Sums have a fixed order.
 */
public final class Matrices {
    private Matrices() {}

    public static double[][] identity(int n) {
        double[][] identity = new double[n][n];
        for (int i = 0; i < n; i++) {
            identity[i][i] = 1;
        }
        return identity;
    }

    public static double[][] copy(double[][] a) {
        return Arrays.stream(a).map(double[]::clone).toArray(double[][]::new);
    }

    public static double[][] transpose(double[][] a) {
        double[][] transpose = new double[a.length == 0 ? 0 : a[0].length][a.length];
        for (int i = 0; i < a.length; i++) {
            for (int j = 0; j < transpose.length; j++) {
                transpose[j][i] = a[i][j];
            }
        }
        return transpose;
    }

    /** Sets y += Σ weights[k]·rows[k] over the first rows and the first entries: the fast form of a product. */
    public static void addCombination(double[] weights, double[][] rows, int count, double[] y, int length) {
        int k = 0;
        for (; k < count - 3; k += 4) {
            addFour(weights, rows, k, y, length);
        }
        for (; k < count; k++) {
            Vectors.addScaled(weights[k], rows[k], y, length);
        }
    }

    private static void addFour(double[] weights, double[][] rows, int k, double[] y, int length) {
        double a = weights[k];
        double b = weights[k + 1];
        double c = weights[k + 2];
        double d = weights[k + 3];
        if (a == 0 && b == 0 && c == 0 && d == 0) { // The factors of a growing sample set are triangular in part.
            return;
        }
        double[] p = rows[k];
        double[] q = rows[k + 1];
        double[] r = rows[k + 2];
        double[] s = rows[k + 3];
        for (int i = 0; i < length; i++) {
            y[i] += (a * p[i] + b * q[i]) + (c * r[i] + d * s[i]);
        }
    }

    /** Sets rows[k] += factor·weights[k]·x for the first rows, over the first entries. */
    public static void addOuterProduct(
            double factor, double[] weights, double[] x, double[][] rows, int count, int length) {
        int k = 0;
        for (; k < count - 3; k += 4) {
            addToFour(factor, weights, x, rows, k, length);
        }
        for (; k < count; k++) {
            Vectors.addScaled(factor * weights[k], x, rows[k], length);
        }
    }

    private static void addToFour(double factor, double[] weights, double[] x, double[][] rows, int k, int length) {
        double a = factor * weights[k];
        double b = factor * weights[k + 1];
        double c = factor * weights[k + 2];
        double d = factor * weights[k + 3];
        double[] p = rows[k];
        double[] q = rows[k + 1];
        double[] r = rows[k + 2];
        double[] s = rows[k + 3];
        for (int i = 0; i < length; i++) {
            double entry = x[i];
            p[i] += a * entry;
            q[i] += b * entry;
            r[i] += c * entry;
            s[i] += d * entry;
        }
    }

    /** Sets y = Σ weights[k]·rows[k] over the first rows and the first entries. */
    public static void combine(double[] weights, double[][] rows, int count, double[] y, int length) {
        Arrays.fill(y, 0, length, 0);
        addCombination(weights, rows, count, y, length);
    }

    /** Returns Aᵀx, for an A with at least one row. */
    public static double[] transposeTimes(double[][] a, double[] x) {
        double[] y = new double[a[0].length];
        addCombination(x, a, a.length, y, y.length);
        return y;
    }

    /** Returns Ax. */
    public static double[] times(double[][] a, double[] x) {
        double[] y = new double[a.length];
        times(a, a.length, x, x.length, y);
        return y;
    }

    /** Sets y[k] = rows[k]·x for the first rows, over the first entries. */
    public static void times(double[][] rows, int count, double[] x, int length, double[] y) {
        int k = 0;
        for (; k < count - 3; k += 4) {
            dotFour(rows, k, x, length, y);
        }
        for (; k < count; k++) {
            y[k] = Vectors.dot(rows[k], x, length);
        }
    }

    private static void dotFour(double[][] rows, int k, double[] x, int length, double[] y) {
        double[] p = rows[k];
        double[] q = rows[k + 1];
        double[] r = rows[k + 2];
        double[] s = rows[k + 3];
        double a = 0;
        double b = 0;
        double c = 0;
        double d = 0;
        for (int i = 0; i < length; i++) {
            a += p[i] * x[i];
            b += q[i] * x[i];
            c += r[i] * x[i];
            d += s[i] * x[i];
        }
        y[k] = a;
        y[k + 1] = b;
        y[k + 2] = c;
        y[k + 3] = d;
    }

    /** Returns AB, for a B with at least one row. */
    public static double[][] times(double[][] a, double[][] b) {
        double[][] product = new double[a.length][];
        for (int i = 0; i < a.length; i++) {
            product[i] = transposeTimes(b, a[i]);
        }
        return product;
    }

    /** Returns A⁻¹, unless A is singular. EJML factorizes; its own substitution, by columns, would take far longer. */
    public static Optional<double[][]> inverse(double[][] a) {
        int n = a.length;
        LUDecompositionAlt_DDRM decomposition = new LUDecompositionAlt_DDRM();
        decomposition.decompose(toEjml(a));
        double[][] factors = fromEjml(decomposition.getLU());
        double[][] inverse = new double[n][n];
        for (int i = 0; i < n; i++) { // L⁻¹P
            combine(factors[i], inverse, i, inverse[i], n);
            inverse[i][decomposition.getPivot()[i]] -= 1;
            Vectors.scale(-1, inverse[i]);
        }
        double[] solved = new double[n];
        double[][] later = new double[n][];
        for (int i = n - 1; i >= 0; i--) { // U⁻¹L⁻¹P
            int count = n - 1 - i;
            for (int k = 0; k < count; k++) {
                solved[k] = -factors[i][n - 1 - k];
            }
            addCombination(solved, later, count, inverse[i], n);
            Vectors.scale(1 / factors[i][i], inverse[i]);
            later[count] = inverse[i];
        }
        return Arrays.stream(inverse).allMatch(Vectors::isFinite) ? Optional.of(inverse) : Optional.empty();
    }

    /** Copies the lower triangle onto the upper. */
    public static void mirrorLower(double[][] a) {
        for (int i = 0; i < a.length; i++) {
            for (int j = 0; j < i; j++) {
                a[j][i] = a[i][j];
            }
        }
    }

    /** Returns a copy in EJML's form, for its factorizations. */
    public static DMatrixRMaj toEjml(double[][] a) {
        return new DMatrixRMaj(a);
    }

    public static double[][] fromEjml(DMatrixRMaj a) {
        double[][] rows = new double[a.numRows][];
        for (int i = 0; i < rows.length; i++) {
            rows[i] = Arrays.copyOfRange(a.data, i * a.numCols, (i + 1) * a.numCols);
        }
        return rows;
    }
}
