package dev.chorda.cli.report;

import java.util.Arrays;
import org.hipparchus.linear.MatrixUtils;
import org.hipparchus.linear.RealMatrix;
import org.hipparchus.linear.SingularValueDecomposition;

/**
 * The uncertainty of a fit's parameters, from the covariance s²(JᵀJ)⁻¹ with s² = SS / (m - p). An entry is NaN for a
 * parameter that the data do not determine.
 *
 * @param parameters the places of the variables that are free at the answer
 */
public record FitErrors(int[] parameters, double[] standardErrors, double[][] correlations) {
    /** A Jacobian from differences or from a model has no more digits than this, so weaker directions are flat. */
    private static final double FLAT = 1e-6;

    /** A parameter is undetermined if it has more than this part in a flat direction. */
    private static final double INVOLVED = 1e-2;

    /**
     * Whether the answer is within a standard error of a minimum along each parameter. Elsewhere, as against a wall of
     * failures, the formula means nothing.
     */
    static boolean isNearMinimum(double[][] columns, double[] residuals) {
        double variance = dot(residuals, residuals) / (residuals.length - columns.length);
        return Arrays.stream(columns)
                .noneMatch(column -> Math.abs(dot(column, residuals)) > Math.sqrt(variance * dot(column, column)));
    }

    /** Takes a column of the Jacobian for each parameter. There must be more residuals than parameters. */
    public static FitErrors of(int[] parameters, double[][] columns, double sumOfSquares) {
        int p = parameters.length;
        RealMatrix gram = MatrixUtils.createRealMatrix(p, p);
        double[] norms = Arrays.stream(columns)
                .mapToDouble(column -> Math.sqrt(dot(column, column)))
                .toArray();
        for (int i = 0; i < p; i++) {
            for (int j = 0; j < p; j++) { // With unit columns, the test for flatness is free of units.
                gram.setEntry(
                        i, j, norms[i] > 0 && norms[j] > 0 ? dot(columns[i], columns[j]) / norms[i] / norms[j] : 0);
            }
        }
        SingularValueDecomposition decomposition = new SingularValueDecomposition(gram);
        double[][] inverse = new double[p][p];
        for (int k = 0; k < p; k++) {
            double[] v = decomposition.getV().getColumn(k);
            double strength = decomposition.getSingularValues()[k];
            for (int i = 0; i < p; i++) {
                for (int j = 0; j < p; j++) {
                    boolean involved = Math.max(Math.abs(v[i]), Math.abs(v[j])) > INVOLVED;
                    inverse[i][j] += strength > FLAT * FLAT ? v[i] * v[j] / strength : involved ? Double.NaN : 0;
                }
            }
        }
        double variance = sumOfSquares / (columns[0].length - p);
        double[] errors = new double[p];
        Arrays.setAll(errors, i -> Math.sqrt(variance * inverse[i][i]) / norms[i]);
        double[][] correlations = new double[p][p];
        for (int i = 0; i < p; i++) {
            for (int j = 0; j < p; j++) {
                correlations[i][j] = inverse[i][j] / Math.sqrt(inverse[i][i] * inverse[j][j]);
            }
        }
        return new FitErrors(parameters, errors, correlations);
    }

    private static double dot(double[] a, double[] b) {
        double sum = 0;
        for (int i = 0; i < a.length; i++) {
            sum += a[i] * b[i];
        }
        return sum;
    }
}
