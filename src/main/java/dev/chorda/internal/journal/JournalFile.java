package dev.chorda.internal.journal;

import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.channels.FileChannel;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.PriorityQueue;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * A journal that one run holds open and locked. It uses a RandomAccessFile because interrupting a thread would close a
 * channel.
 */
public final class JournalFile implements AutoCloseable {

    /** No more evaluations than this are ever under way at once, so a longer wait is for one that was lost. */
    private static final int MAX_WAITING = 2048;

    private final Path path;
    private final Path identity;
    private final RandomAccessFile file;
    private final boolean writable;
    private final List<Past> runs = new ArrayList<>();
    private @Nullable Lock lock;
    private long formatDigit = -1;

    /**
     * Lines that are written along with the next evaluation, so that a run that makes none leaves the file as it is.
     */
    private String pending = "";

    private long length;
    private boolean grown;

    private JournalFile(Path path, String mode) throws IOException {
        this.path = path;
        this.writable = mode.equals("rw");
        Path absolute = path.toAbsolutePath();
        this.identity = Files.exists(path)
                ? path.toRealPath()
                : absolute.resolveSibling(".").toRealPath().resolve(absolute.getFileName());
        this.file = writable ? Handles.openToWrite(identity).orElseThrow(this::inUse) : Handles.openToRead(identity);
    }

    /**
     * Opens or creates a journal, and checks all of it. Nothing is written until a run appends to it.
     *
     * @param now the present problem, which fills in what earlier formats left unsaid
     */
    public static JournalFile open(Path path, Header now) {
        return open(path, "rw", now);
    }

    /** Opens a journal without locking it, so also while another process appends to it. */
    public static JournalFile openToRead(Path path, Header now) {
        return open(path, "r", now);
    }

    private static JournalFile open(Path path, String mode, Header now) {
        try {
            JournalFile journal = new JournalFile(path, mode);
            try {
                if (journal.writable) {
                    journal.lock = Lock.tryOn(journal.file.getChannel(), journal.identity)
                            .orElseThrow(journal::inUse);
                }
                journal.survey(now);
                return journal;
            } catch (IOException | RuntimeException e) {
                journal.close();
                throw e;
            }
        } catch (IOException e) {
            String reason = e instanceof NoSuchFileException ? "its directory does not exist" : e.getMessage();
            throw new JournalError(path, "cannot be opened: " + reason, e);
        }
    }

    private JournalError inUse() {
        return new JournalError(
                path, "is in use by another run; wait for that one, or give this one its own journal", null);
    }

    private void survey(Header now) throws IOException {
        JournalReader reader =
                new JournalReader(path, file, 0, file.length(), written -> EarlierFormats.converted(written, now));
        reader.skim();
        runs.addAll(reader.runs());
        formatDigit = reader.formatDigit();
        length = reader.soundLength();
    }

    /** Returns its runs, the earliest first. */
    public List<Past> runs() {
        return List.copyOf(runs);
    }

    public Past lastRun() {
        return runs.get(runs.size() - 1);
    }

    /**
     * Gives the evaluations that a run has so far, one at a time in the order in which they finished, and then null.
     */
    public Supplier<Line.@Nullable Entry> entries(Past run) {
        int next = run.place();
        long end = next < runs.size() ? runs.get(next).offset() : length;
        JournalReader reader = new JournalReader(path, file, run.offset(), end, UnaryOperator.identity());
        return () -> next(reader);
    }

    /**
     * Hands over a run's evaluations by their numbers, so that the order does not depend on how many workers it had. One
     * that kept its workers busy has the order of their arrival.
     */
    public void forEachInOrder(Past run, Consumer<Line.Entry> action) {
        int mostWaiting = run.header().all(Header.WORKERS).isEmpty() ? MAX_WAITING : 0;
        PriorityQueue<Line.Entry> waiting = new PriorityQueue<>(Comparator.comparingLong(Line.Entry::number));
        long expected = (long) run.header().numbers(Header.SPENT, 0)[0] + 1;
        Supplier<Line.@Nullable Entry> entries = entries(run);
        for (Line.Entry entry = entries.get(); entry != null || !waiting.isEmpty(); entry = entries.get()) {
            if (entry != null) {
                waiting.add(entry);
            }
            while (!waiting.isEmpty()
                    && (entry == null || waiting.element().number() <= expected || waiting.size() > mostWaiting)) {
                expected = waiting.element().number() + 1;
                action.accept(waiting.remove());
            }
        }
    }

    private Line.@Nullable Entry next(JournalReader reader) {
        try {
            return reader.next();
        } catch (IOException e) {
            throw new JournalError(path, "cannot be read: " + e.getMessage(), e);
        }
    }

    /** Begins a run. Its header is written with its first evaluation, or by {@link #flush}. */
    public void beginRun(Header header) {
        String first = length == 0 ? Line.FIRST + "\n" : "";

        pending = first + header.text();
        runs.add(new Past(header, runs.size() + 1, length + first.length()));
    }

    /** Adds a line that may stand among the last run's evaluations. It too waits for the next one. */
    public void remark(String line) {
        lastRun().takeRemark(line);
        pending += Line.sealed(line);
    }

    public void flush() {
        if (writable && !pending.isEmpty()) {
            append("");
        }
    }

    /** Appends evaluations to the last run. */
    public void append(List<Line.Entry> entries) {
        append(entries.stream().map(entry -> Line.sealed(Line.text(entry))).collect(Collectors.joining()));
        entries.forEach(lastRun()::count);
        grown = true;
    }

    /** Returns once the text is on the disk. Whatever a crash or a full disk left after the sound part goes first. */
    private void append(String text) {
        byte[] bytes = (pending + text).getBytes(StandardCharsets.UTF_8);
        try {
            if (lock == null || !lock.isHeld()) {
                throw inUse();
            }
            if (file.length() > length) {
                file.setLength(length);
            }
            if (formatDigit >= 0 && length > 0) {
                file.seek(formatDigit);
                file.write(Line.FORMAT);
            }
            file.seek(length);
            file.write(bytes);
            file.getFD().sync();
            if (length == 0) {
                syncDirectory();
            }
            length += bytes.length;
            formatDigit = -1;
            pending = "";
        } catch (IOException e) {
            throw new JournalError(
                    path,
                    "cannot be written (" + e.getMessage()
                            + "), so the run has stopped; make room, and start the same run again to go on",
                    e);
        }
    }

    /** A new file survives a power cut only if its directory does too. Returns false where that cannot be asked for. */
    private boolean syncDirectory() {
        try (FileChannel directory = FileChannel.open(identity.resolveSibling("."), StandardOpenOption.READ)) {
            directory.force(true);
            return true;
        } catch (IOException notOnWindows) {
            return false;
        }
    }

    /** Whether an evaluation has been appended since the file was opened. */
    public boolean hasGrown() {
        return grown;
    }

    Path path() {
        return path;
    }

    @Override
    public void close() {
        try {
            try {
                if (lock != null) {
                    lock.close();
                }
            } finally {
                Handles.close(identity, file, writable);
            }
        } catch (IOException e) {
            throw new JournalError(path, "cannot be closed: " + e.getMessage(), e);
        }
    }
}
