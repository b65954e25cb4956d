package dev.chorda.cli.simulator;

import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.Locale;
import java.util.Objects;
import java.util.regex.Pattern;

/** A placeholder's format, such as %10.4f. It is C's, except that %g keeps its trailing zeros. */
public record Format(String text) {
    static final String REGEX = "%[-+ 0]{0,3}\\d{0,2}(?:\\.\\d{1,2})?[eEfgG]|%[-+ 0]{0,3}\\d{0,2}d";

    private static final Pattern PARTS = Pattern.compile("%[-+ 0]*+(\\d*+)(?:\\.(\\d++))?(.)");
    private static final int USUAL_PRECISION = 6;

    private String part(int group) {
        return Objects.requireNonNullElse(
                PARTS.matcher(text).results().findFirst().orElseThrow().group(group), "");
    }

    /** The columns that it is meant to fill; any number if it does not say. */
    int width() {
        return part(1).isEmpty() ? Integer.MAX_VALUE : Integer.parseInt(part(1));
    }

    /** Whether it keeps a number of decimals, and not of significant digits. */
    public boolean isFixedPoint() {
        return text.endsWith("f") || text.endsWith("d");
    }

    /** The decimals that it keeps of a value; negative if it keeps not even the units. */
    public int decimalsOf(double value) {
        int precision = text.endsWith("d") ? 0 : part(2).isEmpty() ? USUAL_PRECISION : Integer.parseInt(part(2));
        if (isFixedPoint()) {
            return precision;
        }
        int digits = part(3).equalsIgnoreCase("e") ? precision + 1 : Math.max(1, precision);
        BigDecimal decimal = BigDecimal.valueOf(value);
        return digits - (decimal.precision() - decimal.scale());
    }

    /** The value that a program reads back. Like C, and unlike Java, it rounds the exact binary value, ties to even. */
    public double rounded(double value) {
        return new BigDecimal(value)
                .setScale(decimalsOf(value), RoundingMode.HALF_EVEN)
                .doubleValue();
    }

    String printed(double value) {
        double rounded = rounded(value);
        return text.endsWith("d")
                ? String.format(Locale.ROOT, text, (long) rounded)
                : String.format(Locale.ROOT, text, rounded);
    }
}
