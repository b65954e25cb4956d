package dev.chorda.benchmarks;

import java.util.Arrays;
import java.util.Random;
import org.hipparchus.analysis.MultivariateFunction;
import org.hipparchus.linear.MatrixUtils;
import org.hipparchus.linear.QRDecomposition;
import org.hipparchus.linear.RealMatrix;

/** Smooth, convex and mildly conditioned costs of any size. Each starts from a random point. */
final class MildUses {
    private MildUses() {}

    /** A rotated quadratic whose curvatures are evenly spread in their logarithms. */
    static Use quadratic(int n, double condition, Random random) {
        RealMatrix rotation = new QRDecomposition(gaussian(n, n, random)).getQ();
        double[] curvatures = new double[n];
        Arrays.setAll(curvatures, i -> StrictMath.pow(condition, i / (n - 1.0)));
        return use(
                x -> {
                    double[] turned = rotation.operate(x);
                    double sum = 1;
                    for (int i = 0; i < n; i++) {
                        sum += curvatures[i] * Use.square(turned[i] - 1) / 2;
                    }
                    return sum;
                },
                n,
                random);
    }

    /** The logarithm of a sum of the exponentials of 5n random affine functions. */
    static Use logSumExp(int n, Random random) {
        RealMatrix slopes = gaussian(5 * n, n, random).scalarMultiply(1 / Math.sqrt(n));
        double[] offsets = gaussian(1, 5 * n, random).getRow(0);
        return use(
                x -> {
                    double[] planes = slopes.operate(x);
                    double sum = 0;
                    for (int k = 0; k < planes.length; k++) {
                        sum += StrictMath.exp(planes[k] + offsets[k]);
                    }
                    return StrictMath.log(sum);
                },
                n,
                random);
    }

    /** The loss of a logistic regression on 10n samples, with a standard normal prior. */
    static Use logistic(int n, Random random) {
        RealMatrix features = gaussian(10 * n, n, random);
        double[] odds = features.operate(
                gaussian(1, n, random).scalarMultiply(2 / Math.sqrt(n)).getRow(0));
        double[] labels = Arrays.stream(odds)
                .map(logit -> random.nextDouble() * (1 + StrictMath.exp(-logit)) < 1 ? 1 : -1)
                .toArray();
        return use(
                x -> {
                    double[] logits = features.operate(x);
                    double sum = Use.sumOfSquares(x) / 2;
                    for (int k = 0; k < logits.length; k++) {
                        sum += StrictMath.log1p(StrictMath.exp(-labels[k] * logits[k]));
                    }
                    return sum;
                },
                n,
                random);
    }

    private static Use use(MultivariateFunction cost, int n, Random random) {
        return new Use(cost, null, gaussian(1, n, random).getRow(0), null, 1, 1e-6, 1e-8);
    }

    private static RealMatrix gaussian(int rows, int columns, Random random) {
        double[][] entries = new double[rows][columns];
        for (double[] row : entries) {
            Arrays.setAll(row, j -> random.nextGaussian());
        }
        return MatrixUtils.createRealMatrix(entries);
    }
}
