package dev.chorda;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.chorda.internal.numerics.linalg.Vectors;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.function.DoubleUnaryOperator;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

@Timeout(120)
class ParetoTest {
    private static final Solver AUTO = Auto.builder().build();

    private static RunOptions budget(int evaluations) {
        return RunOptions.builder().maxEvaluations(evaluations).build();
    }

    /** A front of the shape f₂ = shape(f₁) on [0, 1], where the other variables are 0.3. */
    private static Problem.Builder shaped(DoubleUnaryOperator shape, double unit) {
        return Problem.builder()
                .objectives(2, x -> new double[] {
                    x[0],
                    unit * (shape.applyAsDouble(x[0]) + StrictMath.pow(x[1] - 0.3, 2) + StrictMath.pow(x[2] - 0.3, 2))
                })
                .bounds(new double[3], Vectors.filled(3, 1))
                .start(0.6, 0.8, 0.9);
    }

    /** Returns the most by which the front falls short of a true point, in both objectives at once. */
    private static double shortfall(Result result, DoubleUnaryOperator shape, double unit) {
        return IntStream.rangeClosed(0, 200)
                .mapToDouble(k -> result.front().stream()
                        .map(Evaluation::objectives)
                        .mapToDouble(f -> Math.max(f[0] - k / 200.0, f[1] / unit - shape.applyAsDouble(k / 200.0)))
                        .min()
                        .orElseThrow())
                .max()
                .orElseThrow();
    }

    @Test
    void fillsConvexConcaveAndBrokenFrontsInAnyUnits() {
        for (DoubleUnaryOperator shape : List.<DoubleUnaryOperator>of(
                t -> (1 - t) * (1 - t), t -> 1 - t * t, t -> 1 - t + 0.15 * StrictMath.sin(14 * t))) {
            for (double unit : new double[] {1, 1e9}) {
                Result result = AUTO.minimize(shaped(shape, unit).build(), budget(300));
                assertEquals(0, shortfall(result, shape, unit), 0.04);
            }
        }
    }

    @Test
    void endsWhenTheFrontStopsImproving() {
        Result result = AUTO.minimize(Problem.builder()
                .objectives(
                        2,
                        x -> ModelSqpTest.printed(
                                5,
                                x[0] * x[0] + x[1] * x[1],
                                StrictMath.pow(x[0] - 1, 2) + StrictMath.pow(x[1] - 1, 2)))
                .start(3, -2)
                .build());
        assertTrue(result.hasConverged() && result.evaluations() < 2000, result::toString);
        assertArrayEquals(new double[] {0.5, 0.5}, result.answer().objectives(), 0.05);
    }

    @Test
    void objectivesThatAgreeGiveOnePoint() {
        Result result = AUTO.minimize(Problem.builder()
                .objectives(2, x -> new double[] {x[0] + x[1], 2 * x[0] + x[1]})
                .bounds(new double[2], new double[] {1, 1})
                .start(0.5, 0.5)
                .build());
        assertTrue(result.hasConverged(), result::toString);
        assertEquals(1, result.front().size());
        assertArrayEquals(new double[2], result.point());
    }

    @Test
    void coversTheSurfaceOfThreeObjectives() {
        Result result = AUTO.minimize(
                Problem.builder()
                        .objectives(
                                3,
                                x -> new double[] {x[0], x[1], x[2], Vectors.norm(x)},
                                new double[] {1},
                                new double[] {Double.POSITIVE_INFINITY})
                        .bounds(new double[3], Vectors.filled(3, 1))
                        .start(0.9, 0.9, 0.9)
                        .build(),
                budget(600));
        Random random = new Random(0);
        for (int k = 0; k < 100; k++) {
            double[] direction = random.doubles(3).toArray();
            double[] target = Vectors.plus(new double[3], 1 / Vectors.norm(direction), direction);
            assertTrue(
                    result.front().stream()
                            .anyMatch(member ->
                                    IntStream.range(0, 3).allMatch(i -> member.point()[i] < target[i] + 0.12)),
                    () -> Arrays.toString(target));
        }
        assertTrue(result.front().stream().allMatch(member -> Vectors.norm(member.point()) > 1 - 1e-6));
    }

    @Test
    void takesCategoriesCheapLimitsFailuresAndBatches() {
        // The first category is best for small x, and the last for large.
        Result result = Pareto.builder()
                .batchSize(4)
                .build()
                .minimize(
                        Problem.builder()
                                .objectives(
                                        2,
                                        x -> new Random(Arrays.hashCode(x) * 0x9E3779B97F4A7C15L).nextInt(10) == 0
                                                        && x[0] != 0.5
                                                ? new double[0]
                                                : new double[] {
                                                    x[0], x[1] + new double[] {1 - x[0], 2, 1.5 - 2 * x[0]}[(int) x[2]]
                                                })
                                .bounds(new double[3], new double[] {1, 1, 2})
                                .categorical(2, 3)
                                .constraint(Constraint.atLeast(x -> x[1], 0.2))
                                .start(0.5, 0.7, 1)
                                .build(),
                        budget(400));
        assertEquals(0, shortfall(result, t -> 0.2 + Math.min(1 - t, 1.5 - 2 * t), 1), 0.04);
        assertTrue(result.front().stream().allMatch(member -> member.point()[1] > 0.2 - 1e-6));
    }

    @Test
    void saysSoIfNothingIsFeasible() {
        Result result = AUTO.minimize(Problem.builder()
                .objectives(
                        2, x -> new double[] {x[0], -x[0], x[0] * x[0] + x[1] * x[1]}, new double[] {-2}, new double[] {
                            -1
                        })
                .start(1, 1)
                .build());
        assertEquals(Termination.INFEASIBLE, result.termination());
        assertTrue(result.front().isEmpty());
    }

    private static double[] massSagAndStress(double[] x) {
        return new double[] {7.85e-3 * x[0] * x[1], 4e7 / (x[0] * x[1] * x[1] * x[1]), 12e6 / (x[0] * x[1] * x[1])};
    }

    @Test
    void theManualsBeam() {
        // sample: trade-off
        Problem problem = Problem.builder()
                .objectives(2, x -> massSagAndStress(x), new double[] {0}, new double[] {250})
                .bounds(new double[] {5, 5}, new double[] {100, 200})
                .build();
        Result result = Auto.builder()
                .build()
                .minimize(problem, RunOptions.builder().maxEvaluations(100).build());
        List<Evaluation> front = result.front(); // Each has point() and objectives().
        // end sample
        assertArrayEquals(new double[] {5, Math.sqrt(9600)}, front.get(0).point(), 0.1);
        assertArrayEquals(new double[] {100, 200}, front.get(front.size() - 1).point(), 0.1);
        assertTrue(front.size() > 40);
    }

    @Test
    void aFinishedStudyBecomesATradeOffAndPaysForNoPointAgain(@TempDir Path directory) {
        List<List<Double>> called = new ArrayList<>();
        Supplier<Problem.Builder> beam = () -> Problem.builder()
                .names("width", "height")
                .outputs(x -> {
                    called.add(List.of(x[0], x[1]));
                    return ModelSqpTest.printed(5, massSagAndStress(x));
                })
                .output("mass")
                .output("sag")
                .output("stress")
                .minimize("mass")
                .limit("stress", "stress", 0, 250)
                .bounds(new double[] {5, 5}, new double[] {100, 200});
        RunOptions options = RunOptions.builder()
                .journal(Journal.at(directory.resolve("beam.journal")).trusting())
                .maxEvaluations(60)
                .build();
        Result single = AUTO.minimize(beam.get().build(), options);
        List<List<Double>> earlier = List.copyOf(called);
        called.clear();
        Result both = AUTO.minimize(beam.get().minimize("sag").build(), options);
        assertTrue(both.front().size() > 20 && Collections.disjoint(earlier, called), both::toString);
        assertTrue(both.front().get(0).objectives()[0] <= single.value());
    }

    @Test
    void refusesOneObjective() {
        Problem single = Problem.builder().objective(x -> x[0] * x[0]).start(1).build();
        assertTrue(assertThrows(
                        IllegalArgumentException.class,
                        () -> Pareto.builder().build().minimize(single))
                .getMessage()
                .contains("use auto"));
    }
}
