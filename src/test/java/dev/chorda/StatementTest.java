package dev.chorda;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.chorda.internal.numerics.linalg.Vectors;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

/** Problems that are stated by names and formulas, and the order of their points. */
class StatementTest {
    private static final double NO = Double.NEGATIVE_INFINITY;
    private static final Solver AUTO = Auto.builder().build();

    private static Problem.Builder named() {
        return Problem.builder()
                .names("x", "y")
                .outputs(p -> new double[] {p[0] + 2 * p[1], p[0], p[1], -p[0]})
                .output("gain")
                .output("stress", 3)
                .start(0.1, 0.2);
    }

    @Test
    void aLimitOnAMaximumHasOneMultiplierForAllItsParts() {
        Result result = FdSqp.builder()
                .build()
                .minimize(named().maximize("gain")
                        .limit("peak", "max(abs(stress))", NO, 3)
                        .build());
        assertArrayEquals(new double[] {3, 3}, result.point(), 1e-6);
        assertEquals(3, result.multiplier("peak").orElseThrow(), 1e-5);
        assertArrayEquals(new double[] {3}, result.multipliers().orElseThrow(), 1e-5);
        assertArrayEquals(new double[] {3, 3, -3}, result.answer().output("stress"), 1e-6);
        assertArrayEquals(new double[] {3}, result.answer().limit("peak"), 1e-6);
    }

    @Test
    void aFormulaOfTheVariablesIsCheapAndABoundHasAPrice() {
        Result result = Fibo.builder()
                .build()
                .minimize(named().maximize("gain")
                        .limit("sum", "x + y", NO, 3)
                        .bounds(new double[] {0, 0}, new double[] {9, 2})
                        .build());
        assertArrayEquals(new double[] {1, 2}, result.point(), 1e-6);
        assertEquals(1, result.multiplier("sum").orElseThrow(), 1e-5);
        assertArrayEquals(new double[] {0, 1}, result.boundMultipliers().orElseThrow(), 1e-5);
    }

    @Test
    void residualsGoWithBlackBoxConstraints() {
        Result result = AUTO.minimize(Problem.builder()
                .residuals(x -> new double[] {x[0] - 2, x[1] - 2, x[0] + x[1]}, new double[] {NO}, new double[] {2})
                .start(0.3, 0.1)
                .build());
        assertArrayEquals(new double[] {1, 1}, result.point(), 1e-4);
        assertArrayEquals(new double[] {-1, -1}, result.answer().residuals(), 1e-4);
    }

    @Test
    void aViolationIsWeighedByItsLimit() {
        Problem problem = Problem.builder()
                .simulation(AskTell.TOLD, new double[] {720, NO}, new double[] {-NO, 1})
                .blackBoxNames("freq", "stress")
                .start(1)
                .build();
        try (AskTell run = AskTell.start(
                new BatchSearch("search", 0.5),
                problem,
                RunOptions.builder().maxEvaluations(2).build())) {
            run.tell(run.ask().get(0), 1, 720, 1.29);
            run.tell(run.ask().get(0), 2, 718.3, 1.001);
            assertEquals(2, run.result().value());
            assertTrue(run.result().message().endsWith("1.70, in constraint 'freq'"), run.result()::message);
        }
    }

    @Test
    void theAnswerIsNeverWorseThanAFeasiblePrintedValue() {
        for (Solver solver : List.of(AUTO, FdSqp.builder().build())) {
            double[] best = {Double.POSITIVE_INFINITY};
            Problem problem = Problem.builder()
                    .simulation(
                            x -> Printed.all(
                                    4,
                                    10 + 100 * Vectors.square(x[1] - x[0] * x[0]) + Vectors.square(1 - x[0]),
                                    x[0] * x[0] + x[1] * x[1]),
                            new double[] {NO},
                            new double[] {1.5})
                    .bounds(new double[] {-2, -2}, new double[] {2, 2})
                    .start(-1.2, 1)
                    .build();
            RunOptions options = RunOptions.builder()
                    .maxEvaluations(250)
                    .onEvaluation(e -> best[0] = e.outputs()[1] <= 1.5 ? Math.min(best[0], e.value()) : best[0])
                    .build();
            double value = solver.minimize(problem, options).value();
            assertEquals(best[0], value);
        }
    }

    @Test
    void withoutAStartARunBeginsInTheMiddle() {
        Problem problem = Problem.builder()
                .objective(x -> x[0])
                .bounds(new double[] {-1, 1, 0, 0, 0.1, 0}, new double[] {3, 100, 8, 9, 0.7, 2})
                .logScale(1)
                .integer(2)
                .allowedValues(3, 1, 4, 6)
                .stepped(4, 0.1)
                .categorical(5, 3)
                .build();
        assertArrayEquals(
                new double[] {1, 10, 4, 4, 0.3, 0},
                AUTO.minimize(problem, RunOptions.builder().maxEvaluations(1).build())
                        .point(),
                0.11);
    }

    @Test
    void aMisstatementNamesItsCause() {
        Map<String, Runnable> faults = Map.of(
                "'gian'", () -> named().minimize("gian"),
                "max, min or sum", () -> named().minimize("stress"),
                "not both", () -> named().minimize("gain").fit("stress"),
                "from 1 to 3",
                        () -> named().minimize("x")
                                .minimize("y")
                                .minimize("gain")
                                .minimize("x * y"),
                "rename one", () -> named().output("x"),
                "a goal", () -> named().build());
        faults.forEach((words, fault) -> {
            String message =
                    assertThrows(IllegalArgumentException.class, fault::run).getMessage();
            assertTrue(message.contains(words), message);
        });
    }
}
