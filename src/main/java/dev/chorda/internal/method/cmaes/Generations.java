package dev.chorda.internal.method.cmaes;

import dev.chorda.internal.numerics.linalg.Vectors;
import java.util.Arrays;

/** The values of past generations, and the stopping tests that read them: Hansen's tutorial, B.3. */
final class Generations {
    /** Values that agree to this many digits of their size, or of their first spread, have converged. */
    private static final double VALUE_TOLERANCE = 1e-13;

    /** One generation can be narrow by chance. */
    private static final int FEW_GENERATIONS = 3;

    /** In generations, as Hansen has it. */
    private static final int LONGEST_MEMORY = 20_000;

    private double[] bests = new double[64];
    private double[] medians = new double[64];
    private int count;
    private double firstSpread;
    private double spread;

    /** Takes a generation's values in increasing order, without its failures. */
    void add(double[] values) {
        if (count == bests.length) {
            int dropped = count >= 2 * LONGEST_MEMORY ? count / 2 : 0;
            count -= dropped;
            bests = Arrays.copyOfRange(bests, dropped, dropped + 2 * count);
            medians = Arrays.copyOfRange(medians, dropped, dropped + 2 * count);
        }
        bests[count] = values[0];
        medians[count++] = values[values.length / 2];
        spread = values[values.length / 2] - values[0];
        firstSpread = firstSpread > 0 ? firstSpread : spread;
    }

    int generations() {
        return count;
    }

    /** Returns how much the values differed at first, which is all that is known of their scale. */
    double firstSpread() {
        return firstSpread;
    }

    /** Returns whether the best values of this many generations are all the same. */
    boolean isLevel(int window) {
        if (count < window) {
            return false;
        }
        double latest = bests[count - 1];
        double tolerance = Math.max(
                2 * Vectors.EPSILON * Math.abs(latest), VALUE_TOLERANCE * Math.min(Math.abs(latest), firstSpread));
        for (int g = count - window; g < count; g++) {
            if (Math.abs(bests[g] - latest) > tolerance) {
                return false;
            }
        }
        return true;
    }

    /** Returns whether the better halves of the last few generations all lie within a tolerance. */
    boolean isWithin(double tolerance) {
        double least = Double.POSITIVE_INFINITY;
        double most = Double.NEGATIVE_INFINITY;
        for (int g = Math.max(0, count - FEW_GENERATIONS); g < count; g++) {
            least = Math.min(least, bests[g]);
            most = Math.max(most, medians[g]);
        }
        return count >= FEW_GENERATIONS && most - least < tolerance;
    }

    /** Returns how far the typical value fell between the last two stretches of this many generations. */
    double gain(int stretch) {
        return median(medians, count - 2 * stretch, stretch) - median(medians, count - stretch, stretch);
    }

    /** Returns whether the values have fallen by less than they differ within a generation. */
    boolean isSlow(int window) {
        int half = window / 2;
        return count >= window && gain(half) <= median(medians, count - half, half) - median(bests, count - half, half);
    }

    /** Returns whether neither the best nor the median values have fallen for a fifth of the run, or this long. */
    boolean hasStagnated(int shortest) {
        int window = Math.max(shortest, Math.min(LONGEST_MEMORY, count / 5));
        int part = 3 * window / 10;
        return count >= window
                && median(bests, count - part, part) >= median(bests, count - window, part)
                && median(medians, count - part, part) >= median(medians, count - window, part);
    }

    private static double median(double[] series, int from, int length) {
        return Vectors.median(Arrays.copyOfRange(series, from, from + length));
    }
}
