package dev.chorda.cli.reading;

import java.text.Normalizer;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Tells what could scale a number from the columns and remarks that may also follow it. */
public final class Units {
    private static final String PREFIX = "(?:da|meg|[yzafpnu\u00B5\u03BCmcdhkKMGTPE]|Ki|Mi|Gi|Ti)";

    private static final String SYMBOL =
            "(?:mol|cd|Hz|Pa|Wb|Wh|Ah|VA|eV|Sv|Gy|Bq|lm|lx|rad|sr|bar|cal|[oO]hms?|sec|bps|bits?|Da"
                    + "|dB[a-zA-Z]{0,2}|Nm|[mgstlLAKNJWCVFSTHBb\u03A9\u2126])";

    /** Units and factors that take no prefix. */
    private static final String WORD =
            "(?i:min|hrs?|h|d|wk|yrs?|in|ft|yd|mi|mils?|lb[fms]?|oz|kips?|[kp]s[if]|atm|torr|mmhg|deg[cfk]?"
                    + "|rpm|mph|kph|kts?|hp|btu|gal|gpm|cf[ms]|pp[mbt]|pct|usd|eur|gbp|[km]?eur|[km]usd|bn|mio|mrd|[kmg]?flops?"
                    + "|(?:femto|pico|nano|micro|milli|centi|kilo|mega|giga|tera)\\p{L}*+"
                    + "|(?:second|minute|hour|day|week|month|year|met(?:er|re)|inch|inche|foot|feet|mile|gram|ton|tonne|pound|lit(?:er|re)"
                    + "|degree|radian|volt|amp|ampere|watt|joule|newton|pascal|farad|hertz|byte|percent|cent|dollar|euro"
                    + "|hundred|thousand|million|billion|trillion)s?)";

    /** A unit after blanks, perhaps in brackets, and with whatever it is divided or multiplied by. */
    private static final Pattern APART =
            Pattern.compile("\\h{1,40}+[\\[(]?((?:(?:" + PREFIX + "?" + SYMBOL + "|" + WORD + "|(?i:meg)|"
                    + PREFIX + ")(?![\\p{L}_])|[%\u2030\u00B0\\p{Sc}]|1/\\p{L}|[eE]" + Numbers.SIGN
                    + "\\d)[^\\s,;:=|\\])]{0,30}+)"
                    + "(?!\\h*+[=:])"); // Before those it is the next value's label.

    /** Words of prose that are spelt like units, as in "1.5 at step 3", or a logical column of Fortran's. */
    private static final Pattern PROSE =
            Pattern.compile("\\h++(?:(?:in|at|as|a|am|min)\\h++[\\p{L}\\d(]|[TF]\\h++[TF]\\b)");

    /** Whatever touches a number belongs to it, unless it is punctuation or the next column. */
    private static final Pattern TOUCHING = Pattern.compile(
            "((?:[\\p{L}%\u2030\u00B0#^\\p{Sc}]|[/:](?=\\d)|-(?![\\p{L}\\d.>-]))[^\\s,;|\\])}\"'<]{0,30}+)");

    /** A prefix that is no unit by itself, a word for a power of ten, an exponent that stands apart, or a late sign. */
    private static final Pattern FACTOR = Pattern.compile("[fpnu\u00B5\u03BCkMG-]|[eE]" + Numbers.SIGN + "\\d*+"
            + "|(?i:meg|bn|mio|mrd|(?:hundred|thousand|million|billion|trillion)s?)");

    private static final Pattern END_OF_NUMBER =
            Pattern.compile("^" + Numbers.SIGN + "?[\\d.,' ]*\\d(?:[eEdD]" + Numbers.SIGN + "?\\d++)?+");
    private static final Pattern ORNAMENT = Pattern.compile("\\s|(?<=\\p{L})\\^|[.!]$");
    private static final Pattern PLURAL = Pattern.compile("(?<=\\p{L}{3})s$");

    private Units() {}

    /** The unit that follows at this place in a text; empty if there is none. */
    static String after(String text, int place) {
        Matcher touching = TOUCHING.matcher(text).region(place, text.length());
        if (touching.lookingAt()) {
            return spelling(touching.group(1));
        }
        Matcher apart = APART.matcher(text).region(place, text.length());
        return apart.lookingAt()
                        && !PROSE.matcher(text).region(place, text.length()).lookingAt()
                ? spelling(apart.group(1))
                : "";
    }

    /** The unit with which a table's cell ends, with the blanks before it; empty if it has none, or only a factor. */
    public static String endingOf(String cell) {
        Matcher number = END_OF_NUMBER.matcher(cell);
        if (!number.find()) {
            return "";
        }
        String ending = cell.substring(number.end());
        Matcher unit = APART.matcher(" " + ending);
        return unit.matches() && !isFactor(unit.group(1)) ? ending : "";
    }

    /** Whether it only multiplies the number, which is then wrong by itself in any unit. */
    static boolean isFactor(String unit) {
        return FACTOR.matcher(unit).matches();
    }

    /** One spelling for the ways in which a unit is typed. Letter case counts, since m is not M. */
    public static String spelling(String unit) {
        String plain = Normalizer.normalize(unit, Normalizer.Form.NFKC).replace('\u03BC', 'u');
        return PLURAL.matcher(ORNAMENT.matcher(plain).replaceAll("")).replaceFirst("");
    }
}
