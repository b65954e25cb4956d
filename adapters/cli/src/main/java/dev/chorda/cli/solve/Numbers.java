package dev.chorda.cli.solve;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.Locale;
import java.util.OptionalDouble;
import java.util.regex.Pattern;

/** Numbers as Fortran and C print them. */
final class Numbers {
    /** Fortran drops the letter before an exponent of three digits, and fills a field that overflows with stars. */
    static final String REGEX = "(?i:[+-]?(?:0x[0-9a-f]++\\.?[0-9a-f]*+p[+-]?\\d++"
            + "|1\\.#(?:inf|ind|qnan)\\d*+|nan(?:\\(\\w*+\\))?|inf(?:inity)?+(?![a-z])|\\*{3,}+"
            + "|\\d*+\\.\\d++[+-]\\d{3}(?![\\d.])|(?:\\d++\\.?+\\d*+|\\.\\d++)(?:[edq][+-]?\\d++)?))";

    private static final Pattern NUMBER = Pattern.compile(REGEX);

    private Numbers() {}

    /** The number that is the whole of a text. Stars, infinities and NaN all give NaN. */
    static OptionalDouble parse(String text) {
        String number = text.strip().toLowerCase(Locale.ROOT);
        if (!NUMBER.matcher(number).matches()) {
            return OptionalDouble.empty();
        }
        if (number.contains("n") || number.contains("*")) {
            return OptionalDouble.of(Double.NaN);
        }
        String java =
                number.contains("x") ? number : number.replaceFirst("[dq]", "e").replaceFirst("(?<=\\d)([+-])", "e$1");
        return OptionalDouble.of(Double.parseDouble(java));
    }

    /** Seven digits, for people. */
    static String brief(double value) {
        if (!Double.isFinite(value)) {
            return Double.toString(value);
        }
        BigDecimal rounded = new BigDecimal(value).round(new MathContext(7)).stripTrailingZeros();
        return Math.abs(value) >= 1 && Math.abs(value) < 1e7
                ? rounded.toPlainString()
                : rounded.toString().toLowerCase(Locale.ROOT);
    }
}
