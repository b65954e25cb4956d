package dev.chorda.hipparchus;

import dev.chorda.Problem;
import dev.chorda.Progress;
import dev.chorda.Result;
import dev.chorda.RunOptions;
import dev.chorda.Solver;
import dev.chorda.difference.Differentiator;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.DoubleBinaryOperator;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.hipparchus.linear.ArrayRealVector;
import org.hipparchus.linear.RealVector;
import org.hipparchus.optim.ConvergenceChecker;
import org.hipparchus.optim.InitialGuess;
import org.hipparchus.optim.MaxEval;
import org.hipparchus.optim.MaxIter;
import org.hipparchus.optim.OptimizationData;
import org.hipparchus.optim.SimpleBounds;
import org.hipparchus.optim.nonlinear.vector.leastsquares.LeastSquaresOptimizer;
import org.hipparchus.optim.nonlinear.vector.leastsquares.LeastSquaresProblem;
import org.hipparchus.optim.nonlinear.vector.leastsquares.LeastSquaresProblem.Evaluation;
import org.hipparchus.util.Incrementor;
import org.hipparchus.util.MathUtils;
import org.jspecify.annotations.Nullable;

/** Any of Chorda's least-squares optimizers. It reads only residuals, never a Jacobian, and takes further data. */
public abstract class ResidualOptimizer implements LeastSquaresOptimizer, ResultProvider {
    private final Bridge bridge = new Bridge();
    private final Solver solver;
    private @Nullable SimpleBounds givenBounds;

    ResidualOptimizer(Solver solver, OptimizationData... data) {
        this.solver = solver;
        parse(data);
    }

    private void parse(OptimizationData... data) {
        bridge.parse(data);
        Constraints.requireNone(data, "put them on the sum of squares, under AutoOptimizer");
        for (OptimizationData item : data) {
            if (item instanceof MaxEval || item instanceof MaxIter || item instanceof InitialGuess) {
                throw Errors.invalid("a least-squares optimizer takes no "
                        + item.getClass().getSimpleName() + "; set the start and the limits in the problem's builder");
            }
            givenBounds = item instanceof SimpleBounds bounds ? bounds : givenBounds;
        }
    }

    @Override
    public final Optimum optimize(LeastSquaresProblem problem) {
        return optimize(problem, new OptimizationData[0]);
    }

    /**
     * Solves a problem with any of {@code SimpleBounds}, {@link NoiseLevel} (of each weighted residual), {@link
     * OnBudget}, {@link RunSetup} and {@link ProblemSetup}. They stay for later calls, until others replace them. The
     * bounds of a {@link FitProblem} apply as well.
     */
    public final Optimum optimize(LeastSquaresProblem problem, OptimizationData... data) {
        parse(data);
        SimpleBounds own = problem instanceof FitProblem fit ? fit.bounds : null;
        return new Fitting(problem, intersection(own, givenBounds)).run();
    }

    private static @Nullable SimpleBounds intersection(@Nullable SimpleBounds first, @Nullable SimpleBounds second) {
        if (first == null || second == null) {
            return first == null ? second : first;
        }
        return new SimpleBounds(
                combined(first.getLower(), second.getLower(), Math::max),
                combined(first.getUpper(), second.getUpper(), Math::min));
    }

    private static double[] combined(double[] first, double[] second, DoubleBinaryOperator choice) {
        MathUtils.checkDimension(second.length, first.length);
        return IntStream.range(0, first.length)
                .mapToDouble(i -> choice.applyAsDouble(first[i], second[i]))
                .toArray();
    }

    @Override
    public final Result getResult() {
        return bridge.result();
    }

    /** One run. */
    private final class Fitting {
        private final LeastSquaresProblem problem;
        private final @Nullable SimpleBounds bounds;

        // Each call for a counter makes a new one, and Orekit wants both fetched before the first evaluation.
        private final Incrementor evaluations;
        private final Incrementor iterations;

        /** Where the problem's ParameterValidator has moved points to. */
        private final Map<List<Double>, double[]> moved = new ConcurrentHashMap<>();

        private @Nullable Evaluation previous;
        private long previousNumber;
        private boolean converged;

        Fitting(LeastSquaresProblem problem, @Nullable SimpleBounds bounds) {
            this.problem = problem;
            this.bounds = bounds;
            evaluations = problem.getEvaluationCounter();
            iterations = problem.getIterationCounter();
        }

        Optimum run() {
            RealVector start = problem.getStart();
            if (start == null) {
                throw Errors.invalid("there is no start point; give the problem one");
            }
            if (iterations.getMaximalCount() == 0) { // The default of Hipparchus's builder.
                throw Errors.limitUnset("set maxIterations in the problem's builder");
            }
            Problem.Builder builder = Bridge.problem(
                    start.toArray(),
                    bounds == null ? null : bounds.getLower(),
                    bounds == null ? null : bounds.getUpper());
            RunOptions.Builder options =
                    RunOptions.builder().onIteration(this::finishIteration).stopWhen(progress -> converged);
            if (bridge.mayEvaluateElsewhere()) { // Hipparchus's counter is not thread-safe.
                builder.residuals(problem instanceof FitProblem fit ? fit.residuals : this::residuals);
                options.onEvaluation(evaluation -> Bridge.follow(evaluations, evaluation.number()));
            } else {
                builder.residuals(x -> {
                    evaluations.increment();
                    return residuals(x);
                });
            }
            Result result = bridge.run(
                    solver, builder, options, evaluations.getMaximalCount(), iterations.getMaximalCount(), false);
            // Only a run that converged is sure to have made its last Jacobian near its answer.
            Supplier<double[][]> jacobian = () -> result.jacobian()
                    .filter(rows -> result.hasConverged())
                    .orElseGet(() -> differentiate(result.point()));
            return Optimum.of(
                    new Estimate(validated(result.point()), result.outputs(), jacobian),
                    evaluations.getCount(),
                    iterations.getCount());
        }

        private double[] residuals(double[] x) {
            Evaluation evaluation = problem.evaluate(new ArrayRealVector(x));
            double[] residuals = evaluation.getResiduals().toArray();
            double[] used = evaluation.getPoint().toArray();
            if (!(problem instanceof FitProblem) && !Arrays.equals(used, x)) {
                moved.put(key(x), used);
            }
            return residuals;
        }

        private static List<Double> key(double[] x) {
            return Arrays.stream(x).boxed().toList();
        }

        private double[] validated(double[] x) {
            return moved.getOrDefault(key(x), x);
        }

        private double[][] differentiate(double[] x) {
            Differentiator.Builder differentiator = Differentiator.builder();
            if (bounds != null) {
                differentiator.bounds(bounds.getLower(), bounds.getUpper());
            }
            return differentiator.build().jacobian(this::residuals, x).rows();
        }

        /** Consults a checker only when the answer has moved: the stock ones take two equal costs for convergence. */
        private void finishIteration(Progress progress) {
            Bridge.follow(iterations, progress.iterations());
            ConvergenceChecker<Evaluation> checker = problem.getConvergenceChecker();
            if (checker != null && progress.best().number() != previousNumber) {
                double[] x = progress.best().point();
                Evaluation current = new Estimate(validated(x), progress.best().outputs(), () -> differentiate(x));
                converged = previous != null && checker.converged(iterations.getCount(), previous, current);
                previous = current;
                previousNumber = progress.best().number();
            }
        }
    }
}
