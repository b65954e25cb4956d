package dev.chorda.hipparchus;

import dev.chorda.spi.Nlp;
import dev.chorda.spi.NlpSolution;
import dev.chorda.spi.NlpSolution.Status;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.hipparchus.exception.MathRuntimeException;
import org.hipparchus.optim.MaxIter;
import org.hipparchus.optim.nonlinear.scalar.ObjectiveFunction;
import org.hipparchus.optim.nonlinear.vector.constrained.ADMMQPOptimizer;
import org.hipparchus.optim.nonlinear.vector.constrained.ADMMQPOption;
import org.hipparchus.optim.nonlinear.vector.constrained.LagrangeSolution;
import org.hipparchus.optim.nonlinear.vector.constrained.LinearBoundedConstraint;
import org.hipparchus.optim.nonlinear.vector.constrained.QuadraticFunction;

/** Hipparchus's ADMM, for the quadratic subproblems of Chorda's SQP. Their box is within [-1, 1] and holds 0. */
final class StockQp {
    /** ADMM has no test for infeasibility, and converges only linearly. */
    private static final int MAX_ITERATIONS = 2000;

    private StockQp() {}

    static NlpSolution solve(Nlp problem) {
        double[] origin = problem.start();
        int n = origin.length;
        double[][] derivatives = problem.derivatives(origin);
        double[] floor = problem.constraintLower();
        double[] ceiling = problem.constraintUpper();
        // ADMM's scaling divides by zero on an empty row, and rows that the box cannot reach only slow it down.
        double[] reach = IntStream.range(0, floor.length)
                .mapToDouble(
                        i -> Arrays.stream(derivatives[i + 1]).map(Math::abs).sum())
                .toArray();
        int[] kept = IntStream.range(0, floor.length)
                .filter(i -> floor[i] > -reach[i] || ceiling[i] < reach[i])
                .toArray();
        double[] multipliers = new double[floor.length];
        if (IntStream.of(kept).anyMatch(i -> floor[i] > reach[i] || ceiling[i] < -reach[i])) {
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
        ADMMQPOption option = new ADMMQPOption();
        option.setEps(problem.tolerance());
        option.setScaling(false);
        try {
            LagrangeSolution solution = new ADMMQPOptimizer()
                    .optimize(
                            new ObjectiveFunction(
                                    new QuadraticFunction(problem.hessian(0).orElseThrow(), derivatives[0], 0)),
                            new LinearBoundedConstraint(rows, lower, upper),
                            option,
                            new MaxIter(MAX_ITERATIONS));
            for (int k = 0; k < kept.length; k++) { // Two-sided rows have the opposite sign there.
                multipliers[kept[k]] = -solution.getLambda().getEntry(n + k);
            }
            return NlpSolution.of(Status.SOLVED, solution.getX().toArray(), multipliers);
        } catch (MathRuntimeException limitOrBreakdown) {
            return NlpSolution.of(Status.FAILED, origin, multipliers);
        }
    }
}
