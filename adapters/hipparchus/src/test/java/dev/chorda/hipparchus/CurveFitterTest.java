package dev.chorda.hipparchus;

import static dev.chorda.hipparchus.ContractSuite.of;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;

import java.util.List;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import org.hipparchus.analysis.function.Gaussian;
import org.hipparchus.analysis.function.HarmonicOscillator;
import org.hipparchus.analysis.polynomials.PolynomialFunction;
import org.hipparchus.exception.MathIllegalArgumentException;
import org.hipparchus.exception.MathIllegalStateException;
import org.hipparchus.fitting.GaussianCurveFitter;
import org.hipparchus.fitting.HarmonicCurveFitter;
import org.hipparchus.fitting.PolynomialCurveFitter;
import org.hipparchus.fitting.WeightedObservedPoint;
import org.junit.jupiter.api.Test;

class CurveFitterTest {
    private static List<WeightedObservedPoint> observed(DoubleUnaryOperator truth) {
        return IntStream.range(0, 60)
                .mapToObj(k -> new WeightedObservedPoint(
                        1 + k % 3, k / 6.0, truth.applyAsDouble(k / 6.0) + 0.02 * StrictMath.sin(k * k)))
                .toList();
    }

    @Test
    void doesTheJobOfEachStockFitter() {
        List<WeightedObservedPoint> points = observed(new Gaussian(3, 4, 0.7)::value);
        // sample: gaussian-fit
        double[] guess = new GaussianCurveFitter.ParameterGuesser(points).guess();
        double[] peak = CurveFitter.create(new Gaussian.Parametric(), guess).fit(points);
        // end sample
        assertArrayEquals(GaussianCurveFitter.create().fit(points), peak, 1e-5);
        List<WeightedObservedPoint> wave = observed(new HarmonicOscillator(2, 1.5, 0.4)::value);
        assertArrayEquals(
                HarmonicCurveFitter.create().fit(wave),
                CurveFitter.create(
                                new HarmonicOscillator.Parametric(),
                                new HarmonicCurveFitter.ParameterGuesser(wave).guess())
                        .fit(wave),
                1e-5);
        assertArrayEquals(
                PolynomialCurveFitter.create(3).fit(wave),
                CurveFitter.create(new PolynomialFunction.Parametric(), new double[4])
                        .fit(wave),
                1e-5);
    }

    @Test
    void fitsALambdaWithinBoundsAndLimits() {
        List<WeightedObservedPoint> points = observed(x -> 6 / (2 + x));
        // sample: curve-fit
        CurveFitter fitter = CurveFitter.create((x, p) -> p[0] / (p[1] + x), new double[] {1, 1});
        double[] parameters = fitter.fit(points);
        // end sample
        assertArrayEquals(of(6, 2), parameters, 0.05);
        assertArrayEquals(
                parameters,
                fitter.withStartPoint(of(9, 5))
                        .withOptimizer(InterpolationGaussNewtonOptimizer::new)
                        .optimum(points)
                        .getPoint()
                        .toArray(),
                1e-5);
        assertEquals(1.5, fitter.withBounds(of(0, 0.1), of(9, 1.5)).fit(points)[1]);
        assertThrows(
                MathIllegalStateException.class,
                () -> fitter.withMaxIterations(1).fit(points));
    }

    @Test
    void stepsRoundParametersThatAStockFunctionRefusesExceptAtTheStart() {
        List<WeightedObservedPoint> points = observed(new Gaussian(3, 4, 0.2)::value);
        CurveFitter fitter = CurveFitter.create(new Gaussian.Parametric(), of(3, 4, 2));
        assertArrayEquals(of(3, 4, 0.2), fitter.fit(points), 0.05);
        assertThrows(
                MathIllegalArgumentException.class,
                () -> fitter.withStartPoint(of(3, 4, -1)).fit(points));
    }
}
