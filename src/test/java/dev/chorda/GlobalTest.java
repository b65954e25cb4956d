package dev.chorda;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.chorda.internal.numerics.linalg.RandomSource;
import dev.chorda.internal.numerics.linalg.Vectors;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

@Timeout(120)
class GlobalTest {
    private static final Solver GLOBAL = Global.builder().build();

    /** The start is in the higher of two wells, at 0 and 60. */
    static Problem.Builder twoWells() {
        return Problem.builder()
                .objective(x -> Math.min(x[0] * x[0], (x[0] - 60) * (x[0] - 60) - 100))
                .start(1)
                .bounds(new double[] {-100}, new double[] {100});
    }

    /** The six-hump camel, whose minima come in three pairs. */
    private static double camel(double[] p) {
        double x = p[0] * p[0];
        double y = p[1] * p[1];
        return (4 - 2.1 * x + x * x / 3) * x + p[0] * p[1] + 4 * (y - 1) * y;
    }

    private static Problem.Builder camelBox() {
        return Problem.builder().start(1.6, 0.6).bounds(new double[] {-3, -2}, new double[] {3, 2});
    }

    private static RunOptions budget(int evaluations) {
        return RunOptions.builder().maxEvaluations(evaluations).build();
    }

    @Test
    void autoStaysLocalAndSaysSo() {
        Result local = Auto.builder().build().minimize(twoWells().build());
        assertEquals(0, local.value(), 1e-9);
        assertTrue(local.message().contains("global"), local.message());
        assertEquals(-100, GLOBAL.minimize(twoWells().build(), budget(100)).value(), 1e-9);
    }

    @Test
    void listsBothWellsWithinASmallBudget() {
        // sample: global
        Problem problem = Problem.builder()
                .objective(x -> StrictMath.pow(x[0] * x[0] - 4, 2) + x[0] + x[1] * x[1])
                .start(3, 1)
                .bounds(new double[] {-4, -4}, new double[] {4, 4})
                .build();
        Result result = Global.builder()
                .build()
                .minimize(problem, RunOptions.builder().maxEvaluations(500).build());
        List<Evaluation> minima = result.minima(); // Near x = -2, and then near x = 2.
        // end sample
        assertArrayEquals(
                new double[] {-2.03, 1.97},
                minima.stream().mapToDouble(minimum -> minimum.point()[0]).toArray(),
                0.01);
    }

    @Test
    void endsByItselfAndListsTheMinima() {
        Result result = GLOBAL.minimize(camelBox().objective(GlobalTest::camel).build());
        assertEquals(Termination.CONVERGED, result.termination(), result.message());
        assertTrue(result.evaluations() < 3000, "evaluations: " + result.evaluations());
        double[] values =
                result.minima().stream().mapToDouble(Evaluation::value).limit(4).toArray();
        assertArrayEquals(new double[] {-1.031628, -1.031628, -0.215464, -0.215464}, values, 1e-5);
    }

    @Test
    void spendsABudgetUnlessToldNotTo() {
        Problem problem = camelBox().objective(GlobalTest::camel).build();
        assertEquals(5000, GLOBAL.minimize(problem, budget(5000)).evaluations());
        Result capped = Global.builder().spendBudget(false).build().minimize(problem, budget(5000));
        assertEquals(GLOBAL.minimize(problem).evaluations(), capped.evaluations());
    }

    @Test
    void solvesASumOverVariablesByScans() {
        Result result = GLOBAL.minimize(
                Problem.builder()
                        .objective(x -> Arrays.stream(x)
                                .map(v -> (v - 1) * (v - 1) + 10 * (1 - StrictMath.cos(2 * Math.PI * (v - 1))))
                                .sum())
                        .start(Vectors.filled(10, -3))
                        .bounds(Vectors.filled(10, -5), Vectors.filled(10, 5))
                        .build(),
                budget(1500));
        assertEquals(0, result.value(), 1e-6);
    }

    @Test
    void widensAroundAStartWithoutBounds() {
        Problem problem = Problem.builder()
                .objective(x -> Math.min(x[0] * x[0], (x[0] - 20) * (x[0] - 20) - 1) + Vectors.square(x[1] - x[0] / 9))
                .start(1, 1)
                .build();
        assertEquals(-1, GLOBAL.minimize(problem, budget(3000)).value(), 1e-8);
    }

    @Test
    void takesConstraintsOfBothKinds() {
        for (Problem.Builder problem : List.of(
                camelBox().objective(GlobalTest::camel).constraint(Constraint.atLeast(x -> x[0], 1)),
                camelBox().simulation(x -> new double[] {camel(x), x[0]}, new double[] {1}, new double[] {9}))) {
            Result result = GLOBAL.minimize(problem.build(), budget(600));
            assertTrue(result.isFeasible());
            assertEquals(-0.215464, result.value(), 1e-5);
        }
    }

    @Test
    void findsAFrequencyFromResiduals() {
        Problem problem = Problem.builder()
                .residuals(p ->
                        Vectors.of(40, t -> p[0] * StrictMath.sin(p[1] * t / 4) - 2 * StrictMath.sin(7.3 * t / 4)))
                .start(1, 1)
                .bounds(new double[] {0.1, 0.1}, new double[] {5, 10})
                .build();
        assertArrayEquals(
                new double[] {2, 7.3}, GLOBAL.minimize(problem, budget(1000)).point(), 1e-6);
    }

    @Test
    void survivesNoiseAndFailures() {
        RandomSource random = new RandomSource(3);
        Problem problem = camelBox()
                .objective(x -> x[0] < -1 || random.below(20) == 0 ? Double.NaN : camel(x) + 0.01 * random.gaussian())
                .build();
        Result result = GLOBAL.minimize(problem, budget(3000));
        assertEquals(-1.031628, camel(result.point()), 0.01);
        assertFalse(result.noiseLevel().isEmpty());
    }

    @Test
    void endsOnceEveryChoiceHasBeenTried() {
        Problem problem = Problem.builder()
                .objective(x -> x[0] == 7 && x[1] == 2 ? -1 : x[0] + x[1])
                .start(3, 0)
                .bounds(new double[2], new double[] {9, 3})
                .integer(0)
                .categorical(1, 4)
                .build();
        Result result = GLOBAL.minimize(problem, budget(10_000));
        assertArrayEquals(new double[] {7, 2}, result.point());
        assertTrue(result.evaluations() < 100, "evaluations: " + result.evaluations());
    }
}
