package dev.chorda.testproblems.internal.stock;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.hipparchus.linear.ArrayRealVector;
import org.hipparchus.linear.MatrixUtils;
import org.hipparchus.linear.RealMatrix;
import org.hipparchus.linear.RealVector;
import org.hipparchus.optim.OptimizationData;
import org.hipparchus.optim.SimpleBounds;
import org.hipparchus.optim.nonlinear.vector.constrained.ConstraintOptimizer;
import org.hipparchus.optim.nonlinear.vector.constrained.InequalityConstraint;
import org.hipparchus.optim.nonlinear.vector.constrained.LagrangeSolution;
import org.jspecify.annotations.Nullable;

/**
 * The stock SQP of whichever Hipparchus is present. Before 5.0 it ignores bounds, so they become inequalities here.
 * The objective must be a {@link TwiceDifferentiableFunction}.
 */
final class StockSqp extends ConstraintOptimizer {
    private static final String PACKAGE = "org.hipparchus.optim.nonlinear.vector.constrained.";

    /** Of the two classes before 5.0, the one that fails less often. */
    private static final List<String> CLASSES = List.of("SQPOptimizerS2", "SQPOptimizerGM");

    private final List<OptimizationData> passedOn = new ArrayList<>();
    private @Nullable InequalityConstraint inequalities;

    @Override
    protected void parseOptimizationData(OptimizationData... data) {
        super.parseOptimizationData(data);
        for (OptimizationData item : data) {
            if (item instanceof InequalityConstraint constraint) {
                inequalities = constraint;
            } else if (!(item instanceof SimpleBounds)) {
                passedOn.add(item);
            }
        }
    }

    @Override
    protected LagrangeSolution doOptimize() {
        List<OptimizationData> data = new ArrayList<>(passedOn);
        InequalityConstraint all = withBounds(inequalities);
        if (all != null) {
            data.add(all);
        }
        return stock().optimize(data.toArray(new OptimizationData[0]));
    }

    private @Nullable InequalityConstraint withBounds(@Nullable InequalityConstraint given) {
        int n = getStartPoint().length;
        List<double[]> rows = new ArrayList<>();
        RealVector limits = given == null ? new ArrayRealVector() : given.getLowerBound();
        for (int j = 0; getLowerBound() != null && j < n; j++) {
            for (int sign : new int[] {1, -1}) {
                double limit = sign > 0 ? getLowerBound()[j] : -getUpperBound()[j];
                if (Double.isFinite(limit)) {
                    double[] row = new double[n];
                    row[j] = sign;
                    rows.add(row);
                    limits = limits.append(limit);
                }
            }
        }
        if (rows.isEmpty()) {
            return given;
        }
        RealMatrix box = MatrixUtils.createRealMatrix(rows.toArray(new double[0][]));
        return new InequalityConstraint(limits) {
            @Override
            public int dim() {
                return n;
            }

            @Override
            public RealVector value(RealVector x) {
                return given == null ? box.operate(x) : given.value(x).append(box.operate(x));
            }

            @Override
            public RealMatrix jacobian(RealVector x) {
                double[][] first =
                        given == null ? new double[0][] : given.jacobian(x).getData();
                return MatrixUtils.createRealMatrix(
                        Stream.concat(Arrays.stream(first), rows.stream()).toArray(double[][]::new));
            }
        };
    }

    private static ConstraintOptimizer stock() {
        IllegalStateException none = new IllegalStateException("this Hipparchus has none of " + CLASSES);
        for (String name : CLASSES) {
            try {
                return Class.forName(PACKAGE + name)
                        .asSubclass(ConstraintOptimizer.class)
                        .getConstructor()
                        .newInstance();
            } catch (ReflectiveOperationException absent) {
                none.addSuppressed(absent);
            }
        }
        throw none;
    }
}
