package dev.chorda.hipparchus;

import static dev.chorda.hipparchus.ContractSuite.assertSays;
import static dev.chorda.hipparchus.ContractSuite.of;
import static java.lang.Double.NaN;
import static java.lang.Double.POSITIVE_INFINITY;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertSame;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.chorda.Termination;
import java.util.Arrays;
import java.util.Collection;
import java.util.List;
import java.util.Random;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.hipparchus.analysis.MultivariateMatrixFunction;
import org.hipparchus.analysis.MultivariateVectorFunction;
import org.hipparchus.analysis.UnivariateFunction;
import org.hipparchus.exception.LocalizedCoreFormats;
import org.hipparchus.exception.MathIllegalArgumentException;
import org.hipparchus.exception.MathIllegalStateException;
import org.hipparchus.fitting.AbstractCurveFitter;
import org.hipparchus.fitting.WeightedObservedPoint;
import org.hipparchus.linear.ArrayRealVector;
import org.hipparchus.linear.DiagonalMatrix;
import org.hipparchus.linear.MatrixUtils;
import org.hipparchus.linear.RealMatrix;
import org.hipparchus.linear.RealVector;
import org.hipparchus.optim.ConvergenceChecker;
import org.hipparchus.optim.SimpleBounds;
import org.hipparchus.optim.SimpleVectorValueChecker;
import org.hipparchus.optim.nonlinear.vector.leastsquares.EvaluationRmsChecker;
import org.hipparchus.optim.nonlinear.vector.leastsquares.LeastSquaresBuilder;
import org.hipparchus.optim.nonlinear.vector.leastsquares.LeastSquaresOptimizer;
import org.hipparchus.optim.nonlinear.vector.leastsquares.LeastSquaresOptimizer.Optimum;
import org.hipparchus.optim.nonlinear.vector.leastsquares.LeastSquaresProblem;
import org.hipparchus.optim.nonlinear.vector.leastsquares.LeastSquaresProblem.Evaluation;
import org.hipparchus.optim.nonlinear.vector.leastsquares.LevenbergMarquardtOptimizer;
import org.hipparchus.optim.nonlinear.vector.leastsquares.ParameterValidator;
import org.hipparchus.util.Pair;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** What every least-squares optimizer must do. */
@Timeout(60)
abstract class LeastSquaresContractSuite {
    static final double[] MEASURED = each(30, j -> decay(of(5, 0.3, 1))[j] + 0.05 * StrictMath.sin(j * j));
    static final double[] WEIGHTS = each(30, j -> 400.0 / (1 + j % 3));
    static final double[] EXPONENTIAL = each(20, t -> 5 * StrictMath.exp(-0.3 * t));
    static final double[] GUESS = {1, 1, 0};

    abstract ResidualOptimizer create();

    static double[] each(int count, IntToDoubleFunction entry) {
        return IntStream.range(0, count).mapToDouble(entry).toArray();
    }

    static double[] valley(double[] x) {
        return of(10 * (x[1] - x[0] * x[0]), 1 - x[0]);
    }

    static double[] decay(double[] p) {
        return each(30, j -> p[0] * StrictMath.exp(-p[1] * j / 2) + p[2]);
    }

    static double[][] decayJacobian(double[] p) {
        return IntStream.range(0, 30)
                .mapToObj(j -> of(StrictMath.exp(-p[1] * j / 2), -p[0] * j / 2 * StrictMath.exp(-p[1] * j / 2), 1))
                .toArray(double[][]::new);
    }

    /** The weighted decay as a stock problem whose Jacobian is null. */
    static LeastSquaresBuilder stock(MultivariateVectorFunction model) {
        return new LeastSquaresBuilder()
                .model(p -> new Pair<>(new ArrayRealVector(model.value(p.toArray())), null))
                .target(MEASURED)
                .weight(new DiagonalMatrix(WEIGHTS))
                .start(GUESS)
                .maxEvaluations(5000)
                .maxIterations(5000);
    }

    static Optimum exactFit() {
        return new LevenbergMarquardtOptimizer()
                .optimize(stock(p -> p)
                        .model(LeastSquaresContractSuite::decay, LeastSquaresContractSuite::decayJacobian)
                        .build());
    }

    static void assertSigmasWithin(double share, Optimum fit) {
        double[] ratios =
                fit.getSigma(1e-14).ebeDivide(exactFit().getSigma(1e-14)).toArray();
        assertArrayEquals(of(1, 1, 1), ratios, share);
    }

    /** Drives residuals to zero, and checks the bounds and the count. */
    double[] solve(MultivariateVectorFunction residuals, double[] start, double[] lower, double[] upper) {
        int m = residuals.value(start.clone()).length;
        Watched watched = new Watched(x -> 0, lower, upper);
        MultivariateVectorFunction counted = x -> {
            watched.value(x);
            return residuals.value(x);
        };
        FitProblem.Builder problem =
                FitProblem.builder(counted, new double[m], start).maxEvaluations(5000);
        Optimum fit = create().optimize((lower == null ? problem : problem.bounds(lower, upper)).build());
        assertEquals(watched.calls, fit.getEvaluations());
        return fit.getPoint().toArray();
    }

    double[] solve(MultivariateVectorFunction residuals, double... start) {
        return solve(residuals, start, null, null);
    }

    @Test
    void matchesTheExactJacobiansFitAndStandardErrors() {
        Optimum fit = create().optimize(stock(LeastSquaresContractSuite::decay).build());
        Optimum exact = exactFit();
        assertArrayEquals(exact.getPoint().toArray(), fit.getPoint().toArray(), 1e-5);
        assertArrayEquals(exact.getResiduals().toArray(), fit.getResiduals().toArray(), 1e-3);
        assertEquals(
                0,
                exact.getJacobian().subtract(fit.getJacobian()).getFrobeniusNorm(),
                1e-2 * exact.getJacobian().getFrobeniusNorm());
        assertSigmasWithin(0.01, fit);
        assertSigmasWithin(
                0.01,
                create().optimize(FitProblem.builder(LeastSquaresContractSuite::decay, MEASURED, GUESS)
                        .weights(WEIGHTS)
                        .build()));
    }

    @Test
    void fitsTinyValuesWithMixedScales() {
        MultivariateVectorFunction peak =
                p -> each(100, j -> p[0] * StrictMath.exp(-ContractSuite.square((1 + j / 99.0 - p[1]) / p[2]) / 2));
        double[] p = create().optimize(FitProblem.builder(peak, peak.value(of(1.2e-8, 1.4, 0.11)), of(1.5e-8, 1.6, 0.2))
                        .build())
                .getPoint()
                .toArray();
        assertArrayEquals(of(1.2, 1.4, 0.11), of(1e8 * p[0], p[1], Math.abs(p[2])), 1e-6);
    }

    @Test
    void letsTheModelReuseItsArrayAndOverwriteItsArgument() {
        double[] reused = new double[2];
        MultivariateVectorFunction model = x -> {
            System.arraycopy(valley(x), 0, reused, 0, 2);
            Arrays.fill(x, 77);
            return reused;
        };
        assertArrayEquals(of(1, 1), solve(model, 2, 2), 1e-6);
    }

    @Test
    void takesEveryKindOfBound() {
        MultivariateVectorFunction f = LeastSquaresContractSuite::valley;
        assertArrayEquals(of(0.5, 0.25), solve(f, of(-2, -2), of(-2, -2), of(0.5, 2)), 1e-5);
        assertArrayEquals(of(2, 4), solve(f, of(2, 0), of(2, -9), of(2, 9)), 1e-6);
        assertArrayEquals(of(2, 3), solve(f, of(2, 3), of(2, 3), of(2, 3)));
        assertArrayEquals(of(1, 1), solve(f, of(1, 0), of(1, -1e300), of(1 + 1e-12, POSITIVE_INFINITY)), 1e-6);
        Optimum fit = create().optimize(
                        stock(LeastSquaresContractSuite::decay).build(), new SimpleBounds(of(0, 0.5, 0), of(9, 9, 9)));
        assertEquals(0.5, fit.getPoint().getEntry(1), 1e-9);
    }

    @Test
    void takesOneVariableTooFewResidualsAndAConstant() {
        assertEquals(Math.sqrt(2), solve(x -> of(x[0] * x[0] - 2), 5)[0], 1e-7);
        double[] onPlane = solve(x -> of(x[0] + 2 * x[1] + x[2] * x[2] - 1), 3, 3, 3);
        assertEquals(1, onPlane[0] + 2 * onPlane[1] + onPlane[2] * onPlane[2], 1e-7);
        assertEquals(2, solve(x -> of(3, 4), 1, 2).length);
        assertArrayEquals(of(1, 1), solve(LeastSquaresContractSuite::valley, 1, 1));
    }

    @Test
    void ignoresScales() {
        for (double factor : of(1e-12, 1e12)) {
            assertArrayEquals(of(1, 1), solve(x -> each(2, j -> factor * valley(x)[j]), -1.2, 1), 1e-5);
        }
        assertArrayEquals(of(1e8, -1e8), solve(x -> of(x[0] - 1e8, x[1] + 1e8), 0, 0), 1e-3);
        assertEquals(1e4, solve(x -> valley(of(x[0] * 1e4, x[1] / 1e4)), 0, 0)[1], 1);
        assertArrayEquals(of(1, 1), solve(LeastSquaresContractSuite::valley, 1e-10, 1), 1e-5);
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 2, 3, 4, 5})
    void survivesFailures(int seed) {
        Random random = new Random(seed);
        assertArrayEquals(
                of(1, 1),
                solve(x -> random.nextDouble() < 0.05 || x[1] > 1.01 ? of(NaN, 0) : valley(x), -1.2, 1),
                1e-4);
        MultivariateVectorFunction holed =
                x -> StrictMath.hypot(x[0] + 1, x[1] + 0.5) < 1 ? of(NaN, 0) : of(x[0] - 1, x[1] - 2);
        assertArrayEquals(of(1, 2), solve(holed, -2 - 0.2 * seed, -3), 1e-4);
    }

    @Test
    void seesThroughRandomNoiseAndSinglePrecision() {
        Random random = new Random(2);
        double[] exact = exactFit().getPoint().toArray();
        Optimum noisy = create().optimize(stock(p -> Arrays.stream(decay(p))
                        .map(y -> y + 1e-3 * random.nextGaussian())
                        .toArray())
                .build());
        assertArrayEquals(exact, noisy.getPoint().toArray(), 2e-3);
        assertSigmasWithin(0.2, noisy);
        Optimum single = create().optimize(
                        stock(p -> Arrays.stream(decay(p)).map(y -> (float) y).toArray())
                                .build());
        assertArrayEquals(exact, single.getPoint().toArray(), 1e-3);
        assertSigmasWithin(0.05, single);
    }

    @Test
    void throwsAtItsLimitsOrReturnsItsBestIfAsked() {
        ResidualOptimizer optimizer = create();
        LeastSquaresProblem brief =
                stock(LeastSquaresContractSuite::decay).maxEvaluations(7).build();
        var thrown = assertThrows(MathIllegalStateException.class, () -> optimizer.optimize(brief));
        assertEquals(LocalizedCoreFormats.MAX_COUNT_EXCEEDED, thrown.getSpecifier());
        assertEquals(Termination.BUDGET_SPENT, optimizer.getResult().termination());
        Optimum best = optimizer.optimize(brief, OnBudget.RETURN_BEST);
        assertEquals(7, best.getEvaluations());
        assertEquals(brief.evaluate(best.getPoint()).getCost(), best.getCost());
        assertEquals(-20, -best.getJacobian().getEntry(0, 2), 1e-6);
        for (int limit : new int[] {0, 2}) {
            LeastSquaresProblem few =
                    stock(LeastSquaresContractSuite::decay).maxIterations(limit).build();
            assertArrayEquals(
                    new Object[] {limit},
                    assertThrows(MathIllegalStateException.class, () -> create().optimize(few))
                            .getParts());
        }
    }

    @Test
    void obeysACheckerAndAValidator() {
        int unchecked = create().optimize(
                        stock(LeastSquaresContractSuite::decay).build())
                .getEvaluations();
        LeastSquaresProblem checked = stock(LeastSquaresContractSuite::decay)
                .checker(new EvaluationRmsChecker(0.5))
                .build();
        assertTrue(create().optimize(checked).getEvaluations() < unchecked);
        LeastSquaresProblem clipped = stock(LeastSquaresContractSuite::decay)
                .parameterValidator(
                        p -> new ArrayRealVector(of(p.getEntry(0), p.getEntry(1), Math.min(0.5, p.getEntry(2)))))
                .build();
        assertEquals(0.5, create().optimize(clipped).getPoint().getEntry(2), 1e-6);
    }

    /** A straight line through three points, with or without its Jacobian. */
    private static LeastSquaresBuilder line(boolean hasJacobian, double... targets) {
        RealMatrix rows = MatrixUtils.createRealMatrix(new double[][] {{1, 0}, {1, 1}, {1, 2}});
        return new LeastSquaresBuilder()
                .model(p -> new Pair<>(rows.operate(p), hasJacobian ? rows : null))
                .target(targets)
                .start(new double[2])
                .maxEvaluations(500)
                .maxIterations(500);
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void takesNoRoundingForAClamp(boolean hasJacobian) {
        List<UnivariateFunction> roundings = List.of(
                v -> (v + 1) - 1,
                v -> (v + 7e6) - 7e6,
                v -> (float) v,
                v -> Math.rint(1e4 * v) / 1e4,
                v -> 0.1 * v * 10);
        for (UnivariateFunction rounding : roundings) {
            Optimum fit = create().optimize(line(hasJacobian, 300, 100, -100)
                    .parameterValidator(p -> new ArrayRealVector(p.map(rounding).toArray()))
                    .build());
            assertArrayEquals(of(300, -200), fit.getPoint().toArray(), 1e-3);
        }
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void aCheckerSeesNoStepThatARadiusCutShort(boolean hasJacobian) {
        List<ConvergenceChecker<Evaluation>> checkers = List.of(
                new EvaluationRmsChecker(1e-3),
                new EvaluationRmsChecker(0.3),
                (iteration, before, after) -> before.getPoint().getDistance(after.getPoint()) < 500);
        for (ConvergenceChecker<Evaluation> checker : checkers) {
            ResidualOptimizer optimizer = create();
            Optimum fit = optimizer.optimize(
                    line(hasJacobian, 3000, 1001, -1000).checker(checker).build());
            assertArrayEquals(of(3000.333, -2000), fit.getPoint().toArray(), 0.01);
            assertEquals(Termination.CONVERGED, optimizer.getResult().termination());
        }
    }

    @Test
    void aCheckersLimitOnIterationsIsNoConvergence() {
        ResidualOptimizer optimizer = create();
        optimizer.optimize(stock(LeastSquaresContractSuite::decay)
                .checkerPair(new SimpleVectorValueChecker(1e-14, 0, 3))
                .build());
        assertEquals(Termination.STOPPED, optimizer.getResult().termination());
        assertFalse(optimizer.getResult().hasConverged());
    }

    @Test
    void usesAJacobianThatIsMadeAnyway() {
        Optimum fit = create().optimize(stock(p -> p)
                .model(LeastSquaresContractSuite::decay, LeastSquaresContractSuite::decayJacobian)
                .parameterValidator(p -> new ArrayRealVector(p.toArray()))
                .build());
        assertArrayEquals(exactFit().getPoint().toArray(), fit.getPoint().toArray(), 1e-6);
        assertSigmasWithin(1e-4, fit);
        assertTrue(fit.getEvaluations() <= exactFit().getEvaluations() + 2, "evaluations: " + fit.getEvaluations());
    }

    @Test
    void goesOnWithoutAJacobianThatIsWrong() {
        List<MultivariateMatrixFunction> wrong = List.of(
                p -> new double[30][3],
                p -> new double[1][1],
                p -> decayJacobian(GUESS),
                p -> decayJacobian(of(1.2 * p[0], p[1], p[2])));
        for (MultivariateMatrixFunction jacobian : wrong) {
            Optimum fit = create().optimize(stock(p -> p)
                    .model(LeastSquaresContractSuite::decay, jacobian)
                    .checker(new EvaluationRmsChecker(1e-9))
                    .build());
            assertArrayEquals(exactFit().getPoint().toArray(), fit.getPoint().toArray(), 1e-4);
            assertSigmasWithin(0.01, fit);
        }
    }

    @Test
    void doesNotCallATermThatHasDiedConvergedOnItsJacobian() {
        double[] times = each(10, j -> 20 + 40 * j);
        ResidualOptimizer optimizer = create();
        Optimum fit = optimizer.optimize(stock(p -> p)
                .model(
                        p -> each(10, j -> p[0] - p[1] * StrictMath.exp(-p[2] * times[j])),
                        p -> Arrays.stream(times)
                                .mapToObj(t -> of(1, -StrictMath.exp(-p[2] * t), p[1] * t * StrictMath.exp(-p[2] * t)))
                                .toArray(double[][]::new))
                .target(each(10, j -> 2 - StrictMath.exp(-times[j] / 60) / 2))
                .weight(null)
                .start(of(1, 1, 1))
                .build());
        assertTrue(
                fit.getCost() < 1e-6 || optimizer.getResult().termination() == Termination.STALLED,
                optimizer.getResult().toString());
    }

    @Test
    void leavesAStockModelAtTheAnswer() {
        double[][] latest = new double[1][];
        Optimum fit = create().optimize(stock(p -> decay(latest[0] = p)).build());
        assertArrayEquals(fit.getPoint().toArray(), latest[0]);
        assertSigmasWithin(0.01, fit);
        assertArrayEquals(fit.getPoint().toArray(), latest[0]);
    }

    /** The rate of 5 exp(-0.3 t) is clamped to [lowest, highest]. */
    @ParameterizedTest
    @CsvSource({
        "0.01, 2, 1, 0.3",
        "0.01, 2, 50, 0.3",
        "0.01, 2, 2, 0.3",
        "0.01, 2, -1, 0.3",
        "0.5, 2, 1, 0.5",
        "0, 0.2, 0.1, 0.2"
    })
    void goesOnFromWhereAValidatorClamps(double lowest, double highest, double first, double rate) {
        int[] calls = {0};
        Optimum fit = create().optimize(exponential(calls)
                .start(of(1, first))
                .parameterValidator(p ->
                        new ArrayRealVector(of(p.getEntry(0), Math.max(lowest, Math.min(highest, p.getEntry(1))))))
                .build());
        assertEquals(calls[0], fit.getEvaluations());
        assertEquals(rate, fit.getPoint().getEntry(1), 1e-6);
        RealVector shape = new ArrayRealVector(each(20, t -> StrictMath.exp(-rate * t)));
        double height = shape.dotProduct(new ArrayRealVector(EXPONENTIAL)) / shape.dotProduct(shape);
        assertEquals(height, fit.getPoint().getEntry(0), 1e-5);
        assertTrue(fit.getSigma(1e-14).getMinValue() > 0);
        assertTrue(calls[0] < 120, calls[0] + " calls");
    }

    @Test
    void takesNoOtherValidatorForAClamp() {
        List<ParameterValidator> validators = List.of(
                p -> p.map(Math::abs),
                p -> new ArrayRealVector(of(p.getEntry(0), Math.min(p.getEntry(1), p.getEntry(0) / 10))));
        for (ParameterValidator validator : validators) {
            for (double first : of(-0.5, 1)) {
                Optimum fit = create().optimize(exponential(new int[1])
                        .start(of(1, first))
                        .parameterValidator(validator)
                        .build());
                assertArrayEquals(of(5, 0.3), fit.getPoint().toArray(), 1e-5);
            }
        }
    }

    private static LeastSquaresBuilder exponential(int[] calls) {
        return stock(p -> {
                    calls[0]++;
                    return each(20, t -> p[0] * StrictMath.exp(-p[1] * t));
                })
                .target(EXPONENTIAL)
                .weight(null);
    }

    @Test
    void passesOnTheModelsOwnExceptionAndNamesBadInput() {
        RuntimeException own = new MathIllegalStateException(LocalizedCoreFormats.MAX_COUNT_EXCEEDED, 7);
        LeastSquaresProblem throwing = stock(p -> {
                    throw own;
                })
                .build();
        assertSame(own, assertThrows(RuntimeException.class, () -> create().optimize(throwing)));
        assertSays("start", assertThrows(MathIllegalStateException.class, () -> solve(x -> of(NaN), 1)));
        Class<MathIllegalArgumentException> refusal = MathIllegalArgumentException.class;
        assertSays(
                "targets",
                assertThrows(
                        refusal,
                        () -> create().optimize(FitProblem.builder(x -> x, MEASURED, GUESS)
                                .build())));
        assertSays(
                "weight",
                assertThrows(
                        refusal,
                        () -> FitProblem.builder(x -> x, MEASURED, GUESS).weights(1)));
        assertSays("outside", assertThrows(refusal, () -> solve(x -> x, of(3), of(0), of(1))));
    }

    @Test
    void worksInsideACurveFitter() {
        AbstractCurveFitter fitter = new AbstractCurveFitter() {
            @Override
            protected LeastSquaresOptimizer getOptimizer() {
                return create();
            }

            @Override
            protected LeastSquaresProblem getProblem(Collection<WeightedObservedPoint> points) {
                MultivariateVectorFunction model = p -> points.stream()
                        .mapToDouble(o -> p[0] / (p[1] + o.getX()))
                        .toArray();
                double[] targets =
                        points.stream().mapToDouble(WeightedObservedPoint::getY).toArray();
                return FitProblem.builder(model, targets, of(1, 1)).build();
            }
        };
        double[] fitted = fitter.fit(List.of(
                new WeightedObservedPoint(1, 0, 3),
                new WeightedObservedPoint(1, 1, 2),
                new WeightedObservedPoint(1, 4, 1)));
        assertArrayEquals(of(6, 2), fitted, 1e-6);
    }
}
