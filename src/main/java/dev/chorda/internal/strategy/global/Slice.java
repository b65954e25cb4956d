package dev.chorda.internal.strategy.global;

import dev.chorda.internal.numerics.linalg.RandomSource;
import dev.chorda.internal.numerics.linalg.Vectors;
import java.util.NavigableMap;
import java.util.TreeMap;

/**
 * The search for the lowest minimum along one coordinate. It closes in on any dip that promises a new best, by
 * parabolas. Otherwise it splits the gap in which a new best would need the least curvature, which is the STEP rule of
 * Swarzberg, Seront and Bersini (1994). Baudiš and Pošík (2015) joined the two.
 */
final class Slice {
    /** Parabolas can creep, so one point in this many splits a gap regardless. */
    private static final int SPLIT_INTERVAL = 8;

    /** Of the height of the middle value above the best: the gain that a split aims at. */
    private static final double AMBITION = 0.01;

    /** Of the range: a parabola through points closer than this shows only rounding. */
    private static final double RESOLUTION = 1e-9;

    /** The choice of a point reads them all, so a slice takes no more than this. */
    private static final int CAPACITY = 500;

    private final double lower;
    private final double upper;
    private final boolean whole;
    private final NavigableMap<Double, Double> heights = new TreeMap<>();

    /** Begins with a point of height 0. */
    Slice(double lower, double upper, boolean whole, double origin) {
        this.lower = lower;
        this.upper = upper;
        this.whole = whole;
        add(origin, 0);
    }

    /** Takes a height, which is NaN where there is none, or none yet. */
    void add(double position, double height) {
        heights.put(key(position), height);
    }

    /** A map tells -0 from 0. */
    private static double key(double position) {
        return position + 0.0;
    }

    double height(double position) {
        return heights.getOrDefault(key(position), Double.NaN);
    }

    /** Returns the next position to try, or NaN if none is left. */
    double next(RandomSource random) {
        if (!heights.containsKey(key(lower)) || !heights.containsKey(key(upper))) {
            return heights.containsKey(key(lower)) ? upper : lower;
        }
        if (heights.size() >= CAPACITY) {
            return Double.NaN;
        }
        double[] t = heights.keySet().stream().mapToDouble(Double::doubleValue).toArray();
        double[] known = heights.values().stream()
                .mapToDouble(Double::doubleValue)
                .filter(Double::isFinite)
                .sorted()
                .toArray();
        double spread = known[known.length - 1] > known[0] ? known[known.length - 1] - known[0] : 1;
        // Measured from the best, with a failure as high as the worst.
        double[] h = Vectors.of(t.length, k -> Double.isNaN(height(t[k])) ? spread : height(t[k]) - known[0]);
        double vertex = t.length % SPLIT_INTERVAL == 0 ? Double.NaN : lowestVertex(t, h);
        double typical = known[known.length / 2] - known[0];
        return Double.isNaN(vertex) ? easiestSplit(t, h, AMBITION * (typical > 0 ? typical : spread), random) : vertex;
    }

    private double lowestVertex(double[] t, double[] h) {
        double lowest = 0;
        double vertex = Double.NaN;
        for (int k = 1; k + 1 < t.length; k++) {
            if (h[k] < h[k - 1] && h[k] <= h[k + 1]) {
                // The two nearest points make the best parabola, even if they lie on one side.
                int first = k - 1;
                if (k >= 2 && t[k] - t[k - 2] < t[k + 1] - t[k] && h[k - 2] > h[k - 1] && fits(t, h, k - 2, k)) {
                    first = k - 2;
                } else if (k + 2 < t.length
                        && t[k + 2] - t[k] < t[k] - t[k - 1]
                        && h[k + 2] > h[k + 1]
                        && fits(t, h, k, k)) {
                    first = k;
                }
                double curvature = curvature(t, h, first);
                double move = vertex(t, h, first) - t[k];
                double predicted = h[k] - curvature * move * move;
                double position = whole ? Math.rint(t[k] + move) : t[k] + move;
                if (predicted < lowest
                        && Math.abs(move) > RESOLUTION * (upper - lower)
                        && !heights.containsKey(key(position))) {
                    lowest = predicted;
                    vertex = position;
                }
            }
        }
        return vertex;
    }

    /** Returns whether the parabola through three points from the first has its minimum in a dip. */
    private static boolean fits(double[] t, double[] h, int first, int dip) {
        double vertex = vertex(t, h, first);
        return curvature(t, h, first) > 0 && t[dip - 1] < vertex && vertex < t[dip + 1];
    }

    private static double slope(double[] t, double[] h, int first) {
        return (h[first + 1] - h[first]) / (t[first + 1] - t[first]);
    }

    private static double curvature(double[] t, double[] h, int first) {
        return (slope(t, h, first + 1) - slope(t, h, first)) / (t[first + 2] - t[first]);
    }

    private static double vertex(double[] t, double[] h, int first) {
        return (t[first] + t[first + 1] - slope(t, h, first) / curvature(t, h, first)) / 2;
    }

    private double easiestSplit(double[] t, double[] h, double aim, RandomSource random) {
        double easiest = Double.POSITIVE_INFINITY;
        double split = Double.NaN;
        // Off the middle, so that the points do not fall into step with a period of the function.
        double share = (1 + random.uniform()) / 3;
        for (int k = 0; k + 1 < t.length; k++) {
            double gap = t[k + 1] - t[k];
            double difficulty = (Math.sqrt(h[k] + aim) + Math.sqrt(h[k + 1] + aim)) / gap;
            if (difficulty < easiest && gap > (whole ? 1 : RESOLUTION * (upper - lower))) {
                easiest = difficulty;
                split = whole ? Math.rint(t[k] + share * gap) : t[k] + share * gap;
            }
        }
        return split;
    }
}
