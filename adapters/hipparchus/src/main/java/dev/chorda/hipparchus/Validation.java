package dev.chorda.hipparchus;

import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * What a problem's {@code ParameterValidator} has shown of itself. Beyond a clamp the residuals do not change, which
 * would strand a method. So each clamp that is met becomes a bound. Evaluations may report from several threads.
 */
final class Validation {
    /** Of each parameter: the nudge that shows whether a clamp depends on the others. */
    private static final double NUDGE = 1e-3;

    private final double[] lower;
    private final double[] upper;
    private final Map<List<Double>, double[]> moved = new ConcurrentHashMap<>();

    /** The sides of the parameters that have been tested for a clamp: 2i below, and 2i + 1 above. */
    private final BitSet tested = new BitSet();

    private double @Nullable [] untested;

    /** Takes the bounds that are known, and tightens these arrays. */
    Validation(double[] lower, double[] upper) {
        this.lower = lower;
        this.upper = upper;
    }

    /** Notes where the validator has put a point. */
    synchronized void note(double[] asked, double[] used) {
        if (!Arrays.equals(asked, used)) {
            moved.put(key(asked), used);
            if (untested == null && sides(asked, used).anyMatch(side -> !tested.get(side))) {
                untested = asked.clone();
            }
        }
    }

    private static List<Double> key(double[] x) {
        return Arrays.stream(x).boxed().toList();
    }

    private static IntStream sides(double[] asked, double[] used) {
        return IntStream.range(0, asked.length)
                .filter(i -> asked[i] != used[i])
                .map(i -> asked[i] < used[i] ? 2 * i : 2 * i + 1);
    }

    /** Returns the point at which the model was really evaluated. */
    double[] of(double[] asked) {
        return moved.getOrDefault(key(asked), asked);
    }

    synchronized boolean hasUntestedMove() {
        return untested != null;
    }

    /**
     * Asks for a point further out, with all other parameters nudged. Where it lands at the same value, there is a
     * clamp.
     */
    void testMove(UnaryOperator<double[]> evaluation) {
        double[] asked = untested;
        if (asked == null) {
            return;
        }
        double[] used = of(asked);
        double[] further = new double[asked.length];
        Arrays.setAll(further, i -> asked[i] != used[i] ? 2 * asked[i] - used[i] : nudged(i, asked[i]));
        double[] landed = evaluation.apply(Bridge.clamped(further, lower, upper));
        sides(asked, used).forEach(side -> {
            int i = side / 2;
            if (landed[i] == used[i] && lower[i] <= used[i] && used[i] <= upper[i]) {
                (side % 2 == 0 ? lower : upper)[i] = used[i];
            }
            tested.set(side);
        });
        untested = null;
    }

    private double nudged(int i, double value) {
        double length = NUDGE * (value == 0 ? 1 : Math.abs(value));
        return value + length <= upper[i] ? value + length : value - length;
    }
}
