package dev.chorda.internal.diagnosis.noise;

import dev.chorda.internal.numerics.linalg.Vectors;

/**
 * Divided differences along a line (Moré and Wild, "Estimating computational noise", 2011). Each difference is scaled
 * to weights of unit length, so that pure noise gives the same size at every order, while a smooth part dies away. The
 * points are unevenly spaced, since rounding errors on an even grid can line up and hide.
 */
final class DifferenceTable {
    /** What a table shows, from the least to the most that it has to say. */
    enum Verdict {
        /** The differences fall to what double precision explains. */
        ROUNDING,
        /** They are large in one place only. */
        LOCAL,
        /** They are still falling at the highest order: the points are too far apart. */
        TOO_WIDE,
        /** Neighbouring values are equal: the points are too close. */
        TOO_NARROW,
        /** They level out. */
        NOISY
    }

    record Reading(Verdict verdict, double level) {}

    /** A long computation in double precision loses about this many roundings. */
    static final double ROUNDINGS = 100 * Vectors.EPSILON;

    private static final int HIGHEST_ORDER = 6;

    /** Three successive orders have levelled out if they are within this factor; Moré and Wild take 4. */
    private static final double PLATEAU = 3;

    /** Noise makes two differences this much smaller than the rest in about one table of 50,000. */
    private static final double QUIET = 1e-3;

    private final double[] positions;

    /** The weights of the difference of each order that starts at each point. */
    private final double[][][] weights;

    DifferenceTable(double[] positions) {
        this.positions = positions;
        weights = new double[Math.min(HIGHEST_ORDER, positions.length - 2) + 1][][];
        for (int order = 0; order < weights.length; order++) {
            weights[order] = new double[positions.length - order][];
            for (int first = 0; first < weights[order].length; first++) {
                double[] window = dividedDifference(first, order);
                Vectors.scale(1 / Vectors.norm(window), window);
                weights[order][first] = window;
            }
        }
    }

    private double[] dividedDifference(int first, int order) {
        double[] window = new double[order + 1];
        for (int j = 0; j <= order; j++) {
            window[j] = 1;
            for (int k = 0; k <= order; k++) {
                window[j] /= k == j ? 1 : positions[first + j] - positions[first + k];
            }
        }
        return window;
    }

    /**
     * Returns the size of the terms that the function is presumably computed from: its value, and what its slope and
     * curvature make of it over a length. A value near zero may be what is left of a cancellation among those.
     */
    double magnitude(double[] values, double length) {
        int last = values.length - 1;
        int middle = last / 2;
        double early = (values[middle] - values[0]) / (positions[middle] - positions[0]);
        double late = (values[last] - values[middle]) / (positions[last] - positions[middle]);
        double bend = (late - early) / (positions[last] - positions[0]);
        return Vectors.maxNorm(values) + Math.abs(early) * length + Math.abs(bend) * length * length;
    }

    /** Reads one function's values, given the level up to which noise counts as rounding. */
    Reading read(double[] values, double roundingLevel) {
        int ties = 0;
        for (int j = 1; j < values.length; j++) {
            ties += values[j] == values[j - 1] ? 1 : 0;
        }
        if (4 * ties >= values.length) {
            return new Reading(Verdict.TOO_NARROW, 0);
        }
        double[] levels = new double[weights.length];
        double lowest = Double.POSITIVE_INFINITY;
        for (int order = 1; order < levels.length; order++) {
            levels[order] = rootMeanSquare(differences(values, order));
            lowest = Math.min(lowest, levels[order]);
        }
        if (lowest <= roundingLevel) {
            // The level must be the rounding itself, and not a remnant of the smooth part.
            boolean reached = lowest <= ROUNDINGS * Vectors.maxNorm(values)
                    || (levels.length > HIGHEST_ORDER
                            && levels[HIGHEST_ORDER - 1] <= 10 * PLATEAU * levels[HIGHEST_ORDER]);
            return new Reading(reached ? Verdict.ROUNDING : Verdict.TOO_WIDE, lowest);
        }
        if (isLocal(differences(values, 3))) {
            return new Reading(Verdict.LOCAL, 0);
        }
        for (int order = 1; order + 2 < levels.length; order++) {
            if (levels[order] <= PLATEAU * Math.min(levels[order + 1], levels[order + 2])) {
                return new Reading(Verdict.NOISY, levels[Math.max(2, order)]);
            }
        }
        return new Reading(Verdict.TOO_WIDE, lowest);
    }

    private double[] differences(double[] values, int order) {
        double[] differences = new double[weights[order].length];
        for (int first = 0; first < differences.length; first++) {
            for (int j = 1; j <= order; j++) { // The weights sum to zero, so a large offset can be left out.
                differences[first] += weights[order][first][j] * (values[first + j] - values[first]);
            }
        }
        return differences;
    }

    private static boolean isLocal(double[] differences) {
        double threshold = QUIET * rootMeanSquare(differences);
        int quiet = 0;
        for (double difference : differences) {
            quiet += Math.abs(difference) < threshold ? 1 : 0;
        }
        return quiet >= 2;
    }

    private static double rootMeanSquare(double[] x) {
        return Vectors.norm(x) / Math.sqrt(x.length);
    }
}
