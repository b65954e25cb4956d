package dev.chorda.cli.study;

import dev.chorda.cli.problemfile.Chance;
import dev.chorda.cli.problemfile.Variable;
import dev.chorda.cli.tables.Results;
import dev.chorda.support.internal.TextFile;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.stream.IntStream;

/** {@code --import}: earlier runs become evaluations of the journal. */
public final class Import {
    /** A row, with all of its variables and outputs. */
    private record Run(Results.Row row, double[] point, double[] outputs) {}

    private final Study study;
    private final Consumer<String> notices;
    private final List<Variable> variables;
    private final List<Run> runs = new ArrayList<>();

    private Import(Study study, Consumer<String> notices) {
        this.study = study;
        this.notices = notices;
        variables = study.file.variables;
    }

    /** Adds all the rows, or none if one is at fault, and says what it did. */
    public static void into(Study study, List<Path> paths, Consumer<String> notices) throws IOException {
        if (!paths.isEmpty()) {
            new Import(study, notices).add(paths);
        }
    }

    private void add(List<Path> paths) throws IOException {
        List<String> required = variables.stream()
                .filter(variable -> !variable.isFixed())
                .map(Variable::name)
                .toList();
        List<Results> tables = new ArrayList<>();
        for (Path path : paths) {
            tables.add(new Results(study.file, path, TextFile.read(path), required));
        }
        study.requireOneUnitEach(tables);
        for (Results table : tables) {
            take(table);
        }
        int added = study.journal(notices)
                .add(
                        study.problem(),
                        runs.stream().map(Run::point).toList(),
                        runs.stream().map(Run::outputs).toList(),
                        k -> runs.get(k).row.failure());
        long failed = runs.stream().filter(run -> run.outputs.length == 0).count();
        long outside = runs.stream().map(Run::point).filter(this::isOutside).count();
        int blanks = tables.stream().mapToInt(table -> table.blanks).sum();
        notices.accept("imported " + added + " of " + runs.size() + " rows"
                + (added < runs.size() ? "; the rest were known" : "")
                + (failed > 0 ? "; " + failed + " are failures" : "")
                + (outside > 0 ? "; " + outside + " lie outside the bounds" : "")
                + (blanks > 0 ? "; " + blanks + " more have no results, and were left out" : ""));
    }

    /** Within a table, the rows of one design are its repeats. A later table's take the place of an earlier one's. */
    private void take(Results table) throws IOException {
        if (table.rows.isEmpty()) {
            throw new IOException(table.path + " has no row with results");
        }
        Map<List<Double>, List<Run>> designs = new HashMap<>();
        List<Run> own = new ArrayList<>();
        for (Results.Row row : table.rows) {
            double[] point = pointOf(row);
            Run run = new Run(row, point, study.outputsOf(point, row));
            own.add(run);
            designs.computeIfAbsent(Driver.key(run.point), any -> new ArrayList<>())
                    .add(run);
        }
        runs.removeIf(earlier -> {
            List<Run> later = designs.getOrDefault(Driver.key(earlier.point), List.of());
            boolean isContradicted =
                    !later.isEmpty() && later.stream().noneMatch(run -> run.row.hasSameResults(earlier.row));
            if (isContradicted) {
                notices.accept(
                        later.get(0).row.place() + " contradicts " + earlier.row.place() + "; the later row stands");
            }
            return isContradicted;
        });
        runs.addAll(own);
    }

    private double[] pointOf(Results.Row row) throws IOException {
        double[] x = row.point().clone();
        for (int j = 0; j < x.length; j++) {
            Variable variable = variables.get(j);
            x[j] = Double.isNaN(x[j]) && variable.isFixed() ? variable.lower() : x[j];
            if (!Double.isFinite(x[j])) {
                throw new IOException(
                        row.place() + ": " + variable.name() + " has no number; fill it in, or delete the row");
            }
        }
        if (study.file.chance.isSeeded && !(row.seed() >= 1 && row.seed() == (int) row.seed())) {
            throw new IOException(row.place() + ": the program takes {seed}, so each run needs its own in a column "
                    + study.file.ownHeading(Chance.SEED) + ", as a whole number from 1 to " + Integer.MAX_VALUE);
        }
        return Chance.call(x, study.file.chance.isSeeded ? (int) row.seed() : 0);
    }

    private boolean isOutside(double[] x) {
        return IntStream.range(0, variables.size())
                .anyMatch(j -> x[j] < variables.get(j).lower()
                        || x[j] > variables.get(j).upper());
    }
}
