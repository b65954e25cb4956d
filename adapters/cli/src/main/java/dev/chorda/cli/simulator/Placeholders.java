package dev.chorda.cli.simulator;

import dev.chorda.cli.reading.EvaluationFailure;
import java.util.Collection;
import java.util.IllegalFormatException;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.regex.MatchResult;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * Variables in arguments and templates: {width}, or with a format of {@link java.util.Formatter}, {width:%10.4f}. Those
 * are C's, except that %g keeps its trailing zeros. Braces around anything else are left alone, since many input
 * languages use them.
 */
public final class Placeholders {
    private static final Pattern PLACEHOLDER = Pattern.compile(
            "\\{([^{}:\\n]{1,200})(?::(%[-+ 0]{0,3}\\d{0,2}(?:\\.\\d{1,2})?[eEfgG]|%[-+ 0]{0,3}\\d{0,2}d))?}");

    /** What somebody may write for one: also { width }, or Python's {width:.4f}. */
    private static final Pattern ATTEMPT =
            Pattern.compile("\\{([^{}:\\n]{1,200})(?::( *%[^{}\\n]{0,20}|[-+<>\\d.]{0,20}[eEfgGd]))?}");

    private static final Pattern WIDTH = Pattern.compile("%[-+ 0]*+(\\d+)");
    private static final Pattern NUMBER_START = Pattern.compile("[-+]?\\.?\\d|" + PLACEHOLDER.pattern());

    private Placeholders() {}

    /**
     * Fails where a value overflows its width and touches another, since the program would cut both at the wrong place.
     */
    public static String filled(String text, Map<String, ?> point) throws EvaluationFailure {
        StringBuilder filled = new StringBuilder();
        Matcher match = PLACEHOLDER.matcher(text);
        while (match.find()) {
            Object value = point.get(match.group(1));
            String field = value == null ? match.group() : formatted(match, value);
            match.appendReplacement(filled, "");
            boolean touches = (!filled.isEmpty() && Character.isDigit(filled.charAt(filled.length() - 1)))
                    || NUMBER_START
                            .matcher(text)
                            .region(match.end(), text.length())
                            .lookingAt();
            if (value != null && touches && field.length() > width(match)) {
                throw new EvaluationFailure(field + " is too wide for " + match.group()
                        + ", and runs into the field beside it; tighten the bounds, or print fewer decimals");
            }
            filled.append(field);
        }
        return match.appendTail(filled).toString();
    }

    private static int width(MatchResult placeholder) {
        Matcher width = WIDTH.matcher(Objects.requireNonNullElse(placeholder.group(2), ""));
        return width.lookingAt() ? Integer.parseInt(width.group(1)) : Integer.MAX_VALUE;
    }

    private static String formatted(MatchResult placeholder, Object value) {
        String format = placeholder.group(2);
        if (format == null || !(value instanceof Number number)) {
            return value.toString();
        }
        return format.endsWith("d")
                ? String.format(Locale.ROOT, format, Math.round(number.doubleValue()))
                : String.format(Locale.ROOT, format, number.doubleValue());
    }

    /** The names in a text's placeholders, whether or not they are variables. */
    static Stream<String> names(String text) {
        return PLACEHOLDER.matcher(text).results().map(match -> match.group(1));
    }

    /**
     * Finds a placeholder that is nearly right, and that would reach the program as it stands.
     *
     * @param unused the variables that have no placeholder anywhere. Near misses of the others may be the program's own
     *     syntax, and count only if they have a printf format
     */
    public static Optional<String> mistake(String text, Collection<String> variables, Collection<String> unused) {
        for (MatchResult attempt : ATTEMPT.matcher(text).results().toList()) {
            String name = attempt.group(1);
            boolean badFormat = variables.contains(name) && attempt.group().contains("%") && !works(attempt.group());
            Optional<String> meant = badFormat
                    ? Optional.of(name)
                    : unused.stream()
                            .filter(variable -> variable.equals(name.strip())
                                    || (variable.equalsIgnoreCase(name) && !variables.contains(name)))
                            .findFirst();
            if (meant.isPresent()) {
                return Optional.of(attempt.group() + " would not be filled in; write {" + meant.get() + "}, or {"
                        + meant.get() + ":%10.4f} with a format that ends in e, f, g or d");
            }
        }
        return Optional.empty();
    }

    private static boolean works(String placeholder) {
        Matcher match = PLACEHOLDER.matcher(placeholder);
        try {
            return match.matches() && !formatted(match, 1).isEmpty();
        } catch (IllegalFormatException e) {
            return false;
        }
    }
}
