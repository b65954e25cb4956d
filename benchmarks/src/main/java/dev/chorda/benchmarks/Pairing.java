package dev.chorda.benchmarks;

import dev.chorda.hipparchus.AutoOptimizer;
import dev.chorda.hipparchus.CmaEsOptimizer;
import dev.chorda.hipparchus.FdLbfgsOptimizer;
import dev.chorda.hipparchus.FdLevenbergMarquardtOptimizer;
import dev.chorda.hipparchus.NewuoaOptimizer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.hipparchus.analysis.MultivariateFunction;
import org.hipparchus.analysis.MultivariateVectorFunction;
import org.hipparchus.exception.MathRuntimeException;
import org.hipparchus.linear.ArrayRealVector;
import org.hipparchus.linear.MatrixUtils;
import org.hipparchus.linear.RealMatrix;
import org.hipparchus.linear.RealVector;
import org.hipparchus.optim.InitialGuess;
import org.hipparchus.optim.MaxEval;
import org.hipparchus.optim.OptimizationData;
import org.hipparchus.optim.PointValuePair;
import org.hipparchus.optim.SimpleBounds;
import org.hipparchus.optim.SimpleValueChecker;
import org.hipparchus.optim.nonlinear.scalar.GoalType;
import org.hipparchus.optim.nonlinear.scalar.MultivariateFunctionMappingAdapter;
import org.hipparchus.optim.nonlinear.scalar.MultivariateOptimizer;
import org.hipparchus.optim.nonlinear.scalar.ObjectiveFunction;
import org.hipparchus.optim.nonlinear.scalar.noderiv.BOBYQAOptimizer;
import org.hipparchus.optim.nonlinear.scalar.noderiv.CMAESOptimizer;
import org.hipparchus.optim.nonlinear.scalar.noderiv.NelderMeadSimplex;
import org.hipparchus.optim.nonlinear.scalar.noderiv.PowellOptimizer;
import org.hipparchus.optim.nonlinear.scalar.noderiv.SimplexOptimizer;
import org.hipparchus.optim.nonlinear.vector.leastsquares.LeastSquaresBuilder;
import org.hipparchus.optim.nonlinear.vector.leastsquares.LeastSquaresOptimizer;
import org.hipparchus.optim.nonlinear.vector.leastsquares.LeastSquaresProblem;
import org.hipparchus.optim.nonlinear.vector.leastsquares.LevenbergMarquardtOptimizer;
import org.hipparchus.random.MersenneTwister;
import org.hipparchus.util.Pair;

/** A stock class and its replacement. Those named for a stock class give both the same arguments. */
enum Pairing {
    BOBYQA,
    POWELL,
    SIMPLEX,
    CMAES,
    /** The stock class gets forward differences with the textbook interval, and their calls count. */
    MARQUARDT,
    /** {@code new NewuoaOptimizer()} beside BOBYQA with the use's radii. */
    PLAIN_NEWUOA,
    /** {@code new AutoOptimizer()} beside BOBYQA with the use's radii. */
    PLAIN_AUTO;

    private static final int BUDGET = 100_000;

    /** An absolute tolerance that never decides, since Powell's class demands a positive one. */
    private static final double TINY = 1e-14;

    /** The value of every evaluation, and that of the answer, which is NaN if the optimizer threw. */
    record Trace(List<Double> values, double answer) {
        /** Returns the number of evaluations until one was as low as the target, or NaN. */
        double countTo(double target) {
            long above = values.stream().takeWhile(value -> !(value <= target)).count();
            return above == values.size() ? Double.NaN : above + 1;
        }
    }

    boolean hasSameArguments() {
        return this != PLAIN_NEWUOA && this != PLAIN_AUTO;
    }

    boolean suits(Use use) {
        return this != MARQUARDT || use.residuals() != null;
    }

    Trace run(Use use, boolean stock) {
        List<Double> values = new ArrayList<>();
        try {
            return new Trace(values, this == MARQUARDT ? fit(use, stock, values) : minimize(use, stock, values));
        } catch (MathRuntimeException spentOrFailed) {
            return new Trace(values, Double.NaN);
        }
    }

    private MultivariateOptimizer optimizer(Use use, boolean stock) {
        int points = 2 * use.dimension() + 1;
        double tolerance = use.tolerance();
        var checker = new SimpleValueChecker(tolerance, TINY);
        var random = new MersenneTwister(1);
        return switch (this) {
            case POWELL -> stock ? new PowellOptimizer(tolerance, TINY) : new FdLbfgsOptimizer(tolerance, TINY);
            case SIMPLEX -> stock ? new SimplexOptimizer(tolerance, TINY) : new AutoOptimizer(tolerance, TINY);
            case CMAES ->
                stock
                        ? new CMAESOptimizer(BUDGET, 0, true, 0, 0, random, false, checker)
                        : new CmaEsOptimizer(BUDGET, 0, true, 0, 0, random, false, checker);
            default -> {
                if (stock) {
                    yield new BOBYQAOptimizer(points, use.firstStep(), use.lastStep());
                }
                yield this == BOBYQA
                        ? new NewuoaOptimizer(points, use.firstStep(), use.lastStep())
                        : this == PLAIN_AUTO ? new AutoOptimizer() : new NewuoaOptimizer();
            }
        };
    }

    private double minimize(Use use, boolean stock, List<Double> values) {
        MultivariateFunction cost = x -> {
            values.add(use.cost().value(x));
            return values.get(values.size() - 1);
        };
        MultivariateOptimizer optimizer = optimizer(use, stock);
        if (this != POWELL && this != SIMPLEX) {
            int population = 4 + (int) (3 * StrictMath.log(use.dimension()));
            PointValuePair best = optimize(
                    optimizer,
                    cost,
                    use.start(),
                    use.boundsOrNone(),
                    new CMAESOptimizer.Sigma(use.firstSteps()),
                    new CMAESOptimizer.PopulationSize(population));
            return use.cost().value(best.getPoint()); // Stock CMA-ES's own value can include a penalty.
        }
        SimpleBounds bounds = use.boundsOrNone(); // These two refuse bounds, so their users map them away.
        var mapped = new MultivariateFunctionMappingAdapter(cost, bounds.getLower(), bounds.getUpper());
        double[] start = mapped.boundedToUnbounded(use.start());
        double[] steps = use.start().clone();
        Arrays.setAll(steps, i -> steps[i] + use.firstStep());
        double[] ends = mapped.boundedToUnbounded(steps);
        Arrays.setAll(steps, i -> ends[i] - start[i]);
        return optimize(optimizer, mapped, start, new NelderMeadSimplex(steps)).getValue();
    }

    private static PointValuePair optimize(
            MultivariateOptimizer optimizer, MultivariateFunction cost, double[] start, OptimizationData... more) {
        Stream<OptimizationData> common =
                Stream.of(new ObjectiveFunction(cost), new InitialGuess(start), GoalType.MINIMIZE, new MaxEval(BUDGET));
        return optimizer.optimize(Stream.concat(common, Stream.of(more)).toArray(OptimizationData[]::new));
    }

    private static double fit(Use use, boolean stock, List<Double> values) {
        MultivariateVectorFunction model = x -> {
            double[] residuals = Objects.requireNonNull(use.residuals()).value(x);
            values.add(Use.sumOfSquares(residuals));
            return residuals;
        };
        LeastSquaresOptimizer optimizer =
                stock ? new LevenbergMarquardtOptimizer() : new FdLevenbergMarquardtOptimizer();
        int size = Objects.requireNonNull(use.residuals()).value(use.start()).length;
        return Use.square(
                optimizer.optimize(problem(model, size, use.start(), stock)).getCost());
    }

    /** Returns the problem of driving residuals to zero. */
    static LeastSquaresProblem problem(
            MultivariateVectorFunction model, int size, double[] start, boolean withDifferences) {
        LeastSquaresBuilder builder = new LeastSquaresBuilder().model(point -> {
            RealVector centre = new ArrayRealVector(model.value(point.toArray()));
            return new Pair<>(centre, withDifferences ? forwardDifferences(model, point, centre) : null);
        });
        return builder.target(new double[size])
                .start(start)
                .maxEvaluations(BUDGET)
                .maxIterations(BUDGET)
                .build();
    }

    /** What a user of the stock least-squares classes writes, for want of a Jacobian. */
    private static RealMatrix forwardDifferences(
            MultivariateVectorFunction model, RealVector point, RealVector centre) {
        RealMatrix jacobian = MatrixUtils.createRealMatrix(centre.getDimension(), point.getDimension());
        for (int i = 0; i < point.getDimension(); i++) {
            double[] moved = point.toArray();
            moved[i] += Math.sqrt(Math.ulp(1.0)) * (moved[i] == 0 ? 1 : Math.abs(moved[i]));
            jacobian.setColumnVector(
                    i,
                    new ArrayRealVector(model.value(moved)).subtract(centre).mapDivide(moved[i] - point.getEntry(i)));
        }
        return jacobian;
    }
}
