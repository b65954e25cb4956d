package dev.chorda;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.chorda.internal.numerics.linalg.Vectors;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Designs with more variables than quadratic models can take. */
class ManyVariablesTest {
    private static final double NONE = Double.POSITIVE_INFINITY;

    private static Result solve(Problem.Builder problem, long budget) {
        return Auto.builder()
                .build()
                .minimize(
                        problem.build(),
                        RunOptions.builder().maxEvaluations(budget).build());
    }

    private static double printed(double value) {
        return Math.rint(100 * value) / 100;
    }

    private static Problem.Builder sizes(int n) {
        return Problem.builder()
                .start(Vectors.of(n, i -> 2 + i % 3))
                .bounds(Vectors.filled(n, 0.2), Vectors.filled(n, 10));
    }

    /** The least Σ wx with mean(1/x) ≤ 1 is (Σ √w)²/n. */
    private static double[] weightAndSag(double[] x) {
        return new double[] {
            Vectors.sum(Vectors.of(x.length, i -> (1 + i % 2 * 3) * x[i])),
            Vectors.mean(Vectors.of(x.length, i -> 1 / x[i]))
        };
    }

    @ParameterizedTest
    @ValueSource(ints = {21, 50, 51, 200})
    void aLimitWithTwoDecimalsIsFollowedAtEverySize(int n) {
        Result result = solve(
                sizes(n).simulation(
                                x -> new double[] {Vectors.sum(x), printed(Vectors.mean(Vectors.of(n, i -> 1 / x[i])))},
                                new double[] {-NONE},
                                new double[] {1}),
                (n > 21 ? 5L : 10L) * (n + 1));

        assertTrue(result.isFeasible());
        assertEquals(n, result.value(), n / 102.0);
    }

    @Test
    void aRunThatIsStoppedAfterAnyRoundHasAFeasibleDesign() {
        int n = 60;
        for (int rounds = 2; rounds <= 4; rounds++) {
            Result result = solve(
                    sizes(n).start(Vectors.filled(n, 0.6))
                            .simulation(ManyVariablesTest::weightAndSag, new double[] {-NONE}, new double[] {1}),
                    rounds * (n + 1L));

            assertTrue(result.isFeasible());
            assertEquals(2.25 * n, result.value(), 0.01 * n);
        }
    }

    @Test
    void exactOutputsEndAtTheMinimumWithItsPrice() {
        Result result = solve(
                sizes(60).simulation(ManyVariablesTest::weightAndSag, new double[] {-NONE}, new double[] {1}), 3000);

        assertEquals(Termination.CONVERGED, result.termination(), result.message());
        assertEquals(135, result.value(), 1e-3);
        assertEquals(-135, result.multipliers().orElseThrow()[0], 0.1);
    }

    /** Each stress is 1/(xᵢ² xᵢ₊₁) for even i, so a sweep takes two evaluations once that is known. */
    @Test
    void variablesThatShareNoOutputAreMovedTogether() {
        int n = 100;
        String[] names = IntStream.range(0, n).mapToObj(i -> "x" + i).toArray(String[]::new);
        List<Integer> moved = new ArrayList<>();
        double[][] last = {new double[n]};
        Result result = solve(
                sizes(n).names(names)
                        .output("stress", n / 2)
                        .outputs(x -> {
                            moved.add((int) IntStream.range(0, n)
                                    .filter(i -> x[i] != last[0][i])
                                    .count());
                            last[0] = x.clone();
                            return Vectors.of(
                                    n / 2,
                                    k -> 1 / (x[2 * k] * x[2 * k] * x[2 * k + 1])
                                            + 0.1 * StrictMath.exp(-x[2 * k])
                                            - 0.1 * StrictMath.exp(-x[2 * k] * x[2 * k + 1]));
                        })
                        .minimize(String.join(" + ", names))
                        .limit("strength", "stress", -NONE, 1),
                5 * n);

        assertEquals(Termination.CONVERGED, result.termination(), result.message());
        // Only the first sweep and the second look take a variable at a time.
        assertTrue(moved.stream().filter(count -> count <= 2).count() < 3.1 * n);
        assertEquals(1.88 * n / 2, result.value(), 0.5);
    }

    @Test
    void theLargestOfSeveralOutputsIsMinimizedWithinACheapBudget() {
        int n = 64;
        String[] names = IntStream.range(0, n).mapToObj(i -> "x" + i).toArray(String[]::new);
        Result result = solve(
                sizes(n).names(names)
                        .output("delay", n)
                        .output("area")
                        .outputs(x ->
                                Vectors.join(Vectors.of(n, i -> (1 + i % 2) / x[i]), new double[] {Vectors.sum(x)}))
                        .minimize("max(delay)")
                        .limit("room", "area", -NONE, 96),
                10 * n);

        assertTrue(result.isFeasible());
        assertEquals(1, result.value(), 1e-4);
    }

    @Test
    void sizesFromACatalogueEndNearTheContinuousMinimum() {
        int n = 60;
        Problem.Builder problem =
                sizes(n).simulation(ManyVariablesTest::weightAndSag, new double[] {-NONE}, new double[] {1});
        IntStream.range(0, n).forEach(i -> problem.allowedValues(i, 0.5, 0.7, 0.8, 1, 1.3, 1.6, 2, 3, 4));
        Result result = solve(problem, 10 * n);

        assertEquals(Termination.CONVERGED, result.termination(), result.message());
        assertEquals(135.5, result.value(), 0.6);
    }

    @Test
    void failuresAndBusyWorkersLeaveTheAnswer() {
        int n = 40;
        Problem problem = sizes(n).simulation(
                        x -> Math.floorMod(Arrays.hashCode(x), 10) == 0 ? new double[0] : weightAndSag(x),
                        new double[] {-NONE},
                        new double[] {1})
                .build();
        Result result = Auto.builder()
                .build()
                .minimize(
                        problem,
                        RunOptions.builder().keepBusy(4).maxEvaluations(15 * n).build());

        assertTrue(result.isFeasible());
        assertEquals(90, result.value(), 0.1);
    }

    @Test
    void limitsThatCannotBeMetAreReported() {
        Result result = solve(
                sizes(30).simulation(ManyVariablesTest::weightAndSag, new double[] {-NONE}, new double[] {0.05}), 5000);

        assertEquals(Termination.INFEASIBLE, result.termination(), result.message());
    }

    @Test
    void pastItsSizeAutoSaysThatItTakesDifferences() {
        Result result = solve(
                sizes(1001).simulation(ManyVariablesTest::weightAndSag, new double[] {-NONE}, new double[] {1}), 5);

        assertEquals(List.of("fd-sqp: there are too many variables and limits for models"), result.stages());
    }

    /** Problem 71 of Hock and Schittkowski, with a whole first variable and its equality as a narrow band. */
    @ParameterizedTest
    @CsvSource({"abs(h),60", "miss,2000"})
    void aLimitOnAnAbsoluteValueIsMet(String limited, int budget) {
        Result result = solve(
                Problem.builder()
                        .names("a", "b", "c", "d")
                        .start(1, 5, 5, 1)
                        .bounds(Vectors.filled(4, 1), Vectors.filled(4, 5))
                        .integer(0)
                        .output("cost")
                        .output("volume")
                        .output("h")
                        .output("miss")
                        .outputs(x -> new double[] {
                            x[0] * x[3] * (x[0] + x[1] + x[2]) + x[2],
                            x[0] * x[1] * x[2] * x[3],
                            Vectors.dot(x, x) - 40,
                            Math.abs(Vectors.dot(x, x) - 40)
                        })
                        .minimize("cost")
                        .limit("volume", "volume", 25, NONE)
                        .limit("sphere", limited, -NONE, 1e-3),
                budget);

        assertTrue(result.isFeasible());
        assertEquals(17.014, result.value(), 1e-3);
    }

    @ParameterizedTest
    @ValueSource(ints = {12, 24, 60})
    void aKnapsackIsFilledAsDynamicProgrammingFillsIt(int n) {
        Random random = new Random(n);
        double[] weights = Vectors.of(n, i -> 1 + random.nextInt(20));
        double[] profits = Vectors.of(n, i -> 1 + 29 * random.nextDouble());
        double[] best = new double[4 * n + 1];
        for (int i = 0; i < n; i++) {
            for (int room = 4 * n; room >= weights[i]; room--) {
                best[room] = Math.max(best[room], best[room - (int) weights[i]] + profits[i]);
            }
        }
        Problem.Builder problem = Problem.builder()
                .start(new double[n])
                .bounds(new double[n], Vectors.filled(n, 1))
                .maximize()
                .simulation(
                        x -> new double[] {Vectors.dot(profits, x), Vectors.dot(weights, x)},
                        new double[] {-NONE},
                        new double[] {4 * n});
        IntStream.range(0, n).forEach(problem::integer);
        Result result = solve(problem, 10L * n);

        assertTrue(result.isFeasible());
        assertEquals(best[4 * n], result.value(), 0.005 * best[4 * n]);
    }
}
