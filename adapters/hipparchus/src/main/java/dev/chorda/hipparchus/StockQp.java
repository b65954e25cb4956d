package dev.chorda.hipparchus;

import dev.chorda.spi.Nlp;
import dev.chorda.spi.NlpSolution;
import dev.chorda.spi.NlpSolution.Status;
import dev.chorda.spi.NlpSolver;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.hipparchus.exception.MathRuntimeException;
import org.hipparchus.linear.ArrayRealVector;
import org.hipparchus.optim.MaxIter;
import org.hipparchus.optim.nonlinear.scalar.ObjectiveFunction;
import org.hipparchus.optim.nonlinear.vector.constrained.ADMMQPOptimizer;
import org.hipparchus.optim.nonlinear.vector.constrained.ADMMQPOption;
import org.hipparchus.optim.nonlinear.vector.constrained.LagrangeSolution;
import org.hipparchus.optim.nonlinear.vector.constrained.LinearBoundedConstraint;
import org.hipparchus.optim.nonlinear.vector.constrained.QuadraticFunction;

/**
 * Hipparchus's ADMM, for the quadratic subproblems of Chorda's SQP. Their box is within [-1, 1] and holds 0. ADMM
 * converges only linearly, so it is asked for a few digits, and {@link MultiplierMethod} supplies the rest. One
 * instance serves one SQP solve.
 */
final class StockQp implements NlpSolver {
    /** As a rule, this is enough to tell which constraints are active. */
    private static final double ADMM_TOLERANCE = 1e-4;

    /** ADMM has no test for infeasibility, so it needs a limit. */
    private static final int MAX_ITERATIONS = 400;

    /** ADMM takes eigendecompositions of a matrix of this order, and above it would make a run take minutes. */
    private static final int MAX_ORDER = 60;

    /** Those of the bounds and then of all rows, from the last subproblem. */
    private double[] lastMultipliers = {};

    @Override
    public NlpSolution solve(Nlp problem) {
        double[] origin = problem.start();
        int n = origin.length;
        double[][] derivatives = problem.derivatives(origin);
        double[] floor = problem.constraintLower();
        double[] ceiling = problem.constraintUpper();
        // Rows that the box cannot reach only slow the solvers down.
        double[] reach = IntStream.range(0, floor.length)
                .mapToDouble(
                        i -> Arrays.stream(derivatives[i + 1]).map(Math::abs).sum())
                .toArray();
        int[] kept = IntStream.range(0, floor.length)
                .filter(i -> reach[i] > 0 && (floor[i] > -reach[i] || ceiling[i] < reach[i]))
                .toArray();
        double[] multipliers = new double[floor.length];
        double slack = problem.feasibilityTolerance();
        if (IntStream.range(0, floor.length).anyMatch(i -> Math.max(floor[i], -ceiling[i]) > reach[i] + slack)) {
            return NlpSolution.of(Status.INFEASIBLE, origin, multipliers);
        }
        double[][] rows = new double[n + kept.length][n];
        double[] lower = Arrays.copyOf(problem.lower(), rows.length);
        double[] upper = Arrays.copyOf(problem.upper(), rows.length);
        for (int i = 0; i < n; i++) {
            rows[i][i] = 1;
        }
        for (int k = 0; k < kept.length; k++) {
            rows[n + k] = derivatives[kept[k] + 1];
            lower[n + k] = floor[kept[k]];
            upper[n + k] = ceiling[kept[k]];
        }
        QuadraticFunction objective = new QuadraticFunction(problem.hessian(0).orElseThrow(), derivatives[0], 0);
        LinearBoundedConstraint limits = new LinearBoundedConstraint(rows, lower, upper);
        int[] places = IntStream.concat(
                        IntStream.range(0, n), IntStream.of(kept).map(i -> n + i))
                .toArray();
        double[] last = Arrays.copyOf(lastMultipliers, n + floor.length);
        LagrangeSolution guess = new LagrangeSolution(
                new ArrayRealVector(n),
                new ArrayRealVector(
                        IntStream.of(places).mapToDouble(k -> last[k]).toArray()),
                0);
        LagrangeSolution solution =
                new MultiplierMethod(objective, limits, improve(objective, limits, guess)).solve(slack);
        if (solution == null) {
            return NlpSolution.of(Status.FAILED, origin, multipliers);
        }
        lastMultipliers = new double[last.length];
        for (int k = 0; k < places.length; k++) {
            lastMultipliers[places[k]] = solution.getLambda().getEntry(k);
        }
        Arrays.setAll(multipliers, i -> -lastMultipliers[n + i]); // Two-sided rows have the opposite sign there.
        return NlpSolution.of(Status.SOLVED, solution.getX().toArray(), multipliers);
    }

    /** Returns ADMM's solution, or the guess if it has none. */
    private static LagrangeSolution improve(
            QuadraticFunction objective, LinearBoundedConstraint limits, LagrangeSolution guess) {
        if (limits.dim() + limits.dimY() > MAX_ORDER) {
            return guess;
        }
        ADMMQPOption option = new ADMMQPOption();
        option.setEps(ADMM_TOLERANCE);
        option.setScaling(false);
        try {
            LagrangeSolution solution = new ADMMQPOptimizer()
                    .optimize(new ObjectiveFunction(objective), limits, option, new MaxIter(MAX_ITERATIONS));
            return Double.isFinite(solution.getValue()) ? solution : guess;
        } catch (MathRuntimeException limitOrBreakdown) {
            return guess;
        }
    }
}
