package dev.chorda.internal.journal;

import java.io.IOException;
import java.net.InetAddress;
import java.net.UnknownHostException;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.time.Duration;
import java.time.Instant;
import java.util.Optional;
import java.util.Timer;
import java.util.TimerTask;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * A lock for file systems that have none: a file beside the locked one, which only one process can create. It names
 * its holder, who touches it now and then, so that the lease of a process that was killed can be taken over.
 */
final class Lease implements Lock {
    private static final Duration RENEWAL = Duration.ofSeconds(15);

    /** Network file systems show a file's time up to a minute late, and clocks differ. */
    static final Duration EXPIRY = Duration.ofMinutes(3);

    private static final String HOST = hostName();
    private static final String HOLDER = HOST + " " + ProcessHandle.current().pid() + "\n";

    private final Path path;
    private final Timer renewals = new Timer("chorda-lease", true);

    private Lease(Path path) {
        this.path = path;
        TimerTask renewal = new TimerTask() {
            @Override
            public void run() {
                path.toFile().setLastModified(System.currentTimeMillis());
            }
        };
        renewals.schedule(renewal, RENEWAL.toMillis(), RENEWAL.toMillis());
    }

    static Optional<Lock> tryOn(Path file) throws IOException {
        Path path = file.resolveSibling(file.getFileName() + ".holder");
        if (isAbandoned(path)) {
            clear(path);
        }
        try {
            Files.writeString(path, HOLDER, StandardOpenOption.CREATE_NEW);
            return Optional.of(new Lease(path));
        } catch (FileAlreadyExistsException held) {
            return Optional.empty();
        }
    }

    /** Another process may have cleared it first and taken a new lease, so what was moved away is judged again. */
    private static void clear(Path path) throws IOException {
        Path moved = path.resolveSibling(
                path.getFileName() + "-" + ProcessHandle.current().pid());
        if (path.toFile().renameTo(moved.toFile())) {
            if (isAbandoned(moved)) {
                Files.delete(moved);
            } else {
                Files.move(moved, path, StandardCopyOption.ATOMIC_MOVE);
            }
        }
    }

    private static boolean isAbandoned(Path path) throws IOException {
        try {
            Matcher here =
                    Pattern.compile(Pattern.quote(HOST) + " (\\d{1,18})\n").matcher(Files.readString(path));
            return (!HOST.isEmpty() && here.matches())
                    ? ProcessHandle.of(Long.parseLong(here.group(1))).isEmpty()
                    : Files.getLastModifiedTime(path).toInstant().plus(EXPIRY).isBefore(Instant.now());
        } catch (NoSuchFileException free) {
            return false;
        }
    }

    private static String hostName() {
        try {
            return InetAddress.getLocalHost().getHostName();
        } catch (UnknownHostException e) {
            return "";
        }
    }

    @Override
    public boolean isHeld() throws IOException {
        return Files.exists(path) && Files.readString(path).equals(HOLDER);
    }

    @Override
    public void close() throws IOException {
        renewals.cancel();
        if (isHeld()) {
            Files.delete(path);
        }
    }
}
