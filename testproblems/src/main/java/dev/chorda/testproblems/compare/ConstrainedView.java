package dev.chorda.testproblems.compare;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.ToDoubleFunction;
import org.hipparchus.linear.Array2DRowRealMatrix;
import org.hipparchus.linear.ArrayRealVector;
import org.hipparchus.linear.MatrixUtils;
import org.hipparchus.linear.RealMatrix;
import org.hipparchus.linear.RealVector;
import org.hipparchus.optim.OptimizationData;
import org.hipparchus.optim.nonlinear.scalar.ObjectiveFunction;
import org.hipparchus.optim.nonlinear.vector.constrained.EqualityConstraint;
import org.hipparchus.optim.nonlinear.vector.constrained.InequalityConstraint;
import org.hipparchus.optim.nonlinear.vector.constrained.TwiceDifferentiableFunction;

/**
 * A metered problem in the types that a {@code ConstraintOptimizer} takes: one block of equalities, one of
 * inequalities, and an objective whose gradient costs its differences.
 *
 * <p>Without noise in the constraints their Jacobians are free, and stand for a user's formulas. With it they too are
 * differences, and counted.
 */
final class ConstrainedView {
    /** The constraint sign·c[index] ≥ limit, or = limit. */
    private record Row(int index, double sign, double limit) {}

    private final Meter meter;
    private final int n;
    private final List<Row> equalities = new ArrayList<>();
    private final List<Row> inequalities = new ArrayList<>();

    // Both blocks come from one evaluation. Only a block that asks again at the same point gets a new one.
    private double[] latestPoint = {};
    private double[] latestValues = {};
    private final boolean[] served = new boolean[2];

    ConstrainedView(Meter meter) {
        this.meter = meter;
        this.n = meter.problem.dimension();
        double[] lower = meter.problem.constraintLower();
        double[] upper = meter.problem.constraintUpper();
        for (int i = 0; i < lower.length; i++) {
            if (lower[i] == upper[i]) {
                equalities.add(new Row(i, 1, lower[i]));
                continue;
            }
            if (Double.isFinite(lower[i])) {
                inequalities.add(new Row(i, 1, lower[i]));
            }
            if (Double.isFinite(upper[i])) {
                inequalities.add(new Row(i, -1, -upper[i]));
            }
        }
    }

    List<OptimizationData> data() {
        List<OptimizationData> data = new ArrayList<>(List.of(new ObjectiveFunction(new Objective())));
        if (!equalities.isEmpty()) {
            data.add(new Equalities());
        }
        if (!inequalities.isEmpty()) {
            data.add(new Inequalities());
        }
        return data;
    }

    private RealVector values(List<Row> rows, int block, RealVector at) {
        double[] x = at.toArray();
        if (served[block] || !Arrays.equals(x, latestPoint)) {
            latestValues = meter.constraints(x);
            latestPoint = x;
            Arrays.fill(served, false);
        }
        served[block] = true;
        return vector(rows, row -> row.sign * latestValues[row.index]);
    }

    private RealMatrix derivatives(List<Row> rows, RealVector at) {
        double[] x = at.toArray();
        double[][] all = meter.hasNoisyConstraints()
                ? Differences.forward(meter::constraints, x, meter.constraints(x))
                : Differences.central(meter.problem::constraints, x, meter.problem.constraintCount());
        return new Array2DRowRealMatrix(
                rows.stream()
                        .map(row -> Arrays.stream(all[row.index])
                                .map(d -> row.sign * d)
                                .toArray())
                        .toArray(double[][]::new),
                false);
    }

    private static RealVector vector(List<Row> rows, ToDoubleFunction<Row> entry) {
        return new ArrayRealVector(rows.stream().mapToDouble(entry).toArray(), false);
    }

    private final class Objective extends TwiceDifferentiableFunction {
        private double[] point = {};
        private double value;

        @Override
        public int dim() {
            return n;
        }

        @Override
        public double value(RealVector x) {
            point = x.toArray();
            value = meter.objective(point);
            return value;
        }

        @Override
        public RealVector gradient(RealVector x) {
            double[] base = {Arrays.equals(x.toArray(), point) ? value : value(x)};
            return new ArrayRealVector(Differences.forward(y -> new double[] {meter.objective(y)}, point, base)[0]);
        }

        @Override
        public RealMatrix hessian(RealVector x) {
            return MatrixUtils.createRealIdentityMatrix(n); // A quasi-Newton method's first guess.
        }
    }

    private final class Equalities extends EqualityConstraint {
        Equalities() {
            super(vector(equalities, Row::limit));
        }

        @Override
        public int dim() {
            return n;
        }

        @Override
        public RealVector value(RealVector x) {
            return values(equalities, 0, x);
        }

        @Override
        public RealMatrix jacobian(RealVector x) {
            return derivatives(equalities, x);
        }
    }

    private final class Inequalities extends InequalityConstraint {
        Inequalities() {
            super(vector(inequalities, Row::limit));
        }

        @Override
        public int dim() {
            return n;
        }

        @Override
        public RealVector value(RealVector x) {
            return values(inequalities, 1, x);
        }

        @Override
        public RealMatrix jacobian(RealVector x) {
            return derivatives(inequalities, x);
        }
    }
}
