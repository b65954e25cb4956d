package dev.chorda.hipparchus;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.chorda.FdLbfgs;
import dev.chorda.difference.Scheme;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.hipparchus.analysis.MultivariateFunction;
import org.hipparchus.analysis.MultivariateVectorFunction;
import org.hipparchus.exception.LocalizedCoreFormats;
import org.hipparchus.exception.MathIllegalArgumentException;
import org.hipparchus.optim.ConvergenceChecker;
import org.hipparchus.optim.InitialGuess;
import org.hipparchus.optim.MaxEval;
import org.hipparchus.optim.OptimizationData;
import org.hipparchus.optim.PointValuePair;
import org.hipparchus.optim.SimpleValueChecker;
import org.hipparchus.optim.nonlinear.scalar.GoalType;
import org.hipparchus.optim.nonlinear.scalar.MultivariateOptimizer;
import org.hipparchus.optim.nonlinear.scalar.ObjectiveFunction;
import org.hipparchus.optim.nonlinear.scalar.ObjectiveFunctionGradient;
import org.hipparchus.optim.nonlinear.scalar.gradient.NonLinearConjugateGradientOptimizer.Formula;
import org.hipparchus.optim.nonlinear.scalar.noderiv.PowellOptimizer;
import org.junit.jupiter.api.Nested;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class FdLbfgsOptimizerTest extends ScalarContractSuite {
    @Override
    MultivariateOptimizer create() {
        return new FdLbfgsOptimizer();
    }

    @Override
    MultivariateOptimizer create(ConvergenceChecker<PointValuePair> checker) {
        return new FdLbfgsOptimizer(1e-13, 1e-13, checker);
    }

    @Override
    boolean isDense() {
        return false;
    }

    @Nested
    class Central extends ScalarContractSuite {
        @Override
        MultivariateOptimizer create() {
            return Optimizers.create("cd-lbfgs", MultivariateOptimizer.class);
        }

        @Override
        MultivariateOptimizer create(ConvergenceChecker<PointValuePair> checker) {
            return new FdLbfgsOptimizer(FdLbfgs.builder().scheme(Scheme.CENTRAL).build(), checker);
        }

        @Override
        boolean isDense() {
            return false;
        }
    }

    @Test
    void replacesPowellOptimizerInFewerEvaluations() {
        MultivariateFunction f = ContractSuite::rosenbrock;
        double[] start = new double[10];
        // sample: fd-lbfgs-swap
        MultivariateOptimizer optimizer = new FdLbfgsOptimizer(1e-10, 1e-12); // was new PowellOptimizer(1e-10, 1e-12)
        PointValuePair best = optimizer.optimize(
                new ObjectiveFunction(f), new InitialGuess(start), GoalType.MINIMIZE, new MaxEval(100_000));
        // end sample
        var stock = new PowellOptimizer(1e-10, 1e-12);
        stock.optimize(data(f, start, 100_000));
        assertEquals(0, best.getValue(), 1e-10);
        assertTrue(4 * optimizer.getEvaluations() < stock.getEvaluations());
    }

    @Test
    void looserTolerancesCostFewerEvaluations() {
        MultivariateFunction f = x -> 1 + square(square(x[0] - 1)) + square(square(x[0] + x[1]));
        var loose = new FdLbfgsOptimizer(1e-4, 1e-20, 1e-2, 1e-2);
        var tight = new FdLbfgsOptimizer(1e-14, 1e-20);
        double looseValue = loose.optimize(data(f, of(5, 5), 9999)).getValue();
        assertTrue(tight.optimize(data(f, of(5, 5), 9999)).getValue() < looseValue);
        assertEquals(1, looseValue, 1e-3);
        assertTrue(loose.getEvaluations() < tight.getEvaluations());
    }

    @Test
    void findsTheTopOfASumOfSincFunctions() {
        MultivariateFunction f = x ->
                -Arrays.stream(x).map(v -> v == 0 ? 1 : StrictMath.sin(v) / v).sum();
        PointValuePair best = new FdLbfgsOptimizer(1e-9, Math.ulp(1d)).optimize(data(f, of(0.1, 0.1, 0.1), 1000));
        assertArrayEquals(new double[3], best.getPoint(), 1e-5);
    }

    @Test
    void refusesTheTolerancesThatPowellOptimizerRefuses() {
        assertEquals(
                LocalizedCoreFormats.NUMBER_TOO_SMALL,
                assertThrows(MathIllegalArgumentException.class, () -> new FdLbfgsOptimizer(1e-17, 1))
                        .getSpecifier());
        assertThrows(MathIllegalArgumentException.class, () -> new FdLbfgsOptimizer(1e-8, 0));
        assertThrows(MathIllegalArgumentException.class, () -> new FdLbfgsOptimizer(Double.NaN, 1));
    }

    /** Powell's class takes 25, 103 and 151 evaluations, and ends at 1088.7, 1001.1 and 1000.002. */
    @ParameterizedTest
    @CsvSource({"0.5, 40", "0.01, 103", "1e-10, 151"})
    void aToleranceEndsARoughRunAsSoonAsPowellsClass(double tolerance, int most) {
        MultivariateFunction lopsided = x -> {
            double sum = 1000;
            for (int i = 0; i < x.length; i++) {
                sum += Math.max(100 * (i + 1) - x[i], -50 * (100 * (i + 1) - x[i]));
            }
            return (float) sum;
        };
        FdLbfgsOptimizer optimizer = new FdLbfgsOptimizer(tolerance, 1e-14);
        PointValuePair best = optimizer.optimize(
                new ObjectiveFunction(lopsided),
                new InitialGuess(new double[] {80, 160, 240}),
                GoalType.MINIMIZE,
                new MaxEval(10_000));
        assertEquals(1000, best.getValue(), Math.max(0.01, 1000 * Math.min(tolerance, 0.1)));
        assertTrue(optimizer.getEvaluations() <= most, optimizer.getEvaluations() + " evaluations");
    }

    /** Five peak heights by least absolute error in single precision, at a loose tolerance. */
    @Test
    void aLooseToleranceEndsAsLowAsPowellsClass() {
        int worse = 0;
        for (int seed = 0; seed < 30; seed++) {
            Random random = new Random(new Random(seed).nextLong());
            double[] heights = random.doubles(5, 100, 400).toArray();
            double[] noise = random.doubles(200, -15, 15).toArray();
            ObjectiveFunction misfit = new ObjectiveFunction(x -> {
                float sum = 0;
                for (int k = 0; k < noise.length; k++) {
                    double error = noise[k];
                    for (int line = 0; line < x.length; line++) {
                        error += (x[line] - heights[line])
                                * StrictMath.exp(-ContractSuite.square((k - 40 - 30 * line) / 17.0));
                    }
                    sum += (float) Math.abs(error);
                }
                return sum;
            });
            OptimizationData[] data = {
                misfit, new InitialGuess(new double[] {200, 200, 200, 200, 200}), GoalType.MINIMIZE, new MaxEval(1000)
            };
            double stock = new PowellOptimizer(0.01, 1).optimize(data).getValue();
            double ours = new FdLbfgsOptimizer(0.01, 1).optimize(data).getValue();
            assertTrue(ours < 1.005 * stock, ours + " and " + stock);
            worse += ours > stock ? 1 : 0;
        }
        assertTrue(worse <= 10, worse + " of 30");
    }

    private static double[] chainSlopes(double[] x) {
        double[] slopes = new double[x.length];
        Arrays.setAll(slopes, i -> StrictMath.sinh(x[i] - 1) * (i + 1));
        return slopes;
    }

    private static int evaluationsWith(MultivariateVectorFunction gradient, GoalType goal) {
        double sign = goal == GoalType.MINIMIZE ? 1 : -1;
        var optimizer = new FdLbfgsOptimizer(Formula.POLAK_RIBIERE, new SimpleValueChecker(1e-14, 0), 1e-3, 1e-3, 1);
        double[] best = optimizer
                .optimize(
                        new ObjectiveFunction(x -> sign
                                * IntStream.range(0, 40)
                                        .mapToDouble(i -> (i + 1) * StrictMath.cosh(x[i] - 1))
                                        .sum()),
                        new ObjectiveFunctionGradient(x -> Arrays.stream(gradient.value(x))
                                .map(g -> sign * g)
                                .toArray()),
                        new InitialGuess(new double[40]),
                        goal,
                        new MaxEval(9999))
                .getPoint();
        Arrays.stream(best).forEach(entry -> assertEquals(1, entry, 1e-4));
        return optimizer.getEvaluations();
    }

    @Test
    void usesAGradientOnlyIfItProvesRight() {
        assertTrue(evaluationsWith(FdLbfgsOptimizerTest::chainSlopes, GoalType.MINIMIZE) < 200);
        assertTrue(evaluationsWith(FdLbfgsOptimizerTest::chainSlopes, GoalType.MAXIMIZE) < 200);
        List<MultivariateVectorFunction> wrong = List.of(
                x -> new double[40],
                x -> new double[1],
                x -> chainSlopes(new double[40]),
                x -> chainSlopes(Arrays.stream(x).map(entry -> entry + 0.1).toArray()));
        for (MultivariateVectorFunction gradient : wrong) {
            assertTrue(evaluationsWith(gradient, GoalType.MINIMIZE) > 200);
        }
    }
}
