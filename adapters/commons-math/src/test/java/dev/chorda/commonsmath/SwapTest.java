package dev.chorda.commonsmath;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertSame;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.chorda.Termination;
import dev.chorda.hipparchus.OnBudget;
import dev.chorda.hipparchus.RunSetup;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.math3.analysis.MultivariateFunction;
import org.apache.commons.math3.exception.MathIllegalArgumentException;
import org.apache.commons.math3.exception.MathIllegalStateException;
import org.apache.commons.math3.exception.TooManyIterationsException;
import org.apache.commons.math3.fitting.leastsquares.EvaluationRmsChecker;
import org.apache.commons.math3.fitting.leastsquares.LeastSquaresBuilder;
import org.apache.commons.math3.fitting.leastsquares.LeastSquaresOptimizer.Optimum;
import org.apache.commons.math3.fitting.leastsquares.LeastSquaresProblem;
import org.apache.commons.math3.fitting.leastsquares.LevenbergMarquardtOptimizer;
import org.apache.commons.math3.linear.ArrayRealVector;
import org.apache.commons.math3.linear.SingularMatrixException;
import org.apache.commons.math3.optim.BaseOptimizer;
import org.apache.commons.math3.optim.InitialGuess;
import org.apache.commons.math3.optim.MaxEval;
import org.apache.commons.math3.optim.MaxIter;
import org.apache.commons.math3.optim.OptimizationData;
import org.apache.commons.math3.optim.PointValuePair;
import org.apache.commons.math3.optim.SimpleBounds;
import org.apache.commons.math3.optim.SimpleValueChecker;
import org.apache.commons.math3.optim.nonlinear.scalar.GoalType;
import org.apache.commons.math3.optim.nonlinear.scalar.MultiStartMultivariateOptimizer;
import org.apache.commons.math3.optim.nonlinear.scalar.ObjectiveFunction;
import org.apache.commons.math3.optim.nonlinear.scalar.noderiv.BOBYQAOptimizer;
import org.apache.commons.math3.optim.nonlinear.scalar.noderiv.CMAESOptimizer;
import org.apache.commons.math3.optim.nonlinear.scalar.noderiv.NelderMeadSimplex;
import org.apache.commons.math3.optim.nonlinear.scalar.noderiv.PowellOptimizer;
import org.apache.commons.math3.optim.nonlinear.scalar.noderiv.SimplexOptimizer;
import org.apache.commons.math3.random.MersenneTwister;
import org.apache.commons.math3.util.Pair;
import org.hipparchus.exception.LocalizedCoreFormats;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.function.Executable;

class SwapTest {
    private static final MultivariateFunction VALLEY =
            x -> 100 * StrictMath.pow(x[1] - x[0] * x[0], 2) + StrictMath.pow(1 - x[0], 2);
    private static final SimpleBounds BOX = new SimpleBounds(of(-5, -5), of(5, 5));
    private static final OptimizationData[] FOR_CMA = {
        BOX, new CMAESOptimizer.Sigma(of(1, 1)), new CMAESOptimizer.PopulationSize(8)
    };

    private static double[] of(double... values) {
        return values;
    }

    private static PointValuePair solve(BaseOptimizer<PointValuePair> optimizer, OptimizationData... more) {
        Stream<OptimizationData> usual = Stream.of(
                new ObjectiveFunction(VALLEY), new InitialGuess(of(-1.2, 1)), GoalType.MINIMIZE, new MaxEval(9999));
        return optimizer.optimize(Stream.concat(usual, Stream.of(more)).toArray(OptimizationData[]::new));
    }

    private static CmaEsOptimizer ourCma() {
        return new CmaEsOptimizer(999, 0, true, 0, 0, new MersenneTwister(1), true, null);
    }

    private static CMAESOptimizer stockCma() {
        return new CMAESOptimizer(999, 0, true, 0, 0, new MersenneTwister(1), true, null);
    }

    private static void assertThrowsAlike(Executable stock, Executable ours) {
        assertEquals(
                assertThrows(RuntimeException.class, stock).getClass(),
                assertThrows(RuntimeException.class, ours).getClass());
    }

    @Test
    void eachClassTakesTheArgumentsOfTheOneThatItReplaces() {
        MultivariateFunction f = VALLEY;
        // sample: commons-math
        PointValuePair best = new NewuoaOptimizer(5) // was: new BOBYQAOptimizer(5)
                .optimize(
                        new ObjectiveFunction(f),
                        new InitialGuess(new double[] {-1.2, 1}),
                        SimpleBounds.unbounded(2),
                        GoalType.MINIMIZE,
                        new MaxEval(1000));
        // end sample
        assertArrayEquals(of(1, 1), best.getPoint(), 1e-5);
        CmaEsOptimizer strategy = ourCma();
        assertArrayEquals(of(1, 1), solve(strategy, FOR_CMA).getPoint(), 1e-4);
        assertEquals(
                strategy.getIterations(), strategy.getStatisticsMeanHistory().size());
        assertArrayEquals(of(1, 1), solve(new FdLbfgsOptimizer(1e-12, 1e-14)).getPoint(), 1e-4);
        AutoOptimizer auto = new AutoOptimizer(1e-12, 1e-16);
        SimplexOptimizer simplex = new SimplexOptimizer(1e-12, 1e-16);
        assertArrayEquals(
                solve(simplex, new NelderMeadSimplex(2)).getPoint(),
                solve(auto, new NelderMeadSimplex(2)).getPoint(),
                1e-4);
        assertEquals(auto.getResult().evaluations(), auto.getEvaluations());
        assertTrue(auto.getEvaluations() < simplex.getEvaluations());
        AutoOptimizer hasty = new AutoOptimizer(new SimpleValueChecker(0.5, 1));
        solve(hasty, new NelderMeadSimplex(2));
        assertTrue(hasty.getEvaluations() < auto.getEvaluations() / 2);
    }

    @Test
    void throwsWhatTheStockClassesThrow() {
        MaxEval few = new MaxEval(9);
        assertThrowsAlike(() -> solve(new BOBYQAOptimizer(5), BOX, few), () -> solve(new NewuoaOptimizer(5), BOX, few));
        assertThrowsAlike(() -> solve(new BOBYQAOptimizer(9), BOX), () -> solve(new NewuoaOptimizer(9), BOX));
        assertThrowsAlike(() -> new PowellOptimizer(0, 1), () -> new FdLbfgsOptimizer(0, 1));
        assertThrowsAlike(() -> new PowellOptimizer(0.1, 0), () -> new FdLbfgsOptimizer(0.1, 0));
        assertThrowsAlike(
                () -> solve(new PowellOptimizer(1e-9, 1e-9), new MaxIter(1)),
                () -> solve(new FdLbfgsOptimizer(1e-9, 1e-9), new MaxIter(1)));
        for (double[] steps : List.of(of(1), of(1, 99))) {
            OptimizationData[] data = {BOX, new CMAESOptimizer.Sigma(steps), FOR_CMA[2]};
            assertThrowsAlike(() -> solve(stockCma(), data), () -> solve(ourCma(), data));
        }
        OptimizationData[] noBudget = {new ObjectiveFunction(VALLEY), new InitialGuess(of(0, 0)), GoalType.MINIMIZE};
        assertThrowsAlike(
                () -> new PowellOptimizer(0.1, 1).optimize(noBudget),
                () -> new FdLbfgsOptimizer(0.1, 1).optimize(noBudget));
        assertThrows(MathIllegalArgumentException.class, () -> new AutoOptimizer().optimize(few));
        assertThrows(MathIllegalStateException.class, () -> new AutoOptimizer().getResult());
    }

    @Test
    void passesOnTheFunctionsOwnExceptionEvenIfItIsHipparchuss() {
        var own = new org.hipparchus.exception.MathIllegalStateException(LocalizedCoreFormats.MAX_COUNT_EXCEEDED, 7);
        ObjectiveFunction throwing = new ObjectiveFunction(x -> {
            throw own;
        });
        assertSame(own, assertThrows(RuntimeException.class, () -> solve(new AutoOptimizer(), throwing)));
    }

    @Test
    void keepsItsDataAndTakesChordasOwn() {
        NewuoaOptimizer optimizer = new NewuoaOptimizer();
        solve(optimizer, BOX);
        // sample: chorda-data
        ChordaData data = new ChordaData(OnBudget.RETURN_BEST, new RunSetup(run -> run.seed(7)));
        PointValuePair best = optimizer.optimize(new MaxEval(12), data);
        // end sample
        assertEquals(12, optimizer.getEvaluations());
        assertEquals(Termination.BUDGET_SPENT, optimizer.getResult().termination());
        assertEquals(VALLEY.value(best.getPoint()), best.getValue());
        var multiStart = new MultiStartMultivariateOptimizer(new NewuoaOptimizer(), 3, () -> of(2, 2));
        ObjectiveFunction hill = new ObjectiveFunction(x -> 3 - VALLEY.value(x));
        assertEquals(3, solve(multiStart, hill, GoalType.MAXIMIZE).getValue(), 1e-9);
    }

    private static double[] decay(double[] p) {
        return IntStream.range(0, 20)
                .mapToDouble(t -> p[0] * StrictMath.exp(-p[1] * t))
                .toArray();
    }

    private static LeastSquaresBuilder decayProblem() {
        double[] measured = decay(of(5, 0.3));
        Arrays.setAll(measured, t -> measured[t] + 0.05 * StrictMath.sin(t * t));
        return new LeastSquaresBuilder()
                .model(p -> new Pair<>(new ArrayRealVector(decay(p.toArray())), null))
                .target(measured)
                .start(of(1, 1))
                .maxEvaluations(999)
                .maxIterations(999);
    }

    @Test
    void fitsAsTheStockClassDoesWithItsJacobian() {
        LeastSquaresProblem exact = decayProblem()
                .model(
                        SwapTest::decay,
                        p -> IntStream.range(0, 20)
                                .mapToObj(t -> of(decay(p)[t] / p[0], -t * decay(p)[t]))
                                .toArray(double[][]::new))
                .build();
        Optimum stock = new LevenbergMarquardtOptimizer().optimize(exact);
        for (ResidualOptimizer optimizer :
                List.of(new FdLevenbergMarquardtOptimizer(), new InterpolationGaussNewtonOptimizer())) {
            Optimum fit = optimizer.optimize(decayProblem().build());
            assertArrayEquals(stock.getPoint().toArray(), fit.getPoint().toArray(), 1e-5);
            assertArrayEquals(
                    stock.getSigma(1e-14).toArray(), fit.getSigma(1e-14).toArray(), 1e-3);
            assertEquals(stock.getRMS(), fit.getRMS(), 1e-9);
            LeastSquaresProblem checked =
                    decayProblem().checker(new EvaluationRmsChecker(0.9)).build();
            assertTrue(optimizer.optimize(checked).getEvaluations() < fit.getEvaluations());
            assertThrows(
                    TooManyIterationsException.class,
                    () -> optimizer.optimize(decayProblem().maxIterations(1).build()));
            Optimum fixed = optimizer.optimize(decayProblem().build(), new SimpleBounds(of(0, 1), of(9, 1)));
            assertEquals(1, fixed.getPoint().getEntry(1));
            assertThrows(SingularMatrixException.class, () -> fixed.getCovariances(1e-14));
        }
    }
}
