package dev.chorda.internal.journal;

import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Supplier;

/** Lets processes take turns at a journal. Its own lock does not do, since a turn may open it several times. */
public final class Turns {
    private static final long POLL_MILLIS = 50;

    /** The system's locks belong to a whole process, so its threads wait for each other here. */
    private static final Map<Path, Object> WITHIN_THIS_PROCESS = new ConcurrentHashMap<>();

    private Turns() {}

    /** Does the work once no other turn is under way. */
    public static <T> T take(Path journal, Supplier<T> work) {
        Path path = journal.toAbsolutePath().normalize().resolveSibling(journal.getFileName() + ".lock");
        synchronized (WITHIN_THIS_PROCESS.computeIfAbsent(path, any -> new Object())) {
            try (FileChannel channel = FileChannel.open(path, StandardOpenOption.CREATE, StandardOpenOption.WRITE)) {
                Lock lock = awaited(channel, path);
                try (lock) {
                    return work.get();
                }
            } catch (IOException e) {
                throw new JournalError(journal, "cannot be locked: " + e.getMessage(), e);
            } catch (InterruptedException e) {
                Thread.currentThread().interrupt();
                throw new JournalError(journal, "is in another's turn, and the wait for it was interrupted", e);
            }
        }
    }

    private static Lock awaited(FileChannel channel, Path path) throws IOException, InterruptedException {
        Optional<Lock> lock = Lock.tryOn(channel, path);
        for (; lock.isEmpty(); lock = Lock.tryOn(channel, path)) {
            Thread.sleep(POLL_MILLIS);
        }
        return lock.get();
    }
}
