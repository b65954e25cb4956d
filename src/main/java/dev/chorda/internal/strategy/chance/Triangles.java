package dev.chorda.internal.strategy.chance;

import dev.chorda.internal.numerics.linalg.Vectors;

/** Cholesky factors of the leading part of a matrix, in its lower triangle. Most have a few rows, and are made by the thousand. */
final class Triangles {
    /** Of a diagonal entry: what rounding may not take from its pivot. */
    private static final double LEAST_PIVOT = 1e-14;

    private Triangles() {}

    /** Overwrites the first rows with L, where LLᵀ is what they held, and returns the logarithm of its determinant. */
    static double factor(double[][] a, int size) {
        double logDeterminant = 0;
        for (int k = 0; k < size; k++) {
            for (int l = 0; l < k; l++) {
                a[k][l] = (a[k][l] - Vectors.dot(a[k], a[l], l)) / a[l][l];
            }
            double pivot = Math.max(a[k][k] - Vectors.dot(a[k], a[k], k), LEAST_PIVOT * a[k][k]);
            a[k][k] = Math.sqrt(pivot);
            logDeterminant += StrictMath.log(pivot);
        }
        return logDeterminant;
    }

    /** Returns L⁻¹b. */
    static double[] forward(double[][] factor, double[] b) {
        double[] x = b.clone();
        for (int k = 0; k < x.length; k++) {
            x[k] = (x[k] - Vectors.dot(factor[k], x, k)) / factor[k][k];
        }
        return x;
    }

    /** Returns L⁻ᵀb. */
    static double[] backward(double[][] factor, double[] b) {
        double[] x = b.clone();
        for (int k = x.length - 1; k >= 0; k--) {
            x[k] /= factor[k][k];
            Vectors.addScaled(-x[k], factor[k], x, k);
        }
        return x;
    }
}
