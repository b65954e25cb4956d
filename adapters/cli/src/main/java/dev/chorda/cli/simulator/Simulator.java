package dev.chorda.cli.simulator;

import com.fasterxml.jackson.databind.ObjectMapper;
import dev.chorda.EvaluationFailedException;
import dev.chorda.cli.reading.EvaluationFailure;
import dev.chorda.cli.reading.Output;
import dev.chorda.cli.reading.Outputs;
import dev.chorda.cli.reading.Reading;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLong;
import org.jspecify.annotations.Nullable;

/** Runs the problem file's program, and reads what it gave. Several threads may do so at once. */
public final class Simulator implements AutoCloseable {
    /** Gives what fills the placeholders, or finds that something has no value. */
    public interface Values {
        Map<String, Object> get() throws EvaluationFailure;
    }

    /** Makes something of a reading, or finds it wanting while the evaluation's files are still there. */
    public interface Use<T> {
        T of(Reading reading) throws EvaluationFailure;
    }

    /** A failed evaluation, whose files have been kept. */
    private record Failure(String reason, Folder folder) {}

    private static final ObjectMapper JSON = new ObjectMapper();

    private final Program program;
    private final Outputs outputs;
    private final Path runs;
    private final int workers;

    /** One for each program that may run, since a licence or the memory may allow no more. */
    private final Semaphore places;

    private final AtomicLong calls = new AtomicLong();
    private final Deque<Mirror> idleMirrors = new ArrayDeque<>();
    private final List<Folder> mirrorFolders = new ArrayList<>();
    private @Nullable FailedRuns failedRuns;
    private @Nullable Failure lastFailure;

    /** Takes the directory for the evaluations' folders, and how many may run at once. */
    public Simulator(Program program, Outputs outputs, Path runs, int workers) {
        this.program = program;
        this.outputs = outputs;
        this.runs = runs;
        this.workers = workers;
        places = new Semaphore(workers, true);
    }

    /** The text that the program gets on standard input. */
    public static String input(Map<String, Object> point) {
        return JSON.valueToTree(point).toString();
    }

    /** Throws an {@link EvaluationFailedException} if the program fails, or if the thread is interrupted. */
    public <T> T run(Map<String, Object> point, Values placeholders, Use<T> use) {
        try {
            places.acquire();
            try {
                return attempt(placeholders, Folder.create(runs, input(point)), use);
            } finally {
                places.release();
            }
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw new EvaluationFailedException("interrupted");
        }
    }

    private <T> T attempt(Values placeholders, Folder folder, Use<T> use) throws IOException, InterruptedException {
        Mirror mirror = workers > 1 && !program.isIsolated() ? takeMirror() : null;
        try {
            Execution execution = new Execution(program, placeholders.get(), folder, mirror);
            try {
                execution.run();
            } catch (EvaluationFailure failure) {
                requireNoSharing(execution);
                throw failure;
            }
            requireNoSharing(execution);
            return use.of(read(execution));
        } catch (EvaluationFailure failure) {
            throw new EvaluationFailedException(keep(String.valueOf(failure.getMessage()), folder), failure.timeout);
        } finally {
            calls.incrementAndGet();
            folder.delete();
            if (mirror != null) {
                giveBack(mirror);
            }
        }
    }

    /** Such a result may be another point's, so it is neither a value nor a failure. */
    private void requireNoSharing(Execution execution) throws IOException {
        Optional<Path> written = workers > 1 ? execution.sharedFileWritten() : Optional.empty();
        if (written.isPresent()) {
            throw new IOException(written.get() + " was written during an evaluation, and all workers share it; if the"
                    + " program writes it, delete it or list it under files, and run this again");
        }
    }

    private synchronized Mirror takeMirror() throws IOException {
        if (!idleMirrors.isEmpty()) {
            return idleMirrors.pop();
        }
        Folder folder = Folder.create(runs, "");
        mirrorFolders.add(folder);
        return new Mirror(program.directory(), folder.work());
    }

    private synchronized void giveBack(Mirror mirror) throws IOException {
        mirror.writeBack();
        idleMirrors.push(mirror);
    }

    /** Returns the reason for the journal: ours, where the files are, and the program's own last line. */
    private synchronized String keep(String reason, Folder folder) throws IOException {
        failedRuns = failedRuns == null ? new FailedRuns(runs) : failedRuns;
        Folder kept = failedRuns.keep(folder, reason);
        lastFailure = new Failure(reason, kept);
        return kept.account(reason);
    }

    /** One source at a time for all threads, since a large text is held several times over while it is decoded. */
    private synchronized Reading read(Execution execution) throws EvaluationFailure {
        Reading reading = new Reading(outputs);
        for (Map.Entry<String, List<Output>> source : outputs.bySource().entrySet()) {
            reading.take(source.getValue(), execution.printout(source.getKey()));
        }
        return reading;
    }

    /** How many programs are running. */
    public int running() {
        return workers - places.availablePermits();
    }

    /** Waits for the programs that are being ended. Then deletes the workers' directories, and what killed processes left. */
    @Override
    public void close() throws IOException {
        try {
            if (!places.tryAcquire(workers, ProcessTree.LONGEST_END.toSeconds() + 1, TimeUnit.SECONDS)) {
                return; // The next command tidies up.
            }
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            return;
        }
        synchronized (this) {
            mirrorFolders.forEach(Folder::delete);
        }
        Folder.tidy(runs);
    }

    /** The runs of the program by this process. */
    public long calls() {
        return calls.get();
    }

    /** The latest failure's reason, the program's last lines, and where its files are; empty if there was none. */
    public synchronized String lastFailure() throws IOException {
        return lastFailure == null
                ? ""
                : "The last failure: " + lastFailure.reason + "\n" + lastFailure.folder.lastLines()
                        + "Its files are in " + lastFailure.folder.path() + "\n";
    }
}
