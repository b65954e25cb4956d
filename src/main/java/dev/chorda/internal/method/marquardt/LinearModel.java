package dev.chorda.internal.method.marquardt;

import dev.chorda.internal.linalg.Matrices;
import dev.chorda.internal.linalg.SymmetricEigen;
import dev.chorda.internal.linalg.Vectors;
import dev.chorda.internal.subproblem.DualQp;
import dev.chorda.internal.subproblem.DualQp.Limits;
import dev.chorda.internal.subproblem.DualQp.Solution;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * The residuals to first order, r + Jd, with the steps that minimize their length within bounds and ‖Dd‖ ≤ radius. It
 * takes O(mn²) to set up, and O(mn) for a step.
 *
 * <p>It works with the eigenvectors of the scaled JᵀJ. Squaring J loses directions whose singular value is below 1e-8
 * of the largest, but the differences' own errors have already done that.
 */
final class LinearModel {
    /** The least damping, relative to the largest eigenvalue. */
    private static final double LEAST_DAMPING = 4 * Vectors.EPSILON;

    private static final int MAX_DAMPING_TRIALS = 40;

    private final double[][] columns;
    private final double[] scales;
    private final double @Nullable [][] secondOrder;
    private final SymmetricEigen eigen;

    /** Keeps the columns of J and the diagonal of D; nobody writes to them. */
    LinearModel(double[][] columns, double[] scales) {
        this(columns, scales, null);
    }

    /** The same with the term dᵀSd added to the sum of squares, unless that leaves it without a minimum. */
    LinearModel(double[][] columns, double[] scales, double @Nullable [][] secondOrder) {
        this.columns = columns;
        this.scales = scales;
        int n = scales.length;
        double[][] normal = new double[n][n];
        for (int i = 0; i < n; i++) {
            Matrices.times(columns, i + 1, columns[i], columns[i].length, normal[i]);
        }
        SymmetricEigen whole = secondOrder == null ? null : decomposed(normal, secondOrder);
        if (whole != null && Arrays.stream(whole.values()).allMatch(value -> value > 0)) {
            this.secondOrder = secondOrder;
            eigen = whole;
        } else {
            this.secondOrder = null;
            eigen = decomposed(normal, null);
        }
    }

    private SymmetricEigen decomposed(double[][] lowerTriangle, double @Nullable [][] added) {
        int n = scales.length;
        double[][] scaled = new double[n][n];
        for (int i = 0; i < n; i++) {
            for (int j = 0; j <= i; j++) {
                scaled[i][j] = (lowerTriangle[i][j] + (added == null ? 0 : added[i][j])) / scales[i] / scales[j];
            }
        }
        Matrices.mirrorLower(scaled);
        return SymmetricEigen.of(scaled).orElseGet(() -> new SymmetricEigen(new double[n], Matrices.identity(n)));
    }

    boolean isLinear() {
        return secondOrder == null;
    }

    /** Returns Jd. */
    double[] change(double[] step) {
        return Matrices.transposeTimes(columns, step);
    }

    /** Returns ‖r‖² - ‖r + Jd‖² - dᵀSd, without the cancellation of that formula. */
    double decrease(double[] residuals, double[] step) {
        double[] change = change(step);
        double curved = secondOrder == null ? 0 : Vectors.dot(step, Matrices.times(secondOrder, step));
        return -2 * Vectors.dot(residuals, change) - Vectors.dot(change, change) - curved;
    }

    /** Returns ‖Dd‖. */
    double length(double[] step) {
        double[] scaled = new double[step.length];
        Arrays.setAll(scaled, i -> scales[i] * step[i]);
        return Vectors.norm(scaled);
    }

    /** Returns Broyden's update: the least change to J, in the scaled norm, that explains a step's outcome. */
    LinearModel updated(double[] step, double[] observedChange) {
        double[] error = Vectors.plus(observedChange, -1, change(step));
        double length = length(step);
        double[][] next = new double[columns.length][];
        Arrays.setAll(next, i -> Vectors.plus(columns[i], Vectors.square(scales[i] / length) * step[i], error));
        return new LinearModel(next, scales);
    }

    /** Returns the Gauss-Newton step within limits, or a damped one within a tenth of the radius if that is longer. */
    double[] step(double[] residuals, double radius, double[] lower, double[] upper) {
        double[] gradient = Matrices.times(columns, residuals);
        Arrays.setAll(gradient, i -> gradient[i] / scales[i]);
        double tooLittle = LEAST_DAMPING * Vectors.maxNorm(eigen.values()) + Double.MIN_NORMAL;
        double[] step = dampedStep(gradient, tooLittle, lower, upper);
        double enough = Math.max(tooLittle, Vectors.norm(gradient) / radius);
        boolean fits = length(step) <= 1.1 * radius;
        for (int trial = 0; trial < MAX_DAMPING_TRIALS && !fits; trial++) {
            double damping = trial == MAX_DAMPING_TRIALS - 1 ? enough : Math.sqrt(tooLittle) * Math.sqrt(enough);
            step = dampedStep(gradient, damping, lower, upper);
            fits = Math.abs(length(step) - radius) <= 0.1 * radius;
            tooLittle = length(step) < radius ? tooLittle : damping;
            enough = length(step) < radius ? damping : enough;
        }
        return step;
    }

    private double[] dampedStep(double[] gradient, double damping, double[] lower, double[] upper) {
        int n = scales.length;
        double[] along = Matrices.times(eigen.vectors(), gradient);
        Arrays.setAll(along, k -> -along[k] / (Math.max(0, eigen.values()[k]) + damping));
        double[] scaled = Matrices.transposeTimes(eigen.vectors(), along);
        Limits limits = new Limits(new double[0][], new double[n], new double[n], new double[n]);
        boolean inside = true;
        for (int i = 0; i < n; i++) {
            limits.lower()[i] = scales[i] * lower[i];
            limits.upper()[i] = scales[i] * upper[i];
            inside &= limits.lower()[i] <= scaled[i] && scaled[i] <= limits.upper()[i];
        }
        Solution bounded = inside ? null : DualQp.solve(inverseRoot(damping), gradient, limits, new double[0]);
        double[] step = new double[n];
        for (int i = 0; i < n; i++) {
            double force = bounded == null ? 0 : bounded.multipliers()[i];
            double free = Vectors.clamp((bounded == null ? scaled : bounded.step())[i] / scales[i], lower[i], upper[i]);
            step[i] = force == 0 ? free : force > 0 ? lower[i] : upper[i];
        }
        return step;
    }

    private double[][] inverseRoot(double damping) {
        double[][] root = Matrices.copy(eigen.vectors());
        for (int k = 0; k < root.length; k++) {
            Vectors.scale(1 / Math.sqrt(Math.max(0, eigen.values()[k]) + damping), root[k]);
        }
        return root;
    }
}
