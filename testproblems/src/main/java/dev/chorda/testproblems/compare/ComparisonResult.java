package dev.chorda.testproblems.compare;

import dev.chorda.support.internal.HtmlPage;
import dev.chorda.support.internal.TextFile;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/**
 * The runs of a {@link Comparison}, with a summary and a report of them. It is immutable.
 *
 * <pre>{@code
 * ComparisonResult.read(Path.of("runs.csv")).writeHtml(Path.of("runs.html"));
 * }</pre>
 */
public final class ComparisonResult {
    private final List<RunRecord> runs;
    private final List<String> notes;

    ComparisonResult(List<RunRecord> runs, List<String> notes) {
        this.runs = List.copyOf(runs);
        this.notes = List.copyOf(notes);
    }

    /** Reads a result file of this release or an earlier one, also after a spreadsheet has saved it. */
    public static ComparisonResult read(Path csv) throws IOException {
        return new ComparisonResult(ResultFile.parse(csv, TextFile.read(csv)), List.of());
    }

    /** All the runs. */
    public List<RunRecord> runs() {
        return runs;
    }

    /** A short table for each noise level, as plain text. Its layout may change between releases. */
    public String summary() {
        return Summary.text(runs, notes);
    }

    /** Writes a page of profiles, convergence curves and all the runs. It is one file, which opens offline. */
    public void writeHtml(Path file) throws IOException {
        List<Map<String, Object>> rows =
                runs.stream().map(ComparisonResult::forPage).toList();
        HtmlPage.write(
                file,
                "Comparison of solvers",
                ComparisonResult.class,
                "report",
                Map.of("runs", rows, "summary", summary()));
    }

    private static Map<String, Object> forPage(RunRecord run) {
        Map<String, Object> row = new TreeMap<>(Map.of(
                "id",
                run.id(),
                "solver",
                run.solver(),
                "noise",
                run.noise(),
                "seed",
                run.seed(),
                "n",
                run.size.n(),
                "m",
                run.size.m()));
        row.putAll(Map.of(
                "f",
                run.value(),
                "gap",
                run.gap(),
                "violation",
                run.violation(),
                "termination",
                run.termination(),
                "history",
                run.history));
        row.putAll(Map.of("evaluations", run.evaluations(), "toTarget", run.cost.toTarget(), "seconds", run.seconds()));
        return row;
    }
}
