package dev.chorda.internal.journal;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.ToDoubleFunction;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * Reads a journal's evaluations one at a time, and checks every line. A last line or a header that a crash cut short
 * counts as never written. It keeps its own place in the file, which may be appended to meanwhile.
 */
final class JournalReader {
    /** A line holds about 25 bytes for each variable and output. */
    private static final int MAX_LINE_BYTES = 64 << 20;

    private static final String READABLE = Line.MAGIC + "[1-" + Line.FORMAT + "]";

    private final Path path;
    private final RandomAccessFile file;
    private final long limit;
    private final UnaryOperator<Header> conversion;
    private final byte[] buffer = new byte[1 << 16];
    private int buffered;
    private int next;
    private long position;
    private long lineNumber;
    private long soundLength;
    private final List<Past> runs = new ArrayList<>();
    private long formatDigit = -1;

    /** Reads from the start of the file, or from the offset of one of its runs, up to a limit. */
    JournalReader(Path path, RandomAccessFile file, long offset, long limit, UnaryOperator<Header> conversion) {
        this.conversion = conversion;
        this.path = path;
        this.file = file;
        this.position = offset;
        this.limit = limit;
    }

    /**
     * Reads to the end for the runs and their counts. It leaves the numbers to their checksums, as parsing them is
     * slow.
     */
    void skim() throws IOException {
        for (Line.Entry entry = next(word -> 0); entry != null; ) {
            entry = next(word -> 0);
        }
    }

    /** The next evaluation, or null at the end. */
    Line.@Nullable Entry next() throws IOException {
        return next(Double::parseDouble);
    }

    private Line.@Nullable Entry next(ToDoubleFunction<String> parser) throws IOException {
        if (position == 0 && !readFirstLine()) {
            return null;
        }
        try {
            while (true) {
                long offset = position;
                String text = nextText();
                if (text == null) {
                    return null;
                }
                if (text.startsWith(Line.RUN)) {
                    readHeader(text, offset);
                } else if (!runs.isEmpty() && run().takeRemark(text)) {
                    soundLength = position;
                } else {
                    return counted(Line.entry(text, parser));
                }
            }
        } catch (IllegalArgumentException malformed) {
            throw damaged();
        }
    }

    private Line.Entry counted(Line.Entry entry) {
        if (runs.isEmpty() || entry.point().length != run().header().start().length) {
            throw damaged();
        }
        run().count(entry);
        soundLength = position;
        return entry;
    }

    /** Returns false if a crash cut the line short. Some editors put a byte-order mark before it. */
    private boolean readFirstLine() throws IOException {
        byte[] first = new byte[(int) Math.min(limit, 2L * Line.FIRST.length())];
        file.seek(0);
        file.readFully(first);
        String opening = new String(first, StandardCharsets.UTF_8).replaceFirst("^\uFEFF", "");
        if (Line.MAGIC.startsWith(opening) || opening.matches(READABLE + "\r?")) {
            return false;
        }
        String line = opening.split("\n", -1)[0].stripTrailing();
        if (!line.matches(READABLE)) {
            throw new JournalError(
                    path,
                    line.matches(Line.MAGIC + "\\d+")
                            ? "is in a later format than this release of Chorda reads; use a later release"
                            : "is some other kind of file; move it, or choose another name",
                    null);
        }
        if (!line.equals(Line.FIRST)) {
            formatDigit = new String(first, StandardCharsets.ISO_8859_1).indexOf(line) + line.length() - 1L;
        }
        return nextLine() != null;
    }

    private void readHeader(String first, long offset) throws IOException {
        String[] words = first.split(" ", 3);
        List<String> lines = new ArrayList<>();
        String text = nextText();
        for (; text != null && Header.isLine(text); text = nextText()) {
            lines.add(text);
        }
        if (text == null) {
            return;
        }
        if (words.length < 3 || !text.startsWith(Line.START)) {
            throw damaged();
        }
        Header written = new Header(words[1], words[2], lines, Line.numbers(text.substring(Line.START.length())));
        runs.add(new Past(conversion.apply(written), runs.size() + 1, offset));
        soundLength = position;
    }

    private @Nullable String nextText() throws IOException {
        String line = nextLine();
        while (line != null && line.isBlank()) {
            line = nextLine();
        }
        String text = line == null ? null : Line.unsealed(line);
        if (line != null && text == null) {
            throw damaged();
        }
        return text;
    }

    /** The next line that has its line feed. */
    private @Nullable String nextLine() throws IOException {
        ByteArrayOutputStream line = new ByteArrayOutputStream();
        lineNumber++;
        while (position < limit) {
            if (next == buffered) {
                buffered = (int) Math.min(buffer.length, limit - position);
                next = 0;
                file.seek(position);
                file.readFully(buffer, 0, buffered);
            }
            int from = next;
            while (next < buffered && buffer[next] != '\n') {
                next++;
            }
            line.write(buffer, from, next - from);
            position += next - from;
            if (line.size() > MAX_LINE_BYTES) {
                throw damaged();
            }
            if (next < buffered) {
                next++;
                position++;
                return line.toString(StandardCharsets.UTF_8).stripTrailing();
            }
        }
        return null;
    }

    private JournalError damaged() {
        return new JournalError(
                path,
                "is damaged at line " + lineNumber
                        + ", and has been left as it is; restore it from a copy, or delete that line and those after it to go on from there",
                null);
    }

    /** The run that is being read. */
    Past run() {
        return runs.get(runs.size() - 1);
    }

    List<Past> runs() {
        return runs;
    }

    /** Where the first line has the digit of an earlier format, or else -1. */
    long formatDigit() {
        return formatDigit;
    }

    /** The length of the file up to the end of its last whole evaluation or header so far. */
    long soundLength() {
        return soundLength;
    }
}
