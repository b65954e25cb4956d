package dev.chorda.internal.journal;

import dev.chorda.EvaluationFailedException;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.Objects;
import java.util.Optional;
import java.util.function.ToDoubleFunction;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.zip.CRC32;
import org.jspecify.annotations.Nullable;

/**
 * The lines of a journal, format 3. After the first, each ends with " #" and the CRC-32 of what comes before.
 * <pre>
 * chorda-journal 3
 * run 0.3.0 newuoa seed 1        a run begins: release, then the method and its seed
 * revision 1                     any number of the lines that {@link Header} lists
 * start 0.3 2.0                  where this run starts; it ends the run's header
 * 1 0.3 2.0 -&gt; 5.25 180.0        an evaluation: its number in the run, the point, the outputs
 * 2 0.4 2.0 -&gt; failed no mesh    a failure, with its reason if one was given
 * 3 0.5 2.0 -&gt; timeout 60.0 slow a failure by running past this many seconds
 * 4 0.6 2.0 at 1.7E9 for 2.5 -&gt; 4.0 170.0    with its start and its duration in seconds
 * check 0.3 2.0 gave 5.25 180.0  an old design that was run again
 * </pre>
 *
 * The seed of a function that takes one stands as a last variable. Evaluations stand in the order in which they finished. Each format only adds to the one before, so a journal is
 * upgraded by the digit in its first line.
 */
public final class Line {
    /** When an evaluation began, in seconds since 1970, and how long it took. */
    public record Timing(double start, double seconds) {}

    /** One evaluation. Its outputs are empty if it failed. */
    public record Entry(
            long number,
            double[] point,
            double[] outputs,
            String reason,
            double timeout,
            @Nullable Timing timing) {
        public Entry(long number, double[] point, double[] outputs, String reason, double timeout) {
            this(number, point, outputs, reason, timeout, null);
        }

        /** Returns that of a call that threw, if that counts as a failure. Any other exception ends the run, and is no result. */
        static Optional<Entry> ofFailure(
                long number, double[] point, RuntimeException exception, boolean exceptionsAreFailures) {
            double timeout = exception instanceof EvaluationFailedException failed ? failed.timeout() : Double.NaN;
            String reason = Objects.requireNonNullElse(
                    exception.getMessage(), exception.getClass().getName());
            return exceptionsAreFailures || exception instanceof EvaluationFailedException
                    ? Optional.of(new Entry(number, point, new double[0], reason, timeout))
                    : Optional.empty();
        }

        Entry timed(@Nullable Timing taken) {
            return new Entry(number, point, outputs, reason, timeout, taken);
        }

        public Entry(long number, double[] point, double[] outputs) {
            this(number, point, outputs, "", Double.NaN);
        }
    }

    static final String MAGIC = "chorda-journal ";
    static final char FORMAT = '3';
    static final String FIRST = MAGIC + FORMAT;
    static final String RUN = "run ";

    static final String START = "start ";

    private static final String ARROW = " -> ";
    private static final String AT = " at ";
    private static final String FOR = " for ";
    private static final String GAVE = " gave ";
    private static final String FAILED = "failed";
    private static final String TIMEOUT = "timeout ";

    /** A reason is one line for people; the rest is with the simulator's own files. */
    private static final int MAX_REASON = 500;

    private static final Pattern UNPRINTABLE = Pattern.compile("[\\p{Cntrl}\\p{Cs}]");

    private static final int SEAL_LENGTH = " #00000000".length();

    private Line() {}

    static String sealed(String text) {
        return text + seal(text) + "\n";
    }

    /** The text of a line without its checksum, or null if they disagree. */
    static @Nullable String unsealed(String line) {
        String text = line.substring(0, Math.max(0, line.length() - SEAL_LENGTH));
        return line.endsWith(seal(text)) ? text : null;
    }

    private static String seal(String text) {
        CRC32 checksum = new CRC32();
        checksum.update(text.getBytes(StandardCharsets.UTF_8));
        return " #" + HexFormat.of().toHexDigits((int) checksum.getValue());
    }

    static String text(Entry entry) {
        String reason = printable(entry.reason.substring(0, Math.min(entry.reason.length(), MAX_REASON)));
        String failure = ((Double.isNaN(entry.timeout) ? FAILED : TIMEOUT + entry.timeout) + " " + reason).strip();
        Timing timing = entry.timing;
        return entry.number + " " + text(entry.point) + (timing == null ? "" : AT + timing.start + FOR + timing.seconds)
                + ARROW + (entry.outputs.length == 0 ? failure : text(entry.outputs));
    }

    /** Returns the line of a check. It has no number, since it is outside the budget. */
    static String textOfCheck(Entry entry) {
        return Header.CHECK
                + text(entry).substring(Long.toString(entry.number).length()).replaceFirst(ARROW, GAVE);
    }

    /** Reads what follows the first word of such a line. */
    static Entry check(String rest) {
        return entry("0 " + rest.replaceFirst(GAVE, ARROW), Double::parseDouble);
    }

    /** Returns a text as it stands in one line. Half of a surrogate pair would not survive the encoding. */
    static String printable(String text) {
        return UNPRINTABLE.matcher(text).replaceAll(" ");
    }

    /** Decimal text from which Java reads back the same bits. */
    static String text(double[] values) {
        return Arrays.stream(values).mapToObj(Line::text).collect(Collectors.joining(" "));
    }

    /** A seed is written as the program gets it, and not with an exponent. */
    private static String text(double value) {
        return value >= 1e7 && value == (int) value ? Integer.toString((int) value) : Double.toString(value);
    }

    /** Throws {@link IllegalArgumentException} if the text is not an evaluation. */
    static Entry entry(String text, ToDoubleFunction<String> parser) {
        int blank = text.indexOf(' ');
        int arrow = text.indexOf(ARROW);
        if (arrow <= blank) {
            throw new IllegalArgumentException("not an evaluation");
        }
        String outputs = text.substring(arrow + ARROW.length());
        long number = Long.parseLong(text.substring(0, blank));
        String[] pointAndTiming = text.substring(blank + 1, arrow).split(AT, 2);
        double[] times =
                pointAndTiming.length == 1 ? new double[0] : numbers(pointAndTiming[1].replace(FOR, " "), parser);
        return entry(number, numbers(pointAndTiming[0], parser), outputs, parser)
                .timed(times.length == 2 ? new Timing(times[0], times[1]) : null);
    }

    private static Entry entry(long number, double[] point, String outputs, ToDoubleFunction<String> parser) {
        if (outputs.startsWith(TIMEOUT)) {
            String[] words = (outputs + " ").split(" ", 3);
            return new Entry(number, point, new double[0], words[2].strip(), Double.parseDouble(words[1]));
        }
        return outputs.startsWith(FAILED)
                ? new Entry(
                        number,
                        point,
                        new double[0],
                        outputs.substring(FAILED.length()).strip(),
                        Double.NaN)
                : new Entry(number, point, numbers(outputs, parser));
    }

    static double[] numbers(String text) {
        return numbers(text, Double::parseDouble);
    }

    private static double[] numbers(String text, ToDoubleFunction<String> parser) {
        return Arrays.stream(text.split(" ")).mapToDouble(parser).toArray();
    }

    /** Whether two lines say the same. Java 19 changed the digits with which a few doubles are printed. */
    static boolean agree(String first, String second) {
        String[] a = first.split(" ", -1);
        String[] b = second.split(" ", -1);
        return a.length == b.length
                && IntStream.range(0, a.length).allMatch(k -> a[k].equals(b[k]) || areSameDouble(a[k], b[k]));
    }

    private static boolean areSameDouble(String first, String second) {
        try {
            return first.contains(".") && Double.parseDouble(first) == Double.parseDouble(second);
        } catch (NumberFormatException words) {
            return false;
        }
    }
}
