package dev.chorda.cli.reading;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.Locale;
import java.util.OptionalDouble;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;

/** Numbers as Fortran and C print them, and as people read them. */
public final class Numbers {
    /** Beside the hyphen, the minus sign and the en dash that typesetting puts in its place. */
    public static final String SIGN = "[-+\u2212\u2013]";

    private static final String WITH_POINT = "(?:\\d++\\.\\d*+|\\.\\d++)";

    /**
     * Fortran may drop an exponent's letter (2.0+6) or leave a blank for its plus (0.15E 04). If a point follows, as in
     * 1.0-2.5, those digits belong to the next column.
     */
    private static final String FORTRAN_EXPONENT =
            "(?:" + SIGN + "\\d++|[edq] \\d\\d++|[edq]" + SIGN + " \\d++)(?![\\w.])";

    /** Fortran fills a field that overflows with stars. Windows prints 1.#INF, and rounds that to 1.#J or 1.$. */
    private static final String NOT_FINITE =
            "1\\.(?:#[a-z]++\\d*+(?:e[-+]\\d++)?|\\$)|nan(?:\\(\\w*+\\))?|inf(?:inity)?+(?![a-z])|\u221E|\\*{3,}+";

    static final String REGEX = "(?i:" + SIGN + "?(?:0x[0-9a-f]++\\.?[0-9a-f]*+p[+-]?\\d++|" + NOT_FINITE + "|"
            + WITH_POINT + FORTRAN_EXPONENT + "|(?>" + WITH_POINT + "|\\d++)(?:[edq]" + SIGN + "?\\d++)?+))";

    private static final Pattern NUMBER = Pattern.compile(REGEX);
    private static final Pattern NO_NUMBER = Pattern.compile(NOT_FINITE);
    private static final Pattern LAST_DIGITS = Pattern.compile("(?i)(?:[.,](\\d*+))?(?:[ed](" + SIGN + "?\\d{1,3}))?$");
    private static final Pattern SIGN_WITHOUT_LETTER = Pattern.compile("(?<=[\\d.])(?=[+-])");

    /** As many as most simulators print. */
    private static final int BRIEF_DIGITS = 7;

    private Numbers() {}

    /** The number that is the whole of a text. Stars, infinities and NaN all give NaN. */
    public static OptionalDouble parse(String text) {
        String number = text.strip().toLowerCase(Locale.ROOT);
        if (!NUMBER.matcher(number).matches()) {
            return OptionalDouble.empty();
        }
        if (NO_NUMBER.matcher(number).find()) {
            return OptionalDouble.of(Double.NaN);
        }
        number = number.replace('\u2212', '-').replace('\u2013', '-').replace(" ", "");
        if (!number.contains("x")) {
            number = SIGN_WITHOUT_LETTER
                    .matcher(number.replace('d', 'e').replace('q', 'e'))
                    .replaceFirst("e");
        }
        return OptionalDouble.of(Double.parseDouble(number));
    }

    /** A unit in the last digit that a number shows, with either decimal mark. */
    public static double lastDigit(String written) {
        MatchResult end =
                LAST_DIGITS.matcher(written.strip()).results().findFirst().orElseThrow();
        double exponent = end.group(2) == null ? 0 : parse(end.group(2)).orElseThrow();
        return StrictMath.pow(
                10, exponent - (end.group(1) == null ? 0 : end.group(1).length()));
    }

    /** Seven digits, for people. */
    public static String brief(double value) {
        return brief(value, BRIEF_DIGITS);
    }

    public static String brief(double value, int digits) {
        if (!Double.isFinite(value)) {
            return Double.toString(value);
        }
        BigDecimal rounded =
                new BigDecimal(value).round(new MathContext(digits)).stripTrailingZeros();
        return Math.abs(value) >= 1 && Math.abs(value) < 1e7
                ? rounded.toPlainString()
                : rounded.toString().toLowerCase(Locale.ROOT);
    }
}
