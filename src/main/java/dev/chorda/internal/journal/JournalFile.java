package dev.chorda.internal.journal;

import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.channels.FileChannel;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.BiConsumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * A journal that one run holds open and locked. It uses a RandomAccessFile because interrupting a thread would close a
 * channel. It never opens the file a second time, because on POSIX systems closing that handle would drop the lock.
 */
public final class JournalFile implements AutoCloseable {
    private static final Set<Path> OPEN_IN_THIS_PROCESS = ConcurrentHashMap.newKeySet();

    /** On Windows a lock keeps readers out, so it covers a byte that no file reaches. */
    private static final long LOCKED_BYTE = Long.MAX_VALUE - 1;

    private final Path path;
    private final Path identity;
    private final RandomAccessFile file;
    private @Nullable Header lastRun;
    private long lastRunOffset;
    private long length;
    private boolean grown;
    private boolean results;

    private JournalFile(Path path, String mode) throws IOException {
        this.path = path;
        Path absolute = path.toAbsolutePath();
        this.identity = Files.exists(path)
                ? path.toRealPath()
                : absolute.resolveSibling(".").toRealPath().resolve(absolute.getFileName());
        if (!OPEN_IN_THIS_PROCESS.add(identity)) {
            throw inUse();
        }
        try {
            this.file = new RandomAccessFile(path.toFile(), mode);
        } catch (IOException e) {
            OPEN_IN_THIS_PROCESS.remove(identity);
            throw e;
        }
    }

    /** Opens or creates a journal, and checks all of it. Nothing is written until a run appends to it. */
    public static JournalFile open(Path path) {
        return open(path, "rw");
    }

    /** Opens a journal without locking it, so also while another process appends to it. */
    public static JournalFile openToRead(Path path) {
        return open(path, "r");
    }

    private static JournalFile open(Path path, String mode) {
        try {
            JournalFile journal = new JournalFile(path, mode);
            try {
                if (mode.equals("rw") && journal.file.getChannel().tryLock(LOCKED_BYTE, 1, false) == null) {
                    throw journal.inUse();
                }
                journal.survey();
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

    private void survey() throws IOException {
        JournalReader reader = new JournalReader(path, file, 0, file.length());
        for (Line.Entry entry = reader.next(); entry != null; entry = reader.next()) {
            results |= entry.outputs().length > 0;
        }
        lastRun = reader.header();
        lastRunOffset = reader.runOffset();
        length = reader.soundLength();
    }

    public Optional<Header> lastRun() {
        return Optional.ofNullable(lastRun);
    }

    /** Hands over every evaluation of every run, each with its run's header. */
    public void forEach(BiConsumer<Header, Line.Entry> action) {
        JournalReader reader = new JournalReader(path, file, 0, length);
        for (Line.Entry entry = next(reader); entry != null; entry = next(reader)) {
            action.accept(Objects.requireNonNull(reader.header()), entry);
        }
    }

    /** Gives the evaluations that the last run has so far, one at a time, and then null. */
    Supplier<Line.@Nullable Entry> lastRunEntries() {
        JournalReader reader = new JournalReader(path, file, lastRunOffset, length);
        return () -> next(reader);
    }

    private Line.@Nullable Entry next(JournalReader reader) {
        try {
            return reader.next();
        } catch (IOException e) {
            throw new JournalError(path, "cannot be read: " + e.getMessage(), e);
        }
    }

    public void beginRun(Header header) {
        long offset = length;
        append((length == 0 ? Line.FIRST + "\n" : "") + header.text());
        lastRun = header;
        lastRunOffset = offset;
        if (offset == 0) {
            syncDirectory();
        }
    }

    void append(Line.Entry entry) {
        append(Line.sealed(Line.text(entry)));
    }

    /** Returns once the text is on the disk. Whatever a crash or a full disk left after the sound part goes first. */
    private void append(String text) {
        byte[] bytes = text.getBytes(StandardCharsets.UTF_8);
        try {
            if (file.length() > length) {
                file.setLength(length);
            }
            file.seek(length);
            file.write(bytes);
            file.getFD().sync();
            length += bytes.length;
            grown = true;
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

    /** Whether the file, when it was opened, held an evaluation that did not fail. */
    public boolean hasResults() {
        return results;
    }

    /** Whether anything has been appended since the file was opened. */
    public boolean hasGrown() {
        return grown;
    }

    Path path() {
        return path;
    }

    @Override
    public void close() {
        try {
            file.close();
        } catch (IOException e) {
            throw new JournalError(path, "cannot be closed: " + e.getMessage(), e);
        } finally {
            OPEN_IN_THIS_PROCESS.remove(identity);
        }
    }
}
