package dev.chorda.hipparchus;

import dev.chorda.FdLevenbergMarquardt;
import dev.chorda.Problem;
import dev.chorda.Result;
import dev.chorda.RunOptions;
import dev.chorda.Solver;
import dev.chorda.Termination;
import dev.chorda.difference.Differentiator;
import java.util.function.Function;
import java.util.function.Supplier;
import org.hipparchus.linear.RealVector;
import org.hipparchus.optim.ConvergenceChecker;
import org.hipparchus.optim.SimpleBounds;
import org.hipparchus.optim.nonlinear.vector.leastsquares.LeastSquaresOptimizer.Optimum;
import org.hipparchus.optim.nonlinear.vector.leastsquares.LeastSquaresProblem;
import org.hipparchus.optim.nonlinear.vector.leastsquares.LeastSquaresProblem.Evaluation;
import org.hipparchus.util.Incrementor;
import org.jspecify.annotations.Nullable;

/**
 * One call of a least-squares optimizer. It is one run of the core, unless a {@code ParameterValidator} moves a point.
 * It then goes on from the validated point with a new run, as the stock class moves its iterate there.
 */
final class Fitting {
    /**
     * A validator that normalizes moves every answer, so runs from the moved one end once they gain less than this
     * share.
     */
    private static final double LEAST_GAIN = 1e-9;

    private final LeastSquaresProblem problem;
    private final Bridge bridge;
    private final double[] lower;
    private final double[] upper;
    private final Validation validation;
    private final StockModel model;

    // Each call for a counter makes a new one, and Orekit wants both fetched before the first evaluation.
    private final Incrementor evaluations;
    private final Incrementor iterations;

    private double[] start;
    private boolean isChecked;
    private boolean isOnJacobian;

    /** The iterations that are over. While the model runs, the counter also holds the one under way. */
    private int finished;

    /** Of those, the ones that take no step, and that the limit is not held against. */
    private int uncounted;

    Fitting(LeastSquaresProblem problem, @Nullable SimpleBounds bounds, Bridge bridge) {
        this.problem = problem;
        this.bridge = bridge;
        evaluations = problem.getEvaluationCounter();
        iterations = problem.getIterationCounter();
        RealVector given = problem.getStart();
        if (given == null) {
            throw Errors.invalid("there is no start point; give the problem one");
        }
        if (iterations.getMaximalCount() == 0) { // The default of Hipparchus's builder.
            throw Errors.limitUnset("set maxIterations in the problem's builder");
        }
        start = given.toArray();
        SimpleBounds box = bounds == null ? SimpleBounds.unbounded(start.length) : bounds;
        lower = box.getLower();
        upper = box.getUpper();
        validation = new Validation(start, lower, upper);
        model = new StockModel(problem);
    }

    /** Counts the evaluation of the start as an iteration, as {@code GaussNewtonOptimizer} does. */
    Fitting countingTheStart() {
        uncounted = 1;
        finished = 1;
        return this;
    }

    /**
     * Runs the fit.
     *
     * @param plain the method for a problem without a Jacobian
     * @param onJacobian the settings of one that tries the problem's Jacobian first
     * @param readsJacobian null to read only a Jacobian that is made anyway
     * @param tolerance the share of the sum of squares below which a gain counts as none
     */
    Optimum run(
            Solver plain, FdLevenbergMarquardt.Builder onJacobian, @Nullable Boolean readsJacobian, double tolerance) {
        Function<double[], double @Nullable [][]> jacobian = problem instanceof FitProblem fit
                ? fit.gradients == null ? null : fit::rowsAt
                : x -> model.rowsAt(x, readsJacobian != null);
        Solver solver = jacobian == null || Boolean.FALSE.equals(readsJacobian)
                ? plain
                : onJacobian.jacobian(jacobian).build();
        Result result = runOnce(solver, tolerance);
        for (double before = Double.POSITIVE_INFINITY; mustGoOn(result, before); ) {
            before = validation.hasUntestedMove() ? Double.POSITIVE_INFINITY : result.value();
            validation.testMove(this::validated);
            start = Bridge.clamped(validation.of(result.point()), lower, upper);
            result = runOnce(solver, tolerance);
        }
        Bridge.follow(iterations, finished);
        if (!isOnJacobian && evaluations.canIncrement() && needsReturnTo(result.point())) {
            evaluations.increment();
            residuals(result.point());
        }
        return optimum(result);
    }

    /**
     * The stock classes end with a call at their answer, or next to it. Programs rely on that: Orekit reads its
     * measurements' biases and residuals from the state in which the last call has left its model.
     */
    private boolean needsReturnTo(double[] answer) {
        return !(problem instanceof FitProblem) && !bridge.mayEvaluateElsewhere() && !model.isAt(answer);
    }

    /** Returns where the validator puts a far point. A model that refuses the point has not been guarded by a clamp. */
    private double[] validated(double[] x) {
        evaluations.increment();
        try {
            residuals(x);
            return validation.of(x);
        } catch (RuntimeException refusal) {
            return x;
        }
    }

    private boolean mustGoOn(Result result, double valueBefore) {
        boolean endedByItself = result.hasConverged() || result.termination() == Termination.STALLED;
        return !isChecked
                && hasRoom()
                && (validation.hasUntestedMove()
                        ? endedByItself || result.termination() == Termination.STOPPED
                        : endedByItself
                                && validation.displaces(result.point())
                                && result.value() < (1 - LEAST_GAIN) * valueBefore);
    }

    /** Returns whether the limits allow the test of a clamp, and another run. */
    private boolean hasRoom() {
        return evaluations.canIncrement(2) && iterations.canIncrement();
    }

    private Result runOnce(Solver solver, double tolerance) {
        int spent = evaluations.getCount();
        int done = finished;
        Bridge.follow(iterations, done);
        Problem.Builder builder = Bridge.problem(start, lower, upper);
        RunOptions.Builder options = RunOptions.builder()
                .tolerance(tolerance, 0)
                .onIteration(progress -> finished = done + (int) progress.iterations())
                .stopWhen(progress -> isChecked || (validation.hasUntestedMove() && hasRoom()));
        ConvergenceChecker<Evaluation> checker = problem.getConvergenceChecker();
        if (checker != null) {
            CheckerWatch<Evaluation> watch = new CheckerWatch<>(checker, this::translated, 1);
            options.convergeWhen((before, after) -> {
                boolean isSatisfied = !validation.hasUntestedMove() && watch.isSatisfied(finished, before, after);
                isChecked = watch.saidStop();
                return isSatisfied;
            });
        }
        if (bridge.mayEvaluateElsewhere()) { // Hipparchus's counters are not thread-safe.
            builder.residuals(problem instanceof FitProblem fit ? fit.residuals : this::residuals);
            options.onEvaluation(evaluation -> {
                Bridge.follow(evaluations, spent + evaluation.number());
                Bridge.follow(iterations, finished + 1L);
            });
        } else {
            builder.residuals(x -> {
                Bridge.follow(iterations, evaluations.getCount() == 0 ? finished : finished + 1L);
                evaluations.increment();
                return residuals(x);
            });
        }
        Result result = bridge.run(
                solver, builder, options, left(evaluations, spent), left(iterations, done - uncounted), false);
        isOnJacobian = result.stages().size() == 1 && result.stages().get(0).startsWith("lm:");
        return result;
    }

    private static int left(Incrementor counter, int used) {
        int limit = counter.getMaximalCount();
        return limit == Integer.MAX_VALUE ? limit : limit - used;
    }

    private Optimum optimum(Result result) {
        double[] point = validation.of(result.point());
        // Only a run that converged is sure to have made its last Jacobian near its answer.
        Supplier<double[][]> jacobian = () -> result.jacobian()
                .filter(rows ->
                        isOnJacobian || (result.hasConverged() && !isChecked && !validation.displaces(result.point())))
                .orElseGet(() -> differentiate(point));
        return Optimum.of(
                new Estimate(point, result.outputs(), jacobian), evaluations.getCount(), iterations.getCount());
    }

    private Evaluation translated(dev.chorda.Evaluation answer) {
        double[] x = validation.of(answer.point());
        return new Estimate(x, answer.outputs(), () -> {
            double[][] rows = model.rowsAt(answer.point(), true);
            return rows == null ? differentiate(x) : rows;
        });
    }

    private double[] residuals(double[] x) {
        if (problem instanceof FitProblem fit) {
            return fit.residuals.apply(x);
        }
        StockModel.Values values = model.evaluate(x);
        validation.note(x, values.point());
        return values.residuals();
    }

    private double[][] differentiate(double[] x) {
        double[][] rows = Differentiator.builder()
                .bounds(lower, upper)
                .build()
                .jacobian(this::residuals, x)
                .rows();
        if (needsReturnTo(x)) {
            residuals(x);
        }
        return rows;
    }
}
