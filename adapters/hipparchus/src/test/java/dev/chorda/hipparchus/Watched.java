package dev.chorda.hipparchus;

import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.Arrays;
import org.hipparchus.analysis.MultivariateFunction;

/** An objective that counts its calls, remembers its lowest value, and fails the test at a forbidden point. */
final class Watched implements MultivariateFunction {
    private final MultivariateFunction function;
    private final double[] lower;
    private final double[] upper;
    int calls;
    double lowest = Double.POSITIVE_INFINITY;

    Watched(MultivariateFunction function) {
        this(function, null, null);
    }

    Watched(MultivariateFunction function, double[] lower, double[] upper) {
        this.function = function;
        this.lower = lower;
        this.upper = upper;
    }

    @Override
    public double value(double[] x) {
        calls++;
        for (int i = 0; i < x.length; i++) {
            boolean allowed = Double.isFinite(x[i]) && (lower == null || lower[i] <= x[i] && x[i] <= upper[i]);
            assertTrue(allowed, () -> "called at " + Arrays.toString(x));
        }
        double value = function.value(x);
        if (Double.isFinite(value)) {
            lowest = Math.min(lowest, value);
        }
        return value;
    }
}
