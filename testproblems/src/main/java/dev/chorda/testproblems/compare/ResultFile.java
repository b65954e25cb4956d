package dev.chorda.testproblems.compare;

import dev.chorda.support.internal.Csv;
import dev.chorda.support.internal.OutputFile;
import dev.chorda.support.internal.Table;
import dev.chorda.support.internal.TextFile;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.ArrayList;
import java.util.List;

/** The CSV file of a comparison. Rows are appended as runs finish, and are read back to go on after a stop. */
final class ResultFile {
    private static final List<String> COLUMNS = List.of(
            "id",
            "n",
            "m",
            "solver",
            "noise",
            "seed",
            "f0",
            "f",
            "gap",
            "violation",
            "evaluations",
            "evaluations_to_target",
            "constraint_evaluations",
            "seconds",
            "termination",
            "settings",
            "history");
    private static final List<String> KEY_COLUMNS = List.of("id", "solver", "noise", "seed");
    private static final String HEADER = Csv.line(COLUMNS);

    private final Path path;
    private final List<RunRecord> earlier;

    private ResultFile(Path path, List<RunRecord> earlier) {
        this.path = path;
        this.earlier = earlier;
    }

    /** Opens a file for appending, and drops a last line that a stop cut short. Any other file is left as it is. */
    static ResultFile open(Path path, Rules rules) throws IOException {
        // A pipe or a terminal has no earlier runs, and reading it would wait for ever.
        if (!Files.isRegularFile(path) || Files.size(path) == 0) {
            OutputFile.write(path, HEADER);
            return new ResultFile(path, List.of());
        }
        byte[] bytes = TextFile.bytes(path);
        String text = TextFile.decode(bytes);
        if (!text.startsWith(HEADER)) {
            throw new IOException(
                    path + " exists, and is not a result file that can be continued; choose another name");
        }
        boolean isTorn = bytes[bytes.length - 1] != '\n' && text.length() > HEADER.length();
        String whole = isTorn ? text.substring(0, text.lastIndexOf('\n', text.length() - 2) + 1) : text;
        List<RunRecord> earlier = parse(path, whole);
        for (RunRecord run : earlier) {
            if (!run.rules.equals(rules.text())) {
                throw new IOException(path + " holds runs made with '" + run.rules + "', not '" + rules.text()
                        + "'; choose another name, or delete it");
            }
        }
        if (bytes[bytes.length - 1] != '\n') {
            OutputFile.write(path, whole);
        }
        return new ResultFile(path, earlier);
    }

    static List<RunRecord> parse(Path path, String text) throws IOException {
        List<String> required = COLUMNS.subList(0, COLUMNS.indexOf("settings"));
        List<RunRecord> runs = new ArrayList<>();
        for (Table.Row row : Table.read(
                        path,
                        text,
                        columns -> columns.containsAll(required),
                        "the columns " + String.join(", ", required))
                .rows()) {
            for (String column : KEY_COLUMNS) {
                if (row.text(column).isEmpty()) {
                    throw row.error("the " + column + " is empty, so this is no run; fill it in, or delete the row");
                }
            }
            runs.add(new RunRecord(
                    new RunRecord.Key(
                            Csv.unguarded(row.text("id")),
                            Csv.unguarded(row.text("solver")),
                            number(row, "noise"),
                            (int) count(row, "seed")),
                    new RunRecord.Size((int) count(row, "n"), (int) count(row, "m"), number(row, "f0")),
                    new RunRecord.Answer(
                            number(row, "f"), number(row, "gap"), number(row, "violation"), row.text("termination")),
                    new RunRecord.Cost(
                            count(row, "evaluations"),
                            count(row, "evaluations_to_target"),
                            count(row, "constraint_evaluations"),
                            number(row, "seconds")),
                    row.text("settings"),
                    row.text("history")));
        }
        return runs;
    }

    private static double number(Table.Row row, String column) throws IOException {
        return row.number(column).orElse(Double.NaN);
    }

    private static long count(Table.Row row, String column) throws IOException {
        return (long) row.number(column).orElse(0);
    }

    List<RunRecord> earlier() {
        return earlier;
    }

    void append(RunRecord run) throws IOException {
        List<?> cells = List.of(
                run.id(),
                run.size.n(),
                run.size.m(),
                run.solver(),
                run.noise(),
                run.seed(),
                run.size.firstValue(),
                run.value(),
                Double.isNaN(run.gap()) ? "" : run.gap(),
                run.violation(),
                run.evaluations(),
                run.cost.toTarget() > 0 ? run.cost.toTarget() : "",
                run.constraintEvaluations(),
                Math.rint(1e4 * run.seconds()) / 1e4,
                run.termination(),
                run.rules,
                run.history);
        Files.writeString(path, Csv.line(cells), StandardOpenOption.APPEND);
    }
}
