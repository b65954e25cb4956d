package dev.chorda.internal.diagnosis.noise;

import dev.chorda.internal.numerics.linalg.Vectors;
import java.util.Comparator;
import java.util.HashMap;
import java.util.Map;
import java.util.function.DoubleFunction;
import java.util.stream.Stream;

/**
 * The test for a kink along a line. Halving an interval towards where the line bends most divides the second difference
 * by four on a smooth function, by two at a kink, and not at all in noise.
 */
public final class Kinks {
    private static final int HALVINGS = 7;

    /** Between the ratios 1/4 and 1/2 of second differences, with room for where in an interval a kink may lie. */
    private static final double SMOOTH_FALL = 0.3;

    private static final double NOISY_FALL = 0.7;

    /** Of the second difference: higher ones below this show a parabola at once. */
    private static final double PARABOLIC = 0.02;

    /** In roundings of the value: a second difference that tells nothing. */
    private static final double FAINT = 1e4;

    /** A kink must show in this many halvings before the noise hides the rest. */
    private static final int FEWEST_HALVINGS = 3;

    private final Map<Double, double[]> known = new HashMap<>();
    private final DoubleFunction<double[]> functions;

    private Kinks(DoubleFunction<double[]> functions) {
        this.functions = functions;
    }

    /**
     * Tests, on [-1, 1], the function that is least like a parabola among those that come near a limit there.
     *
     * @param blur a second difference that noise may explain
     */
    public static boolean areOn(DoubleFunction<double[]> functions, double[] lower, double[] upper, double blur) {
        Kinks line = new Kinks(functions);
        double[] departures = Vectors.of(lower.length, k -> line.departure(k, lower[k], upper[k], blur));
        return Vectors.maxNorm(departures) > 0 && line.bendsLikeAKink(Vectors.indexOfLargest(departures), blur);
    }

    private double departure(int k, double lower, double upper, double blur) {
        double value = at(0, k);
        double change = Math.max(Math.abs(at(1, k) - value), Math.abs(at(-1, k) - value));
        double bend = bend(k, 0, 1);
        if (Math.min(value - lower, upper - value) > change
                || !(bend > Math.max(Math.scalb(blur, FEWEST_HALVINGS), FAINT * Math.ulp(Math.abs(value) + change)))) {
            return 0;
        }
        double departure =
                Math.max(Math.abs(4 * bend(k, 0, 0.5) - bend), 2 * Math.abs(bend(k, 0.5, 0.5) - bend(k, -0.5, 0.5)))
                        / bend;
        return departure > PARABOLIC ? departure : 0;
    }

    private boolean bendsLikeAKink(int k, double blur) {
        double middle = 0;
        double half = 1;
        double first = 0;
        int falls = 0;
        int halvings = 0;
        for (; halvings < HALVINGS && falls < 2 && bend(k, middle, half) > blur; halvings++) {
            double before = bend(k, middle, half);
            double width = half / 2;
            middle = Stream.of(middle, middle - width, middle + width)
                    .max(Comparator.comparingDouble(t -> bend(k, t, width)))
                    .orElseThrow();
            half = width;
            first = halvings == 0 ? bend(k, middle, half) : first;
            falls = bend(k, middle, half) < SMOOTH_FALL * before ? falls + 1 : 0;
        }
        double fall = StrictMath.pow(bend(k, middle, half) / first, 1.0 / (halvings - 1));
        return falls < 2 && halvings >= FEWEST_HALVINGS && SMOOTH_FALL < fall && fall < NOISY_FALL;
    }

    private double bend(int k, double middle, double half) {
        return Math.abs(at(middle - half, k) - 2 * at(middle, k) + at(middle + half, k));
    }

    private double at(double t, int k) {
        return known.computeIfAbsent(t, functions::apply)[k];
    }
}
