package dev.chorda.commonsmath;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.chorda.Termination;
import dev.chorda.hipparchus.LambdaConstraint;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import org.apache.commons.math3.analysis.function.Gaussian;
import org.apache.commons.math3.analysis.function.HarmonicOscillator;
import org.apache.commons.math3.fitting.GaussianCurveFitter;
import org.apache.commons.math3.fitting.HarmonicCurveFitter;
import org.apache.commons.math3.fitting.PolynomialCurveFitter;
import org.apache.commons.math3.fitting.WeightedObservedPoint;
import org.apache.commons.math3.optim.InitialGuess;
import org.apache.commons.math3.optim.MaxEval;
import org.apache.commons.math3.optim.SimpleBounds;
import org.apache.commons.math3.optim.SimpleValueChecker;
import org.apache.commons.math3.optim.nonlinear.scalar.GoalType;
import org.apache.commons.math3.optim.nonlinear.scalar.ObjectiveFunction;
import org.apache.commons.math3.optim.nonlinear.scalar.ObjectiveFunctionGradient;
import org.apache.commons.math3.optim.nonlinear.scalar.gradient.NonLinearConjugateGradientOptimizer.Formula;
import org.junit.jupiter.api.Test;

/** The replacements of the fitters, of conjugate gradients and of multistart, and FIBO. */
class OtherStockClassesTest {
    private static final InitialGuess START = new InitialGuess(new double[] {2, 1});

    private static List<WeightedObservedPoint> observed(DoubleUnaryOperator truth) {
        return IntStream.range(0, 48)
                .mapToObj(k -> new WeightedObservedPoint(
                        1 + k % 3, k / 6.0, truth.applyAsDouble(k / 6.0) + 0.02 * StrictMath.sin(k * k)))
                .toList();
    }

    @Test
    void theFittersAgreeWithStock() {
        List<WeightedObservedPoint> peak = observed(new Gaussian(3, 4, 0.2)::value);
        double[] stock = GaussianCurveFitter.create().fit(peak);
        assertArrayEquals(stock, GaussianFitter.create().fit(peak), 1e-7);
        assertArrayEquals(
                stock,
                CurveFitter.create(new Gaussian.Parametric(), new double[] {3, 4, 2})
                        .fit(peak),
                1e-7);
        List<WeightedObservedPoint> wave = observed(new HarmonicOscillator(2, 1.5, 0.4)::value);
        assertArrayEquals(
                HarmonicCurveFitter.create().fit(wave),
                HarmonicFitter.create().withMaxIterations(20).fit(wave),
                1e-7);
        assertArrayEquals(
                PolynomialCurveFitter.create(3).fit(wave),
                PolynomialFitter.create(3).fit(wave),
                1e-9);
    }

    @Test
    void aGradientIsUsedAndACheckersLimitIsNoConvergence() {
        int[] gradients = {0};
        ObjectiveFunction f = new ObjectiveFunction(x -> StrictMath.cosh(x[0]) + 5 * x[1] * x[1]);
        ObjectiveFunctionGradient g = new ObjectiveFunctionGradient(x -> {
            gradients[0]++;
            return new double[] {StrictMath.sinh(x[0]), 10 * x[1]};
        });
        var whole = new FdLbfgsOptimizer(Formula.POLAK_RIBIERE, new SimpleValueChecker(1e-12, 0));
        assertEquals(
                1,
                whole.optimize(f, g, START, GoalType.MINIMIZE, new MaxEval(99)).getValue(),
                1e-10);
        assertEquals(Termination.CONVERGED, whole.getResult().termination());
        assertTrue(gradients[0] >= whole.getIterations());
        var brief = new FdLbfgsOptimizer(Formula.POLAK_RIBIERE, new SimpleValueChecker(1e-12, 0, 2));
        brief.optimize(f, g, START, GoalType.MINIMIZE, new MaxEval(99));
        assertEquals(Termination.STOPPED, brief.getResult().termination());
    }

    /** spark-ts fits its GARCH models so. */
    @Test
    void conjugateGradientsMaximizeWithoutAGoal() {
        double[] best = new FdLbfgsOptimizer(Formula.FLETCHER_REEVES, new SimpleValueChecker(1e-9, 1e-9))
                .optimize(new ObjectiveFunction(x -> -x[0] * x[0] - (x[1] - 3) * (x[1] - 3)), START, new MaxEval(99))
                .getPoint();
        assertArrayEquals(new double[] {0, 3}, best, 1e-4);
    }

    @Test
    void globalFindsTheLowerWell() {
        double[] best = new GlobalOptimizer()
                .optimize(
                        new ObjectiveFunction(x -> (x[0] * x[0] - 1) * (x[0] * x[0] - 1) + 0.1 * x[0] + x[1] * x[1]),
                        new SimpleBounds(new double[] {-3, -3}, new double[] {3, 3}),
                        START,
                        GoalType.MINIMIZE,
                        new MaxEval(500))
                .getPoint();
        assertArrayEquals(new double[] {-1, 0}, best, 0.02);
    }

    @Test
    void fiboKeepsToACheapConstraint() {
        double[] best = new FiboOptimizer()
                .optimize(
                        new ObjectiveFunction(x -> x[0] + x[1]),
                        new ChordaData(LambdaConstraint.atMost(x -> x[0] * x[0] + x[1] * x[1], 8)),
                        START,
                        GoalType.MAXIMIZE,
                        new MaxEval(200))
                .getPoint();
        assertArrayEquals(new double[] {2, 2}, best, 1e-5);
    }
}
