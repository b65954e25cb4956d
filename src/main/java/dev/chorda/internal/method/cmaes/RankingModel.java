package dev.chorda.internal.method.cmaes;

import dev.chorda.internal.numerics.linalg.Matrices;
import dev.chorda.internal.numerics.linalg.Vectors;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Comparator;
import java.util.Deque;
import java.util.List;
import java.util.function.UnaryOperator;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.decomposition.TriangularSolver_DDRM;
import org.ejml.dense.row.decomposition.chol.CholeskyDecompositionInner_DDRM;
import org.jspecify.annotations.Nullable;

/**
 * A least-squares polynomial through the latest evaluations, which ranks the members of a generation that are not
 * evaluated (Hansen, 2019). It is linear, then has squares, and then is a whole quadratic, as the evaluations allow.
 * The objective and each constraint have their own coefficients, from one factorization.
 */
final class RankingModel {
    /** A fit costs n⁶/8 operations, which beyond this size is more than the evaluations that it saves are likely to. */
    static final int LARGEST = 20;

    /** A form is fitted once there are this many evaluations for each of its terms. */
    private static final double SURPLUS = 1.1;

    /** The worst of the evaluations are left out of a fit, as far as there are enough without them. */
    private static final double SHARE_FITTED = 0.75;

    /** The weight of the best evaluation's residual, from which the others' fall to 1 by rank. */
    private static final double TOP_WEIGHT = 20;

    /** Keeps the normal equations definite where the points do not vary, as in a settled discrete coordinate. */
    private static final double RIDGE = 1e-11;

    private record Observation(double[] point, double[] values) {}

    private final int n;
    private final int capacity;
    private final Lagrangian lagrangian;
    private final Deque<Observation> latest = new ArrayDeque<>();
    private UnaryOperator<double[]> frame = UnaryOperator.identity();
    private double[][] coefficients = {};
    private int terms;

    RankingModel(int n, int population, Lagrangian lagrangian) {
        this.n = n;
        this.lagrangian = lagrangian;
        capacity = Math.max(population, (n + 1) * (n + 2));
    }

    /** Keeps the arrays. */
    void add(double[] point, double[] values) {
        latest.addLast(new Observation(point, values));
        if (latest.size() > capacity) {
            latest.removeFirst();
        }
    }

    /**
     * Fits, and returns whether it could.
     *
     * @param whitening maps points to coordinates in which the present distribution is round, and the fit well
     *     conditioned
     */
    boolean fit(UnaryOperator<double[]> whitening) {
        frame = whitening;
        int whole = (n + 1) * (n + 2) / 2;
        terms = latest.size() >= SURPLUS * whole ? whole : latest.size() >= SURPLUS * (2 * n + 1) ? 2 * n + 1 : n + 1;
        if (latest.size() < terms) {
            return false;
        }
        List<Observation> fitted = latest.stream()
                .sorted(Comparator.comparingDouble(observation -> lagrangian.merit(observation.values())))
                .limit((long) Math.max(SURPLUS * terms + 1, SHARE_FITTED * latest.size()))
                .toList();
        double[] weights = Vectors.of(fitted.size(), k -> TOP_WEIGHT - (TOP_WEIGHT - 1) * k / (fitted.size() - 1));
        double[][] rows = new double[fitted.size()][];
        for (int k = 0; k < rows.length; k++) {
            rows[k] = termsAt(fitted.get(k).point());
            Vectors.scale(weights[k], rows[k]);
        }
        DMatrixRMaj factor = normalMatrix(rows);
        if (!new CholeskyDecompositionInner_DDRM(true).decompose(factor)) {
            return false;
        }
        double[] origin = fitted.get(0).values(); // Differences keep the digits that a large constant would take.
        coefficients = new double[origin.length][];
        for (int output = 0; output < origin.length; output++) {
            int j = output;
            double[] solution = Matrices.transposeTimes(
                    rows,
                    Vectors.of(rows.length, k -> weights[k] * (fitted.get(k).values()[j] - origin[j])));
            TriangularSolver_DDRM.solveL(factor.data, solution, terms);
            TriangularSolver_DDRM.solveTranL(factor.data, solution, terms);
            solution[0] += origin[j];
            coefficients[j] = solution;
        }
        return Arrays.stream(coefficients).allMatch(Vectors::isFinite);
    }

    private DMatrixRMaj normalMatrix(double[][] rows) {
        double[][] normal = new double[terms][terms];
        double[][] columns = Matrices.transpose(rows);
        for (int i = 0; i < terms; i++) {
            Matrices.addCombination(columns[i], rows, rows.length, normal[i], i + 1);
            normal[i][i] += RIDGE * Math.max(normal[i][i], RIDGE);
        }
        Matrices.mirrorLower(normal);
        return Matrices.toEjml(normal);
    }

    /** Returns 1, then each u, then each u², and then each product of two, as far as the form has them. */
    private double[] termsAt(double[] point) {
        double[] u = frame.apply(point);
        double[] row = new double[terms];
        row[0] = 1;
        System.arraycopy(u, 0, row, 1, n);
        for (int i = 0, next = 2 * n + 1; i < n && terms > n + 1; i++) {
            row[n + 1 + i] = u[i] * u[i];
            for (int j = 0; j < i && next < terms; j++) {
                row[next++] = u[i] * u[j];
            }
        }
        return row;
    }

    double merit(double[] point) {
        return lagrangian.merit(Matrices.times(coefficients, termsAt(point)));
    }

    /** Returns Kendall's τ between the predicted and the true merits of this many of the latest evaluations. */
    double agreement(int count) {
        List<Observation> recent =
                latest.stream().skip(Math.max(0, latest.size() - count)).toList();
        double[] predicted = Vectors.of(recent.size(), k -> merit(recent.get(k).point()));
        double[] actual =
                Vectors.of(recent.size(), k -> lagrangian.merit(recent.get(k).values()));
        double sum = 0;
        for (int k = 0; k < actual.length; k++) {
            for (int l = 0; l < k; l++) {
                sum += Math.signum(predicted[k] - predicted[l]) * Math.signum(actual[k] - actual[l]);
            }
        }
        return 2 * sum / (actual.length * (actual.length - 1.0));
    }

    /** Returns the minimizer of the objective's model in the whitened coordinates, or null if it has none. */
    double @Nullable [] minimizer() {
        if (terms <= n + 1) {
            return null;
        }
        double[] model = coefficients[0];
        DMatrixRMaj hessian = new DMatrixRMaj(n, n);
        for (int i = 0, next = 2 * n + 1; i < n; i++) {
            hessian.set(i, i, 2 * model[n + 1 + i]);
            for (int j = 0; j < i && next < terms; j++) {
                hessian.set(i, j, model[next]);
                hessian.set(j, i, model[next++]);
            }
        }
        if (!new CholeskyDecompositionInner_DDRM(true).decompose(hessian)) {
            return null;
        }
        double[] step = Vectors.of(n, i -> -model[1 + i]);
        TriangularSolver_DDRM.solveL(hessian.data, step, n);
        TriangularSolver_DDRM.solveTranL(hessian.data, step, n);
        return Vectors.isFinite(step) ? step : null;
    }
}
