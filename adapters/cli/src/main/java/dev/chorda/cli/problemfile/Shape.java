package dev.chorda.cli.problemfile;

import dev.chorda.Journal;
import dev.chorda.cli.reading.EvaluationFailure;
import dev.chorda.cli.reading.Output;
import dev.chorda.cli.reading.Reading;
import java.nio.file.Files;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicReference;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The name and length of each output that the journal keeps. The core must know them before a run, but only a reading
 * tells whether an output is a vector and whether the objective comes as residuals. So a new study begins with a guess.
 *
 * @param isSettled whether a reading has shown it. A vector of another length is then a failure
 */
public record Shape(Map<String, Integer> lengths, boolean isFit, boolean isSettled) {
    /** Every output is one number, unless the file says otherwise. */
    public static Shape guess(ProblemFile file) {
        return of(file, Map.of(), false);
    }

    public static Shape of(ProblemFile file, Reading reading) {
        Map<String, Integer> lengths = new LinkedHashMap<>();
        reading.values.forEach((name, entries) -> lengths.put(name, entries.length));
        if (file.run.needsResiduals() && file.mayBeFit() && !lengths.containsKey(Output.RESIDUALS)) {
            throw new IllegalArgumentException(
                    "this run needs residuals, but the program printed no JSON object with a 'residuals' array");
        }
        return of(file, lengths, true);
    }

    /** That of the journal's latest result. It is only a guess if the old values may be set aside. */
    public static Shape recalled(ProblemFile file, boolean warmStart) {
        AtomicReference<Journal.@Nullable Entry> latest = new AtomicReference<>();
        if (Files.exists(file.journalPath())) {
            Journal.at(file.journalPath())
                    .forEach(entry -> latest.set(entry.outputs().length > 0 ? entry : latest.get()));
        }
        Journal.Entry entry = latest.get();
        if (entry == null) {
            return guess(file);
        }
        Map<String, Integer> lengths = new LinkedHashMap<>(entry.outputLengths());
        if (lengths.isEmpty()) { // Release 0.1.0 named no outputs, and knew no vector but the residuals.
            file.outputs.forEach(output -> lengths.put(output.name(), 1));
            if (entry.hasResiduals()) {
                lengths.put(Output.RESIDUALS, entry.outputs().length);
            }
        }
        boolean nowAVector =
                file.outputs.stream().anyMatch(output -> output.all() && lengths.getOrDefault(output.name(), 1) == 1);
        return of(file, lengths, !warmStart && !nowAVector);
    }

    private static Shape of(ProblemFile file, Map<String, Integer> known, boolean trusted) {
        boolean isFit = file.mayBeFit() && (known.containsKey(Output.RESIDUALS) || file.run.needsResiduals());
        Map<String, Integer> lengths = new LinkedHashMap<>();
        boolean isSettled = trusted;
        for (Output output : file.outputs) {
            String name = isFit && file.mayBeResiduals(output) ? Output.RESIDUALS : output.name();
            boolean stated = output.length() > 0 && name.equals(output.name());
            lengths.put(name, stated ? output.length() : known.getOrDefault(name, 1));
            isSettled &= stated || known.containsKey(name);
        }
        known.forEach((name, length) -> {
            if (length == 1 && !file.hasName(name) && !name.equals(Output.RESIDUALS)) {
                lengths.put(name, 1);
            }
        });
        return new Shape(lengths, isFit, isSettled);
    }

    public boolean isLaidOutAs(Shape other) {
        return List.copyOf(lengths.entrySet()).equals(List.copyOf(other.lengths.entrySet()));
    }

    /** The outputs one after another, with NaN for one that is missing and that nobody has asked for. */
    public double[] flattened(Reading reading) throws EvaluationFailure {
        double[] flat = new double
                [Math.max(
                        1, lengths.values().stream().mapToInt(Integer::intValue).sum())];
        int offset = 0;
        for (Map.Entry<String, Integer> output : lengths.entrySet()) {
            String name = output.getKey();
            int length = output.getValue();
            double[] entries = reading.values.get(name);
            if (entries == null && !name.equals(Output.RESIDUALS)) {
                Arrays.fill(flat, offset, offset + length, Double.NaN);
            } else if (entries == null || entries.length != length) {
                throw new EvaluationFailure(name + " has " + (entries == null ? 0 : entries.length) + " entries, not "
                        + length + "; if the model has changed, state the new length or pass --warm-start");
            } else {
                System.arraycopy(entries, 0, flat, offset, length);
            }
            offset += length;
        }
        return flat;
    }

    /** The headings of an output's entries in a table. */
    public static List<String> columns(String name, int length) {
        return length == 1
                ? List.of(name)
                : IntStream.rangeClosed(1, length)
                        .mapToObj(k -> name + "[" + k + "]")
                        .toList();
    }
}
