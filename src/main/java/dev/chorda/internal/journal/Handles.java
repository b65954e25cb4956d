package dev.chorda.internal.journal;

import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;

/**
 * This process's open journals. On POSIX systems, closing any handle of a file drops the lock that another holds on it.
 * So while a journal is being written, its readers' handles stay open, and serve the next reader.
 */
final class Handles {
    /** The idle handles of each journal that is being written, by its real path. */
    private static final Map<Path, Deque<RandomAccessFile>> WRITTEN = new HashMap<>();

    private Handles() {}

    /** Returns nothing if this process is writing it already. */
    static synchronized Optional<RandomAccessFile> openToWrite(Path journal) throws IOException {
        if (WRITTEN.containsKey(journal)) {
            return Optional.empty();
        }
        RandomAccessFile file = new RandomAccessFile(journal.toFile(), "rw");
        WRITTEN.put(journal, new ArrayDeque<>());
        return Optional.of(file);
    }

    static synchronized RandomAccessFile openToRead(Path journal) throws IOException {
        Deque<RandomAccessFile> idle = WRITTEN.get(journal);
        return idle == null || idle.isEmpty() ? new RandomAccessFile(journal.toFile(), "r") : idle.pop();
    }

    static synchronized void close(Path journal, RandomAccessFile file, boolean isWriter) throws IOException {
        Deque<RandomAccessFile> idle = isWriter ? WRITTEN.remove(journal) : WRITTEN.get(journal);
        if (idle != null && !isWriter) {
            idle.push(file);
            return;
        }
        try (file) {
            while (idle != null && !idle.isEmpty()) {
                idle.pop().close();
            }
        }
    }
}
