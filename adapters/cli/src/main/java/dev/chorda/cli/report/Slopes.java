package dev.chorda.cli.report;

import java.util.Arrays;
import java.util.List;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.ejml.dense.row.decomposition.TriangularSolver_DDRM;
import org.ejml.dense.row.factory.DecompositionFactory_DDRM;
import org.ejml.interfaces.decomposition.CholeskyDecomposition_F64;

/**
 * The gradient of outputs at one point, with its uncertainty, from whatever points have been evaluated around it.
 *
 * <p>At the offset d, an output is taken to be a + g·d + dᵀHd + |d|³r(d) + e. The entries of a, g and H are normal,
 * with the deviations σ, σ and qσ. What a quadratic misses, r, has the deviation tσ, and is alike for points that have
 * a like direction and distance, so that a cluster of them counts as one. The noise e has the deviation sσ. That is
 * Gaussian-process regression. Each output takes its most likely q, t, s and σ, and g then has a normal posterior.
 * Unlike a plain fit, this needs no fixed neighbourhood, and no more points than there are.
 */
final class Slopes {
    /** The mean and the deviation of each entry of a gradient. */
    record Gradient(double[] slopes, double[] errors) {}

    /** From nearly linear to a quadratic that dominates the box. */
    private static final double[] CURVATURES = {0.01, 0.3, 3};

    private static final double[] CUBIC_ERRORS = {0.001, 0.03, 0.3, 3, 30};

    /** Below the first, rounding would break the factorization. */
    private static final double[] NOISES = {3e-6, 3e-5, 3e-4, 3e-3, 0.03, 0.3};

    /** This share of the remainder's variance is each point's own, since far off an output may have kinks and poles. */
    private static final double OWN_SHARE = 0.01;

    private Slopes() {}

    /**
     * Takes each point's offsets, in units in which the points spread over about 1, and for each output its values
     * there, less its value at the centre.
     */
    static List<Gradient> of(double[][] offsets, List<double[]> outputs) {
        DMatrixRMaj d = new DMatrixRMaj(offsets);
        DMatrixRMaj products = CommonOps_DDRM.multTransB(d, d, null);
        DMatrixRMaj remainders = remainders(products);
        double[] likeliest = new double[outputs.size()];
        Arrays.fill(likeliest, Double.NEGATIVE_INFINITY);
        Gradient[] gradients = new Gradient[outputs.size()];
        for (double q : CURVATURES) {
            for (double t : CUBIC_ERRORS) {
                for (double s : NOISES) {
                    CholeskyDecomposition_F64<DMatrixRMaj> cholesky = DecompositionFactory_DDRM.chol(d.numRows, true);
                    if (cholesky.decompose(kernel(products, remainders, q, t, s))) {
                        improve(cholesky.getT(null), d, outputs, likeliest, gradients);
                    }
                }
            }
        }
        return List.of(gradients);
    }

    /** The covariances of |d|³r(d) for t = 1: a Gaussian kernel of the direction and the logarithm of the distance. */
    private static DMatrixRMaj remainders(DMatrixRMaj products) {
        DMatrixRMaj remainders = products.createLike();
        for (int i = 0; i < products.numRows; i++) {
            for (int j = 0; j < products.numRows; j++) {
                double lengths = Math.sqrt(products.get(i, i) * products.get(j, j));
                double apart = StrictMath.log(products.get(i, i) / products.get(j, j)) / 2;
                double turned = 2 - 2 * products.get(i, j) / lengths;
                remainders.set(
                        i,
                        j,
                        lengths > 0 ? lengths * lengths * lengths * StrictMath.exp(-(apart * apart + turned) / 2) : 0);
            }
        }
        return remainders;
    }

    private static DMatrixRMaj kernel(DMatrixRMaj products, DMatrixRMaj remainders, double q, double t, double s) {
        DMatrixRMaj kernel = products.createLike();
        Arrays.setAll(
                kernel.data,
                k -> 1 + products.data[k] + q * q * products.data[k] * products.data[k] + t * t * remainders.data[k]);
        for (int i = 0; i < kernel.numRows; i++) {
            kernel.add(i, i, s * s + OWN_SHARE * t * t * remainders.get(i, i));
        }
        return kernel;
    }

    /** With K = LLᵀ, W = L⁻¹D and z = L⁻¹y: σ² = |z|²/N, the mean of g is Wᵀz, and its variances are σ²(1 - |Wⱼ|²). */
    private static void improve(
            DMatrixRMaj factor, DMatrixRMaj d, List<double[]> outputs, double[] likeliest, Gradient[] gradients) {
        int count = d.numRows;
        double logDeterminant = 0;
        for (int i = 0; i < count; i++) {
            logDeterminant += StrictMath.log(factor.get(i, i));
        }
        DMatrixRMaj w = d.copy();
        TriangularSolver_DDRM.solveL(factor.data, w.data, count, w.numCols);
        DMatrixRMaj explained = CommonOps_DDRM.sumCols(CommonOps_DDRM.elementMult(w, w, null), null);
        for (int k = 0; k < gradients.length; k++) {
            DMatrixRMaj z = new DMatrixRMaj(outputs.get(k));
            TriangularSolver_DDRM.solveL(factor.data, z.data, count);
            double variance = CommonOps_DDRM.dot(z, z) / count;
            double likelihood = -count * StrictMath.log(variance) / 2 - logDeterminant;
            if (gradients[k] == null || likelihood > likeliest[k]) {
                likeliest[k] = likelihood;
                gradients[k] = new Gradient(
                        CommonOps_DDRM.multTransA(w, z, null).data,
                        Arrays.stream(explained.data)
                                .map(share -> Math.sqrt(variance * Math.max(0, 1 - share)))
                                .toArray());
            }
        }
    }
}
