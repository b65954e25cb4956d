package dev.chorda.hipparchus;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.chorda.difference.Derivative;
import dev.chorda.difference.Differentiator;
import dev.chorda.difference.Scheme;
import java.util.Arrays;
import java.util.Random;
import org.hipparchus.analysis.MultivariateFunction;
import org.hipparchus.analysis.UnivariateFunction;
import org.hipparchus.analysis.differentiation.DSFactory;
import org.hipparchus.analysis.differentiation.DerivativeStructure;
import org.hipparchus.analysis.differentiation.UnivariateDerivative1;
import org.hipparchus.analysis.differentiation.UnivariateDifferentiableFunction;
import org.hipparchus.exception.MathIllegalArgumentException;
import org.hipparchus.optim.InitialGuess;
import org.hipparchus.optim.MaxEval;
import org.hipparchus.optim.PointValuePair;
import org.hipparchus.optim.SimpleValueChecker;
import org.hipparchus.optim.nonlinear.scalar.GoalType;
import org.hipparchus.optim.nonlinear.scalar.ObjectiveFunction;
import org.hipparchus.optim.nonlinear.scalar.ObjectiveFunctionGradient;
import org.hipparchus.optim.nonlinear.scalar.gradient.NonLinearConjugateGradientOptimizer;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

class AdaptiveDifferentiatorTest {
    private final AdaptiveDifferentiator differentiator = new AdaptiveDifferentiator();

    @Test
    void givesTheStandardErrorsOfALikelihood() {
        double[] data = {4, 7, 5, 8, 6, 6, 3, 9};
        // sample: standard-errors
        MultivariateFunction logLikelihood = p -> Arrays.stream(data)
                .map(y -> -StrictMath.log(p[1]) - StrictMath.pow((y - p[0]) / p[1], 2) / 2)
                .sum();
        double[] best = new AutoOptimizer()
                .optimize(
                        new ObjectiveFunction(logLikelihood),
                        new InitialGuess(new double[] {5, 1}),
                        GoalType.MAXIMIZE,
                        new MaxEval(1000))
                .getPoint();
        double[] errors =
                new AdaptiveDifferentiator().hessian(logLikelihood, best).standardErrors();
        // end sample
        assertArrayEquals(new double[] {Math.sqrt(3.5 / 8), Math.sqrt(3.5 / 16)}, errors, 1e-5);
    }

    @Test
    void differentiatesASinglePrecisionFunction() {
        // sample: adaptive-differentiator
        UnivariateFunction f = t -> (float) Math.sqrt(t);
        AdaptiveDifferentiator adaptive = new AdaptiveDifferentiator();
        double slope =
                adaptive.differentiate(f).value(new UnivariateDerivative1(4, 1)).getFirstDerivative();
        Derivative withError = adaptive.derivative(f, 4); // withError.value() ± withError.error()
        // end sample
        assertEquals(0.25, slope, withError.error());
        assertTrue(withError.error() < 5e-5);
    }

    @Test
    void keepsTheChainRuleUpToTheSecondOrder() {
        UnivariateDifferentiableFunction sine = differentiator.differentiate(StrictMath::sin);
        for (int order = 0; order <= 2; order++) {
            DSFactory factory = new DSFactory(2, order);
            DerivativeStructure inner = factory.variable(0, 0.7).multiply(factory.variable(1, 1.3));
            assertArrayEquals(inner.sin().getAllDerivatives(), sine.value(inner).getAllDerivatives(), 1e-6);
        }
        DerivativeStructure third = new DSFactory(1, 3).variable(0, 1);
        assertThrows(MathIllegalArgumentException.class, () -> sine.value(third));
    }

    @ParameterizedTest
    @EnumSource(Scheme.class)
    void theErrorEstimateNearlyAlwaysHoldsAtEveryScale(Scheme scheme) {
        Random random = new Random(1);
        int within = 0;
        for (int trial = 0; trial < 200; trial++) {
            double size = StrictMath.pow(10, 24 * random.nextDouble() - 12);
            double rate = StrictMath.pow(10, 6 * random.nextDouble() - 3);
            double noise = StrictMath.pow(10, -4 - 8 * random.nextDouble());
            Derivative found = Differentiator.builder()
                    .scheme(scheme)
                    .build()
                    .derivative(t -> size * (StrictMath.exp(rate * t) + noise * (2 * random.nextDouble() - 1)), 0);
            double exact = size * rate * (scheme == Scheme.SECOND_CENTRAL ? rate : 1);
            within += Math.abs(found.value() - exact) <= found.error() && found.error() < 0.2 * exact ? 1 : 0;
        }
        assertTrue(within >= 190, "within: " + within);
    }

    @ParameterizedTest
    @ValueSource(doubles = {3, 30, 1e3, 1e6, 7e8, 1e11})
    void takesALargeArgumentForAnOffsetAndNotTheFunctionForNoise(double t) {
        for (int seed = 1; seed <= 40; seed++) {
            Differentiator seeded = Differentiator.builder().seed(seed).build();
            for (Derivative slope : new Derivative[] {
                seeded.derivative(StrictMath::sin, t), seeded.derivative(x -> (float) StrictMath.sin(x), t)
            }) {
                assertEquals(StrictMath.cos(t), slope.value(), 2 * slope.error());
                assertTrue(slope.error() < 1e-2);
            }
        }
    }

    @Test
    void turnsAwayFromBoundsAndFailures() {
        Differentiator bounded = Differentiator.builder()
                .bounds(new double[] {1}, new double[] {2})
                .build();
        UnivariateFunction inside = t -> {
            assertTrue(1 <= t && t <= 2);
            return (float) (t * t * t);
        };
        assertEquals(
                12, new AdaptiveDifferentiator(bounded).derivative(inside, 2).value(), 2e-3);
        assertEquals(
                3,
                differentiator
                        .derivative(t -> t > 1 ? Double.NaN : t * t * t, 1)
                        .value(),
                1e-7);
        assertThrows(IllegalArgumentException.class, () -> differentiator.derivative(t -> t == 1 ? 0 : Double.NaN, 1));
        assertThrows(IllegalArgumentException.class, () -> bounded.derivative(t -> t, 3));
    }

    @Test
    void feedsHipparchussOwnOptimizers() {
        MultivariateFunction f = x -> (float) (1 + ContractSuite.bowl(x));
        PointValuePair best = new NonLinearConjugateGradientOptimizer(
                        NonLinearConjugateGradientOptimizer.Formula.POLAK_RIBIERE,
                        new SimpleValueChecker(1e-9, 1e-9),
                        1e-4,
                        1e-6,
                        1e-2)
                .optimize(
                        new ObjectiveFunction(f),
                        new ObjectiveFunctionGradient(differentiator.gradient(f)),
                        new InitialGuess(new double[3]),
                        GoalType.MINIMIZE,
                        new MaxEval(9999));
        assertArrayEquals(new double[] {1, 2, 3}, best.getPoint(), 5e-3);
        double[] p = {5, 0.3, 1};
        double[][] jacobian =
                differentiator.jacobian(LeastSquaresContractSuite::decay).value(p);
        for (int j = 0; j < jacobian.length; j++) {
            assertArrayEquals(LeastSquaresContractSuite.decayJacobian(p)[j], jacobian[j], 1e-8);
        }
    }
}
