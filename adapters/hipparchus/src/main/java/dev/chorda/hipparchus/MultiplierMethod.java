package dev.chorda.hipparchus;

import java.util.Arrays;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import org.hipparchus.exception.MathRuntimeException;
import org.hipparchus.linear.Array2DRowRealMatrix;
import org.hipparchus.linear.ArrayRealVector;
import org.hipparchus.linear.CholeskyDecomposition;
import org.hipparchus.linear.RealMatrix;
import org.hipparchus.linear.RealVector;
import org.hipparchus.optim.nonlinear.vector.constrained.LagrangeSolution;
import org.hipparchus.optim.nonlinear.vector.constrained.LinearBoundedConstraint;
import org.hipparchus.optim.nonlinear.vector.constrained.QuadraticFunction;
import org.jspecify.annotations.Nullable;

/**
 * Finishes a convex quadratic program on Hipparchus's linear algebra. It minimizes ADMM's own augmented Lagrangian,
 * f(x) + (σ/2) dist²(Ax + y/σ, limits), by Newton's method, and then updates the multipliers y. So it can go on from
 * ADMM's point and multipliers, and dependent rows do it no harm. The problem must be scaled to a box of size 1.
 */
final class MultiplierMethod {
    /** The range of σ, relative to the objective's size. A larger one would drown the gradient in rounding. */
    private static final double FIRST_PENALTY = 1;

    private static final double LAST_PENALTY = 1e8;

    /** Each penalty costs a decomposition, and a step this large seldom changes the active set. */
    private static final double PENALTY_GROWTH = 100;

    /** Added to the diagonal, relative to σ, so that rounding cannot make the Newton matrix indefinite. */
    private static final double DAMPING = 1e-14;

    /** Enough to reach the last penalty and gain a few digits with each further update. */
    private static final int MAX_UPDATES = 18;

    /** Each Newton step but the last changes the active set, which few rows enter more than once or twice. */
    private static final int STEPS_PER_ROW = 4;

    private final QuadraticFunction objective;
    private final RealMatrix rows;
    private final double[] lower;
    private final double[] upper;
    private RealVector point;
    private double[] multipliers;
    private double penalty;

    MultiplierMethod(QuadraticFunction objective, LinearBoundedConstraint limits, LagrangeSolution start) {
        this.objective = objective;
        point = start.getX();
        multipliers = start.getLambda().toArray();
        rows = limits.jacobian(point);
        lower = limits.getLowerBound().toArray();
        upper = limits.getUpperBound().toArray();
    }

    /** Returns the solution, with ∇f + A'y = 0, or null if no point was found within the tolerance of the limits. */
    @Nullable
    LagrangeSolution solve(double tolerance) {
        double size = 1 + objective.getP().getNorm1();
        penalty = FIRST_PENALTY * size;
        try {
            for (int update = 0; update < MAX_UPDATES; update++) {
                boolean minimized = minimize(tolerance);
                double[] next = pulls(rows.operate(point).toArray());
                double change = new ArrayRealVector(next).getLInfDistance(new ArrayRealVector(multipliers));
                multipliers = next;
                if (minimized && change <= tolerance * penalty) {
                    return new LagrangeSolution(point, new ArrayRealVector(next), objective.value(point));
                }
                penalty = Math.min(PENALTY_GROWTH * penalty, LAST_PENALTY * size);
            }
            return null;
        } catch (MathRuntimeException breakdown) {
            return null;
        }
    }

    /** Returns the multipliers that go with these values of the rows: σ times each shifted row's excess. */
    private double[] pulls(double[] values) {
        double[] pulls = new double[values.length];
        Arrays.setAll(
                pulls,
                k -> Math.max(0, multipliers[k] + penalty * (values[k] - upper[k]))
                        + Math.min(0, multipliers[k] + penalty * (values[k] - lower[k])));
        return pulls;
    }

    /** Returns whether Newton's steps have become shorter than the tolerance, or stopped changing the active set. */
    private boolean minimize(double tolerance) {
        for (int k = 0; k < STEPS_PER_ROW * lower.length; k++) {
            RealVector values = rows.operate(point);
            double[] pulls = pulls(values.toArray());
            RealVector slope = objective.gradient(point);
            RealVector direction = new CholeskyDecomposition(newtonMatrix(pulls), 1, 0)
                    .getSolver()
                    .solve(slope.add(new ArrayRealVector(rows.preMultiply(pulls)))
                            .mapMultiply(-1));
            RealVector rates = rows.operate(direction);
            double[] after = pulls(values.add(rates).toArray());
            if (direction.getLInfNorm() <= tolerance || Arrays.equals(sides(pulls), sides(after))) {
                point = point.add(direction);
                return true;
            }
            double curvature = direction.dotProduct(objective.getP().operate(direction));
            point = point.combine(1, stepLength(slope.dotProduct(direction), curvature, values, rates), direction);
        }
        return false;
    }

    private static int[] sides(double[] pulls) {
        return Arrays.stream(pulls).mapToInt(pull -> (int) Math.signum(pull)).toArray();
    }

    private RealMatrix newtonMatrix(double[] pulls) {
        double[][] matrix = objective.getP().getData();
        for (int k = 0; k < pulls.length; k++) {
            double[] row = pulls[k] == 0 ? new double[0] : rows.getRow(k);
            for (int i = 0; i < row.length; i++) {
                for (int j = 0; row[i] != 0 && j < row.length; j++) {
                    matrix[i][j] += penalty * (row[i] * row[j]);
                }
            }
        }
        for (int i = 0; i < matrix.length; i++) {
            matrix[i][i] += DAMPING * penalty;
            for (int j = 0; j < i; j++) {
                matrix[j][i] = matrix[i][j];
            }
        }
        return new Array2DRowRealMatrix(matrix, false);
    }

    /** Returns the exact minimizer along a line, on which the slope rises and is linear between the rows' corners. */
    private double stepLength(double slope, double curvature, RealVector values, RealVector rates) {
        DoubleUnaryOperator slopeAt = t -> slope
                + t * curvature
                + rates.dotProduct(
                        new ArrayRealVector(pulls(values.combine(1, t, rates).toArray()), false));
        double[] corners = IntStream.range(0, 2 * lower.length)
                .mapToDouble(k ->
                        ((k % 2 == 0 ? lower : upper)[k / 2] - multipliers[k / 2] / penalty - values.getEntry(k / 2))
                                / rates.getEntry(k / 2))
                .filter(t -> t > 0 && t < 1)
                .sorted()
                .toArray();
        double left = 0;
        double right = 1;
        for (int low = 0, high = corners.length; low < high; ) {
            int middle = (low + high) / 2;
            if (slopeAt.applyAsDouble(corners[middle]) < 0) {
                left = corners[middle];
                low = middle + 1;
            } else {
                right = corners[middle];
                high = middle;
            }
        }
        double falling = slopeAt.applyAsDouble(left);
        double rising = slopeAt.applyAsDouble(right);
        return rising <= 0 || falling >= 0 ? right : left + (right - left) * falling / (falling - rising);
    }
}
