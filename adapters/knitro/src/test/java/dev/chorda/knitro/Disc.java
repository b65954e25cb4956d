package dev.chorda.knitro;

import static java.lang.Double.NEGATIVE_INFINITY;
import static java.lang.Double.POSITIVE_INFINITY;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;

import dev.chorda.Problem;
import dev.chorda.Result;
import java.util.function.DoubleUnaryOperator;

/** The nearest point to (2, 2, 2) with x² + y² ≤ 2 and z ≤ 0.5, under a second constraint that does not bind. */
final class Disc {
    private Disc() {}

    static Problem problem(DoubleUnaryOperator onObjective) {
        return Problem.builder()
                .simulation(
                        x -> new double[] {
                            onObjective.applyAsDouble(x[0] * (x[0] - 4) + x[1] * (x[1] - 4) + x[2] * (x[2] - 4)),
                            x[0] * x[0] + x[1] * x[1],
                            x[0] + 3 * x[2]
                        },
                        new double[] {NEGATIVE_INFINITY, -5},
                        new double[] {2, POSITIVE_INFINITY})
                .start(0, 0, 0)
                .bounds(new double[] {NEGATIVE_INFINITY, -9, -9}, new double[] {POSITIVE_INFINITY, 9, 0.5})
                .build();
    }

    static void assertSolved(Result result) {
        assertArrayEquals(new double[] {1, 1, 0.5}, result.point(), 1e-5);
        assertArrayEquals(new double[] {-1, 0}, result.multipliers().orElseThrow(), 1e-4);
    }
}
