package dev.chorda.testproblems.compare;

import java.util.Locale;
import java.util.OptionalDouble;

/**
 * The lowest noise-free gap at a feasible point, as a run goes on; the value itself if the optimum is unknown. It is
 * thinned to a few dozen steps, and kept as text such as {@code 1:24.2 17:3.9}.
 */
final class History {
    /** A step is kept if the gap has halved since the last one kept, or the count has grown by this factor. */
    private static final double SPACING = 1.25;

    private final OptionalDouble optimum;
    private final StringBuilder steps = new StringBuilder();
    private long keptEvaluations;
    private double keptValue = Double.POSITIVE_INFINITY;
    private long latestEvaluations;
    private double lowest = Double.POSITIVE_INFINITY;

    History(OptionalDouble optimum) {
        this.optimum = optimum;
    }

    double lowest() {
        return lowest;
    }

    void offer(long evaluations, double value) {
        if (value >= lowest) {
            return;
        }
        lowest = value;
        latestEvaluations = evaluations;
        double keptGap = keptValue - optimum.orElse(Double.NaN);
        boolean halved = keptGap > 1e-16 && value - optimum.orElse(Double.NaN) <= keptGap / 2;
        if (halved || evaluations >= SPACING * keptEvaluations) {
            steps.append(latest());
            keptEvaluations = evaluations;
            keptValue = value;
        }
    }

    String text() {
        return (steps + (latestEvaluations > keptEvaluations ? latest() : "")).strip();
    }

    private String latest() {
        return " " + latestEvaluations + ":"
                + (optimum.isPresent() ? String.format(Locale.ROOT, "%.2e", lowest - optimum.getAsDouble()) : lowest);
    }
}
