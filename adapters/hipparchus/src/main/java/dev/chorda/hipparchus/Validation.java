package dev.chorda.hipparchus;

import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * What a problem's {@code ParameterValidator} has shown of itself. Beyond a clamp the residuals do not change, which
 * would strand a method. So each clamp that is met becomes a bound. But a validator may also round, wrap or reflect, so
 * a move counts as a clamp only if a point far beyond it lands on the same value. Evaluations may report from several
 * threads.
 */
final class Validation {
    /** Of a parameter's size: a shorter move is a rounding, in single precision at worst, and is not worth a test. */
    private static final double ROUNDING = 1e-6;

    /** Of each parameter: the nudge that shows whether a clamp depends on the others. */
    private static final double NUDGE = 1e-3;

    private final double[] start;
    private final double[] lower;
    private final double[] upper;
    private final Map<List<Double>, double[]> moved = new HashMap<>();

    /** The sides of the parameters that have been tested for a clamp: 2i below, and 2i + 1 above. */
    private final BitSet tested = new BitSet();

    private double @Nullable [] untested;

    /** Takes the bounds that are known, and tightens these arrays. */
    Validation(double[] start, double[] lower, double[] upper) {
        this.start = start;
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

    private IntStream sides(double[] asked, double[] used) {
        return IntStream.range(0, asked.length)
                .filter(i -> Math.abs(asked[i] - used[i]) > ROUNDING * size(i, used))
                .map(i -> asked[i] < used[i] ? 2 * i : 2 * i + 1);
    }

    private double size(int i, double[] x) {
        return Math.max(Math.abs(x[i]), start[i] == 0 ? 1 : Math.abs(start[i]));
    }

    /** Returns the point at which the model was really evaluated. */
    synchronized double[] of(double[] asked) {
        return moved.isEmpty() ? asked : moved.getOrDefault(key(asked), asked);
    }

    /** Returns whether the validator moved a point by more than a rounding. */
    boolean displaces(double[] asked) {
        double[] used = of(asked);
        return !Arrays.equals(asked, used) && sides(asked, used).findAny().isPresent();
    }

    synchronized boolean hasUntestedMove() {
        return untested != null;
    }

    /**
     * Asks for a point that is further out by the whole size of each parameter that was moved, which no rounding would
     * undo, with all the others nudged. Where it lands on the same value, there is a clamp.
     */
    void testMove(UnaryOperator<double[]> evaluation) {
        double[] asked = untested;
        if (asked == null) {
            return;
        }
        double[] used = of(asked);
        int[] sides = sides(asked, used).toArray();
        double[] further = new double[asked.length];
        Arrays.setAll(further, i -> nudged(i, asked[i]));
        for (int side : sides) {
            int i = side / 2;
            further[i] = asked[i] + Math.copySign(size(i, used), asked[i] - used[i]);
        }
        double[] landed = evaluation.apply(Bridge.clamped(further, lower, upper));
        for (int side : sides) {
            int i = side / 2;
            if (landed[i] == used[i] && lower[i] <= used[i] && used[i] <= upper[i]) {
                (side % 2 == 0 ? lower : upper)[i] = used[i];
            }
            tested.set(side);
        }
        untested = null;
    }

    private double nudged(int i, double value) {
        double length = NUDGE * (value == 0 ? 1 : Math.abs(value));
        return value + length <= upper[i] ? value + length : value - length;
    }
}
