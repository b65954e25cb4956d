package dev.chorda.internal.journal;

import java.io.Closeable;
import java.io.IOException;
import java.nio.channels.ClosedChannelException;
import java.nio.channels.FileChannel;
import java.nio.file.Path;
import java.util.Optional;

/** The right to write a file. It is the system's own lock where the file system has those, and otherwise a lease. */
public interface Lock extends Closeable {
    /** On Windows a lock keeps readers out, so it covers a byte that no file reaches. */
    long LOCKED_BYTE = Long.MAX_VALUE - 1;

    /** Returns false if another process has taken it over. */
    default boolean isHeld() throws IOException {
        return true;
    }

    /** Locks the file of a channel, unless another process has. */
    static Optional<Lock> tryOn(FileChannel channel, Path file) throws IOException {
        try {
            // Closing the channel gives the lock back, and unlike releasing it, also works in an interrupted thread.
            return Optional.ofNullable(channel.tryLock(LOCKED_BYTE, 1, false)).map(held -> channel::close);
        } catch (ClosedChannelException e) {
            throw e;
        } catch (IOException refusedByTheFileSystem) {
            return Lease.tryOn(file);
        }
    }
}
