package dev.chorda.internal.surrogate;

import dev.chorda.internal.numerics.linalg.Matrices;
import dev.chorda.internal.numerics.linalg.Vectors;
import dev.chorda.internal.numerics.subproblem.DenseQuadratic;
import java.util.Arrays;

/**
 * Gaussian-process regression whose mean is a quadratic. The kernel is c + d·e + q²((d·e)² + Σ dᵢ²eᵢ²), and the point d
 * has an independent error of variance (t|d|³)² + s². So the fit trusts near points more, and tolerates noise. With
 * t = s = 0 it is least-norm interpolation. One factorization, at O(N³), serves every output at O(N²).
 */
final class Posterior {
    /** The sizes, beside a slope of 1, of the curvature q, of the cubic remainder t and of the noise s. */
    record Prior(double curvature, double remainder, double noise) {}

    /** The variance c of the constant, which leaves it free. */
    private static final double CONSTANT = 100;

    /** Relative to the diagonal: what keeps the matrix definite in rounding. */
    private static final double JITTER = 1e-13;

    private final double[][] data;
    private final double curvature;
    /** The inverse of the kernel matrix's Cholesky factor. */
    private final double[][] whitening;
    /** The diagonal of the kernel matrix's inverse. */
    private final double[] precisions;

    /** The two parts of the kernel between the points of the data: d·e, and what q² multiplies. */
    record Products(double[][] data, double[][] linear, double[][] quadratic) {
        static Products of(double[][] data) {
            double[][] squares = Arrays.stream(data)
                    .map(d -> Vectors.of(d.length, i -> d[i] * d[i]))
                    .toArray(double[][]::new);
            double[][] linear = Matrices.times(data, Matrices.transpose(data));
            double[][] quadratic = Matrices.times(squares, Matrices.transpose(squares));
            for (int k = 0; k < data.length; k++) {
                for (int l = 0; l <= k; l++) {
                    quadratic[k][l] += linear[k][l] * linear[k][l];
                }
            }
            return new Products(data, linear, quadratic);
        }
    }

    Posterior(Products products, Prior prior) {
        data = products.data();
        curvature = Vectors.square(prior.curvature());
        int count = data.length;
        whitening = new double[count][count];
        precisions = new double[count];
        double[] column = new double[count];
        double[] factorRow = new double[count];
        // The inverse factor grows by one row for each point.
        for (int k = 0; k < count; k++) {
            for (int l = 0; l <= k; l++) {
                column[l] = CONSTANT + products.linear()[k][l] + curvature * products.quadratic()[k][l];
            }
            double square = products.linear()[k][k];
            double error = Vectors.square(prior.remainder() * square) * square
                    + Vectors.square(prior.noise())
                    + JITTER * column[k];
            Matrices.times(whitening, k, column, k, factorRow);
            double pivot = Math.sqrt(error + Math.max(0, column[k] - Vectors.dot(factorRow, factorRow, k)));
            double[] row = whitening[k];
            Matrices.addCombination(factorRow, whitening, k, row, k);
            row[k] = -1;
            for (int l = 0; l <= k; l++) {
                row[l] /= -pivot;
                precisions[l] += row[l] * row[l];
            }
        }
    }

    /** Returns α = K⁻¹y. */
    double[] coefficients(double[] values) {
        return Matrices.transposeTimes(whitening, Matrices.times(whitening, values));
    }

    /** Returns the error at point k of the fit to all the others: αₖ / (K⁻¹)ₖₖ. */
    double errorLeavingOut(int k, double[] coefficients) {
        return coefficients[k] / precisions[k];
    }

    /** Returns the mean at the centre. */
    double constant(double[] coefficients) {
        return CONSTANT * Vectors.sum(coefficients);
    }

    /** Returns the mean, less its constant. */
    DenseQuadratic mean(double[] coefficients) {
        int size = data[0].length;
        double[][] hessian = new double[size][size];
        double[] weights = new double[data.length];
        for (int i = 0; i < size; i++) {
            for (int k = 0; k < data.length; k++) {
                weights[k] = 2 * curvature * coefficients[k] * data[k][i];
            }
            Matrices.addCombination(weights, data, data.length, hessian[i], i + 1);
            hessian[i][i] *= 2;
        }
        Matrices.mirrorLower(hessian);
        return new DenseQuadratic(Matrices.transposeTimes(data, coefficients), hessian);
    }
}
