package dev.chorda.internal.method.marquardt;

import dev.chorda.internal.numerics.linalg.Matrices;
import dev.chorda.internal.numerics.linalg.Vectors;
import dev.chorda.internal.numerics.subproblem.DualQp;
import dev.chorda.internal.numerics.subproblem.DualQp.Limits;
import dev.chorda.internal.numerics.subproblem.DualQp.Solution;
import java.util.Arrays;
import org.ejml.data.DMatrixRMaj;
import org.jspecify.annotations.Nullable;

/**
 * The residuals to first order, r + Jd, with the steps that minimize their length within bounds and ‖Dd‖ ≤ radius. It
 * takes O(mn²) to set up, and O(mn + n³) for a step.
 *
 * <p>It works with the scaled JᵀJ. Squaring J loses directions whose singular value is below 1e-8 of the largest, but
 * the errors of differences have already done that. True derivatives that come near it are factorized unsquared.
 */
final class LinearModel {
    /** Of the largest diagonal entry of the scaled JᵀJ: a pivot that has lost ten digits to the squaring. */
    private static final double POOR_PIVOT = 1e-10;

    /** Of the same: an unsquared pivot that is only the rounding of dependent columns. */
    private static final double SINGULAR_PIVOT = 1e-27;

    /** Of the same: the least damping, which is the rounding of JᵀJ. */
    private static final double LEAST_DAMPING = 4 * Vectors.EPSILON;

    private static final int MAX_DAMPING_TRIALS = 40;

    private final double[][] columns;
    private final double[] scales;
    private final double @Nullable [][] secondOrder;
    private final DMatrixRMaj hessian;

    /** The factor of a Hessian that has been seen to need no damping. */
    private final @Nullable DMatrixRMaj undamped;

    private final double largestDiagonal;
    private final boolean isUnsquared;
    private final boolean isSingular;

    /** Keeps the columns of J, from differences, and the diagonal of D; nobody writes to them. */
    LinearModel(double[][] columns, double[] scales) {
        this(columns, scales, null, false);
    }

    /**
     * The same with the term dᵀSd added to the sum of squares, unless that leaves it without a minimum.
     *
     * @param isAnalytic whether the columns are true derivatives, and so good to the last digits
     */
    LinearModel(double[][] columns, double[] scales, double @Nullable [][] secondOrder, boolean isAnalytic) {
        this.columns = columns;
        this.scales = scales;
        int n = scales.length;
        DMatrixRMaj normal = new DMatrixRMaj(n, n);
        double[] products = new double[n];
        double largest = 0;
        for (int i = 0; i < n; i++) {
            Matrices.times(columns, i + 1, columns[i], columns[i].length, products);
            for (int j = 0; j <= i; j++) {
                normal.data[i * n + j] = products[j] / scales[i] / scales[j];
                normal.data[j * n + i] = normal.data[i * n + j];
            }
            largest = Math.max(largest, normal.data[i * n + i]);
        }
        largestDiagonal = largest;
        DampedSystem plain = isAnalytic ? DampedSystem.of(normal, 0, products) : null;
        boolean isPoor = isAnalytic && !(plain != null && plain.leastPivot() > POOR_PIVOT * largest);
        DampedSystem unsquared =
                isPoor ? DampedSystem.orthogonal(columns, scales, 0, new double[columns[0].length]) : null;
        isUnsquared = unsquared != null && unsquared.leastPivot() > SINGULAR_PIVOT * largest;
        isSingular = isPoor && !isUnsquared;
        DMatrixRMaj whole = secondOrder == null || isUnsquared ? null : plus(normal, secondOrder);
        if (whole != null && DampedSystem.of(whole, 0, products) != null) {
            this.secondOrder = secondOrder;
            hessian = whole;
            undamped = null;
        } else {
            this.secondOrder = null;
            hessian = normal;
            undamped = plain == null || isPoor ? null : plain.factor();
        }
    }

    private DMatrixRMaj plus(DMatrixRMaj normal, double[][] term) {
        DMatrixRMaj sum = normal.copy();
        for (int i = 0; i < scales.length; i++) {
            for (int j = 0; j < scales.length; j++) {
                sum.data[i * scales.length + j] += term[i][j] / scales[i] / scales[j];
            }
        }
        return sum;
    }

    boolean isLinear() {
        return secondOrder == null;
    }

    /** Returns whether true derivatives are dependent, to within their rounding. */
    boolean isSingular() {
        return isSingular;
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
        double sum = 0;
        for (int i = 0; i < step.length; i++) {
            sum += Vectors.square(scales[i] * step[i]);
        }
        return Math.sqrt(sum);
    }

    /** Returns Broyden's update: the least change to J, in the scaled norm, that explains a step's outcome. */
    LinearModel updated(double[] step, double[] observedChange) {
        double[] error = Vectors.plus(observedChange, -1, change(step));
        double length = length(step);
        double[][] next = new double[columns.length][];
        Arrays.setAll(next, i -> Vectors.plus(columns[i], Vectors.square(scales[i] / length) * step[i], error));
        return new LinearModel(next, scales);
    }

    /**
     * Returns the Gauss-Newton step within limits, or a damped one within a tenth of the radius if that is longer. The
     * damping is found by Newton's method, within a bracket that is halved instead wherever a bound holds the step.
     */
    double[] step(double[] residuals, double radius, double[] lower, double[] upper) {
        double[] gradient = Matrices.times(columns, residuals);
        for (int i = 0; i < gradient.length; i++) {
            gradient[i] /= scales[i];
        }
        double rounding = isUnsquared ? Vectors.square(Vectors.EPSILON) : LEAST_DAMPING;
        double tooLittle = rounding * largestDiagonal + Double.MIN_NORMAL;
        double enough = Math.max(tooLittle, Vectors.norm(gradient) / radius);
        double damping = tooLittle;
        double[] step = new double[gradient.length];
        boolean wasTooLong = false;
        for (int trial = 1; trial <= MAX_DAMPING_TRIALS; trial++) {
            DampedSystem system = isUnsquared
                    ? DampedSystem.orthogonal(columns, scales, damping, residuals)
                    : trial == 1 && undamped != null
                            ? DampedSystem.solved(undamped, gradient)
                            : DampedSystem.of(hessian, damping, gradient);
            if (system == null) { // Rounding has made a singular JᵀJ indefinite.
                tooLittle = 10 * damping;
                enough = Math.max(enough, tooLittle);
                damping = tooLittle;
                continue;
            }
            boolean isInside = placeInside(system, gradient, lower, upper, step);
            double length = length(step);
            if (length <= 1.1 * radius && (!wasTooLong || length >= 0.9 * radius)) {
                break;
            }
            wasTooLong = true;
            tooLittle = length < radius ? tooLittle : damping;
            enough = length < radius ? damping : enough;
            double newton = isInside ? damping + system.correction(radius) : Double.NaN;
            damping = trial == MAX_DAMPING_TRIALS - 1
                    ? enough
                    : tooLittle < newton && newton <= enough ? newton : Math.sqrt(tooLittle) * Math.sqrt(enough);
        }
        return step;
    }

    /** Sets the step to the system's minimum within limits, and returns whether that is its own solution. */
    private boolean placeInside(DampedSystem system, double[] gradient, double[] lower, double[] upper, double[] step) {
        int n = scales.length;
        boolean isInside = true;
        for (int i = 0; i < n; i++) {
            step[i] = system.solution()[i] / scales[i];
            isInside &= lower[i] <= step[i] && step[i] <= upper[i];
        }
        if (!isInside) {
            Limits limits = new Limits(
                    new double[0][],
                    Vectors.of(n, i -> scales[i] * lower[i]),
                    Vectors.of(n, i -> scales[i] * upper[i]),
                    new double[n]);
            Solution bounded = DualQp.solve(system.inverseRoot(), gradient, limits, new double[0]);
            for (int i = 0; i < n; i++) {
                double force = bounded == null ? 0 : bounded.multipliers()[i];
                double free =
                        Vectors.clamp(bounded == null ? step[i] : bounded.step()[i] / scales[i], lower[i], upper[i]);
                step[i] = force == 0 ? free : force > 0 ? lower[i] : upper[i];
            }
        }
        return isInside;
    }
}
