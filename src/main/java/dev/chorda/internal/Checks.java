package dev.chorda.internal;

import java.util.Locale;

/** Checks of the caller's input. Each failure is an {@link IllegalArgumentException} that names the cause. */
@SuppressWarnings("AnnotateFormatMethod") // The annotation would add a dependency to every user's build.
public final class Checks {
    private Checks() {}

    public static IllegalArgumentException invalid(String format, Object... arguments) {
        return new IllegalArgumentException(String.format(Locale.ROOT, format, arguments));
    }

    public static void require(boolean condition, String format, Object... arguments) {
        if (!condition) {
            throw invalid(format, arguments);
        }
    }

    public static double positive(String what, double value) {
        require(value > 0 && Double.isFinite(value), "%s is %s; it must be positive and finite", what, value);
        return value;
    }

    public static double notNegative(String what, double value) {
        require(value >= 0 && Double.isFinite(value), "%s is %s; it must be finite and not negative", what, value);
        return value;
    }

    public static long atLeastOne(String what, long value) {
        require(value >= 1, "%s is %d; it must be at least 1", what, value);
        return value;
    }

    /** Checks that two arrays of limits pair up, and that each pair admits a finite value. */
    public static void limits(String what, double[] lower, double[] upper) {
        require(
                lower.length == upper.length,
                "there are %d lower bounds but %d upper bounds; give both for each %s",
                lower.length,
                upper.length,
                what);
        for (int i = 0; i < lower.length; i++) {
            if (Double.isNaN(lower[i]) || Double.isNaN(upper[i])) {
                throw invalid("a bound of %s %d is NaN; use an infinity for no bound", what, i);
            }
            if (lower[i] > upper[i] || lower[i] == Double.POSITIVE_INFINITY || upper[i] == Double.NEGATIVE_INFINITY) {
                throw invalid(
                        "the bounds of %s %d are crossed: no number is above the lower bound %s and below the upper"
                                + " bound %s",
                        what, i, lower[i], upper[i]);
            }
        }
    }

    /**
     * Refuses a fit, once its start has shown the number of residuals, if this many copies of them cannot fit in the
     * heap.
     */
    public static void residualsFitInMemory(String method, int dimension, int residuals, int copies) {
        fitsInMemory(
                method + ", with " + residuals + " residuals,",
                dimension,
                (double) residuals * copies,
                "a larger heap, or fd-lbfgs on their sum of squares");
    }

    /** Refuses a size whose matrices, of this many doubles in all, cannot fit in the heap. */
    public static void fitsInMemory(String method, int dimension, double doubles, String alternative) {
        double megabytes = doubles * Double.BYTES / 1e6;
        double available = Runtime.getRuntime().maxMemory() / 1e6;
        // EJML holds an n × n matrix in one array.
        boolean indexable = (long) dimension * dimension < Integer.MAX_VALUE;
        require(
                megabytes < available && indexable,
                "%s needs about %.0f MB of memory for %d variables, and the heap holds %.0f MB; use %s",
                method,
                megabytes,
                dimension,
                available,
                alternative);
    }
}
