package dev.chorda;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.chorda.internal.numerics.linalg.RandomSource;
import dev.chorda.internal.numerics.linalg.Vectors;
import java.util.ArrayList;
import java.util.List;
import java.util.function.ToDoubleFunction;
import org.junit.jupiter.api.Test;

class SensitivityTest {
    private static List<Evaluation> evaluations(Solver solver, Problem problem, int count) {
        List<Evaluation> all = new ArrayList<>();
        solver.minimize(
                problem,
                RunOptions.builder()
                        .maxEvaluations(count)
                        .onEvaluation(all::add)
                        .build());
        return all;
    }

    private static Problem.Builder box(ToDoubleFunction<double[]> function) {
        return Problem.builder()
                .objective(function)
                .start(1, 1, 1)
                .bounds(Vectors.filled(3, -Math.PI), Vectors.filled(3, Math.PI));
    }

    private static double ishigami(double[] x) {
        return StrictMath.sin(x[0]) * (1 + 0.1 * StrictMath.pow(x[2], 4)) + 7 * Vectors.square(StrictMath.sin(x[1]));
    }

    /** Its indices are known in closed form (Ishigami and Homma, 1990), and its third variable acts only with the first. */
    @Test
    void findsTheIndicesAndTheMainEffectsOfIshigamisFunction() {
        Problem problem = box(SensitivityTest::ishigami).build();
        Sensitivity found = Sensitivity.of(problem, evaluations(SpaceFilling.create(), problem, 160), Evaluation::value)
                .orElseThrow();
        assertArrayEquals(new double[] {0.314, 0.442, 0}, Vectors.of(3, found::share), 0.05);
        assertArrayEquals(new double[] {0.558, 0.442, 0.244}, Vectors.of(3, found::totalShare), 0.08);
        double[] levels = found.levels(1);
        for (int k = 0; k < levels.length; k++) {
            double error = found.mainEffectErrors(1)[k];
            assertEquals(7 * Vectors.square(StrictMath.sin(levels[k])), found.mainEffect(1)[k], 3 * error);
            assertTrue(error < 0.7);
        }
    }

    @Test
    void takesCategoriesLogarithmsAndFixedVariables() {
        Problem problem = Problem.builder()
                .objective(x -> (x[1] == 1 ? 3 : 0) + StrictMath.log10(x[2]))
                .start(5, 0, 1)
                .bounds(new double[] {5, 0, 1e-3}, new double[] {5, 2, 1e3})
                .categorical(1, 3)
                .logScale(2)
                .build();
        Sensitivity found = Sensitivity.of(problem, evaluations(SpaceFilling.create(), problem, 40), Evaluation::value)
                .orElseThrow();
        assertArrayEquals(new double[] {0, 0.4, 0.6}, Vectors.of(3, found::share), 0.02);
        assertArrayEquals(new double[] {0, 3, 0}, found.mainEffect(1), 0.1);
        assertEquals(1, found.levels(2)[8], 1e-9);
    }

    @Test
    void saysNothingThatTheEvaluationsDoNotSupport() {
        RandomSource random = new RandomSource(1);
        Problem ishigami = box(SensitivityTest::ishigami).build();
        assertTrue(Sensitivity.of(ishigami, evaluations(SpaceFilling.create(), ishigami, 25), Evaluation::value)
                .isEmpty());
        assertTrue(Sensitivity.of(ishigami, evaluations(Solvers.named("newuoa"), ishigami, 300), Evaluation::value)
                .isEmpty());
        List<ToDoubleFunction<double[]>> hopeless =
                List.of(x -> x[0] + 3 * random.gaussian(), x -> 4, x -> x[1] < 0 ? Double.NaN : x[0]);
        for (ToDoubleFunction<double[]> function : hopeless) {
            Problem problem = box(function).build();
            assertTrue(Sensitivity.of(problem, evaluations(SpaceFilling.create(), problem, 80), Evaluation::value)
                    .isEmpty());
        }
    }
}
