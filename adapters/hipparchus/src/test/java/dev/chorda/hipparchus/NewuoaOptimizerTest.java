package dev.chorda.hipparchus;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.chorda.Newuoa;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.hipparchus.analysis.MultivariateFunction;
import org.hipparchus.exception.LocalizedCoreFormats;
import org.hipparchus.exception.MathIllegalArgumentException;
import org.hipparchus.optim.ConvergenceChecker;
import org.hipparchus.optim.MaxIter;
import org.hipparchus.optim.PointValuePair;
import org.hipparchus.optim.SimpleBounds;
import org.hipparchus.optim.nonlinear.scalar.MultivariateOptimizer;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class NewuoaOptimizerTest extends ScalarContractSuite {
    @Override
    MultivariateOptimizer create() {
        return new NewuoaOptimizer();
    }

    @Override
    MultivariateOptimizer create(ConvergenceChecker<PointValuePair> checker) {
        return new NewuoaOptimizer(Newuoa.builder().build(), checker);
    }

    private static double[] filled(int n, double value) {
        double[] x = new double[n];
        Arrays.fill(x, value);
        return x;
    }

    private static MultivariateFunction diagonal(IntToDoubleFunction weight) {
        return x -> IntStream.range(0, x.length)
                .mapToDouble(i -> weight.applyAsDouble(i) * x[i] * x[i])
                .sum();
    }

    private static void assertStockSolves(MultivariateFunction f, double[] start, double tolerance, int budget) {
        PointValuePair answer = new NewuoaOptimizer(2 * start.length + 1).optimize(data(f, start, budget));
        assertEquals(0, answer.getValue(), tolerance);
    }

    @Test
    void returnsFromSeparableQuadraticsWithinAHundredCalls() {
        assertStockSolves(diagonal(i -> 1), filled(13, 1), 1e-13, 100);
        assertStockSolves(diagonal(i -> i == 0 ? 1 : 1e6), filled(13, 1), 1e-13, 100);
        assertStockSolves(diagonal(i -> i == 0 ? 1e6 : 1), filled(13, 1), 1e-13, 100);
        assertStockSolves(diagonal(i -> i == 0 ? 1e-4 : i == 12 ? 1e4 : 1), filled(13, 1), 1e-13, 100);
        assertStockSolves(diagonal(i -> i < 6 ? 1e12 : 1), filled(13, 1), 2e-13, 100);
    }

    @Test
    void isAsAccurateAsStockOnTheClassicFunctions() {
        assertStockSolves(ContractSuite::rosenbrock, filled(13, 0.1), 1e-13, 2000);
        assertStockSolves(diagonal(i -> StrictMath.pow(1e6, i / 12.0)), filled(13, 1), 1e-13, 1000);
        MultivariateFunction powers = x -> IntStream.range(0, x.length)
                .mapToDouble(i -> StrictMath.pow(Math.abs(x[i]), 2 + 10.0 * i / (x.length - 1)))
                .sum();
        assertStockSolves(powers, filled(6, 1), 1e-8, 21_000);
        assertStockSolves(x -> StrictMath.pow(powers.value(x), 0.25), filled(6, 1), 1e-2, 50_000);
        MultivariateFunction rastrigin = x -> Arrays.stream(x)
                .map(t -> t * t + 10 * (1 - StrictMath.cos(2 * Math.PI * t)))
                .sum();
        assertStockSolves(rastrigin, filled(13, 1), 1e-13, 1000);
    }

    @Test
    void findsTheTipOfAckleysCone() {
        MultivariateFunction ackley = x -> 20
                - 20 * StrictMath.exp(-0.2 * Math.sqrt(diagonal(i -> 1.0 / 13).value(x)))
                + Math.E
                - StrictMath.exp(Arrays.stream(x)
                                .map(t -> StrictMath.cos(2 * Math.PI * t))
                                .sum()
                        / 13);
        assertStockSolves(ackley, filled(13, 0.1), 1e-7, 1000);
    }

    @ParameterizedTest
    @ValueSource(ints = {15, 27, 40, 74})
    void takesAnyFirstSetWithinBounds(int points) {
        Watched f = new Watched(ContractSuite::rosenbrock, filled(13, -1), filled(13, 2));
        SimpleBounds bounds = new SimpleBounds(filled(13, -1), filled(13, 2));
        PointValuePair answer = new NewuoaOptimizer(points).optimize(data(f, filled(13, 0.1), 2000, bounds));
        assertArrayEquals(filled(13, 1), answer.getPoint(), 1e-6);
    }

    @Test
    void takesItsFirstStepsInTheUsersUnits() {
        List<double[]> calls = new ArrayList<>();
        MultivariateFunction f = x -> {
            calls.add(x);
            return bowl(x);
        };
        new NewuoaOptimizer(6, 0.25, 1e-6).optimize(data(f, of(40, 3), 999));
        assertArrayEquals(of(40.25, 3), calls.get(1));
        assertArrayEquals(of(40, 3.25), calls.get(2));
        assertArrayEquals(of(39.75, 2.75), calls.get(5));
    }

    @Test
    void stopsSoonerAtALargerFinalRadiusAndIgnoresMaxIter() {
        NewuoaOptimizer rough = new NewuoaOptimizer(5, 1, 1e-2);
        NewuoaOptimizer fine = new NewuoaOptimizer(5, 1, 1e-10);
        rough.optimize(data(ContractSuite::rosenbrock, VALLEY_START, 999, new MaxIter(1)));
        fine.optimize(data(ContractSuite::rosenbrock, VALLEY_START, 999, new MaxIter(1)));
        assertTrue(rough.getEvaluations() < fine.getEvaluations());
        assertArrayEquals(of(1, 1), fine.getResult().point(), 1e-9);
    }

    @ParameterizedTest
    @ValueSource(ints = {-1, 3, 7})
    void refusesANumberOfPointsAsStockDoes(int points) {
        var thrown = assertThrows(
                MathIllegalArgumentException.class,
                () -> new NewuoaOptimizer(points).optimize(data(ContractSuite::bowl, of(0, 0), 99)));
        assertEquals(LocalizedCoreFormats.NUMBER_OF_INTERPOLATION_POINTS, thrown.getSpecifier());
    }

    @Test
    void solvesWithPowellsChoicesWithTheSmallestSetAndInBatches() {
        for (Newuoa.Builder builder : List.of(
                Newuoa.builder().classic(),
                Newuoa.builder().points(5),
                Newuoa.builder().batchSize(8))) {
            PointValuePair answer =
                    new NewuoaOptimizer(builder.build()).optimize(data(ContractSuite::rosenbrock, filled(4, 0), 5000));
            assertArrayEquals(filled(4, 1), answer.getPoint(), 1e-5);
        }
    }

    @Test
    void isMadeByName() {
        assertTrue(Optimizers.create("newuoa", MultivariateOptimizer.class) instanceof NewuoaOptimizer);
        var thrown = assertThrows(
                MathIllegalArgumentException.class, () -> Optimizers.create("newuao", MultivariateOptimizer.class));
        assertSays("newuoa", thrown);
    }
}
