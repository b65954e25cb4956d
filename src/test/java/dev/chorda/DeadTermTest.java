package dev.chorda;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.chorda.internal.numerics.linalg.Vectors;
import java.util.function.DoubleUnaryOperator;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** A fit whose parameters make up for each other has not converged, unless that is the model's own form. */
class DeadTermTest {
    /** c - a·exp(-bt) from a rate at which the term touches only the first of ten data points. */
    private static Problem recovery(double first, double gap, DoubleUnaryOperator rounding) {
        return Problem.builder()
                .residuals(p -> Vectors.of(10, j -> {
                    double t = first + gap * j;
                    return rounding.applyAsDouble(p[0] - p[1] * StrictMath.exp(-p[2] * t))
                            - (2 - StrictMath.exp(-t / 60) / 2);
                }))
                .start(1, 1, 1)
                .build();
    }

    @ParameterizedTest
    @ValueSource(strings = {"auto", "gauss-newton", "fd-lm", "newuoa", "fibo", "fd-lbfgs", "fd-sqp", "cma-es"})
    void aTermThatTouchesOnePointIsNoMinimum(String method) {
        RunOptions options = RunOptions.builder().maxEvaluations(20_000).build();
        for (Problem problem :
                new Problem[] {recovery(20, 40, y -> y), recovery(12, 25, y -> y), recovery(20, 40, y -> (float) y)}) {
            Result result = Solvers.named(method).minimize(problem, options);
            assertTrue(result.value() < 1e-10 || result.termination() == Termination.STALLED, result::toString);
        }
    }

    @Test
    void dependentColumnsAloneDoNotDenyAMinimum() {
        // Freudenstein and Roth's local minimum, where curvature holds the parameters, and a sum of two parameters.
        Problem square = Problem.builder()
                .residuals(x -> new double[] {
                    x[0] - 13 + ((5 - x[1]) * x[1] - 2) * x[1], x[0] - 29 + ((1 + x[1]) * x[1] - 14) * x[1]
                })
                .start(11, -1)
                .build();
        Problem linear = Problem.builder()
                .residuals(x -> new double[] {x[0] + x[1] - 1, x[0] + x[1] - 3})
                .start(5, 1)
                .build();
        for (Problem problem : new Problem[] {square, linear}) {
            Result result = Solvers.named("auto").minimize(problem);
            assertEquals(Termination.CONVERGED, result.termination(), result::toString);
            assertTrue(result.value() > 1);
        }
    }
}
