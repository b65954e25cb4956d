package dev.chorda.cli.solve;

import java.util.Collection;
import java.util.IllegalFormatException;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.regex.MatchResult;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * Variables in arguments and templates: {width}, or with a format as C's printf takes it, {width:%10.4f}. Braces around
 * anything else are left alone, since many input languages use them.
 */
final class Placeholders {
    private static final Pattern PLACEHOLDER = Pattern.compile(
            "\\{([^{}:\\n]{1,200})(?::(%[-+ 0]{0,3}\\d{0,2}(?:\\.\\d{1,2})?[eEfgG]|%[-+ 0]{0,3}\\d{0,2}d))?}");

    /** What somebody may write for one: also { width }, or Python's {width:.4f}. */
    private static final Pattern ATTEMPT =
            Pattern.compile("\\{([^{}:\\n]{1,200})(?::( *%[^{}\\n]{0,20}|[-+<>\\d.]{0,20}[eEfgGd]))?}");

    private Placeholders() {}

    static String filled(String text, Map<String, Number> point) {
        return PLACEHOLDER.matcher(text).replaceAll(match -> {
            Number value = point.get(match.group(1));
            return Matcher.quoteReplacement(value == null ? match.group() : formatted(match, value));
        });
    }

    private static String formatted(MatchResult placeholder, Number value) {
        String format = placeholder.group(2);
        if (format == null) {
            return value.toString();
        }
        return format.endsWith("d")
                ? String.format(Locale.ROOT, format, Math.round(value.doubleValue()))
                : String.format(Locale.ROOT, format, value.doubleValue());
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
    static Optional<String> mistake(String text, Collection<String> variables, Collection<String> unused) {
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
