package dev.chorda.hipparchus;

import dev.chorda.spi.Nlp;
import dev.chorda.spi.NlpSolution;
import dev.chorda.spi.NlpSolution.Status;
import dev.chorda.spi.NlpSolver;
import java.lang.reflect.Constructor;
import java.lang.reflect.Method;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Supplier;
import org.hipparchus.linear.Array2DRowRealMatrix;
import org.hipparchus.linear.ArrayRealVector;
import org.hipparchus.linear.MatrixUtils;
import org.hipparchus.linear.RealMatrix;
import org.hipparchus.linear.RealVector;
import org.hipparchus.optim.InitialGuess;
import org.hipparchus.optim.MaxIter;
import org.hipparchus.optim.OptimizationData;
import org.hipparchus.optim.SimpleBounds;
import org.hipparchus.optim.nonlinear.scalar.ObjectiveFunction;
import org.hipparchus.optim.nonlinear.vector.constrained.ConstraintOptimizer;
import org.hipparchus.optim.nonlinear.vector.constrained.EqualityConstraint;
import org.hipparchus.optim.nonlinear.vector.constrained.InequalityConstraint;
import org.hipparchus.optim.nonlinear.vector.constrained.LagrangeSolution;
import org.hipparchus.optim.nonlinear.vector.constrained.SQPOption;
import org.hipparchus.optim.nonlinear.vector.constrained.TwiceDifferentiableFunction;
import org.jspecify.annotations.Nullable;

/** The SQP of Hipparchus 5.0 and later, by reflection, since earlier versions do not have it. */
final class StockSqp implements NlpSolver {
    private static final String PACKAGE = ConstraintOptimizer.class.getPackageName();
    private static final int EVALUATIONS_PER_ITERATION = 5;

    private final Constructor<? extends ConstraintOptimizer> constructor;
    private final SQPOption option = new SQPOption();

    private StockSqp() throws ReflectiveOperationException {
        ClassLoader loader = ConstraintOptimizer.class.getClassLoader();
        constructor = Class.forName(PACKAGE + ".SQPOptimizerS2", true, loader)
                .asSubclass(ConstraintOptimizer.class)
                .getConstructor();
        Class<?> modes = Class.forName(PACKAGE + ".GradientMode", true, loader);
        Method setMode = SQPOption.class.getMethod("setGradientMode", modes);
        setMode.invoke(option, modes.getField("EXTERNAL").get(null));
        option.setEps(1e-9);
    }

    /** Returns the solver, or null if this version of Hipparchus has none. */
    static @Nullable NlpSolver find() {
        try {
            return new StockSqp();
        } catch (ReflectiveOperationException earlierVersion) {
            return null;
        }
    }

    @Override
    public NlpSolution solve(Nlp problem) {
        Translation translation = new Translation(problem);
        try {
            return translation.read(constructor.newInstance().optimize(translation.data(option)));
        } catch (ReflectiveOperationException | RuntimeException breakdown) {
            if (translation.problemsOwn != null) {
                throw translation.problemsOwn;
            }
            return NlpSolution.of(Status.FAILED, problem.start(), problem.startMultipliers());
        }
    }

    /** sign · function ≥ limit, or = limit. */
    private record Row(int function, double sign, double limit) {}

    /** A problem in Hipparchus's types. All its functions share one evaluation at a point. */
    private static final class Translation extends TwiceDifferentiableFunction {
        private final Nlp problem;
        private final List<Row> equalities = new ArrayList<>();
        private final List<Row> inequalities = new ArrayList<>();
        private double[] point = {};
        private double[] values = {};
        private double @Nullable [][] derivatives;
        private int evaluations;
        private @Nullable RuntimeException problemsOwn;

        Translation(Nlp problem) {
            this.problem = problem;
            double[] lower = problem.constraintLower();
            double[] upper = problem.constraintUpper();
            for (int i = 0; i < lower.length; i++) {
                if (Double.isFinite(lower[i])) {
                    (lower[i] == upper[i] ? equalities : inequalities).add(new Row(i + 1, 1, lower[i]));
                }
                if (Double.isFinite(upper[i]) && lower[i] < upper[i]) {
                    inequalities.add(new Row(i + 1, -1, -upper[i]));
                }
            }
        }

        OptimizationData[] data(SQPOption option) {
            return new OptimizationData[] {
                new ObjectiveFunction(this),
                new InitialGuess(problem.start()),
                new SimpleBounds(problem.lower(), problem.upper()),
                new MaxIter(problem.maxIterations()),
                option,
                equalities.isEmpty() ? null : new Equalities(),
                inequalities.isEmpty() ? null : new Inequalities()
            };
        }

        /** Judges the answer by its violation and its multipliers, since Hipparchus gives no status. */
        NlpSolution read(LagrangeSolution solution) {
            moveTo(solution.getX());
            double[] multipliers = new double[values.length - 1];
            boolean feasible = true;
            for (int k = 0; k < equalities.size() + inequalities.size(); k++) {
                boolean equality = k < equalities.size();
                Row row = equality ? equalities.get(k) : inequalities.get(k - equalities.size());
                double shortfall = row.limit - row.sign * values[row.function];
                feasible &= (equality ? Math.abs(shortfall) : shortfall) <= problem.feasibilityTolerance();
                multipliers[row.function - 1] += row.sign * solution.getLambda().getEntry(k);
            }
            boolean solved = feasible && isStationary(multipliers, solution.getX());
            return NlpSolution.of(solved ? Status.SOLVED : Status.UNFINISHED, point, multipliers);
        }

        /** Returns whether a step down the Lagrangian's gradient, cut at the bounds, is within the tolerance. */
        private boolean isStationary(double[] multipliers, RealVector x) {
            RealVector weights = new ArrayRealVector(1, -1.0).append(new ArrayRealVector(multipliers));
            RealVector descent = new Array2DRowRealMatrix(derivativesAt(x), false).preMultiply(weights);
            double[] end = Bridge.clamped(x.add(descent).toArray(), problem.lower(), problem.upper());
            return x.getLInfDistance(new ArrayRealVector(end)) <= problem.tolerance();
        }

        private void moveTo(RealVector vector) {
            double[] x = vector.toArray();
            double[] lower = problem.lower();
            double[] upper = problem.upper();
            Arrays.setAll(x, i -> Math.max(lower[i], Math.min(upper[i], x[i])));
            if (!Arrays.equals(x, point)) {
                if (problemsOwn != null
                        || vector.isNaN()
                        || ++evaluations > EVALUATIONS_PER_ITERATION * problem.maxIterations()) {
                    throw Errors.failed("the SQP solver has broken down");
                }
                values = ask(() -> problem.values(x));
                point = x;
                derivatives = null;
            }
        }

        /** Notes an exception that is the problem's own, so that it is not taken for one of Hipparchus's. */
        private <T> T ask(Supplier<T> question) {
            try {
                return question.get();
            } catch (RuntimeException own) {
                problemsOwn = own;
                throw own;
            }
        }

        private double[][] derivativesAt(RealVector x) {
            moveTo(x);
            if (derivatives == null) {
                derivatives = ask(() -> problem.derivatives(point));
            }
            return derivatives;
        }

        private RealVector valuesOf(List<Row> rows, RealVector x) {
            moveTo(x);
            return new ArrayRealVector(rows.stream()
                    .mapToDouble(row -> row.sign * values[row.function])
                    .toArray());
        }

        private RealMatrix jacobianOf(List<Row> rows, RealVector x) {
            double[][] all = derivativesAt(x);
            return new Array2DRowRealMatrix(rows.stream()
                    .map(row -> Arrays.stream(all[row.function])
                            .map(slope -> row.sign * slope)
                            .toArray())
                    .toArray(double[][]::new));
        }

        private static RealVector limitsOf(List<Row> rows) {
            return new ArrayRealVector(rows.stream().mapToDouble(Row::limit).toArray());
        }

        @Override
        public int dim() {
            return problem.lower().length;
        }

        @Override
        public double value(RealVector x) {
            moveTo(x);
            return values[0];
        }

        @Override
        public RealVector gradient(RealVector x) {
            return new ArrayRealVector(derivativesAt(x)[0]);
        }

        /** Only a first guess for BFGS, so it must be positive definite. */
        @Override
        public RealMatrix hessian(RealVector x) {
            return MatrixUtils.createRealIdentityMatrix(dim());
        }

        private final class Equalities extends EqualityConstraint {
            Equalities() {
                super(limitsOf(equalities));
            }

            @Override
            public int dim() {
                return Translation.this.dim();
            }

            @Override
            public RealVector value(RealVector x) {
                return valuesOf(equalities, x);
            }

            @Override
            public RealMatrix jacobian(RealVector x) {
                return jacobianOf(equalities, x);
            }
        }

        private final class Inequalities extends InequalityConstraint {
            Inequalities() {
                super(limitsOf(inequalities));
            }

            @Override
            public int dim() {
                return Translation.this.dim();
            }

            @Override
            public RealVector value(RealVector x) {
                return valuesOf(inequalities, x);
            }

            @Override
            public RealMatrix jacobian(RealVector x) {
                return jacobianOf(inequalities, x);
            }
        }
    }
}
