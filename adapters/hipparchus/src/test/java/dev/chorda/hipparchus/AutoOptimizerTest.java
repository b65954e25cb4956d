package dev.chorda.hipparchus;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;

import dev.chorda.Auto;
import dev.chorda.Result;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.hipparchus.analysis.MultivariateFunction;
import org.hipparchus.optim.ConvergenceChecker;
import org.hipparchus.optim.InitialGuess;
import org.hipparchus.optim.MaxEval;
import org.hipparchus.optim.PointValuePair;
import org.hipparchus.optim.SimpleBounds;
import org.hipparchus.optim.nonlinear.scalar.GoalType;
import org.hipparchus.optim.nonlinear.scalar.MultivariateOptimizer;
import org.hipparchus.optim.nonlinear.scalar.ObjectiveFunction;
import org.junit.jupiter.api.Nested;
import org.junit.jupiter.api.Test;

class AutoOptimizerTest extends ScalarContractSuite {
    @Override
    MultivariateOptimizer create() {
        return new AutoOptimizer();
    }

    @Override
    MultivariateOptimizer create(ConvergenceChecker<PointValuePair> checker) {
        return new AutoOptimizer(Auto.builder().build(), checker);
    }

    @Override
    boolean isDense() {
        return false;
    }

    private static List<String> methods(Result result) {
        return result.stages().stream().map(stage -> stage.split(":")[0]).toList();
    }

    @Test
    void runsTheFirstExample() {
        MultivariateFunction f = ContractSuite::rosenbrock;
        // sample: first
        PointValuePair best = new AutoOptimizer() // was: new BOBYQAOptimizer(5)
                .optimize(
                        new ObjectiveFunction(f),
                        new InitialGuess(new double[] {-1.2, 1}),
                        GoalType.MINIMIZE,
                        new MaxEval(1000));
        // end sample
        assertArrayEquals(of(1, 1), best.getPoint(), 1e-6);
    }

    @Test
    void choosesBySize() {
        assertEquals(List.of("newuoa"), methods(solve(ContractSuite::bowl, new double[4], 9999)));
        assertEquals(List.of("fd-lbfgs"), methods(solve(ContractSuite::bowl, new double[150], 99_999)));
    }

    @Test
    void changesItsMethodAtAKinkOrOnAPlateau() {
        MultivariateFunction largest = x -> IntStream.range(0, x.length)
                .mapToDouble(i -> Math.abs(x[i] - i - 0.3 * x[0] - 0.17))
                .max()
                .orElseThrow();
        for (double[] start : List.of(of(2, -1, 3, 7), of(2, -1, 3, 7, 0.5, 2, 1, 1))) {
            Result result = solve(largest, start, 30_000);
            assertEquals("bundle", methods(result).get(1));
            assertEquals(0, result.value(), 1e-8);
        }

        MultivariateFunction steps =
                x -> Arrays.stream(x).map(t -> square(Math.rint(t - 7.2))).sum();
        assertEquals(0, solve(steps, of(1, 2, 1, 3), 30_000).value());
    }

    @Test
    void goesBelowTheNoiseAtAnySize() {
        Random random = new Random(1);
        for (int n : new int[] {3, 10, 40}) {
            Result result = solve(x -> bowl(x) + 1e-2 * random.nextGaussian(), new double[n], 500 * n);
            assertEquals(n < 40, methods(result).contains("regression"), result.stages()::toString);
            assertGap(3e-4, ContractSuite::bowl, result);
        }
    }

    @Test
    void takesConstraintsAndDiscreteVariables() {
        MultivariateFunction cost = x -> x[0] * x[1] * x[1] + 20 * x[2];
        MultivariateFunction strength = x -> x[0] * x[1] * x[2];
        // sample: discrete
        PointValuePair best = new AutoOptimizer()
                .optimize(
                        new ObjectiveFunction(cost),
                        LambdaConstraint.atLeast(strength, 100),
                        new ProblemSetup(problem -> problem.integer(0).allowedValues(1, 6, 8, 10, 12, 16)),
                        new SimpleBounds(new double[] {1, 6, 0.1}, new double[] {9, 16, 50}),
                        new InitialGuess(new double[] {8, 12, 5}),
                        GoalType.MINIMIZE,
                        new MaxEval(2000));
        // end sample
        assertArrayEquals(of(3, 6, 100.0 / 18), best.getPoint(), 1e-6);
    }

    @Nested
    class WithResiduals extends LeastSquaresContractSuite {
        @Override
        ResidualOptimizer create() {
            return AutoOptimizer.leastSquares();
        }
    }
}
