package dev.chorda.internal.journal;

import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * What a journal says of a run before its evaluations: lines that each begin with one of the words below.
 *
 * @param method the method's name and seed
 * @param start where the run's coordinates begin
 */
public record Header(String release, String method, List<String> lines, double[] start) {
    /** The revision of the method's steps. Format 1 has none. */
    public static final String REVISION = "revision";

    /** A fact on which every value depends. */
    public static final String SIMULATOR = "simulator";

    /** A variable's name, in order. */
    public static final String VARIABLE = "variable";

    /** A named output, in order: its length, then its name. */
    public static final String OUTPUT = "output";

    /** A fact on which one output depends: its name, a colon, then the fact. */
    public static final String READING = "reading";

    /** How the outputs of a function without names are laid out. */
    public static final String LAYOUT = "layout";

    /** A fact of what is asked of the values: its subject, a colon, then how it stands. */
    public static final String PROBLEM = "problem";

    /** A file's fingerprint, then its name. Such a line may also stand among the evaluations. */
    public static final String FILE = "file";

    /** The timeout in seconds when the run began. */
    public static final String TIMEOUT = "timeout";

    /** The evaluations, and the failures among them, that count against this run's budget from before it. */
    public static final String SPENT = "spent";

    /** What the run makes of those before it; one of the three below, or absent if it takes them all as data. */
    public static final String PAST = "past";

    public static final String SET_ASIDE = "set aside";
    public static final String WITHOUT_FAILURES = "without failures";
    public static final String OWN_START = "with its own start";

    /** Keeps each fact on one line. */
    public Header {
        lines = lines.stream().map(Line::printable).toList();
    }

    private static final Pattern WELL_FORMED = Pattern.compile(
            "(revision|simulator|variable|reading|layout|problem|past) .*|output \\d{1,9} .*|file \\S+ .*|timeout (\\d+\\.\\d+(E-?\\d+)?|Infinity)|spent \\d+ \\d+",
            Pattern.DOTALL);

    static boolean isLine(String text) {
        return WELL_FORMED.matcher(text).matches();
    }

    /** Returns the rest of every line that begins with a word. */
    public List<String> all(String word) {
        return lines.stream()
                .filter(line -> line.startsWith(word + " "))
                .map(line -> line.substring(word.length() + 1))
                .toList();
    }

    public boolean says(String word, String rest) {
        return lines.contains(word + " " + rest);
    }

    public boolean isFormatOne() {
        return all(REVISION).isEmpty();
    }

    /** Returns the numbers after a word, or these if it is absent. */
    public double[] numbers(String word, double... ifAbsent) {
        return all(word).stream().findFirst().map(Line::numbers).orElse(ifAbsent);
    }

    public Header with(String word, String rest) {
        return new Header(
                release,
                method,
                Stream.concat(lines.stream(), Stream.of(word + " " + rest)).toList(),
                start);
    }

    public Header startingAt(double[] point) {
        return new Header(release, method, lines, point);
    }

    String text() {
        StringBuilder text = new StringBuilder(Line.sealed(Line.RUN + release + " " + method));
        lines.forEach(line -> text.append(Line.sealed(line)));
        return text.append(Line.sealed(Line.START + Line.text(start))).toString();
    }

    /** Describes the first difference between two lists of facts, for users. */
    public static Optional<String> change(List<String> before, List<String> now) {
        for (int k = 0; k < Math.max(before.size(), now.size()); k++) {
            if (k >= before.size() || k >= now.size() || !Line.agree(before.get(k), now.get(k))) {
                return Optional.of(describe(
                        k < before.size() ? before.get(k) : "", k < now.size() ? now.get(k) : "", before, now));
            }
        }
        return Optional.empty();
    }

    private static String describe(String old, String fresh, List<String> before, List<String> now) {
        int colon = old.indexOf(": ");
        if (colon > 0 && fresh.startsWith(old.substring(0, colon + 2))) {
            return old.substring(0, colon) + " was " + old.substring(colon + 2) + ", and is now "
                    + fresh.substring(colon + 2);
        }
        if (before.size() < now.size() && (old.isEmpty() || now.contains(old))) {
            return quoted(fresh) + " is new";
        }
        if (before.size() > now.size() && (fresh.isEmpty() || before.contains(fresh))) {
            return quoted(old) + " is gone";
        }
        return "it has " + quoted(old) + " where there is now " + quoted(fresh);
    }

    /** A fact about something that has a name is words already. */
    private static String quoted(String fact) {
        return fact.contains("': ") ? fact.replaceFirst("': (.*)", "' ($1)") : "'" + fact + "'";
    }
}
