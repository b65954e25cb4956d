package dev.chorda;

import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.junit.jupiter.api.Test;

class RetryTest {
    private final Set<List<Double>> broken = new HashSet<>();
    private final Set<List<Double>> unlucky = new HashSet<>();
    private int calls;
    private int recovered;

    /** At first some points fail for good. Later every fifth call fails, wherever it is. */
    private double flaky(double[] x) {
        List<Double> point = Arrays.stream(x).boxed().toList();
        if (++calls % 10 == 0 && calls <= 60) {
            broken.add(point);
        } else if (calls % 5 == 0 && calls > 60) {
            unlucky.add(point);
            return Double.NaN;
        }
        if (broken.contains(point)) {
            return Double.NaN;
        }
        recovered += unlucky.remove(point) ? 1 : 0;
        return 100 * (x[1] - x[0] * x[0]) * (x[1] - x[0] * x[0]) + (1 - x[0]) * (1 - x[0]);
    }

    @Test
    void failuresThatRepeatedAtFirstDoNotEndTheRetries() {
        Newuoa.builder()
                .build()
                .minimize(
                        Problem.builder().objective(this::flaky).start(-1.2, 1).build());
        assertTrue(recovered > unlucky.size(), recovered + " recovered, and " + unlucky.size() + " did not");
    }
}
