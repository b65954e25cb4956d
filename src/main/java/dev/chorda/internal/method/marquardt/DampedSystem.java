package dev.chorda.internal.method.marquardt;

import dev.chorda.internal.numerics.linalg.Matrices;
import dev.chorda.internal.numerics.linalg.Vectors;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.ejml.dense.row.decomposition.TriangularSolver_DDRM;
import org.ejml.dense.row.decomposition.chol.CholeskyDecompositionInner_DDRM;
import org.ejml.dense.row.linsol.qr.LinearSolverQrHouseCol_DDRM;
import org.jspecify.annotations.Nullable;

/**
 * The solution p of (H + λI)p = -g, for the scaled Hessian H and gradient g of half a sum of squares.
 *
 * @param factor the lower triangle L with LLᵀ = H + λI
 */
record DampedSystem(DMatrixRMaj factor, double[] solution) {
    /** Solves by Cholesky's factorization, in n³/3 operations. Returns null if H + λI is not positive definite. */
    static @Nullable DampedSystem of(DMatrixRMaj hessian, double damping, double[] gradient) {
        int n = gradient.length;
        DMatrixRMaj factor = hessian.copy();
        for (int i = 0; i < n; i++) {
            factor.data[i * n + i] += damping;
        }
        return new CholeskyDecompositionInner_DDRM(true).decompose(factor) ? solved(factor, gradient) : null;
    }

    /** Solves with a factor that is at hand, in 2n² operations. */
    static DampedSystem solved(DMatrixRMaj factor, double[] gradient) {
        double[] solution = gradient.clone();
        Vectors.scale(-1, solution);
        TriangularSolver_DDRM.solveL(factor.data, solution, solution.length);
        TriangularSolver_DDRM.solveTranL(factor.data, solution, solution.length);
        return new DampedSystem(factor, solution);
    }

    /**
     * Solves as the least-squares problem [JD⁻¹; √λ I]p ≈ [-r; 0] (Moré, 1978, 3.2). That takes O(mn²), but keeps the
     * directions that forming JᵀJ loses.
     */
    static @Nullable DampedSystem orthogonal(double[][] columns, double[] scales, double damping, double[] residuals) {
        int m = residuals.length;
        int n = scales.length;
        DMatrixRMaj stacked = new DMatrixRMaj(m + n, n);
        DMatrixRMaj target = new DMatrixRMaj(m + n, 1);
        for (int i = 0; i < n; i++) {
            for (int j = 0; j < m; j++) {
                stacked.set(j, i, columns[i][j] / scales[i]);
            }
            stacked.set(m + i, i, Math.sqrt(damping));
        }
        Vectors.addScaled(-1, residuals, target.data, m);
        LinearSolverQrHouseCol_DDRM solver = new LinearSolverQrHouseCol_DDRM();
        if (!solver.setA(stacked)) {
            return null;
        }
        DMatrixRMaj solution = new DMatrixRMaj(n, 1);
        solver.solve(target, solution);
        return new DampedSystem(
                CommonOps_DDRM.transpose(solver.getDecomposition().getR(null, true), null), solution.data);
    }

    /** Returns the least pivot, which for λ = 0 is the square of some column's distance from those before it. */
    double leastPivot() {
        double least = Double.POSITIVE_INFINITY;
        for (int i = 0; i < solution.length; i++) {
            least = Math.min(least, Vectors.square(factor.get(i, i)));
        }
        return least;
    }

    /** Returns the change of λ by which Newton's method would make ‖p‖ the radius (Moré, 1978, 5.4). */
    double correction(double radius) {
        double[] whitened = solution.clone();
        TriangularSolver_DDRM.solveL(factor.data, whitened, whitened.length);
        double length = Vectors.norm(solution);
        return Vectors.square(length / Vectors.norm(whitened)) * (length - radius) / radius;
    }

    /** Returns L⁻¹, whose rows jₖ have Σ jₖjₖᵀ = (H + λI)⁻¹. */
    double[][] inverseRoot() {
        DMatrixRMaj inverse = factor.copy();
        TriangularSolver_DDRM.invertLower(inverse.data, solution.length);
        return Matrices.fromEjml(inverse);
    }
}
