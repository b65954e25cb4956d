package dev.chorda.cli.simulator;

import dev.chorda.cli.reading.EvaluationFailure;
import java.util.Collection;
import java.util.IllegalFormatException;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.regex.MatchResult;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * Variables in arguments and templates: {width}, or with a {@link Format}, {width:%10.4f}. Braces around anything else
 * are left alone, since many input languages use them.
 */
public final class Placeholders {
    private static final Pattern PLACEHOLDER = Pattern.compile("\\{([^{}:\\n]{1,200})(?::(" + Format.REGEX + "))?}");

    /** What somebody may write for one: also { width }, or Python's {width:.4f}. */
    private static final Pattern ATTEMPT =
            Pattern.compile("\\{([^{}:\\n]{1,200})(?::( *%[^{}\\n]{0,20}|[-+<>\\d.]{0,20}[eEfgGd]))?}");

    /** A name or a formula in braces. After a dollar sign or a backslash it is a shell's or TeX's. */
    private static final Pattern LOOKALIKE =
            Pattern.compile("(?<![$\\\\\\w])\\{ ?((?=[^{}]*\\p{L})[\\p{L}\\p{N}_.(\\[-][\\p{L}\\p{N}_.,()\\[\\]]*+"
                    + "(?: ?[-+*/^]++ ?[\\p{L}\\p{N}_.,()\\[\\]]++){0,20}+) ?(?::%?[-+\\d.]*+[eEfgGd])?}");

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
        return placeholder.group(2) == null ? Integer.MAX_VALUE : new Format(placeholder.group(2)).width();
    }

    private static String formatted(MatchResult placeholder, Object value) {
        String format = placeholder.group(2);
        if (format == null || !(value instanceof Number number)) {
            return value.toString();
        }
        return new Format(format).printed(number.doubleValue());
    }

    /** The same, without the braces that are a shell's or TeX's. */
    public static Stream<String> likelyNames(String text) {
        return PLACEHOLDER
                .matcher(text)
                .results()
                .filter(match -> match.start() == 0 || "$\\".indexOf(text.charAt(match.start() - 1)) < 0)
                .map(match -> match.group(1));
    }

    /** The formats in a text's placeholders, by name. */
    public static Map<String, Set<Format>> formats(Stream<String> texts) {
        return texts.flatMap(text -> PLACEHOLDER.matcher(text).results())
                .filter(match -> match.group(2) != null)
                .collect(Collectors.groupingBy(
                        match -> match.group(1),
                        Collectors.mapping(
                                match -> new Format(match.group(2)), Collectors.toCollection(LinkedHashSet::new))));
    }

    /** The braces that look like a placeholder, but name no variable. */
    public static List<String> lookalikes(String text, Set<String> variables) {
        return LOOKALIKE
                .matcher(text)
                .results()
                .filter(match -> !variables.contains(match.group(1))
                        || !PLACEHOLDER.matcher(match.group()).matches())
                .map(MatchResult::group)
                .distinct()
                .toList();
    }

    /** The names in a text's placeholders, whether or not they are variables. */
    public static Stream<String> names(String text) {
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
