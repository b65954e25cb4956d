package dev.chorda;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;

import org.junit.jupiter.api.Test;

class FailingChoiceTest {
    @Test
    void aSizeThatAlwaysFailsDoesNotHideThoseBehindIt() {
        Problem problem = Problem.builder()
                .simulation(
                        x -> x[0] == -3 ? new double[0] : new double[] {2 * x[0] * x[0] + x[1] * x[1], -4},
                        new double[] {Double.NEGATIVE_INFINITY},
                        new double[] {0})
                .start(-4, -4)
                .bounds(new double[] {-4, -4}, new double[] {4, 4})
                .integer(0)
                .integer(1)
                .build();

        assertArrayEquals(
                new double[] {0, 0}, Auto.builder().build().minimize(problem).point(), 0);
    }
}
