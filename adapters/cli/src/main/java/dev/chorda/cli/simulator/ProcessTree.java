package dev.chorda.cli.simulator;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;

/** A running program, and the processes that it has started. */
public final class ProcessTree {
    /** Time to tidy up after TERM. A launcher such as srun needs a few seconds to cancel its job. */
    private static final Duration GRACE = Duration.ofSeconds(10);

    /** Only a process that waits for a device outlasts KILL, and that may be for ever. */
    private static final Duration AFTER_KILL = Duration.ofSeconds(2);

    /** The longest that {@link #end} takes. */
    public static final Duration LONGEST_END = GRACE.plus(AFTER_KILL);

    private static final long POLL_MILLIS = 10;

    private final Process root;
    private final List<Path> streams;
    private final Set<ProcessHandle> children = new HashSet<>();

    /** Takes the real paths of the files to which the program's output and errors go. */
    ProcessTree(Process root, List<Path> streams) {
        this.root = root;
        this.streams = streams;
    }

    /** A child whose parent has ended is nobody's descendant, so children are noted while they can be seen. */
    void noteChildren() {
        children.removeIf(child -> !child.isAlive());
        if (root.isAlive()) {
            root.descendants().forEach(children::add);
        }
    }

    /** Sends TERM, waits, sends KILL to what is left, and waits again. An interrupt does not cut this short. */
    void end() {
        running().forEach(ProcessHandle::destroy);
        if (!awaitEnd(GRACE)) {
            running().forEach(ProcessHandle::destroyForcibly);
            awaitEnd(AFTER_KILL);
        }
    }

    private List<ProcessHandle> running() {
        noteChildren();
        ProcessHandle.allProcesses().filter(this::writesToOurStreams).forEach(children::add);
        List.copyOf(children).forEach(child -> child.descendants().forEach(children::add));
        return Stream.concat(Stream.of(root.toHandle()), children.stream())
                .distinct()
                .filter(ProcessHandle::isAlive)
                .toList();
    }

    /** On Linux, a child that was orphaned before it could be noted is known by the streams that it inherited. */
    private boolean writesToOurStreams(ProcessHandle process) {
        Path descriptors = Path.of("/proc", Long.toString(process.pid()), "fd");
        try {
            return streams.contains(Files.readSymbolicLink(descriptors.resolve("1")))
                    || streams.contains(Files.readSymbolicLink(descriptors.resolve("2")));
        } catch (IOException | IllegalArgumentException notOursOrNotLinux) {
            return false;
        }
    }

    private boolean awaitEnd(Duration patience) {
        long started = System.nanoTime();
        boolean interrupted = false;
        while (!hasEnded() && System.nanoTime() - started < patience.toNanos()) {
            try {
                Thread.sleep(POLL_MILLIS);
            } catch (InterruptedException e) {
                interrupted = true;
            }
        }
        if (interrupted) {
            Thread.currentThread().interrupt();
        }
        return hasEnded();
    }

    /** In a container nobody may collect an orphan that has ended. It then counts as alive, but has no command. */
    private boolean hasEnded() {
        return !root.isAlive()
                && children.stream()
                        .noneMatch(child ->
                                child.isAlive() && child.info().command().isPresent());
    }
}
