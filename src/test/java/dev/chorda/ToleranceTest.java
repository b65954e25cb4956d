package dev.chorda;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Designs whose parts scatter, judged by a large sample of the function itself. */
class ToleranceTest {
    private static final double NONE = Double.POSITIVE_INFINITY;
    private static final Solver AUTO = Auto.builder().build();
    private static final RunOptions BUDGET =
            RunOptions.builder().maxEvaluations(120).build();

    /** A cantilever's area, and its stress under a load. */
    private static double[] beam(double[] x) {
        return new double[] {x[0] * x[1], 6 * x[2] / (x[0] * x[1] * x[1])};
    }

    private static Problem.Builder beam() {
        return Problem.builder()
                .names("width", "height", "load")
                .start(40, 60, 1e6)
                .bounds(new double[] {10, 10, 1e6}, new double[] {80, 200, 1e6})
                .outputs(ToleranceTest::beam)
                .output("area")
                .output("stress")
                .minimize("area")
                .limit("strength", "stress", -NONE, 200)
                .limit("slenderness", "height / width", -NONE, 3)
                .deviation(0, 0.3)
                .deviation(1, 0.3)
                .deviation(2, 5e4);
    }

    private static double share(double[] design, double[] deviations, Predicate<double[]> holds) {
        SplittableRandom random = new SplittableRandom(0);
        return IntStream.range(0, 200_000)
                        .filter(part -> holds.test(IntStream.range(0, design.length)
                                .mapToDouble(j -> design[j] + deviations[j] * random.nextGaussian())
                                .toArray()))
                        .count()
                / 2e5;
    }

    @ParameterizedTest
    @ValueSource(doubles = {0.9, 0.99, 0.999})
    void eachLimitHoldsWithItsProbabilityAndNoMore(double probability) {
        Result result =
                AUTO.minimize(beam().probability("strength", probability).build(), BUDGET);
        double[] deviations = {0.3, 0.3, 5e4};
        double strong = share(result.point(), deviations, x -> beam(x)[1] <= 200);
        Confirmation confirmation = result.confirmation().orElseThrow();

        assertTrue(result.isFeasible() && result.hasConverged(), result::toString);
        assertEquals(0.9, (1 - strong) / (1 - probability), 0.25);
        assertEquals(0.991, share(result.point(), deviations, x -> x[1] <= 3 * x[0]), 0.002);
        assertTrue(confirmation.probability("strength").lower() <= strong
                && strong <= confirmation.probability("strength").upper());
        assertEquals(
                result.point()[0] * result.point()[1], result.estimatedValue().orElseThrow(), 0.05);
        assertArrayEquals(beam(result.point()), result.outputs());
    }

    /** The stress is a power law, so its relative variances add up. */
    @Test
    void theSpreadIsTracedToItsTolerances() {
        Result result = AUTO.minimize(beam().build(), BUDGET);
        double[] x = result.point();
        double[] parts = {StrictMath.pow(0.3 / x[0], 2), StrictMath.pow(2 * 0.3 / x[1], 2), 0.05 * 0.05};
        double variance = Arrays.stream(parts).sum();
        Confirmation.Spread stress =
                result.confirmation().orElseThrow().output("stress").get(0);

        assertEquals(Math.sqrt(variance) * beam(x)[1], stress.deviation(), 0.1);
        assertArrayEquals(Arrays.stream(parts).map(part -> part / variance).toArray(), stress.causes(), 0.01);
    }

    @Test
    void aVectorHoldsWithAllItsEntriesAtOnce() {
        Problem.Builder problem = Problem.builder()
                .names("a", "b", "c", "d")
                .start(1, 2, 3, 4)
                .outputs(double[]::clone)
                .output("size", 4)
                .maximize("sum(size)")
                .limit("fit", "size", -NONE, 5);
        IntStream.range(0, 4).forEach(j -> problem.deviation(j, 0.1));
        Result result = AUTO.minimize(
                problem.build(), RunOptions.builder().maxEvaluations(150).build());

        assertTrue(result.isFeasible(), result::toString);
        assertEquals(
                0.991,
                share(
                        result.point(),
                        new double[] {0.1, 0.1, 0.1, 0.1},
                        x -> Arrays.stream(x).allMatch(size -> size <= 5)),
                0.003);
    }

    @Test
    void partsFromACatalogueScatterBetweenItsValuesAndWithinItsBounds() {
        List<Evaluation> all = new ArrayList<>();
        double[] widths = {10, 15, 20, 25, 30, 40};
        Result result = AUTO.minimize(
                beam().allowedValues(0, widths).build(),
                RunOptions.builder().maxEvaluations(150).onEvaluation(all::add).build());

        assertTrue(result.isFeasible(), result::toString);
        assertEquals(20, result.point()[0]);
        assertEquals(0.991, share(result.point(), new double[] {0.3, 0.3, 5e4}, x -> beam(x)[1] <= 200), 0.003);
        assertTrue(all.stream().allMatch(each -> 10 <= each.point()[0] && each.point()[0] <= 40));
    }

    /** The mean of exp(x) - x is least at x = -σ²/2. */
    @Test
    void theObjectiveIsTheMean() {
        Result result = AUTO.minimize(Problem.builder()
                .objective(x -> StrictMath.exp(x[0]) - x[0])
                .start(2)
                .deviation(0, 0.4)
                .build());
        double x = result.point()[0];
        assertEquals(-0.08, x, 0.05);
        assertEquals(
                StrictMath.exp(x + 0.08) - x,
                result.estimatedValue().orElseThrow(),
                Math.max(0.01, 3 * result.standardError().orElseThrow()));
    }

    @Test
    void aFixedDesignIsOnlyAnalysed() {
        double[] design = {20, 40, 1e6};
        Result result =
                AUTO.minimize(beam().start(design).bounds(design, design).build(), BUDGET);
        assertFalse(result.isFeasible());
        assertEquals(
                share(design, new double[] {0.3, 0.3, 5e4}, x -> beam(x)[1] <= 200),
                result.confirmation().orElseThrow().probability("strength").value(),
                0.015);
    }

    @Test
    void seedsAndTolerancesScatterTogether() {
        Problem problem = beam().seededOutputs((x, seed) ->
                        new double[] {beam(x)[0], beam(x)[1] + 10 * new SplittableRandom(seed).nextGaussian()})
                .probability("strength", 0.9)
                .probability("slenderness", 0.9)
                .build();
        Result result =
                AUTO.minimize(problem, RunOptions.builder().maxEvaluations(800).build());
        SplittableRandom noise = new SplittableRandom(1);

        assertTrue(result.isFeasible(), result::toString);
        assertEquals(
                0.94,
                share(result.point(), new double[] {0.3, 0.3, 5e4}, x -> beam(x)[1] + 10 * noise.nextGaussian() <= 200),
                0.04);
    }

    @Test
    void aToleranceTooWideForTheLimitsIsInfeasible() {
        Result result = AUTO.minimize(beam().limit("band", "stress", 190, 200).build(), BUDGET);
        assertFalse(result.isFeasible());
        assertTrue(result.message().contains("is not shown to hold with the probability 0.99"), result.message());
    }

    @Test
    void aCategoryOrACountCannotScatter() {
        Problem.Builder problem =
                Problem.builder().objective(x -> x[0]).start(1, 1).deviation(1, 0.1);
        assertTrue(assertThrows(IllegalArgumentException.class, problem.categorical(1, 3)::build)
                .getMessage()
                .contains("is a category"));
        assertThrows(IllegalArgumentException.class, beam().integer(0)::build);
        assertThrows(IllegalArgumentException.class, beam().deviation(3, 1)::build);
        assertThrows(IllegalArgumentException.class, () -> beam().deviation(0, -1));
    }
}
