package dev.chorda.cli.study;

import dev.chorda.cli.problemfile.Variable;
import dev.chorda.cli.tables.Results;
import dev.chorda.support.internal.TextFile;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.stream.IntStream;

/** {@code --import}: earlier runs become evaluations of the journal. */
public final class Import {
    private Import() {}

    /** Adds all the rows, or none if one is at fault. Returns a sentence on what it did. */
    public static String into(Study study, List<Path> tables) throws IOException {
        List<Variable> variables = study.file.variables;
        List<String> required = variables.stream()
                .filter(variable -> !variable.isFixed())
                .map(Variable::name)
                .toList();
        List<Results.Row> rows = new ArrayList<>();
        int blanks = 0;
        for (Path table : tables) {
            Results results = new Results(study.file, table, TextFile.read(table), required);
            if (results.rows.isEmpty()) {
                throw new IOException(table + " has no row with results");
            }
            rows.addAll(results.rows);
            blanks += results.blanks;
        }
        rows.stream()
                .map(Results.Row::reading)
                .filter(Objects::nonNull)
                .findFirst()
                .ifPresent(study::learnFrom);
        List<double[]> points = new ArrayList<>();
        List<double[]> outputs = new ArrayList<>();
        for (Results.Row row : rows) {
            double[] x = row.point().clone();
            for (int j = 0; j < x.length; j++) {
                x[j] = Double.isNaN(x[j]) && variables.get(j).isFixed()
                        ? variables.get(j).lower()
                        : x[j];
                if (!Double.isFinite(x[j])) {
                    throw new IOException(row.place() + ": " + variables.get(j).name()
                            + " has no number; fill it in, or delete the row");
                }
            }
            points.add(x);
            outputs.add(row.outputs(study));
        }
        int added = study.journal(notice -> {})
                .add(study.problem(), points, outputs, k -> rows.get(k).failure());
        long failed = rows.stream().filter(row -> row.reading() == null).count();
        long outside = points.stream()
                .filter(x -> IntStream.range(0, x.length)
                        .anyMatch(j -> x[j] < variables.get(j).lower()
                                || x[j] > variables.get(j).upper()))
                .count();
        return "imported " + added + " of " + rows.size() + " rows"
                + (added < rows.size() ? "; the rest were known" : "")
                + (failed > 0 ? "; " + failed + " are failures" : "")
                + (outside > 0 ? "; " + outside + " lie outside the bounds" : "")
                + (blanks > 0 ? "; " + blanks + " more have no results, and were left out" : "");
    }
}
