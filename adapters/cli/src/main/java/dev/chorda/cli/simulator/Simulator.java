package dev.chorda.cli.simulator;

import com.fasterxml.jackson.databind.ObjectMapper;
import dev.chorda.EvaluationFailedException;
import dev.chorda.cli.problemfile.ProblemFile;
import dev.chorda.cli.reading.EvaluationFailure;
import dev.chorda.cli.reading.Output;
import dev.chorda.cli.reading.Printout;
import dev.chorda.cli.reading.Reading;
import dev.chorda.support.internal.TextFile;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Runs the problem file's program, and reads what it gave. Several threads may do so at once. */
public final class Simulator {
    /** Makes something of a reading, or finds it wanting while the evaluation's files are still there. */
    public interface Use<T> {
        T of(Reading reading) throws EvaluationFailure;
    }

    /** A failed evaluation, whose files have been kept. */
    private record Failure(String reason, Folder folder) {}

    private static final ObjectMapper JSON = new ObjectMapper();

    private final ProblemFile file;
    private final AtomicLong calls = new AtomicLong();
    private @Nullable Failure lastFailure;
    private int failures;

    public Simulator(ProblemFile file) {
        this.file = file;
    }

    /** The text that the program gets on standard input. */
    public static String input(Map<String, Object> point) {
        return JSON.valueToTree(point).toString();
    }

    /** Throws an {@link EvaluationFailedException} if the program fails, or if the thread is interrupted. */
    public <T> T run(double[] x, Use<T> use) {
        file.program.requireCommand();
        try {
            return attempt(x, Folder.create(file.runsPath(), input(file.named(x))), use);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    private <T> T attempt(double[] x, Folder folder, Use<T> use) throws IOException {
        try {
            file.program.run(file.named(x), folder);
            return use.of(read(folder));
        } catch (EvaluationFailure failure) {
            throw new EvaluationFailedException(keep(String.valueOf(failure.getMessage()), folder), failure.timeout);
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw new EvaluationFailedException("interrupted");
        } finally {
            calls.incrementAndGet();
            folder.delete();
        }
    }

    /** Returns the reason for the journal: ours, where the files are, and the program's own last line. */
    private synchronized String keep(String reason, Folder folder) throws IOException {
        Folder kept = folder.keep(reason, ++failures);
        lastFailure = new Failure(reason, kept);
        return kept.account(reason);
    }

    /** One source at a time for all threads, since a large text is held several times over while it is decoded. */
    private synchronized Reading read(Folder folder) throws EvaluationFailure {
        Reading reading = new Reading(file);
        Map<String, List<Output>> bySource = file.outputs.stream()
                .collect(Collectors.groupingBy(Output::file, LinkedHashMap::new, Collectors.toList()));
        for (Map.Entry<String, List<Output>> source : bySource.entrySet()) {
            reading.take(source.getValue(), printout(source.getKey(), folder));
        }
        return reading;
    }

    private static Printout printout(String name, Folder folder) throws EvaluationFailure {
        Path source = name.isEmpty() ? folder.output() : folder.work().resolve(name);
        if (!Files.isRegularFile(source)) {
            throw new EvaluationFailure("the program did not write " + name);
        }
        try {
            return new Printout(name.isEmpty() ? "the output" : name, TextFile.read(source));
        } catch (IOException e) {
            throw new EvaluationFailure(String.valueOf(e.getMessage()));
        }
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
