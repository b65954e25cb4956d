package dev.chorda;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.Arrays;
import java.util.Random;
import java.util.SplittableRandom;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** What the methods that end in regression do under noise that nobody told them of. */
class NoiseTest {
    private static final double SIGMA = 1e-3;
    /** Roughness that repeats is refined this far only when that is asked for. */
    private static final RunOptions DEEP = RunOptions.builder().refineTo(1e-3).build();

    private static final Solver AUTO = Auto.builder().build();

    static Stream<Solver> solvers() {
        return Stream.of(Newuoa.builder().build(), Auto.builder().build());
    }

    /** Smooth, coupled and no polynomial, with the minimum 5 at (1, 2, 3). */
    private static double smooth(double[] x) {
        double a = x[0] - 1;
        double b = x[1] - 2;
        double c = x[2] - 3;
        return 4 + StrictMath.cosh(a + b) + 3 * b * b + (a - c) * (a - c);
    }

    private static Problem.Builder problem(ToDoubleFunction<double[]> f) {
        return Problem.builder().objective(f).start(0, 0, 1);
    }

    private static Problem.Builder gaussian(long seed) {
        Random random = new Random(seed);
        return problem(x -> smooth(x) + SIGMA * random.nextGaussian());
    }

    private static double gap(Result result) {
        return smooth(result.point()) - 5;
    }

    @ParameterizedTest
    @MethodSource("solvers")
    void endsByItselfFarBelowTheNoiseAndSaysWhatItFound(Solver solver) {
        int covered = 0;
        for (int seed = 0; seed < 10; seed++) {
            Result result = solver.minimize(gaussian(seed).build());
            assertEquals(Termination.CONVERGED, result.termination());
            assertTrue(result.evaluations() < 1200 * 3);
            assertEquals(0, gap(result), SIGMA / 100);
            assertEquals(0, StrictMath.log(result.noiseLevel().orElseThrow() / SIGMA), StrictMath.log(2));
            double error = result.estimatedValue().orElseThrow() - smooth(result.point());
            covered += Math.abs(error) <= 2 * result.standardError().orElseThrow() ? 1 : 0;
        }
        assertTrue(covered >= 8, "two standard errors covered the truth only " + covered + " times");
    }

    @ParameterizedTest
    @MethodSource("solvers")
    void keepsItsLeadUnderOtherKindsOfNoise(Solver solver) {
        Random random = new Random(2);
        Problem relative = problem(x -> smooth(x) * (1 + SIGMA / 5 * random.nextGaussian()))
                .build();
        Problem.Builder repeatable =
                problem(x -> smooth(x) + SIGMA * new SplittableRandom(Arrays.hashCode(x)).nextGaussian());
        Problem.Builder printed = problem(x -> Math.rint(smooth(x) * 300) / 300);
        Problem failing = problem(x -> random.nextInt(20) == 0 ? Double.NaN : smooth(x) + SIGMA * random.nextGaussian())
                .build();
        for (Problem problem : new Problem[] {relative, failing}) {
            assertEquals(0, gap(solver.minimize(problem)), SIGMA / 30);
        }
        for (Problem.Builder rough : new Problem.Builder[] {repeatable, printed}) {
            assertEquals(0, gap(solver.minimize(rough.build(), DEEP)), SIGMA / 30);
            double[] gaps = new double[15]; // A brief refinement ends with a gap that varies tenfold by luck.
            Arrays.setAll(
                    gaps,
                    k -> gap(solver.minimize(rough.start(0, 0, 1 + k / 500.0).build())));
            Arrays.sort(gaps);
            assertEquals(0, gaps[gaps.length / 2], SIGMA / 20);
        }
        assertEquals(0, gap(solver.minimize(problem(x -> (float) smooth(x)).build(), DEEP)), 1e-8);
    }

    static Stream<Solver> withDifferences() {
        return Stream.concat(solvers(), Stream.of(FdLbfgs.builder().build()));
    }

    @ParameterizedTest
    @MethodSource("withDifferences")
    void takesRoundedOutputForNoiseAndNotForTheMinimum(Solver solver) {
        ToDoubleFunction<double[]> twice = x -> smooth(x) + smooth(Arrays.copyOfRange(x, 3, 6));
        int below = 0;
        for (int steps = 290; steps < 310; steps++) {
            double step = 1.0 / steps;
            Result result = solver.minimize(
                    Problem.builder()
                            .objective(x -> step * Math.rint(twice.applyAsDouble(x) / step))
                            .start(0, 0, 1, 2, 1, 0)
                            .build(),
                    DEEP);
            assertTrue(result.noiseLevel().isPresent(), "no noise found at " + steps);
            below += twice.applyAsDouble(result.point()) - 10 < step / 100 ? 1 : 0;
        }
        assertTrue(below >= 18, below + " of 20 ended at a hundredth of a step");
    }

    @ParameterizedTest
    @MethodSource("solvers")
    void keepsItsLeadAtAnActiveBound(Solver solver) {
        double[] lower = {-9, -9, -9};
        double[] upper = {9, 1.5, 9};
        Result result = solver.minimize(gaussian(4).bounds(lower, upper).build());
        assertEquals(5.75, smooth(result.point()), SIGMA / 30);
    }

    @ParameterizedTest
    @MethodSource("solvers")
    void refinesOnlyAsFarAsAsked(Solver solver) {
        RunOptions.Builder options = RunOptions.builder();
        Result none =
                solver.minimize(gaussian(1).build(), options.noRefinement().build());
        Result rough =
                solver.minimize(gaussian(1).build(), options.refineTo(0.1).build());
        Result fine = solver.minimize(gaussian(1).build(), options.refineTo(0).build());
        assertTrue(none.evaluations() < rough.evaluations() && rough.evaluations() < fine.evaluations());
        assertTrue(none.noiseLevel().isPresent() && fine.evaluations() < 1200 * 3);

        Result cut = solver.minimize(
                gaussian(1).build(), options.maxEvaluations(rough.evaluations()).build());
        assertEquals(Termination.BUDGET_SPENT, cut.termination());
        assertTrue(cut.hasConverged());
    }

    @ParameterizedTest
    @MethodSource("solvers")
    void takesAGivenLevelAndFindsNoneInRounding(Solver solver) {
        Result told = solver.minimize(
                gaussian(1).build(), RunOptions.builder().noiseLevel(2 * SIGMA).build());
        assertEquals(2 * SIGMA, told.noiseLevel().orElseThrow());
        assertEquals(0, gap(told), SIGMA / 30);

        Result exact = solver.minimize(problem(NoiseTest::smooth).build());
        assertFalse(exact.noiseLevel().isPresent());
        assertEquals(1, exact.stages().size());
    }

    /** Returns the median true value at the answer, over 11 seeds of Gaussian noise of deviation 0.1. */
    private static double medianUnderHeavyNoise(
            Solver solver, ToDoubleFunction<double[]> f, Problem.Builder problem, String stage) {
        double[] values = new double[11];
        int staged = 0;
        for (int seed = 0; seed < values.length; seed++) {
            Random random = new Random(seed);
            problem.objective(x -> f.applyAsDouble(x) + 0.1 * random.nextGaussian());
            Result result = solver.minimize(problem.build());
            values[seed] = f.applyAsDouble(result.point());
            staged += result.stages().get(result.stages().size() - 1).startsWith(stage) ? 1 : 0;
        }
        assertTrue(staged > values.length / 2, staged + " runs ended in " + stage);
        Arrays.sort(values);
        return values[values.length / 2];
    }

    @Test
    void doesNotWanderOnAFlatMinimumWithSteepSides() {
        ToDoubleFunction<double[]> quartic =
                x -> Arrays.stream(x).map(t -> StrictMath.pow(t - 2, 4)).sum();
        assertEquals(
                0, medianUnderHeavyNoise(AUTO, quartic, Problem.builder().start(new double[8]), "regression"), 2e-3);
    }

    @Test
    void callsInCmaEsWhereNoPolynomialFits() {
        ToDoubleFunction<double[]> walled = x -> Arrays.stream(x)
                .map(t -> 0.02 * t * t + StrictMath.expm1(30 * StrictMath.pow(t / 1.5, 12)))
                .sum();
        Problem.Builder problem = Problem.builder().start(1, -1, 1, 1);
        double regressed = medianUnderHeavyNoise(Newuoa.builder().build(), walled, problem, "regression");
        double evolved = medianUnderHeavyNoise(AUTO, walled, problem, "cma-es");
        assertTrue(evolved < regressed / 2, evolved + " against " + regressed);
    }

    @Test
    void followsAValleyIntoAWeaklyActiveBound() {
        ToDoubleFunction<double[]> valley =
                x -> 100 * StrictMath.pow(x[1] - x[0] / 2, 2) + 0.3 * StrictMath.pow(x[0] - 2, 2);
        Problem.Builder problem = Problem.builder().start(-3, 1).bounds(new double[] {-9, -9}, new double[] {1, 9});
        assertEquals(0.3, medianUnderHeavyNoise(AUTO, valley, problem, "regression"), 1e-3);
    }

    @Test
    void solvesRosenbrockUnderHeavyNoise() {
        ToDoubleFunction<double[]> f = x -> 100 * (x[1] - x[0] * x[0]) * (x[1] - x[0] * x[0]) + (1 - x[0]) * (1 - x[0]);
        double[] gaps = IntStream.range(0, 21)
                .mapToDouble(seed -> {
                    Random random = new Random(seed);
                    Problem problem = Problem.builder()
                            .objective(x -> f.applyAsDouble(x) + 0.1 * random.nextGaussian())
                            .bounds(new double[] {-5, -5}, new double[] {5, 5})
                            .start(-1.2, 1)
                            .build();
                    // sample: noise
                    Result result = Auto.builder()
                            .build()
                            .minimize(
                                    problem,
                                    RunOptions.builder().maxEvaluations(2000).build());
                    double level = result.noiseLevel().orElse(0);
                    // end sample
                    assertEquals(0.1, level, 0.05);
                    return f.applyAsDouble(result.point());
                })
                .sorted()
                .toArray();
        assertTrue(gaps[19] < 0.05, Arrays.toString(gaps));
    }
}
