package dev.chorda.cli.solve;

import com.fasterxml.jackson.databind.ObjectMapper;
import dev.chorda.support.internal.TextFile;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.DoubleStream;
import org.jspecify.annotations.Nullable;

/** The problem file's program as a function. Several threads may call it at once. */
final class Simulator {
    /** What one run of the program gave. The values are the variables, then the outputs; the rests follow them. */
    record Reading(double objective, double[] residuals, double[] values, Map<String, String> rests) {}

    /** A failed evaluation, whose files have been kept. */
    record Failure(String reason, Folder folder) {}

    private static final ObjectMapper JSON = new ObjectMapper();

    private final ProblemFile file;
    private final AtomicLong calls = new AtomicLong();
    private @Nullable Failure lastFailure;
    private int failures;
    private volatile int residualCount;

    Simulator(ProblemFile file) {
        this.file = file;
    }

    /** From now on any other number of residuals is a failure, as when an integration gives up halfway. */
    void expectResiduals(int count) {
        residualCount = count;
    }

    /** The text that the program gets on standard input. */
    static String input(Map<String, Object> point) {
        return JSON.valueToTree(point).toString();
    }

    /** Runs the program. There is no reading if it fails, or if the thread is interrupted. */
    Optional<Reading> run(double[] x) {
        try {
            return attempt(x, Folder.create(file.runsPath(), input(file.named(x))));
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    private Optional<Reading> attempt(double[] x, Folder folder) throws IOException {
        try {
            file.program.run(file.named(x), folder);
            return Optional.of(read(x, folder));
        } catch (EvaluationFailure failure) {
            keep(String.valueOf(failure.getMessage()), folder);
            return Optional.empty();
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            return Optional.empty();
        } finally {
            calls.incrementAndGet();
            folder.delete();
        }
    }

    private synchronized void keep(String reason, Folder folder) throws IOException {
        lastFailure = new Failure(reason, folder.keep(reason, ++failures));
    }

    /** One at a time, since each may hold a large text several times over. */
    private synchronized Reading read(double[] x, Folder folder) throws EvaluationFailure {
        Map<String, String> texts = new HashMap<>();
        Map<String, String> rests = new HashMap<>();
        double[] values = Arrays.copyOf(x, x.length + file.outputs.size());
        for (int k = 0; k < file.outputs.size(); k++) {
            values[x.length + k] = file.outputs.get(k).valueIn(text(file.outputs.get(k), folder, texts));
            rests.put(file.outputs.get(k).name(), file.outputs.get(k).restIn(text(file.outputs.get(k), folder, texts)));
        }
        double[] residuals = {};
        double objective;
        if (file.objectiveFormula != null) {
            objective = file.objectiveFormula.value(values);
        } else {
            String text = text(file.objectiveOutput, folder, texts);
            rests.put(Output.OBJECTIVE, file.objectiveOutput.restIn(text));
            residuals = file.objectiveOutput.residualsIn(text).orElse(residuals);
            objective = residuals.length == 0 ? file.objectiveOutput.valueIn(text) : sumOfSquares(residuals);
        }
        if (residualCount > 0 && residuals.length != residualCount) {
            throw new EvaluationFailure(
                    "the program printed " + residuals.length + " residuals, and earlier " + residualCount);
        }
        Reading reading = new Reading(objective, residuals, values, rests);
        if (!Arrays.stream(objectiveAndConstraints(reading)).allMatch(Double::isFinite)) {
            throw new EvaluationFailure("the objective or a constraint has no finite value, given the outputs "
                    + Arrays.toString(Arrays.copyOfRange(values, x.length, values.length)));
        }
        return reading;
    }

    private static String text(Output output, Folder folder, Map<String, String> texts) throws EvaluationFailure {
        String text = texts.get(output.file());
        if (text == null) {
            Path source =
                    output.file().isEmpty() ? folder.output() : folder.work().resolve(output.file());
            if (!Files.isRegularFile(source)) {
                throw new EvaluationFailure("the program did not write " + output.file());
            }
            try {
                text = TextFile.read(source);
            } catch (IOException e) {
                throw new EvaluationFailure(String.valueOf(e.getMessage()));
            }
            texts.put(output.file(), text);
        }
        return text;
    }

    double[] objectiveAndConstraints(Reading reading) {
        return DoubleStream.concat(
                        DoubleStream.of(reading.objective),
                        file.limits(false).stream()
                                .mapToDouble(limit -> limit.function().applyAsDouble(reading.values)))
                .toArray();
    }

    static double sumOfSquares(double[] residuals) {
        double sum = 0;
        for (double residual : residuals) {
            sum += residual * residual;
        }
        return sum;
    }

    /** The runs of the program by this process. */
    long calls() {
        return calls.get();
    }

    /** The latest failure's reason, the program's last lines, and where its files are; empty if there was none. */
    synchronized String lastFailure() throws IOException {
        return lastFailure == null
                ? ""
                : "The last failure: " + lastFailure.reason + "\n" + lastFailure.folder.lastLines()
                        + "Its files are in " + lastFailure.folder.path() + "\n";
    }
}
