package dev.chorda.cli.solve;

import dev.chorda.Journal;
import dev.chorda.JournalException;
import dev.chorda.support.internal.Csv;
import dev.chorda.support.internal.HtmlPage;
import dev.chorda.support.internal.OutputFile;
import dev.chorda.support.internal.TextFile;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.Callable;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** {@code chorda report}. */
@Command(name = "report", description = "Write a run's journal as an offline page and as CSV, also while it runs.")
@SuppressWarnings("NullAway.Init") // picocli sets the fields.
public final class ReportCommand implements Callable<Integer> {
    /** A browser draws this many points at ease. The page keeps every improvement and failure, and thins the rest. */
    private static final int POINTS_SHOWN = 4000;

    private record Row(
            int run,
            long number,
            double objective,
            double violation,
            double[] point,
            double[] constraints,
            String failure) {}

    @Spec
    private CommandSpec command;

    @Parameters(paramLabel = "FILE.toml", description = "The problem file.")
    private Path path;

    @Option(names = "--html", paramLabel = "OUT.html", description = "FILE-report.html by default.")
    private @Nullable Path html;

    @Option(names = "--csv", paramLabel = "OUT.csv", description = "FILE-evaluations.csv by default.")
    private @Nullable Path csv;

    @Override
    public Integer call() throws IOException {
        ProblemFile file = new ProblemFile(path);
        Path page = Objects.requireNonNullElse(html, file.sibling("-report.html"));
        Path table = Objects.requireNonNullElse(csv, file.sibling("-evaluations.csv"));
        OutputFile.requireDistinct(page, table, path, file.journalPath());
        OutputFile.requireDistinct(table, path, file.journalPath());
        List<Row> rows = rows(file);
        OutputFile.write(table, csv(file, rows));
        HtmlPage.write(page, String.valueOf(path.getFileName()), ReportCommand.class, "run", forPage(file, rows));
        command.commandLine()
                .getOut()
                .println("wrote " + page + " and " + table + ", with " + rows.size() + " evaluations");
        return 0;
    }

    private static List<Row> rows(ProblemFile file) throws IOException {
        if (!Files.exists(file.journalPath())) {
            throw new IOException(
                    "there is no journal " + file.journalPath() + " yet; run 'chorda solve " + file.path + "' first");
        }
        Map<String, String> reasons = new HashMap<>();
        for (Folder folder : Folder.failures(file.runsPath())) {
            if (Files.exists(folder.input()) && Files.exists(folder.reason())) {
                reasons.put(
                        TextFile.read(folder.input()).strip(),
                        TextFile.read(folder.reason()).strip() + " ("
                                + folder.path().getFileName() + ")");
            }
        }
        List<Row> rows = new ArrayList<>();
        try {
            file.journal().forEach(entry -> {
                if (file.owns(entry)) {
                    rows.add(row(file, entry, reasons));
                }
            });
        } catch (JournalException e) {
            throw new IOException(e.getMessage(), e);
        }
        if (rows.isEmpty()) {
            throw new IOException(
                    file.journalPath() + " has no evaluations of the problem as " + file.path + " now states it");
        }
        rows.sort(Comparator.comparingInt(Row::run).thenComparingLong(Row::number));
        return rows;
    }

    private static Row row(ProblemFile file, Journal.Entry entry, Map<String, String> reasons) {
        double[] results = entry.outputs();
        double[] constraints = file.constraintValues(entry.point(), results);
        if (results.length == 0) {
            return new Row(
                    entry.run(),
                    entry.number(),
                    Double.NaN,
                    Double.NaN,
                    entry.point(),
                    constraints,
                    reasons.getOrDefault(Simulator.input(file.named(entry.point())), "failed"));
        }
        double violation = IntStream.range(0, constraints.length)
                .mapToDouble(i -> file.limits.get(i).violation(constraints[i]))
                .reduce(0, Math::max);
        return new Row(
                entry.run(),
                entry.number(),
                entry.hasResiduals() ? Simulator.sumOfSquares(results) : results[0],
                violation,
                entry.point(),
                constraints,
                "");
    }

    private static String csv(ProblemFile file, List<Row> rows) {
        List<Object> header = new ArrayList<>(List.of("run", "evaluation", "objective", "violation"));
        file.variables.forEach(variable -> header.add(variable.name()));
        file.limits.forEach(limit -> header.add(limit.name()));
        header.add("failure");
        StringBuilder text = new StringBuilder(Csv.line(header));
        for (Row row : rows) {
            List<Object> cells = new ArrayList<>(List.of(row.run, row.number, row.objective, row.violation));
            cells.addAll(file.named(row.point).values());
            Arrays.stream(row.constraints).forEach(cells::add);
            cells.add(row.failure);
            cells.replaceAll(cell -> cell instanceof Double number && number.isNaN() ? "" : cell);
            text.append(Csv.line(cells));
        }
        return text.toString();
    }

    private static Map<String, Object> forPage(ProblemFile file, List<Row> rows) {
        List<Map<String, Object>> shown = new ArrayList<>();
        int stride = 1 + rows.size() / POINTS_SHOWN;
        Row best = null;
        for (int k = 0; k < rows.size(); k++) {
            Row row = rows.get(k);
            boolean feasible = row.violation <= file.run.feasibilityTolerance;
            boolean improves = feasible
                    && (best == null
                            || (file.maximize ? row.objective > best.objective : row.objective < best.objective));
            best = improves ? row : best;
            if (improves || !row.failure.isEmpty() || k % stride == 0 || k == rows.size() - 1) {
                shown.add(Map.of(
                        "x",
                        k + 1,
                        "objective",
                        row.objective,
                        "feasible",
                        feasible,
                        "improves",
                        improves,
                        "point",
                        row.point,
                        "constraints",
                        row.constraints,
                        "failure",
                        row.failure));
            }
        }
        long failures = rows.stream().filter(row -> !row.failure.isEmpty()).count();
        StringBuilder summary = new StringBuilder(rows.size() + " evaluations, " + failures + " failed. ");
        if (best == null) {
            summary.append("None is feasible.");
        } else {
            double[] constraints = best.constraints;
            double[] results = DoubleStream.concat(
                            DoubleStream.of(best.objective),
                            IntStream.range(0, constraints.length)
                                    .filter(i -> !file.limits.get(i).cheap())
                                    .mapToDouble(i -> constraints[i]))
                    .toArray();
            summary.append("The best feasible one:\n").append(Listing.of(file, best.point, best.objective, results));
        }
        return Map.of(
                "summary",
                summary.toString(),
                "rows",
                shown,
                "variables",
                file.variables.stream()
                        .map(v -> Map.of(
                                "name", v.name(), "lower", v.lower(), "upper", v.upper(), "log", v.logarithmic()))
                        .toList(),
                "constraints",
                file.limits.stream()
                        .map(c -> Map.of("name", c.name(), "lower", c.lower(), "upper", c.upper()))
                        .toList());
    }
}
