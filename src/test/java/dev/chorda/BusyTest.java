package dev.chorda;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.chorda.internal.numerics.linalg.Vectors;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** What busy workers gain by the simulated {@link Clock}, and that no method leaves them idle or is misled by them. */
class BusyTest {
    private static final int N = 10;

    private static double[] residuals(double[] x) {
        return Vectors.of(N, i -> (3 - 2 * x[i]) * x[i] + 1 - (i > 0 ? x[i - 1] : 0) - 2 * (i + 1 < N ? x[i + 1] : 0));
    }

    private static Problem broyden(String method) {
        Problem.Builder problem = Problem.builder().start(Vectors.filled(N, -1));
        return Set.of("fd-lm", "gauss-newton").contains(method)
                ? problem.residuals(BusyTest::residuals).build()
                : problem.objective(x -> Vectors.square(Vectors.norm(residuals(x))))
                        .build();
    }

    private static Problem beam() {
        return Problem.builder()
                .simulation(
                        x -> Vectors.of(
                                7,
                                k -> Double.parseDouble(String.format(
                                        Locale.ROOT,
                                        "%.4e",
                                        k == 0 ? Vectors.sum(x) : k / (x[k - 1] * x[k - 1] * x[k - 1])))),
                        Vectors.filled(6, Double.NEGATIVE_INFINITY),
                        Vectors.filled(6, 1))
                .bounds(Vectors.filled(6, 0.5), Vectors.filled(6, 5))
                .start(Vectors.filled(6, 3))
                .build();
    }

    private static Clock timeToTarget(String method, int workers) {
        Clock clock = new Clock(1);
        Result result = Solvers.named(method)
                .minimize(
                        broyden(method),
                        RunOptions.builder()
                                .backend(clock)
                                .keepBusy(workers)
                                .targetValue(1e-6)
                                .maxEvaluations(50_000)
                                .build());
        assertEquals(Termination.TARGET_REACHED, result.termination(), result::toString);
        return clock;
    }

    @ParameterizedTest
    @CsvSource({
        "auto, 2.5",
        "newuoa, 2",
        "fibo, 2",
        "gauss-newton, 1.5",
        "fd-lbfgs, 2.5",
        "fd-sqp, 2.5",
        "fd-lm, 1.5",
        "cma-es, 5",
        "global, 2"
    })
    void eightWorkersAreFasterThanOne(String method, double times) {
        double speedup = timeToTarget(method, 1).now / timeToTarget(method, 8).now;
        assertTrue(speedup > times, () -> "only " + speedup);
    }

    @Test
    void aDesignKeepsItsWorkersBusyAndCountsAllThatTheyRan() {
        double best = Vectors.sum(Vectors.of(6, k -> StrictMath.cbrt(k + 1)));
        double[] times = new double[2];
        for (int workers : new int[] {1, 8}) {
            Clock clock = new Clock(2);
            List<Evaluation> seen = new ArrayList<>();
            Result result = Solvers.named("auto")
                    .minimize(
                            beam(),
                            RunOptions.builder()
                                    .backend(clock)
                                    .keepBusy(workers)
                                    .onEvaluation(seen::add)
                                    .build());
            assertTrue(result.hasConverged(), result::toString);
            assertEquals(best, result.value(), 1e-3 * best);
            assertEquals(seen.size(), result.evaluations());
            assertTrue(clock.busy() > 0.9, () -> "busy " + clock.busy());
            times[workers / 8] = clock.now;
        }
        assertTrue(times[1] < times[0] / 2, Arrays.toString(times));
    }
}
