package dev.chorda.hipparchus;

import static java.lang.Double.NEGATIVE_INFINITY;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertSame;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.chorda.Constraint;
import dev.chorda.FdSqp;
import dev.chorda.Fibo;
import dev.chorda.Problem;
import dev.chorda.Result;
import dev.chorda.Solver;
import dev.chorda.spi.Nlp;
import dev.chorda.spi.NlpSolution;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import org.hipparchus.exception.LocalizedCoreFormats;
import org.hipparchus.exception.MathIllegalStateException;
import org.hipparchus.linear.ArrayRealVector;
import org.hipparchus.linear.MatrixUtils;
import org.hipparchus.linear.RealMatrix;
import org.hipparchus.linear.RealVector;
import org.hipparchus.optim.nonlinear.vector.constrained.LagrangeSolution;
import org.hipparchus.optim.nonlinear.vector.constrained.LinearBoundedConstraint;
import org.hipparchus.optim.nonlinear.vector.constrained.QuadraticFunction;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

@Timeout(60)
class HipparchusNlpSolverTest {
    private final Solver overHipparchus =
            FdSqp.builder().nlpSolver(new HipparchusNlpSolver()).build();

    /** A saddle in the unit ball, from its centre, with an equality and a two-sided row. */
    private static final class Saddle implements Nlp {
        @Override
        public double[] start() {
            return new double[4];
        }

        @Override
        public double[] lower() {
            return new double[] {-1, -1, -1, -1};
        }

        @Override
        public double[] upper() {
            return new double[] {1, 1, 1, 1};
        }

        @Override
        public double[] constraintLower() {
            return new double[] {NEGATIVE_INFINITY, -0.6, 0};
        }

        @Override
        public double[] constraintUpper() {
            return new double[] {1, 0.6, 0};
        }

        @Override
        public double[] values(double[] x) {
            double objective = -x[0] * x[0] / 2 - 0.8 * x[0] - 3 * x[1] + x[2] + x[3] * x[3];
            return new double[] {objective, ConstrainedContractSuite.squares(x), x[1], x[2]};
        }

        @Override
        public double[][] derivatives(double[] x) {
            return new double[][] {
                {-x[0] - 0.8, -3, 1, 2 * x[3]}, {2 * x[0], 2 * x[1], 2 * x[2], 2 * x[3]}, {0, 1, 0, 0}, {0, 0, 1, 0}
            };
        }

        @Override
        public double tolerance() {
            return 1e-7;
        }

        @Override
        public double feasibilityTolerance() {
            return 1e-7;
        }
    }

    @Test
    void solvesATrustRegionSubproblemFromItsCentre() {
        NlpSolution solution = new HipparchusNlpSolver().solve(new Saddle());
        assertEquals(NlpSolution.Status.SOLVED, solution.status());
        assertArrayEquals(new double[] {0.8, 0.6, 0, 0}, solution.point(), 1e-6);
        assertArrayEquals(new double[] {-1, -1.8, 1}, solution.multipliers(), 1e-4);
    }

    @Test
    void endsOnTheInfeasibleProblemThatHangsTheStockClasses() {
        Result result = overHipparchus.minimize(Problem.builder()
                .objective(ConstrainedContractSuite::squares)
                .start(1, 2)
                .constraint(Constraint.equalTo(x -> x[0] + x[1], 1))
                .constraint(Constraint.atLeast(x -> x[0], 2))
                .constraint(Constraint.atLeast(x -> x[1], 0))
                .build());
        assertFalse(result.isFeasible());
    }

    @Test
    void passesOnTheProblemsOwnException() {
        RuntimeException own = new MathIllegalStateException(LocalizedCoreFormats.MAX_COUNT_EXCEEDED, 7);
        int[] calls = {0};
        Problem problem = Problem.builder()
                .objective(x -> {
                    if (++calls[0] == 6) {
                        throw own;
                    }
                    return ContractSuite.rosenbrock(x);
                })
                .start(-1.2, 1)
                .constraint(Constraint.atMost(ConstrainedContractSuite::squares, 9))
                .build();
        assertSame(own, assertThrows(RuntimeException.class, () -> overHipparchus.minimize(problem)));
        assertEquals(6, calls[0]);
    }

    @Test
    void solvesFibosSubproblemsOfHockSchittkowski71() {
        Result result = Fibo.builder()
                .subproblemSolver(new HipparchusNlpSolver())
                .build()
                .minimize(Problem.builder()
                        .objective(x -> x[0] * x[3] * (x[0] + x[1] + x[2]) + x[2])
                        .constraint(Constraint.atLeast(x -> x[0] * x[1] * x[2] * x[3], 25))
                        .constraint(Constraint.equalTo(ConstrainedContractSuite::squares, 40))
                        .bounds(new double[] {1, 1, 1, 1}, new double[] {5, 5, 5, 5})
                        .start(1, 5, 5, 1)
                        .build());
        assertEquals(17.0140173, result.value(), 1e-5);
        assertTrue(result.subproblems() > 0);
        assertTrue(
                10 * result.subproblemFallbacks() <= result.subproblems(), result.subproblemFallbacks() + " fell back");
    }

    /** The rows come in equal pairs, and the Hessian is nearly singular in every other problem. */
    @Test
    void solvesLargeSubproblemsFromAWarmStart() {
        int n = 52;
        List<double[]> starts = new ArrayList<>();
        Fibo fibo = Fibo.builder()
                .subproblemSolver(subproblem -> {
                    starts.add(subproblem.start());
                    return new HipparchusNlpSolver().solve(subproblem);
                })
                .build();
        Result result = fibo.minimize(Problem.builder()
                .objective(x -> Arrays.stream(x).map(t -> (t - 2) * (t - 2)).sum())
                .constraint(Constraint.between(
                        x -> new double[] {Arrays.stream(x).sum()}, new double[] {0}, new double[] {n}))
                .start(new double[n])
                .build());
        assertEquals(n, result.value(), 1e-5); // Every variable is 1.
        assertTrue(
                10 * result.subproblemFallbacks() <= result.subproblems(), result.subproblemFallbacks() + " fell back");
        assertTrue(Arrays.stream(starts.get(0)).allMatch(t -> t > 0), "the first start is downhill from the centre");
    }

    @Test
    void theMultiplierMethodMeetsTheOptimalityConditions() {
        Random random = new Random(1);
        for (int trial = 0; trial < 60; trial++) {
            int n = 2 + random.nextInt(8);
            RealMatrix rows = MatrixUtils.createRealMatrix(3 * n, n);
            RealMatrix root = MatrixUtils.createRealMatrix(n, n);
            for (int i = 0; i < n; i++) {
                double[] row = random.doubles(n, -1, 1).toArray();
                rows.setEntry(i, i, 1);
                rows.setRow(n + i, row);
                rows.setRow(2 * n + i, row);
                root.setRow(i, random.doubles(n, -1, 1).toArray());
            }
            double[] lower = random.doubles(3 * n, -1, 0).toArray();
            double[] upper = random.doubles(3 * n, 0, 1).toArray();
            lower[n] = 0;
            upper[n] = 0;
            var objective = new QuadraticFunction(
                    root.transposeMultiply(root)
                            .scalarMultiply(trial % 2 == 0 ? 1 : 1e-7)
                            .getData(),
                    random.doubles(n, -1, 1).toArray(),
                    0);
            LagrangeSolution solution = new MultiplierMethod(
                            objective,
                            new LinearBoundedConstraint(rows.getData(), lower, upper),
                            new LagrangeSolution(new ArrayRealVector(n), new ArrayRealVector(3 * n), 0))
                    .solve(1e-10);
            RealVector pulls = solution.getLambda();
            assertEquals(
                    0,
                    objective
                            .gradient(solution.getX())
                            .add(rows.preMultiply(pulls))
                            .getLInfNorm(),
                    1e-5);
            double[] values = rows.operate(solution.getX()).toArray();
            for (int k = 0; k < values.length; k++) {
                double free = Math.max(lower[k], Math.min(upper[k], values[k]));
                assertEquals(
                        pulls.getEntry(k) > 0 ? upper[k] : pulls.getEntry(k) < 0 ? lower[k] : free, values[k], 1e-9);
            }
        }
    }
}
