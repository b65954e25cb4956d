package dev.chorda.cli.study;

import dev.chorda.Evaluation;
import dev.chorda.Journal;
import dev.chorda.cli.problemfile.ProblemFile;
import dev.chorda.cli.problemfile.Series;
import dev.chorda.cli.problemfile.Shape;
import dev.chorda.cli.reading.EvaluationFailure;
import dev.chorda.cli.reading.Output;
import dev.chorda.cli.reading.Surroundings;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Objects;

/** What a journal's evaluation tells of the outputs of a problem file, as that file now reads them. */
record Recollection(ProblemFile file, Journal.Entry entry) {
    /** The notes by which a run's series are known again. */
    static Map<String, String> notesOn(ProblemFile file, Series series) {
        Map<String, String> notes = new LinkedHashMap<>();
        file.declared.all().stream()
                .filter(output -> series.names.contains(output.name()))
                .forEach(output -> notes.put(
                        output.name(), Integer.toHexString(output.fact().hashCode())));
        return notes;
    }

    /** Its shape, with the lengths that today's formulas and data give. */
    Shape shape() {
        Map<String, Integer> lengths = new LinkedHashMap<>(entry.outputLengths());
        if (lengths.isEmpty()) { // A run without names for its outputs had no vector but the residuals.
            file.declared.all().forEach(output -> lengths.put(output.name(), 1));
            if (entry.hasResiduals()) {
                lengths.put(Output.RESIDUALS, entry.outputs().length);
            }
        }
        Map<String, String> printed = Notes.PRINTED.in(entry);
        Map<String, Surroundings> surroundings = new LinkedHashMap<>();
        file.declared.all().stream()
                .filter(output -> output.pattern() != null && printed.containsKey(output.name()))
                .forEach(output -> surroundings.put(
                        output.name(), Surroundings.parse(Objects.requireNonNull(printed.get(output.name())))));
        Series series = new Series(
                file,
                file.mayVary().stream()
                        .filter(Notes.SERIES.in(entry)::containsKey)
                        .toList());
        lengths.keySet().removeIf(Series::isComputed);
        if (!series.names.isEmpty() && entry.point().length == file.variables.size()) {
            computed(series, entry.point(), byName(entry.outputLengths(), entry.outputs()))
                    .forEach((name, entries) -> lengths.put(name, entries.length));
        }
        return Shape.of(file, lengths, surroundings, series);
    }

    /** Works out today's outputs of the series that it kept. */
    void restore(Shape shape, double[] point, double[] outputs) {
        Map<String, double[]> computed = computed(shape.series(), point, byName(shape.lengths(), outputs));
        int offset = 0;
        for (Map.Entry<String, Integer> output : shape.lengths().entrySet()) {
            double[] entries = computed.get(output.getKey());
            if (entries != null && entries.length == output.getValue()) {
                System.arraycopy(entries, 0, outputs, offset, entries.length);
            }
            offset += output.getValue();
        }
    }

    /** Nothing if it lacks what a formula needs. */
    private Map<String, double[]> computed(Series series, double[] point, Map<String, double[]> outputs) {
        try {
            return series.computed(point, withSeries(series, outputs));
        } catch (EvaluationFailure lacking) {
            return Map.of();
        }
    }

    /** Its outputs by name, with the series. */
    Map<String, double[]> outputs(Shape shape, Evaluation evaluation) {
        return withSeries(shape.series(), byName(shape.lengths(), evaluation.outputs()));
    }

    private Map<String, double[]> withSeries(Series series, Map<String, double[]> outputs) {
        Map<String, String> kept = Notes.SERIES.in(entry);
        Map<String, String> wanted = notesOn(file, series);
        int width = entry.outputLengths().values().stream()
                .mapToInt(length -> length)
                .sum();
        Series.unpacked(kept.keySet(), entry.outputs(), width).forEach((name, entries) -> {
            if (Objects.equals(kept.get(name), wanted.get(name))) {
                outputs.put(name, entries);
            }
        });
        return outputs;
    }

    private static Map<String, double[]> byName(Map<String, Integer> lengths, double[] outputs) {
        Map<String, double[]> named = new HashMap<>();
        int offset = 0;
        for (Map.Entry<String, Integer> output : lengths.entrySet()) {
            double[] entries = Arrays.copyOfRange(outputs, offset, offset + output.getValue());
            if (Arrays.stream(entries).allMatch(Double::isFinite)) {
                named.put(output.getKey(), entries);
            }
            offset += output.getValue();
        }
        return named;
    }
}
