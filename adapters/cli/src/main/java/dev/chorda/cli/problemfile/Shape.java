package dev.chorda.cli.problemfile;

import dev.chorda.cli.reading.EvaluationFailure;
import dev.chorda.cli.reading.Output;
import dev.chorda.cli.reading.Reading;
import dev.chorda.cli.reading.Surroundings;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/**
 * The name and length of each output that the journal keeps, and what stands around the numbers that patterns find. The
 * core must know the lengths before a run, but only a reading tells whether an output is a vector and whether the
 * objective comes as residuals. So a new study begins with a guess.
 *
 * @param series the outputs that have no one length, and are not among the lengths
 * @param isKnown whether a reading has shown every length
 */
public record Shape(
        Map<String, Integer> lengths,
        Map<String, Surroundings> surroundings,
        Series series,
        boolean isFit,
        boolean isKnown) {
    /** The words by which a failure for a vector's length is known. */
    public static final Pattern WRONG_LENGTH = Pattern.compile(" has (\\d+) entries, not (\\d+)");

    /** Every output is one number, unless the file says otherwise. */
    public static Shape guess(ProblemFile file) {
        return of(file, Map.of(), Map.of(), new Series(file, List.of()));
    }

    /** Takes a reading to which the series have added their outputs. */
    public static Shape of(ProblemFile file, Reading reading, Series series) {
        Map<String, Integer> lengths = new LinkedHashMap<>();
        reading.values.forEach((name, entries) -> lengths.put(name, entries.length));
        if (file.run.needsResiduals() && file.mayBeFit() && !lengths.containsKey(Output.RESIDUALS)) {
            throw new IllegalArgumentException(
                    "this run needs residuals, but the program printed no JSON object with a 'residuals' array");
        }
        return of(file, lengths, reading.surroundings(), series);
    }

    /** Takes the lengths that a reading has shown, now or in the past. */
    public static Shape of(
            ProblemFile file, Map<String, Integer> known, Map<String, Surroundings> surroundings, Series series) {
        boolean isFit = file.mayBeFit() && (known.containsKey(Output.RESIDUALS) || file.run.needsResiduals());
        Map<String, Integer> lengths = new LinkedHashMap<>();
        boolean isKnown = !known.isEmpty();
        for (Output output : file.declared.all()) {
            String name = isFit && file.declared.mayBeResiduals(output) ? Output.RESIDUALS : output.name();
            boolean stated = output.length() > 0 && name.equals(output.name());
            lengths.put(name, stated ? output.length() : known.getOrDefault(name, 1));
            isKnown &= stated || known.containsKey(name) || series.names.contains(name);
        }
        series.names.forEach(lengths::remove);
        for (String name : series.facts().keySet()) {
            lengths.put(name, known.getOrDefault(name, 1));
            isKnown &= known.containsKey(name);
        }
        known.forEach((name, length) -> {
            if (length == 1 && !Series.isComputed(name) && !file.hasName(name) && !name.equals(Output.RESIDUALS)) {
                lengths.put(name, 1);
            }
        });
        return new Shape(lengths, surroundings, series, isFit, isKnown);
    }

    /** Whether a journal would be told the same of both. */
    public boolean isLaidOutAs(Shape other) {
        return List.copyOf(lengths.entrySet()).equals(List.copyOf(other.lengths.entrySet()))
                && surroundings.equals(other.surroundings)
                && series.names.equals(other.series.names);
    }

    public Shape among(Map<String, Surroundings> others) {
        return new Shape(lengths, others, series, isFit, isKnown);
    }

    /** Whether a reading has these lengths. */
    public boolean hasLengthsOf(Reading reading) {
        return isKnown
                && (!isFit || reading.values.containsKey(Output.RESIDUALS))
                && reading.values.entrySet().stream()
                        .allMatch(own -> series.names.contains(own.getKey())
                                || lengths.getOrDefault(own.getKey(), 1) == own.getValue().length);
    }

    /** The outputs one after another, with NaN for one that is missing and that nobody has asked for. Any series follow. */
    public double[] flattened(Reading reading) throws EvaluationFailure {
        reading.requireLike(surroundings);
        double[] flat = new double[width()];
        int offset = 0;
        for (Map.Entry<String, Integer> output : lengths.entrySet()) {
            String name = output.getKey();
            int length = output.getValue();
            double[] entries = reading.values.get(name);
            if (entries == null && !name.equals(Output.RESIDUALS)) {
                Arrays.fill(flat, offset, offset + length, Double.NaN);
            } else if (entries == null || entries.length != length) {
                throw new EvaluationFailure(name + " has " + (entries == null ? 0 : entries.length) + " entries, not "
                        + length + "; state the right number as its length");
            } else {
                System.arraycopy(entries, 0, flat, offset, length);
            }
            offset += length;
        }
        return DoubleStream.concat(Arrays.stream(flat), Arrays.stream(series.packed(reading.values)))
                .toArray();
    }

    /** The headings of an output's entries in a table. */
    public static List<String> columns(String name, int length) {
        return length == 1
                ? List.of(name)
                : IntStream.rangeClosed(1, length)
                        .mapToObj(k -> name + "[" + k + "]")
                        .toList();
    }

    /** The outputs without the series that follow them. */
    public double[] withoutSeries(double[] outputs) {
        return Arrays.copyOf(outputs, width());
    }

    private int width() {
        return Math.max(1, lengths.values().stream().mapToInt(Integer::intValue).sum());
    }
}
