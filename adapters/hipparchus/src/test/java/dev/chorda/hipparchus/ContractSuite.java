package dev.chorda.hipparchus;

import static java.lang.Double.NEGATIVE_INFINITY;
import static java.lang.Double.NaN;
import static java.lang.Double.POSITIVE_INFINITY;
import static org.hipparchus.optim.nonlinear.scalar.GoalType.MAXIMIZE;
import static org.hipparchus.optim.nonlinear.scalar.GoalType.MINIMIZE;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertSame;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.chorda.Result;
import dev.chorda.Termination;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import org.hipparchus.analysis.MultivariateFunction;
import org.hipparchus.exception.LocalizedCoreFormats;
import org.hipparchus.exception.MathIllegalArgumentException;
import org.hipparchus.exception.MathIllegalStateException;
import org.hipparchus.optim.BaseMultivariateOptimizer;
import org.hipparchus.optim.InitialGuess;
import org.hipparchus.optim.MaxEval;
import org.hipparchus.optim.MaxIter;
import org.hipparchus.optim.OptimizationData;
import org.hipparchus.optim.PointValuePair;
import org.hipparchus.optim.SimpleBounds;
import org.hipparchus.optim.nonlinear.scalar.ObjectiveFunction;
import org.hipparchus.optim.nonlinear.vector.constrained.LagrangeSolution;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** What every optimizer of a scalar objective must do, with or without constraints. */
@Timeout(60)
abstract class ContractSuite {
    static final double[] VALLEY_START = {-1.2, 1};

    /** Returns a new optimizer with its defaults. It is a {@link ResultProvider}. */
    abstract BaseMultivariateOptimizer<?> create();

    boolean returnsBestOnBudget() {
        return false;
    }

    /** Returns whether the method holds n × n matrices however large n is. */
    boolean isDense() {
        return true;
    }

    static double rosenbrock(double[] x) {
        double sum = 0;
        for (int i = 0; i + 1 < x.length; i++) {
            sum += 100 * square(x[i + 1] - x[i] * x[i]) + square(1 - x[i]);
        }
        return sum;
    }

    /** A coupled quartic bowl, with its minimum 0 at (1, 2, 3, …). */
    static double bowl(double[] x) {
        double sum = 0;
        double total = 0;
        for (int i = 0; i < x.length; i++) {
            sum += (i + 1) * square(x[i] - i - 1);
            total += x[i] - i - 1;
        }
        return sum + square(total) + 0.01 * square(square(total));
    }

    static double square(double x) {
        return x * x;
    }

    static double[] of(double... x) {
        return x;
    }

    static OptimizationData[] data(MultivariateFunction f, double[] start, int budget, OptimizationData... more) {
        List<OptimizationData> data = new ArrayList<>(
                List.of(new ObjectiveFunction(f), new InitialGuess(start), new MaxEval(budget), MINIMIZE));
        data.addAll(Arrays.asList(more));
        return data.toArray(OptimizationData[]::new);
    }

    static PointValuePair pair(Object optimum) {
        return optimum instanceof LagrangeSolution solution
                ? new PointValuePair(solution.getX().toArray(), solution.getValue())
                : (PointValuePair) optimum;
    }

    static Result resultOf(Object optimizer) {
        return ((ResultProvider) optimizer).getResult();
    }

    Result solve(MultivariateFunction f, double[] start, int budget) {
        return solve(f, start, null, null, budget);
    }

    /** Solves, and checks what must hold of every run: the bounds, the count, and the pair beside the result. */
    Result solve(MultivariateFunction f, double[] start, double[] lower, double[] upper, int budget) {
        Watched watched = new Watched(f, lower, upper);
        BaseMultivariateOptimizer<?> optimizer = create();
        SimpleBounds bounds = lower == null ? null : new SimpleBounds(lower, upper);
        PointValuePair answer = pair(optimizer.optimize(data(watched, start, budget, bounds, OnBudget.RETURN_BEST)));
        Result result = resultOf(optimizer);
        assertEquals(watched.calls, optimizer.getEvaluations());
        assertEquals(watched.calls, result.evaluations());
        assertTrue(watched.calls <= budget);
        assertArrayEquals(result.point(), answer.getPoint());
        assertEquals(result.value(), answer.getValue());
        return result;
    }

    static void assertGap(double tolerance, MultivariateFunction f, Result result) {
        assertEquals(0, f.value(result.point()), tolerance, result::toString);
    }

    static void assertSays(String words, Exception exception) {
        assertTrue(exception.getMessage().contains(words), exception.getMessage());
    }

    @Test
    void endsWhenItStartsAtTheOptimum() {
        Result result = solve(x -> square(2 - StrictMath.cos(x[0]) + x[1] * x[1]), of(0, 0), 1000);
        assertEquals(1, result.value(), 1e-14);
    }

    @Test
    void followsABadlyScaledValleyAndReturnsTheBestPointSeen() {
        Watched f = new Watched(
                x -> square(1e4 * x[0] * x[1] - 1) + square(StrictMath.exp(-x[0]) + StrictMath.exp(-x[1]) - 1.0001));
        Result result = solve(f, of(0, 1), 8000);
        assertEquals(f.lowest, result.value());
        assertEquals(1.09816e-5, result.point()[0], 1e-8, result::toString);
        assertEquals(9.10615, result.point()[1], 1e-2, result::toString);
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 2, 3, 40})
    void keepsItsWorkWhenTheBudgetEnds(int budget) {
        Watched f = new Watched(ContractSuite::rosenbrock);
        BaseMultivariateOptimizer<?> optimizer = create();
        if (returnsBestOnBudget()) {
            optimizer.optimize(data(f, VALLEY_START, budget));
        } else {
            var thrown = assertThrows(
                    MathIllegalStateException.class, () -> optimizer.optimize(data(f, VALLEY_START, budget)));
            assertEquals(LocalizedCoreFormats.MAX_COUNT_EXCEEDED, thrown.getSpecifier());
            assertArrayEquals(new Object[] {budget}, thrown.getParts());
        }
        Result result = resultOf(optimizer);
        assertEquals(budget, f.calls);
        assertEquals(budget, optimizer.getEvaluations());
        assertEquals(Termination.BUDGET_SPENT, result.termination());
        assertEquals(f.lowest, result.value());
        assertEquals(rosenbrock(result.point()), result.value());
        assertEquals(
                result.value(),
                solve(ContractSuite::rosenbrock, VALLEY_START, budget).value());
    }

    @Test
    void keepsAVariableFixedByEqualBounds() {
        Result result = solve(ContractSuite::rosenbrock, of(2, 2, 2), of(0, 0, 2), of(10, 10, 2), 2000);
        assertEquals(0.2070047, result.value(), 1e-6);
        assertArrayEquals(of(1.188614, 1.413597, 2), result.point(), 1e-3);
    }

    @Test
    void evaluatesOnceWhenEveryVariableIsFixed() {
        Result result = solve(ContractSuite::rosenbrock, of(2, 3), of(2, 3), of(2, 3), 100);
        assertEquals(101, result.value());
        assertEquals(1, result.evaluations());
    }

    @Test
    void isNotStoppedByNegativeValues() {
        assertEquals(
                -100,
                solve(x -> x[0] * x[0] + x[1] * x[1] - 100, of(5, 5), 2000).value(),
                1e-9);
    }

    @Test
    void staysInsideAOneSidedBound() {
        double[] upper = of(POSITIVE_INFINITY, POSITIVE_INFINITY);
        Result result = solve(x -> x[0] * x[0] + x[1] * x[1], of(1, 2), of(0, NEGATIVE_INFINITY), upper, 1000);
        assertEquals(0, result.value(), 1e-10);
    }

    @Test
    void seesThroughRoundedOutput() {
        MultivariateFunction f = x -> Math.rint(1e6 * Math.abs(0.376 * (x[0] - 0.3))) / 1e6;
        Result result = solve(f, of(1), of(0), of(POSITIVE_INFINITY), 500);
        assertEquals(0, result.value(), result::toString);
    }

    @Test
    void fitsTinyValuesWithMixedScales() {
        MultivariateFunction f = p -> {
            double sum = 0;
            for (int i = 0; i < 100; i++) {
                double w = 1 + i / 99.0;
                sum += square(p[0] * StrictMath.exp(-square((w - p[1]) / p[2]) / 2)
                        - 1.2e-8 * StrictMath.exp(-square((w - 1.4) / 0.11) / 2));
            }
            return sum;
        };
        Result result = solve(f, of(1.5e-8, 1.6, 0.2), 3000);
        assertEquals(1.2e-8, result.point()[0], 1e-12, result::toString);
        assertEquals(1.4, result.point()[1], 1e-4);
        assertEquals(0.11, Math.abs(result.point()[2]), 1e-4);
    }

    @ParameterizedTest
    @ValueSource(doubles = {NaN, POSITIVE_INFINITY, NEGATIVE_INFINITY})
    void saysPromptlyThatTheStartHasNoValue(double bad) {
        Watched f = new Watched(x -> bad);
        var thrown = assertThrows(MathIllegalStateException.class, () -> create().optimize(data(f, of(1, 1), 500)));
        assertSays("start", thrown);
        assertTrue(f.calls < 60, f.calls + " calls");
    }

    @Test
    void triesTheStartAgain() {
        int[] calls = {0};
        assertGap(1e-6, ContractSuite::bowl, solve(x -> ++calls[0] < 5 ? NaN : bowl(x), of(0, 0), 2000));
    }

    @Test
    void solvesOneVariableInANarrowBox() {
        Result result = solve(x -> x[0] * x[0], of(10), of(9.9), of(10.1), 500);
        assertEquals(98.01, result.value(), 1e-8);
    }

    @ParameterizedTest
    @ValueSource(doubles = {NaN, POSITIVE_INFINITY, NEGATIVE_INFINITY})
    void goesRoundARegionOfFailures(double bad) {
        MultivariateFunction f = x -> square(x[0] + 1) + square(x[1] + 0.5) < 1 ? bad : bowl(x);
        assertGap(1e-6, ContractSuite::bowl, solve(f, of(-3, -3), 4000));
    }

    @ParameterizedTest
    @ValueSource(doubles = {NaN, POSITIVE_INFINITY, NEGATIVE_INFINITY})
    void convergesBesideARegionOfFailures(double bad) {
        assertGap(1e-6, ContractSuite::bowl, solve(x -> x[0] > 1.001 ? bad : bowl(x), of(0, 0, 0), 4000));
        assertGap(1e-6, ContractSuite::rosenbrock, solve(x -> x[1] > 1.01 ? bad : rosenbrock(x), of(-1.2, 1), 4000));
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 2, 3, 4, 5})
    void survivesFailuresOnOneCallInTwenty(int seed) {
        Random random = new Random(seed);
        Result result = solve(x -> random.nextDouble() < 0.05 ? NaN : rosenbrock(x), of(-1.2, 1, 0.5), 6000);
        assertGap(1e-6, ContractSuite::rosenbrock, result);
        assertTrue(result.failures() > 0);
    }

    @Test
    void passesOnTheObjectivesOwnException() {
        for (RuntimeException own : List.of(
                new IllegalArgumentException("mine"),
                new MathIllegalStateException(LocalizedCoreFormats.MAX_COUNT_EXCEEDED, 7))) {
            int[] calls = {0};
            MultivariateFunction f = x -> {
                if (++calls[0] == 12) {
                    throw own;
                }
                return rosenbrock(x);
            };
            BaseMultivariateOptimizer<?> optimizer = create();
            assertSame(own, assertThrows(RuntimeException.class, () -> optimizer.optimize(data(f, VALLEY_START, 99))));
            assertEquals(12, calls[0]);
            assertEquals(12, optimizer.getEvaluations());
        }
    }

    @Test
    void letsTheObjectiveOverwriteOrKeepItsArgument() {
        List<double[]> kept = new ArrayList<>();
        MultivariateFunction f = x -> {
            double value = bowl(x);
            Arrays.fill(x, 77);
            kept.add(x);
            return value;
        };
        assertArrayEquals(
                solve(ContractSuite::bowl, of(0, 0, 0), 3000).point(),
                solve(f, of(0, 0, 0), 3000).point());
        kept.forEach(x -> assertArrayEquals(of(77, 77, 77), x));
    }

    @Test
    void solvesOneVariable() {
        assertGap(1e-10, ContractSuite::bowl, solve(ContractSuite::bowl, of(-7), 2000));
    }

    @Test
    void takesABoxOfWidthOneTrillionth() {
        Result result = solve(ContractSuite::bowl, of(1, 0), of(1, -9), of(1 + 1e-12, 9), 3000);
        assertGap(1e-8, ContractSuite::bowl, result);
        result = solve(ContractSuite::bowl, of(3, 3), of(3, 3), of(3 + 1e-12, 3 + 1e-12), 3000);
        assertEquals(bowl(of(3, 3)), result.value(), 1e-9);
    }

    @ParameterizedTest
    @ValueSource(doubles = {1e20, 1e300, Double.MAX_VALUE})
    void takesHugeBounds(double huge) {
        assertGap(1e-8, ContractSuite::bowl, solve(ContractSuite::bowl, of(0, 0), of(-huge, 0), of(huge, huge), 3000));
    }

    @Test
    void leavesACornerAndFindsAnother() {
        double[] lower = of(-2, -2, -2);
        assertGap(1e-8, ContractSuite::bowl, solve(ContractSuite::bowl, lower, lower, of(5, 5, 5), 4000));
        Result result = solve(ContractSuite::bowl, lower, lower, of(0, 1, 2), 4000);
        assertArrayEquals(of(0, 1, 2), result.point(), 1e-7);
    }

    @Test
    void stopsOnAConstantFunction() {
        Result result = solve(x -> 3, of(1, 2, 3), 5000);
        assertEquals(3, result.value());
        assertEquals(Termination.STALLED, result.termination());
    }

    @Test
    void saysThatAFunctionIsUnboundedBelow() {
        Result result = solve(x -> -x[0] - 2 * x[1], of(1, 1), 20_000);
        assertEquals(Termination.UNBOUNDED, result.termination(), result::toString);
        assertTrue(Double.isFinite(result.value()));
    }

    @ParameterizedTest
    @ValueSource(doubles = {1e-12, 1e12})
    void ignoresTheScaleOfTheValues(double factor) {
        assertGap(1e-6, ContractSuite::rosenbrock, solve(x -> factor * rosenbrock(x), VALLEY_START, 4000));
    }

    @Test
    void ignoresALargeOffsetOfTheValues() {
        assertGap(1e-6, ContractSuite::bowl, solve(x -> 1e9 + bowl(x), of(0, 0, 0), 4000));
        assertGap(1e-6, ContractSuite::rosenbrock, solve(x -> 1e9 + rosenbrock(x), VALLEY_START, 4000));
    }

    @Test
    void reachesAnOptimumFarFromTheStart() {
        MultivariateFunction far = x -> square(x[0] - 1e8) + 2 * square(x[1] + 1e8);
        assertGap(1e-6, far, solve(far, of(0, 0), 6000));
        MultivariateFunction near = x -> square(x[0] - 1) + 2 * square(x[1] + 1);
        assertGap(1e-6, near, solve(near, of(1e8, -1e8), 6000));
    }

    @Test
    void takesVariablesOfVeryDifferentSizes() {
        MultivariateFunction valley = x -> rosenbrock(of(x[0] * 1e4, x[1] / 1e4));
        assertGap(1e-6, valley, solve(valley, of(-1.2e-4, 1e4), 4000));
        MultivariateFunction hidden = x -> bowl(of(x[0] * 1e4, x[1] / 1e4));
        assertGap(1e-6, hidden, solve(hidden, of(0, 0), 6000));
        assertGap(1e-6, ContractSuite::bowl, solve(ContractSuite::bowl, of(1e-10, 1), 6000));
    }

    @Test
    void throwsAtMaxIter() {
        BaseMultivariateOptimizer<?> optimizer = create();
        var thrown = assertThrows(
                MathIllegalStateException.class,
                () -> optimizer.optimize(data(ContractSuite::rosenbrock, VALLEY_START, 9999, new MaxIter(3))));
        assertArrayEquals(new Object[] {3}, thrown.getParts());
        assertEquals(3, optimizer.getIterations());
        assertEquals(Termination.ITERATION_LIMIT, resultOf(optimizer).termination());
    }

    @Test
    void maximizesAndReturnsTheUsersOwnValue() {
        PointValuePair answer = pair(create().optimize(data(x -> 5 - bowl(x), of(0, 0), 9999, MAXIMIZE)));
        assertEquals(5, answer.getValue(), 1e-9);
        assertEquals(5 - bowl(answer.getPoint()), answer.getValue());
    }

    @Test
    void stopsByItselfWithTheSameResultTwiceAndServesAnotherDimension() {
        BaseMultivariateOptimizer<?> optimizer = create();
        PointValuePair first = pair(optimizer.optimize(data(ContractSuite::rosenbrock, VALLEY_START, 1_000_000)));
        int evaluations = optimizer.getEvaluations();
        assertEquals(Termination.CONVERGED, resultOf(optimizer).termination());
        assertTrue(evaluations < 10_000 && optimizer.getIterations() > 0);
        assertEquals(rosenbrock(first.getPoint()), first.getValue());
        assertEquals(0, first.getValue(), 1e-10);

        PointValuePair larger = pair(optimizer.optimize(data(ContractSuite::bowl, new double[5], 1_000_000)));
        assertArrayEquals(of(1, 2, 3, 4, 5), larger.getPoint(), 1e-5);

        PointValuePair again = pair(optimizer.optimize(data(ContractSuite::rosenbrock, VALLEY_START, 1_000_000)));
        assertArrayEquals(first.getPoint(), again.getPoint());
        assertEquals(evaluations, optimizer.getEvaluations());
    }

    @Test
    void stopsAtOnceWhenItsThreadIsInterrupted() {
        int[] calls = {0};
        MultivariateFunction f = x -> {
            if (++calls[0] == 10) {
                Thread.currentThread().interrupt();
            }
            return rosenbrock(x);
        };
        BaseMultivariateOptimizer<?> optimizer = create();
        var thrown = assertThrows(MathIllegalStateException.class, () -> optimizer.optimize(data(f, of(3, 3), 999)));
        assertTrue(Thread.interrupted());
        assertSays("interrupted", thrown);
        assertEquals(10, calls[0]);
        assertEquals(Termination.INTERRUPTED, resultOf(optimizer).termination());
        assertFalse(Double.isNaN(resultOf(optimizer).value()));
    }

    @Test
    void stopsAtATargetValue() {
        Watched f = new Watched(ContractSuite::rosenbrock);
        BaseMultivariateOptimizer<?> optimizer = create();
        optimizer.optimize(data(f, VALLEY_START, 9999, new RunSetup(run -> run.targetValue(1e-2))));
        assertEquals(Termination.TARGET_REACHED, resultOf(optimizer).termination());
        assertTrue(resultOf(optimizer).value() <= 1e-2);
        assertEquals(f.calls, optimizer.getEvaluations());
    }

    @Test
    void namesTheCauseOfBadInputBeforeAnyEvaluation() {
        Watched f = new Watched(ContractSuite::rosenbrock);
        MaxEval budget = new MaxEval(99);
        assertRefused("!=", data(f, of(1, 1), 99, new SimpleBounds(of(0, 0, 0), of(2, 2, 2))));
        assertRefused("crossed", data(f, of(1, 1), 99, new SimpleBounds(of(0, 2), of(2, 0))));
        assertRefused("NaN", data(f, of(1, 1), 99, new SimpleBounds(of(0, NaN), of(2, 2))));
        assertRefused("larger", data(f, of(1, 3), 99, new SimpleBounds(of(0, 0), of(2, 2))));
        assertRefused("finite", data(f, of(1, NaN), 99));
        assertRefused("start", data(f, of(), 99));
        assertRefused("ObjectiveFunction", new InitialGuess(of(1, 1)), budget, MINIMIZE);
        assertRefused("InitialGuess", new ObjectiveFunction(f), budget, MINIMIZE);
        assertEquals(0, f.calls);
    }

    @Test
    void takesAHugeSizeOrNamesAMethodThatCan() {
        double[] start = new double[200_000];
        if (isDense()) {
            assertRefused("; use fd-", data(x -> x[0], start, 3));
        } else {
            assertEquals(3, solve(x -> x[0], start, 3).evaluations());
        }
    }

    void assertRefused(String words, OptimizationData... data) {
        assertSays(words, assertThrows(MathIllegalArgumentException.class, () -> create().optimize(data)));
    }
}
