package dev.chorda.hipparchus;

import static dev.chorda.hipparchus.ContractSuite.of;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;

import java.util.List;
import java.util.Random;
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
        double[] peak = GaussianFitter.create().fit(points); // was GaussianCurveFitter.create().fit(points)
        // end sample
        assertArrayEquals(GaussianCurveFitter.create().fit(points), peak, 1e-7);
        GaussianFitter started = GaussianFitter.create().withStartPoint(of(1, 3, 2));
        assertArrayEquals(peak, started.fit(points), 1e-7);
        assertThrows(
                MathIllegalStateException.class,
                () -> started.withMaxIterations(2).fit(points));
        List<WeightedObservedPoint> wave = observed(new HarmonicOscillator(2, 1.5, 0.4)::value);
        assertArrayEquals(
                HarmonicCurveFitter.create().fit(wave), HarmonicFitter.create().fit(wave), 1e-7);
        assertArrayEquals(
                PolynomialCurveFitter.create(3).fit(wave),
                PolynomialFitter.create(3).fit(wave),
                1e-9);
    }

    /** Powers of the years are so nearly dependent that the normal equations have no digit left. */
    @Test
    void fitsAnIllConditionedPolynomialAsWellAsStock() {
        List<WeightedObservedPoint> points = IntStream.range(1990, 2025)
                .mapToObj(year -> new WeightedObservedPoint(1, year, StrictMath.sin(year / 6.0)))
                .toList();
        PolynomialFunction stock =
                new PolynomialFunction(PolynomialCurveFitter.create(4).fit(points));
        PolynomialFunction ours =
                new PolynomialFunction(PolynomialFitter.create(4).fit(points));
        points.forEach(point -> assertEquals(stock.value(point.getX()), ours.value(point.getX()), 1e-3));
    }

    /** The height must grow by five decades, as that of a fit that runs off does. */
    @Test
    void findsAPeakFromItsFarTail() {
        List<WeightedObservedPoint> tail = IntStream.rangeClosed(0, 12)
                .mapToObj(x -> new WeightedObservedPoint(1, x, new Gaussian(1, 40, 6).value(x)))
                .toList();
        assertArrayEquals(of(1, 40, 6), GaussianFitter.create().fit(tail), 1e-6);
        CurveFitter plain = CurveFitter.create(
                new Gaussian.Parametric()::value, new GaussianCurveFitter.ParameterGuesser(tail).guess());
        assertArrayEquals(of(1, 40, 6), plain.fit(tail), 1e-6);
        assertArrayEquals(
                of(1, 40, 6),
                plain.withOptimizer(InterpolationGaussNewtonOptimizer::new).fit(tail),
                1e-6);
    }

    @Test
    void doesWithoutAGradientThatIsAPlaceholder() {
        List<WeightedObservedPoint> points = observed(new Gaussian(3, 4, 0.7)::value);
        Gaussian.Parametric stub = new Gaussian.Parametric() {
            @Override
            public double[] gradient(double x, double... parameters) {
                throw new UnsupportedOperationException();
            }
        };
        assertArrayEquals(of(3, 4, 0.7), CurveFitter.create(stub, of(2, 3, 1)).fit(points), 0.05);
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
    void aWidthThatIsGuessedFarTooSmallIsRecovered() {
        for (int seed = 0; seed < 100; seed++) { // The stock guesser does that to one noisy peak in 25.
            Random random = new Random(new Random(seed).nextLong());
            Gaussian peak = new Gaussian(10, 8 + 3 * random.nextDouble(), 2.5);
            List<WeightedObservedPoint> points = IntStream.range(0, 20)
                    .mapToObj(x -> new WeightedObservedPoint(1, x, peak.value(x) + 0.2 * random.nextGaussian()))
                    .toList();
            assertEquals(2.5, GaussianFitter.create().fit(points)[2], 0.3, "seed " + seed);
        }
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
