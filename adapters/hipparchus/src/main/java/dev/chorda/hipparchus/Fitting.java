package dev.chorda.hipparchus;

import dev.chorda.Problem;
import dev.chorda.Progress;
import dev.chorda.Result;
import dev.chorda.RunOptions;
import dev.chorda.Solver;
import dev.chorda.Termination;
import dev.chorda.difference.Differentiator;
import java.util.Arrays;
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
    private final ProblemJacobian problemJacobian;

    // Each call for a counter makes a new one, and Orekit wants both fetched before the first evaluation.
    private final Incrementor evaluations;
    private final Incrementor iterations;

    private double[] start;
    private @Nullable Evaluation previous;
    private long previousNumber;
    private boolean converged;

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
        validation = new Validation(lower, upper);
        problemJacobian = new ProblemJacobian(problem);
    }

    ProblemJacobian problemJacobian() {
        return problemJacobian;
    }

    /** Takes the share of the sum of squares below which a gain counts as none. */
    Optimum run(Solver solver, double tolerance) {
        Result result = runOnce(solver, tolerance);
        for (double before = Double.POSITIVE_INFINITY; mustGoOn(result, before); ) {
            before = validation.hasUntestedMove() ? Double.POSITIVE_INFINITY : result.value();
            validation.testMove(x -> {
                evaluations.increment();
                residuals(x);
                return validation.of(x);
            });
            start = Bridge.clamped(validation.of(result.point()), lower, upper);
            result = runOnce(solver, tolerance);
        }
        return optimum(result);
    }

    private boolean mustGoOn(Result result, double valueBefore) {
        boolean wasMoved = !Arrays.equals(validation.of(result.point()), result.point());
        boolean endedByItself = result.hasConverged() || result.termination() == Termination.STALLED;
        return !converged
                && hasRoom()
                && (validation.hasUntestedMove()
                        ? endedByItself || result.termination() == Termination.STOPPED
                        : endedByItself && wasMoved && result.value() < (1 - LEAST_GAIN) * valueBefore);
    }

    /** Returns whether the limits allow the test of a clamp, and another run. */
    private boolean hasRoom() {
        return evaluations.canIncrement(2) && iterations.canIncrement();
    }

    private Result runOnce(Solver solver, double tolerance) {
        int spent = evaluations.getCount();
        int done = iterations.getCount();
        Problem.Builder builder = Bridge.problem(start, lower, upper);
        RunOptions.Builder options = RunOptions.builder()
                .tolerance(tolerance, 0)
                .onIteration(progress -> finishIteration(done, progress))
                .stopWhen(progress -> converged || (validation.hasUntestedMove() && hasRoom()));
        if (bridge.mayEvaluateElsewhere()) { // Hipparchus's counter is not thread-safe.
            builder.residuals(problem instanceof FitProblem fit ? fit.residuals : this::residuals);
            options.onEvaluation(evaluation -> Bridge.follow(evaluations, spent + evaluation.number()));
        } else {
            builder.residuals(x -> {
                evaluations.increment();
                return residuals(x);
            });
        }
        previous = null;
        previousNumber = 0;
        return bridge.run(solver, builder, options, left(evaluations), left(iterations), false);
    }

    private static int left(Incrementor counter) {
        int limit = counter.getMaximalCount();
        return limit == Integer.MAX_VALUE ? limit : limit - counter.getCount();
    }

    private Optimum optimum(Result result) {
        double[] point = validation.of(result.point());
        // Only a run that converged is sure to have made its last Jacobian near its answer.
        Supplier<double[][]> jacobian = () -> result.jacobian()
                .filter(rows -> result.hasConverged() && Arrays.equals(point, result.point()))
                .orElseGet(() -> differentiate(point));
        return Optimum.of(
                new Estimate(point, result.outputs(), jacobian), evaluations.getCount(), iterations.getCount());
    }

    private double[] residuals(double[] x) {
        if (problem instanceof FitProblem fit) {
            return fit.residuals.apply(x);
        }
        ProblemJacobian.Values values = problemJacobian.evaluate(x);
        validation.note(x, values.point());
        return values.residuals();
    }

    private double[][] differentiate(double[] x) {
        return Differentiator.builder()
                .bounds(lower, upper)
                .build()
                .jacobian(this::residuals, x)
                .rows();
    }

    /** Consults a checker only when the answer has moved: the stock ones take two equal costs for convergence. */
    private void finishIteration(int earlierIterations, Progress progress) {
        Bridge.follow(iterations, earlierIterations + progress.iterations());
        ConvergenceChecker<Evaluation> checker = problem.getConvergenceChecker();
        if (checker != null && progress.best().number() != previousNumber) {
            double[] x = validation.of(progress.best().point());
            Evaluation current = new Estimate(x, progress.best().outputs(), () -> differentiate(x));
            converged = previous != null && checker.converged(iterations.getCount(), previous, current);
            previous = current;
            previousNumber = progress.best().number();
        }
    }
}
