package dev.chorda.internal.journal;

import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.zip.CRC32;
import org.jspecify.annotations.Nullable;

/**
 * The lines of a journal, format 1. After the first, each ends with " #" and the CRC-32 of what comes before.
 *
 * <pre>
 * chorda-journal 1
 * run 0.1.0 newuoa seed 1        a run begins: release, then the method and its seed
 * problem ...                    any number of lines that describe the problem
 * start 0.3 2.0                  where this run starts; it ends the run's header
 * 1 0.3 2.0 -&gt; 5.25 180.0        an evaluation: its number in the run, the point, the outputs
 * 2 0.4 2.0 -&gt; failed
 * </pre>
 *
 * Evaluations stand in the order in which they finished. A warm start appends another run.
 */
public final class Line {
    /** One evaluation. Its outputs are empty if it failed. */
    public record Entry(long number, double[] point, double[] outputs) {}

    static final String MAGIC = "chorda-journal ";
    static final String FIRST = MAGIC + "1";
    static final String RUN = "run ";
    static final String PROBLEM = "problem ";
    static final String START = "start ";

    private static final String ARROW = " -> ";
    private static final String FAILED = "failed";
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
        return entry.number + " " + text(entry.point) + ARROW
                + (entry.outputs.length == 0 ? FAILED : text(entry.outputs));
    }

    /** Decimal text from which Java reads back the same bits. */
    static String text(double[] values) {
        return Arrays.stream(values).mapToObj(Double::toString).collect(Collectors.joining(" "));
    }

    /** Throws {@link IllegalArgumentException} if the text is not an evaluation. */
    static Entry entry(String text) {
        int blank = text.indexOf(' ');
        int arrow = text.indexOf(ARROW);
        if (arrow <= blank) {
            throw new IllegalArgumentException("not an evaluation");
        }
        String outputs = text.substring(arrow + ARROW.length());
        return new Entry(
                Long.parseLong(text.substring(0, blank)),
                numbers(text.substring(blank + 1, arrow)),
                outputs.equals(FAILED) ? new double[0] : numbers(outputs));
    }

    static double[] numbers(String text) {
        return Arrays.stream(text.split(" ")).mapToDouble(Double::parseDouble).toArray();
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
