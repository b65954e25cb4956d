package dev.chorda.internal.journal;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** What a journal says of a run before its evaluations: lines that each begin with one of the words below. */
public final class Header {
    /** The method of a run whose evaluations were made elsewhere. */
    public static final String IMPORT = "import";

    /** The revision of the method's steps. */
    public static final String REVISION = "revision";

    /** How many workers the run keeps busy. Its evaluations then stand in the order in which the method took them. */
    public static final String WORKERS = "workers";

    /** A fact on which every value depends. */
    public static final String SIMULATOR = "simulator";

    /** A variable's name, in order. */
    public static final String VARIABLE = "variable";

    /** Stands as a last variable's name for the seed of a function that takes one. */
    public static final String SEED = "{seed}";

    /** A named output, in order: its length, then its name. */
    public static final String OUTPUT = "output";

    /** Stands before a formula's text, as the name of an output that holds its value. No other name begins so. */
    static final String FORMULA = "= ";

    /** A fact on which one output depends: its name, a colon, then the fact. */
    public static final String READING = "reading";

    /** How the outputs of a function without names are laid out. */
    public static final String LAYOUT = "layout";

    /** A fact of what is asked of the values: its subject, a colon, then how it stands. */
    public static final String PROBLEM = "problem";

    /** A file's fingerprint, then its name. Such a line may also stand among the evaluations. */
    public static final String FILE = "file";

    /** A text of the caller's, on which nothing here depends. Such a line may also stand among the evaluations. */
    public static final String NOTE = "note";

    /**
     * An old design that was run again, and what it gave. In a header it takes the place of every earlier evaluation of
     * that design. Among the evaluations it only records that they were found to hold.
     */
    static final String CHECK = "check";

    /** The place of an earlier run, counting from 1, whose values a check has contradicted. */
    static final String ASIDE = "aside";

    /** Says that the run's failures have no known cause, so that they may have been mended. */
    static final String UNEXPLAINED = "unexplained";

    /** The timeout in seconds when the run began. */
    public static final String TIMEOUT = "timeout";

    /** The evaluations, and the failures among them, that count against this run's budget from before it. */
    public static final String SPENT = "spent";

    /** What the run makes of those before it; any of the four below, or absent if it takes them all as data. */
    public static final String PAST = "past";

    public static final String SET_ASIDE = "set aside";
    public static final String WITHOUT_FAILURES = "without failures";
    public static final String OWN_START = "with its own start";
    public static final String MAY_BE_FINISHED = "may be finished";

    private static final Pattern WELL_FORMED = Pattern.compile(
            "(revision|simulator|variable|reading|layout|problem|past|note|check) .*|output \\d{1,9} .*|file \\S+ .*|timeout (\\d+\\.\\d+(E-?\\d+)?|Infinity)|spent \\d+ \\d+|(aside|workers) \\d{1,9}",
            Pattern.DOTALL);

    private static final int MOST_SHOWN = 4;

    private final String release;
    private final String method;
    private final List<String> lines;
    private final double[] start;
    private final Map<String, List<String>> byWord;

    /**
     * Keeps each fact on one line.
     *
     * @param method the method's name and seed
     * @param start where the run's coordinates begin
     */
    public Header(String release, String method, List<String> lines, double[] start) {
        this.release = release;
        this.method = method;
        this.lines = lines.stream().map(Line::printable).toList();
        this.start = start;
        byWord = this.lines.stream()
                .collect(Collectors.groupingBy(
                        line -> line.substring(0, line.indexOf(' ')),
                        Collectors.mapping(
                                line -> line.substring(line.indexOf(' ') + 1), Collectors.toUnmodifiableList())));
    }

    public String release() {
        return release;
    }

    public String method() {
        return method;
    }

    public double[] start() {
        return start;
    }

    List<String> lines() {
        return lines;
    }

    public boolean isImport() {
        return method.equals(IMPORT);
    }

    static boolean isLine(String text) {
        return WELL_FORMED.matcher(text).matches();
    }

    /** Returns the rest of every line that begins with a word. */
    public List<String> all(String word) {
        return byWord.getOrDefault(word, List.of());
    }

    public boolean says(String word, String rest) {
        return all(word).contains(rest);
    }

    /** Returns whether one run can replay the other's steps, if their problems are the same. */
    public boolean stepsAs(Header other) {
        return all(REVISION).equals(other.all(REVISION)) && all(WORKERS).equals(other.all(WORKERS));
    }

    /** Returns whether two runs were asked for in the same words, whatever each made of its past. */
    public boolean asksAs(Header other) {
        return method.equals(other.method)
                && Stream.of(REVISION, WORKERS, SIMULATOR, VARIABLE, OUTPUT, READING, LAYOUT, PROBLEM, FILE, TIMEOUT)
                        .allMatch(word -> all(word).equals(other.all(word)));
    }

    /** Returns the numbers after a word, or these if it is absent. */
    public double[] numbers(String word, double... ifAbsent) {
        return all(word).stream().findFirst().map(Line::numbers).orElse(ifAbsent);
    }

    public Header with(String word, String rest) {
        return with(List.of(word + " " + rest));
    }

    public Header with(List<String> more) {
        return new Header(
                release, method, Stream.concat(lines.stream(), more.stream()).toList(), start);
    }

    public Header startingAt(double[] point) {
        return new Header(release, method, lines, point);
    }

    String text() {
        StringBuilder text = new StringBuilder(Line.sealed(Line.RUN + release + " " + method));
        lines.forEach(line -> text.append(Line.sealed(line)));
        return text.append(Line.sealed(Line.START + Line.text(start))).toString();
    }

    /** Returns how the outputs of a function without names are laid out. */
    public static String layout(boolean residuals, int objectives, long constraints) {
        return (residuals ? "residuals" : objectives == 1 ? "an objective" : objectives + " objectives") + " and "
                + constraints + " constraints";
    }

    /** Returns the words for a pair of bounds or limits. */
    public static String range(double lower, double upper) {
        if (lower == upper) {
            return "equal to " + lower;
        }
        if (Double.isFinite(lower) == Double.isFinite(upper)) {
            return Double.isFinite(lower) ? "from " + lower + " to " + upper : "free";
        }
        return Double.isFinite(lower) ? "at least " + lower : "at most " + upper;
    }

    /** Returns the subject of the fact that gives a variable's start. */
    public static String startOf(String variable) {
        return "the start of " + variable;
    }

    /** Returns the facts that give the variables' starts. */
    public Set<String> starts() {
        return all(PROBLEM).stream()
                .filter(fact -> fact.startsWith(startOf("")))
                .collect(Collectors.toSet());
    }

    public boolean isSeeded() {
        return says(VARIABLE, SEED);
    }

    /** Returns a point in words. A long one is cut short. */
    String describe(double[] x) {
        List<String> names = all(VARIABLE);
        return IntStream.range(0, Math.min(x.length, MOST_SHOWN))
                .mapToObj(j -> (names.isEmpty() ? "" : names.get(j) + " = ") + x[j])
                .collect(Collectors.joining(", ", "(", x.length > MOST_SHOWN ? ", ...)" : ")"));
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
