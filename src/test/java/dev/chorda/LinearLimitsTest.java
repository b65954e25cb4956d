package dev.chorda;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.chorda.internal.numerics.linalg.Vectors;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Under auto, and in a sample, a linear cheap constraint holds at every point that is run. */
class LinearLimitsTest {
    private static final double[] TASTE = {31, 24, 22, 18, -6, -9};

    private final List<double[]> run = new ArrayList<>();

    /** Its minimum on the plane is TASTE less a constant, cut off at 0. */
    private double distaste(double[] x) {
        run.add(x.clone());
        return 10 + Vectors.squaredDistance(x, TASTE);
    }

    private Problem.Builder blend(double... start) {
        return Problem.builder().objective(this::distaste).start(start).bounds(new double[6], Vectors.filled(6, 100));
    }

    private void assertAllSumTo100() {
        assertFalse(run.isEmpty());
        for (double[] x : run) {
            assertEquals(100, Vectors.sum(x), 1e-10, Arrays.toString(x));
            assertTrue(Arrays.stream(x).allMatch(part -> part >= 0));
        }
    }

    /** The largest part of the start is the one that is solved for, so the last start has it end on its bound. */
    @ParameterizedTest
    @CsvSource({"50,10,10,10,10,10", "10,10,10,10,10,10", "100,0,0,0,0,0", "10,10,10,10,10,50"})
    void aBlendSumsTo100AtEveryPoint(double a, double b, double c, double d, double e, double f) {
        Result result = Auto.builder()
                .build()
                .minimize(blend(a, b, c, d, e, f)
                        .constraint(Constraint.equalTo(Vectors::sum, 100))
                        .build());

        assertAllSumTo100();
        assertEquals(Termination.CONVERGED, result.termination(), result.message());
        assertArrayEquals(new double[] {32.25, 25.25, 23.25, 19.25, 0, 0}, result.point(), 1e-3);
        assertTrue(result.multipliers().stream().allMatch(prices -> Double.isNaN(prices[0])));
    }

    @ParameterizedTest
    @CsvSource({"5,5,142", "0.1,0.1,133.26", "2,5,162"})
    void soDoesOneInSteps(double fine, double coarse, double best) {
        Problem.Builder blend = blend(10, 10, 10, 10, 10, 10).constraint(Constraint.equalTo(Vectors::sum, 100));
        IntStream.range(0, 6).forEach(i -> blend.stepped(i, i % 2 == 0 ? fine : coarse));
        Result result = Auto.builder()
                .build()
                .minimize(
                        blend.build(), RunOptions.builder().maxEvaluations(1000).build());

        assertAllSumTo100();
        assertEquals(best, result.value(), 1e-9);
    }

    @ParameterizedTest
    @ValueSource(ints = {6, 30, 120})
    void simulatedLimitsAndFormulasSeeTheSolvedVariable(int n) {
        String[] names = IntStream.range(0, n).mapToObj(i -> "p" + i).toArray(String[]::new);
        double[] start = Vectors.of(n, i -> i == n - 1 ? 50 : 50.0 / (n - 1));
        Problem problem = Problem.builder()
                .names(names)
                .start(start)
                .bounds(new double[n], Vectors.filled(n, 100))
                .output("spread")
                .output("first")
                .outputs(x -> {
                    run.add(x.clone());
                    return new double[] {Vectors.dot(x, x), x[0]};
                })
                .minimize("spread + 100 * " + names[n - 1])
                .limit("whole", String.join(" + ", names), 100, 100)
                .limit("enough", "first", 40, Double.POSITIVE_INFINITY)
                .build();
        Result result = Auto.builder()
                .build()
                .minimize(problem, RunOptions.builder().maxEvaluations(60 * n).build());

        assertAllSumTo100();
        assertEquals(Termination.CONVERGED, result.termination(), result.message());
        assertEquals(1600 + 3600.0 / (n - 2), result.value(), 0.01);
    }

    @Test
    void anInequalityAndTwoEqualitiesHoldTogether() {
        Problem problem = blend(1, 1, 1, 1, 1, 1)
                .constraint(Constraint.linear(
                        new double[][] {{1, 1, 1, 1, 1, 1}, {1, -2, 0, 0, 0, 0}, {2, 2, 2, 2, 2, 2}, {0, 0, 1, 1, 1, 0}
                        },
                        new double[] {100, 0, 200, 0},
                        new double[] {100, 0, 200, 30}))
                .build();
        Result result = Auto.builder().build().minimize(problem);

        assertAllSumTo100();
        run.forEach(x -> assertTrue(Math.abs(x[0] - 2 * x[1]) < 1e-10 && x[2] + x[3] + x[4] <= 30 + 1e-10));
        assertEquals(Termination.CONVERGED, result.termination(), result.message());
        assertArrayEquals(new double[] {323 / 7.0, 323 / 14.0, 17, 13, 0, 11 / 14.0}, result.point(), 1e-3);
    }

    @ParameterizedTest
    @ValueSource(doubles = {0, 1e-6, 1e-3, 0.5})
    void aSumWithinAToleranceStaysThere(double room) {
        Problem problem = blend(10, 10, 10, 10, 10, 10)
                .constraint(Constraint.atMost(x -> Vectors.sum(x) - 100, room))
                .constraint(Constraint.atMost(x -> 100 - Vectors.sum(x), room))
                .build();
        Result result = Auto.builder().build().minimize(problem);

        run.forEach(x -> assertEquals(100, Vectors.sum(x), room + 1e-9));
        assertEquals(Termination.CONVERGED, result.termination(), result.message());
        assertEquals(127 + Vectors.square(5 - room) / 4, result.value(), 1e-4);
    }

    @Test
    void anEqualityThatMayBeLeftHasItsPrice() {
        Result result = Auto.builder()
                .keepLinearLimits(false)
                .build()
                .minimize(blend(10, 10, 10, 10, 10, 10)
                        .constraint(Constraint.equalTo(Vectors::sum, 100))
                        .build());

        assertEquals(2.5, result.multipliers().orElseThrow()[0], 1e-3);
    }

    @Test
    void nothingIsRunIfNoBlendCanBeMade() {
        Result result = Auto.builder()
                .build()
                .minimize(blend(1, 1, 1, 1, 1, 1)
                        .constraint(Constraint.equalTo(Vectors::sum, 700))
                        .build());

        assertEquals(Termination.INFEASIBLE, result.termination());
        assertTrue(run.isEmpty());
    }

    /** On a simplex of k parts, a part exceeds the share s with probability (1 - s)^(k - 1). */
    @ParameterizedTest
    @CsvSource({"6,0", "20,0", "6,1"})
    void aSampleFillsTheBlendsEvenly(int parts, double step) {
        Problem.Builder blend = Problem.builder()
                .objective(x -> run.add(x.clone()) ? x[0] : 0)
                .start(Vectors.filled(parts, 1))
                .bounds(new double[parts], Vectors.filled(parts, 100))
                .constraint(Constraint.equalTo(Vectors::sum, 100));
        IntStream.range(0, step > 0 ? parts : 0).forEach(i -> blend.stepped(i, step));
        SpaceFilling.create()
                .minimize(
                        blend.build(), RunOptions.builder().maxEvaluations(500).build());

        assertAllSumTo100();
        for (int i = 0; i < parts; i++) {
            int part = i;
            double share = run.stream().filter(x -> x[part] > 100.0 / parts).count() / 500.0;
            assertEquals(StrictMath.pow(1 - 1.0 / parts, parts - 1), share, 0.08);
        }
    }
}
