package dev.chorda.hipparchus;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNotEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.chorda.CmaEs;
import dev.chorda.Termination;
import java.util.Arrays;
import org.hipparchus.analysis.MultivariateFunction;
import org.hipparchus.exception.LocalizedCoreFormats;
import org.hipparchus.exception.MathIllegalArgumentException;
import org.hipparchus.optim.ConvergenceChecker;
import org.hipparchus.optim.InitialGuess;
import org.hipparchus.optim.MaxEval;
import org.hipparchus.optim.PointValuePair;
import org.hipparchus.optim.SimpleBounds;
import org.hipparchus.optim.nonlinear.scalar.GoalType;
import org.hipparchus.optim.nonlinear.scalar.MultivariateOptimizer;
import org.hipparchus.optim.nonlinear.scalar.ObjectiveFunction;
import org.hipparchus.optim.nonlinear.scalar.noderiv.CMAESOptimizer;
import org.hipparchus.random.MersenneTwister;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class CmaEsOptimizerTest extends ScalarContractSuite {
    @Override
    MultivariateOptimizer create() {
        return new CmaEsOptimizer();
    }

    @Override
    MultivariateOptimizer create(ConvergenceChecker<PointValuePair> checker) {
        return new CmaEsOptimizer(CmaEs.builder().build(), checker);
    }

    @Override
    boolean returnsBestOnBudget() {
        return true;
    }

    @Override
    boolean isDense() {
        return false;
    }

    private static CmaEsOptimizer stock(int generations, double stopFitness, boolean active, int diagonal) {
        return new CmaEsOptimizer(generations, stopFitness, active, diagonal, 0, new MersenneTwister(1), true, null);
    }

    private static double[] filled(int n, double value) {
        double[] x = new double[n];
        Arrays.fill(x, value);
        return x;
    }

    private static double ellipsoid(double[] x) {
        double sum = 0;
        for (int i = 0; i < x.length; i++) {
            sum += StrictMath.pow(1e6, i / (x.length - 1.0)) * x[i] * x[i];
        }
        return sum;
    }

    @Test
    void restartsFindTheBottomOfRastrigin() {
        MultivariateFunction rastrigin = x -> Arrays.stream(x)
                .map(v -> v * v + 10 * (1 - StrictMath.cos(2 * Math.PI * v)))
                .sum();
        // sample: cma-es-defaults
        PointValuePair best = new CmaEsOptimizer()
                .optimize(
                        new ObjectiveFunction(rastrigin),
                        new InitialGuess(new double[] {3, -2, 4, 3, -4}),
                        new CmaEsOptimizer.Sigma(new double[] {2, 2, 2, 2, 2}),
                        GoalType.MINIMIZE,
                        new MaxEval(100_000));
        // end sample
        assertEquals(0, best.getValue(), 1e-10);
    }

    @Test
    void solvesThirteenVariablesInEachOfTheStockModes() {
        var sigma = new CMAESOptimizer.Sigma(filled(13, 0.1));
        var size = new CMAESOptimizer.PopulationSize(11);
        for (boolean active : new boolean[] {true, false}) {
            for (int diagonal : new int[] {0, 20}) {
                PointValuePair best = stock(30_000, 1e-13, active, diagonal)
                        .optimize(data(ContractSuite::rosenbrock, filled(13, 0.1), 100_000, sigma, size));
                assertArrayEquals(filled(13, 1), best.getPoint(), 1e-6);
            }
            var diagonal = stock(30_000, 1e-13, active, 1);
            diagonal.optimize(data(CmaEsOptimizerTest::ellipsoid, filled(13, 1), 100_000, sigma, size));
            assertEquals(Termination.TARGET_REACHED, diagonal.getResult().termination());
            assertTrue(diagonal.getEvaluations() < 5000, "evaluations: " + diagonal.getEvaluations());
        }
    }

    @Test
    void returnsAfterItsOwnIterationLimitWithItsHistories() {
        CmaEsOptimizer optimizer = stock(7, 0, true, 0);
        optimizer.optimize(data(
                x -> -bowl(x),
                of(5, 5),
                9999,
                GoalType.MAXIMIZE,
                new CmaEsOptimizer.Sigma(of(1e-3, 1e-5)),
                new CmaEsOptimizer.PopulationSize(9)));
        assertEquals(7, optimizer.getIterations());
        assertEquals(1 + 7 * 9, optimizer.getEvaluations());
        assertEquals(7, optimizer.getStatisticsSigmaHistory().size());
        assertEquals(1e-3, optimizer.getStatisticsSigmaHistory().get(0), 7e-4);
        assertArrayEquals(of(5, 5), optimizer.getStatisticsMeanHistory().get(0).getRow(0), 1e-2);
        assertEquals(bowl(of(5, 5)), optimizer.getStatisticsFitnessHistory().get(0), 0.1);
        double[] axes = optimizer.getStatisticsDHistory().get(0).getRow(0);
        assertTrue(axes[0] < 3e3 && 5e4 < axes[1] && axes[1] < 2e5, Arrays.toString(axes));
    }

    @Test
    void stopFitnessHasTheUsersSignAndTheGeneratorGivesTheSeed() {
        CmaEsOptimizer optimizer = stock(9999, 0.99, true, 0);
        double first = optimizer
                .optimize(data(x -> 1 - bowl(x), of(5, 5), 9999, GoalType.MAXIMIZE))
                .getValue();
        assertTrue(0.99 <= first && first < 1 - 1e-7);
        assertNotEquals(first, optimizer.optimize().getValue());
    }

    @Test
    void returnsNoPenaltyAtABound() {
        PointValuePair best = stock(9999, 0, true, 0)
                .optimize(data(ContractSuite::bowl, of(3, 3), 9999, new SimpleBounds(of(2, 3), of(4, 4))));
        assertEquals(bowl(of(2, 3)), best.getValue(), 1e-11);
    }

    @Test
    void refusesTheSigmaThatTheStockClassRefuses() {
        SimpleBounds box = new SimpleBounds(of(0, 0), of(1, 1));
        for (double[] sigma : new double[][] {{0.1}, {0.1, 2}}) {
            var thrown = assertThrows(
                    MathIllegalArgumentException.class,
                    () -> create().optimize(data(x -> 0, of(0, 0), 9, box, new CmaEsOptimizer.Sigma(sigma))));
            assertEquals(
                    sigma.length == 1
                            ? LocalizedCoreFormats.DIMENSIONS_MISMATCH
                            : LocalizedCoreFormats.OUT_OF_RANGE_SIMPLE,
                    thrown.getSpecifier());
        }
    }

    @Test
    void refusesAFullCovarianceThatCannotFit() {
        var thrown = assertThrows(
                MathIllegalArgumentException.class,
                () -> stock(9, 0, true, 0).optimize(data(x -> x[0], new double[200_000], 3)));
        assertSays("fd-lbfgs", thrown);
    }

    /** The stock class has 1e-11 after about 110,000 evaluations. */
    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void aDiagonalCovarianceFollowsRosenbrocksValley(boolean isActive) {
        double[] tenths = new double[13];
        Arrays.fill(tenths, 0.1);
        PointValuePair best = new CmaEsOptimizer(30_000, 1e-11, isActive, 1, 0, new MersenneTwister(1), false, null)
                .optimize(
                        new ObjectiveFunction(ContractSuite::rosenbrock),
                        new InitialGuess(tenths),
                        new CmaEsOptimizer.Sigma(tenths),
                        new CmaEsOptimizer.PopulationSize(11),
                        GoalType.MINIMIZE,
                        new MaxEval(110_000));
        assertEquals(0, best.getValue(), 1e-11);
    }

    @Test
    void aSubclassMayGiveItsProblemByOverriding() {
        double[] lower = {2, -9};
        var optimizer = new CmaEsOptimizer(999, 0, true, 0, 0, new MersenneTwister(1), false, null) {
            @Override
            public double computeObjectiveValue(double[] x) {
                return -x[0] - x[1] * x[1];
            }

            @Override
            public GoalType getGoalType() {
                return GoalType.MAXIMIZE;
            }

            @Override
            public double[] getStartPoint() {
                return new double[] {3, 1};
            }

            @Override
            public double[] getLowerBound() {
                return lower;
            }

            @Override
            protected PointValuePair doOptimize() {
                return new PointValuePair(super.doOptimize().getPoint(), 7);
            }
        };
        PointValuePair best = optimizer.optimize(new CmaEsOptimizer.Sigma(new double[] {1, 1}));
        assertArrayEquals(new double[] {2, 0}, best.getPoint(), 1e-5);
        assertEquals(7, best.getValue());
        best = optimizer.optimize(new CmaEsOptimizer.Sigma(new double[] {0, 1}), new RunSetup(run -> run.seed(2)));
        assertArrayEquals(new double[] {3, 0}, best.getPoint(), 1e-5);
        assertEquals(2, lower[0]);
    }
}
