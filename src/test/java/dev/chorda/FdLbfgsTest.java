package dev.chorda;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.chorda.difference.Scheme;
import dev.chorda.internal.numerics.linalg.RandomSource;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.ToDoubleFunction;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class FdLbfgsTest {
    private static final Solver DEFAULT = FdLbfgs.builder().build();
    private final RandomSource random = new RandomSource(4);

    /** A chain of stiffening springs, at rest with every variable 1. */
    static double chain(double[] x) {
        double sum = 0;
        for (int i = 0; i < x.length; i++) {
            double stretch = x[i] - (i == 0 ? 1 : x[i - 1]);
            sum += 3 * stretch * stretch + StrictMath.exp(x[i] - 1) - x[i];
        }
        return sum;
    }

    private static Problem.Builder problem(ToDoubleFunction<double[]> f, int n) {
        return Problem.builder().objective(f).start(new double[n]);
    }

    private Problem.Builder noisy(double level) {
        return problem(x -> chain(x) + level * random.gaussian(), 6);
    }

    @ParameterizedTest
    @EnumSource(value = Scheme.class, names = "SECOND_CENTRAL", mode = EnumSource.Mode.EXCLUDE)
    void everySchemeSolvesWithAndWithoutNoise(Scheme scheme) {
        Solver solver = FdLbfgs.builder().scheme(scheme).build();
        assertEquals(0, solver.minimize(problem(FdLbfgsTest::chain, 6).build()).value(), 1e-12);
        assertEquals(0, chain(solver.minimize(noisy(1e-5).build()).point()), scheme == Scheme.FORWARD ? 1e-3 : 1e-5);
    }

    @Test
    void aGivenNoiseLevelCostsLittleBeforeTheFirstStep() {
        Problem problem = Problem.builder()
                .objective(x -> (float) (0.3
                        + Arrays.stream(x).map(v -> 0.004 * (v - 1) * (v - 1)).sum()))
                .start(new double[50])
                .build();
        RunOptions options =
                RunOptions.builder().noiseLevel(3e-7).maxEvaluations(100).build();
        assertEquals(0.3, FdLbfgs.builder().build().minimize(problem, options).value(), 0.15);
    }

    @Test
    void theDissertationsSettingsSolveToo() {
        Solver solver = FdLbfgs.builder()
                .memory(10)
                .bisectionLineSearch()
                .moreWildIntervals()
                .build();
        assertEquals(0, solver.minimize(problem(FdLbfgsTest::chain, 20).build()).value(), 1e-12);
        assertEquals(0, chain(solver.minimize(noisy(1e-5).build()).point()), 1e-5);
    }

    @Test
    void aFixedIntervalIsInTheUsersUnits() {
        List<double[]> points = new ArrayList<>();
        FdLbfgs.builder()
                .fixedInterval(0.125)
                .build()
                .minimize(
                        Problem.builder()
                                .objective(FdLbfgsTest::chain)
                                .start(40, 0.5)
                                .build(),
                        RunOptions.builder()
                                .maxEvaluations(3)
                                .onEvaluation(e -> points.add(e.point()))
                                .build());
        assertEquals(40.125, points.get(1)[0]);
        assertEquals(0.625, points.get(2)[1]);
    }

    @Test
    void meetsTheOptimalityConditionsWithManyActiveBounds() {
        int n = 60;
        double[] lower = new double[n];
        double[] upper = new double[n];
        Arrays.setAll(lower, i -> -1);
        Arrays.setAll(upper, i -> 0.2 + 1.5 * random.uniform());
        Result result = DEFAULT.minimize(
                problem(FdLbfgsTest::chain, n).bounds(lower, upper).build());
        for (int i = 0; i < n; i++) {
            for (double step : new double[] {-1e-5, 1e-5}) {
                double[] x = result.point();
                x[i] = Math.min(upper[i], x[i] + step);
                assertTrue(chain(x) >= result.value() - 1e-13, "variable " + i);
            }
        }
        assertTrue(result.evaluations() < 60 * n, "evaluations: " + result.evaluations());
    }

    @Test
    void findsRandomNoiseAndEndsFarBelowIt() {
        Result result = DEFAULT.minimize(noisy(1e-3).build());
        assertEquals(Termination.CONVERGED, result.termination());
        assertEquals(0, chain(result.point()), 1e-5);
        assertEquals(1e-3, result.noiseLevel().orElseThrow(), 5e-4);
        assertEquals(
                0,
                result.estimatedValue().orElseThrow(),
                4 * result.standardError().orElseThrow());
        assertTrue(result.evaluations() < 1500 * 6);
        Result unrefined = DEFAULT.minimize(
                noisy(1e-3).build(), RunOptions.builder().noRefinement().build());
        assertTrue(unrefined.evaluations() < result.evaluations());
        assertEquals(0, chain(unrefined.point()), 1e-3);
    }

    @Test
    void followsRelativeNoiseDownAndSeesThroughSinglePrecision() {
        Result relative = DEFAULT.minimize(problem(x -> chain(x) * (1 + 0.01 * random.gaussian()), 6)
                .build());
        assertEquals(0, chain(relative.point()), 1e-10);
        Result single =
                DEFAULT.minimize(problem(x -> (float) (100 + chain(x)), 6).build());
        assertEquals(0, chain(single.point()), Math.ulp(100f));
    }

    @Test
    void exactValuesStartNoRefinement() {
        Result result = DEFAULT.minimize(problem(x -> 5 + chain(x), 6).build());
        assertTrue(result.noiseLevel().isEmpty());
        assertTrue(result.evaluations() < 250, "evaluations: " + result.evaluations());
    }

    @Test
    void refusesASchemeForSecondDerivatives() {
        assertThrows(IllegalArgumentException.class, () -> FdLbfgs.builder().scheme(Scheme.SECOND_CENTRAL));
    }
}
