package dev.chorda;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.Arrays;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Fits from far starts, with bad scaling, and without a minimum. */
class HardFitsTest {
    private interface Curve {
        double at(double t, double[] parameters);
    }

    /** Returns the residuals of a curve, at evenly spaced points, against itself with the true parameters. */
    private static UnaryOperator<double[]> misfit(Curve curve, double first, double last, int count, double... truth) {
        return p -> IntStream.range(0, count)
                .mapToDouble(k -> first + (last - first) * k / (count - 1))
                .map(t -> curve.at(t, p) - curve.at(t, truth))
                .toArray();
    }

    private static Result fit(String method, UnaryOperator<double[]> residuals, double... start) {
        return Solvers.named(method)
                .minimize(
                        Problem.builder().residuals(residuals).start(start).build(),
                        RunOptions.builder().maxEvaluations(20_000).build());
    }

    private static void assertExact(Result result) {
        assertEquals(0, result.value(), 1e-9, result::toString);
        assertEquals(Termination.CONVERGED, result.termination(), result::toString);
    }

    private static final UnaryOperator<double[]> GROWTH =
            misfit((t, p) -> p[0] * StrictMath.exp(p[1] * t), 0, 100, 11, 2, 0.03);

    @ParameterizedTest
    @ValueSource(strings = {"auto", "gauss-newton", "fd-lm"})
    void aRateThatStartsFarTooHigh(String method) {
        assertExact(fit(method, GROWTH, 1, 0.4));
    }

    @Test
    void theSameWithoutItsResiduals() {
        assertExact(Auto.builder()
                .build()
                .minimize(Problem.builder()
                        .objective(p ->
                                Arrays.stream(GROWTH.apply(p)).map(r -> r * r).sum())
                        .start(1, 0.5)
                        .build()));
    }

    @ParameterizedTest
    @ValueSource(strings = {"auto", "gauss-newton", "fd-lm"})
    void aParabolaWhoseCoefficientsSpanFifteenDecades(String method) {
        assertExact(fit(
                method, misfit((t, p) -> p[0] * t * t + p[1] * t + p[2], 1e7, 8e7, 8, 2e-15, 3e-8, 1), 1, 1, 1));
    }

    @ParameterizedTest
    @ValueSource(strings = {"auto", "gauss-newton", "fd-lm"})
    void aPeakThatStartsBesideTheData(String method) {
        Curve peak = (t, p) -> p[0] / p[1] * StrictMath.exp(-(t - p[2]) * (t - p[2]) / (2 * p[1] * p[1]));
        assertExact(fit(method, misfit(peak, 400, 500, 41, 1.6, 4, 451.5), 1, 10, 500));
    }

    @Test
    void brownsAlmostLinearFunctionFromFarAway() {
        UnaryOperator<double[]> residuals = x -> IntStream.range(0, 10)
                .mapToDouble(i -> i < 9
                        ? x[i] + Arrays.stream(x).sum() - 11
                        : Arrays.stream(x).reduce(1, (a, b) -> a * b) - 1)
                .toArray();
        double[] start = new double[10];
        Arrays.fill(start, 50);
        Result result = fit("fd-lm", residuals, start);
        assertExact(result);
        assertTrue(result.evaluations() < 137, result::toString);
    }

    @ParameterizedTest
    @ValueSource(strings = {"auto", "gauss-newton", "fd-lm"})
    void parametersWithoutEffectAreFoundOrNamed(String method) {
        Curve cooling = (t, p) -> (p[0] - p[2]) * StrictMath.exp(-t / p[1]) + p[2];
        Result result = fit(method, misfit(cooling, 60, 3060, 200, 100, 400, 20), 1, 1, 1);
        if (result.termination() == Termination.STALLED) {
            assertTrue(result.message().contains("variable 0, variable 1 have no effect"), result::toString);
        } else {
            assertExact(result);
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"gauss-newton", "fd-lm"})
    void aJacobianThatCannotFitInMemoryIsRefusedAfterTheStart(String method) {
        int[] calls = {0};
        int count = (int) (Runtime.getRuntime().maxMemory() / Double.BYTES / 1000);
        UnaryOperator<double[]> residuals = x -> {
            calls[0]++;
            return new double[count];
        };
        String refusal = assertThrows(IllegalArgumentException.class, () -> fit(method, residuals, new double[1000]))
                .getMessage();
        assertTrue(refusal.contains(count + " residuals") && refusal.contains("fd-lbfgs"), refusal);
        assertEquals(1, calls[0]);
    }

    /** The best exponential for a straight line has an infinite amplitude. */
    @ParameterizedTest
    @ValueSource(strings = {"auto", "gauss-newton", "fd-lm"})
    void parametersThatRunOffAreNamedSoon(String method) {
        Result result = fit(
                method,
                p -> IntStream.range(0, 5)
                        .mapToDouble(t -> p[0] * StrictMath.exp(-p[1] * t) + p[2] - (t + 1))
                        .toArray(),
                -1,
                1,
                1);
        assertEquals(Termination.STALLED, result.termination(), result::toString);
        assertTrue(result.message().contains("variable 0, variable 2 run off"), result::toString);
        assertTrue(result.evaluations() < 2000, result::toString);
    }
}
