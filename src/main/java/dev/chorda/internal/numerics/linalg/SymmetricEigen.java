package dev.chorda.internal.numerics.linalg;

import java.util.Optional;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.decomposition.eig.symm.SymmetricQREigenHelper_DDRM;
import org.ejml.dense.row.decomposition.eig.symm.SymmetricQrAlgorithm_DDRM;
import org.ejml.dense.row.decomposition.hessenberg.TridiagonalDecompositionHouseholder_DDRM;

/**
 * A = Σ values[k] · vectors[k] vectors[k]ᵀ, by EJML's symmetric QR algorithm. The values come in no order.
 *
 * @param vectors orthonormal rows
 */
public record SymmetricEigen(double[] values, double[][] vectors) {
    /** Decomposes a symmetric matrix in O(n³). It is empty if an entry is not finite or the iteration fails. */
    public static Optional<SymmetricEigen> of(double[][] a) {
        int n = a.length;
        double largest = 0;
        for (double[] row : a) {
            largest = Math.max(largest, Vectors.maxNorm(row));
        }
        if (!Double.isFinite(largest)) {
            return Optional.empty();
        }
        // EJML squares entries, so bring them near 1, exactly.
        double unit = largest == 0 ? 1 : Math.scalb(1.0, Math.getExponent(largest));
        DMatrixRMaj scaled = Matrices.toEjml(a);
        Vectors.scale(1 / unit, scaled.data);

        TridiagonalDecompositionHouseholder_DDRM tridiagonal = new TridiagonalDecompositionHouseholder_DDRM();
        tridiagonal.decompose(scaled);
        double[] values = new double[n];
        double[] offDiagonal = new double[Math.max(0, n - 1)];
        tridiagonal.getDiagonal(values, offDiagonal);
        DMatrixRMaj reduction = tridiagonal.getQ(null, true);
        double[][] vectors = Matrices.fromEjml(reduction);

        SymmetricQrAlgorithm_DDRM iteration = new SymmetricQrAlgorithm_DDRM(new Rotations(vectors, reduction));
        if (!iteration.process(n, values, offDiagonal)) {
            return Optional.empty();
        }
        Vectors.scale(unit, values);
        return Optional.of(new SymmetricEigen(values, vectors));
    }

    /** Returns Σ weights[k] · vectors[k] vectors[k]ᵀ: a function of the matrix, given its values at the eigenvalues. */
    public double[][] compose(double[] weights) {
        int n = values.length;
        double[][] matrix = new double[n][n];
        double[] column = new double[n];
        for (int i = 0; i < n; i++) {
            for (int k = 0; k < n; k++) {
                column[k] = weights[k] * vectors[k][i];
            }
            Matrices.addCombination(column, vectors, n, matrix[i], i + 1);
        }
        Matrices.mirrorLower(matrix);
        return matrix;
    }

    /** Two changes to EJML's iteration: one for speed, and one for the same bits on every JVM. */
    private static final class Rotations extends SymmetricQREigenHelper_DDRM {
        private final double[][] rows;
        private final DMatrixRMaj placeholder;

        Rotations(double[][] rows, DMatrixRMaj placeholder) {
            this.rows = rows;
            this.placeholder = placeholder;
        }

        @Override
        public void reset(int size) {
            super.reset(size);
            setQ(placeholder); // EJML calls updateQ only if it has a Q.
        }

        /** Rotates separate rows, which HotSpot vectorizes. */
        @Override
        protected void updateQ(int first, int second, double cosine, double sine) {
            double[] x = rows[first];
            double[] y = rows[second];
            for (int i = 0; i < x.length; i++) {
                double a = x[i];
                double b = y[i];
                x[i] = cosine * a + sine * b;
                y[i] = cosine * b - sine * a;
            }
        }

        /** Breaks a cycle with an off-centre shift. EJML's own rotates by a random angle, through Math.sin. */
        @Override
        public void exceptionalShift() {
            numExceptional++;
            performImplicitSingleStep(diag[x2] + 0.75 * Math.abs(off[x2 - 1]) / numExceptional, false);
            lastExceptional = steps;
        }
    }
}
