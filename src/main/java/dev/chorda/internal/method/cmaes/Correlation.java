package dev.chorda.internal.method.cmaes;

import dev.chorda.internal.numerics.linalg.Matrices;
import dev.chorda.internal.numerics.linalg.Vectors;
import java.util.Arrays;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.decomposition.chol.CholeskyDecompositionInner_DDRM;

/**
 * The correlation matrix C, with a triangular factor for sampling. A Cholesky factor serves as well as the usual
 * eigendecomposition (Krause, Arbonès and Igel, 2016), at a twentieth of the work, and halves the work of a sample.
 *
 * <p>Invariant after {@link #factor}: C = Σ rₖrₖᵀ has a unit diagonal, and rₖ is zero beyond entry k.
 */
final class Correlation {
    /** This many rows stay in the fastest cache while a whole population passes by them. */
    private static final int BLOCK = 8;

    private final int n;
    private final double[][] lower;
    private final double[][][] blocks;
    private final DMatrixRMaj workspace;
    private double smallestPivot = 1;

    /** Starts from the identity. */
    Correlation(int n) {
        this.n = n;
        lower = new double[n][];
        blocks = new double[(n + BLOCK - 1) / BLOCK][][];
        Arrays.setAll(blocks, b -> new double[Math.min(BLOCK, n - b * BLOCK)][Math.min(n, (b + 1) * BLOCK)]);
        workspace = new DMatrixRMaj(n, n);
        for (int i = 0; i < n; i++) {
            lower[i] = new double[i + 1];
            lower[i][i] = 1;
            factorRow(i)[i] = 1;
        }
    }

    /** Returns rₖ, which may stop short of n entries; nobody else writes to it. */
    double[] factorRow(int k) {
        return blocks[k / BLOCK][k % BLOCK];
    }

    /** Turns standard normal vectors into ones with covariance C. */
    void correlate(double[][] normals, double[][] correlated, int[] members) {
        for (int member : members) {
            Arrays.fill(correlated[member], 0);
        }
        double[] weights = new double[BLOCK];
        for (int b = 0; b < blocks.length; b++) {
            double[][] block = blocks[b];
            for (int member : members) {
                System.arraycopy(normals[member], b * BLOCK, weights, 0, block.length);
                Matrices.addCombination(weights, block, block.length, correlated[member], block[0].length);
            }
        }
    }

    /** Sets C to decay·C + Σ weights[k]·vectors[k] vectors[k]ᵀ. Sampling sees it after the next {@link #factor}. */
    void update(double decay, double[] weights, double[][] vectors) {
        double[] column = new double[vectors.length];
        for (int i = 0; i < n; i++) {
            for (int k = 0; k < column.length; k++) {
                column[k] = weights[k] * vectors[k][i];
            }
            Vectors.scale(decay, lower[i]);
            Matrices.addCombination(column, vectors, column.length, lower[i], i + 1);
        }
    }

    /**
     * Moves C's variances into these standard deviations, and factors it in O(n³).
     *
     * @return false, with the old factor still in use, if rounding has made C singular
     */
    boolean factor(double[] deviations) {
        double[] inverseRoots = new double[n];
        Arrays.setAll(inverseRoots, i -> 1 / Math.sqrt(lower[i][i]));
        if (!Vectors.isFinite(inverseRoots)) {
            return false;
        }
        // In reverse order, the factor's columns end in zeros, so that products with them run over first entries.
        for (int i = 0; i < n; i++) {
            deviations[i] /= inverseRoots[i];
            for (int j = 0; j <= i; j++) {
                lower[i][j] *= inverseRoots[i] * inverseRoots[j];
                workspace.unsafe_set(n - 1 - i, n - 1 - j, lower[i][j]);
            }
        }
        if (!new CholeskyDecompositionInner_DDRM(true).decompose(workspace)) {
            return false;
        }
        smallestPivot = 1;
        for (int k = 0; k < n; k++) {
            double[] row = factorRow(k);
            for (int i = 0; i <= k; i++) {
                row[i] = workspace.unsafe_get(n - 1 - i, n - 1 - k);
            }
            smallestPivot = Math.min(smallestPivot, row[k]);
        }
        return true;
    }

    /** Estimates the ratio of the longest axis to the shortest. It is right for one pair of correlated variables. */
    double elongation() {
        return (1 + Math.sqrt(Math.max(0, 1 - smallestPivot * smallestPivot))) / smallestPivot;
    }
}
