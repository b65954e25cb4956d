package dev.chorda.cli;

import dev.chorda.Solver;
import dev.chorda.support.internal.Csv;
import dev.chorda.support.internal.OutputFile;
import dev.chorda.support.internal.StatusLine;
import dev.chorda.support.internal.TextFile;
import dev.chorda.testproblems.internal.design.Scorecard;
import dev.chorda.testproblems.internal.design.Study;
import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** {@code chorda compare --problems designs}. */
final class DesignRace {
    private static final String HEADER = Csv.line(Stream.of(
                    List.of("solver", "condition", "design", "start", "seed", "batch_size"),
                    Scorecard.MEASURES,
                    List.of("termination"))
            .flatMap(List::stream)
            .toList());

    private static final String LEGEND = """
            A point scores the share of five targets that it meets: within 10%, 3%, 1%, 0.3% and 0.1% of the best cost.
            at10, at25: the best score within 10(n + 1) and 25(n + 1) evaluations. returned: the answer's.
            spent, rounds: evaluations, and rounds of the workers, until the stop, over n + 1. The budget is 50.
            false: runs that say they converged, more than 1% short. third: the best score within 10(n + 1)/3 rounds.
            """;

    private record Entry(Study study, Solver solver, int seed) {}

    private final List<Entry> entries = new ArrayList<>();
    private final Map<Entry, Scorecard> cards = new LinkedHashMap<>();
    private final int batchSize;

    DesignRace(List<Study> studies, List<Solver> solvers, int seeds, int batchSize) {
        this.batchSize = batchSize;
        solvers.forEach(solver -> studies.forEach(study -> add(study, solver, seeds)));
    }

    private void add(Study study, Solver solver, int seeds) {
        try {
            Scorecard.check(study, solver);
        } catch (IllegalArgumentException e) {
            throw new IllegalArgumentException(
                    e.getMessage() + "; choose other --solvers, or --conditions without " + study.condition(), e);
        }
        IntStream.rangeClosed(1, seeds).forEach(seed -> entries.add(new Entry(study, solver, seed)));
    }

    /** Fails unless the file can be written, and is new or holds an earlier race. */
    static void requireReplaceable(Path csv) throws IOException {
        OutputFile.requireWritable(csv);
        if (Files.isRegularFile(csv)
                && Files.size(csv) > 0
                && !TextFile.read(csv).startsWith(HEADER)) {
            throw new IOException(csv + " exists, and holds something else; choose another name");
        }
    }

    void run(PrintWriter progress) {
        try (StatusLine status = new StatusLine(progress)) {
            for (Entry entry : entries) {
                status.update(() -> StatusLine.bar(cards.size(), entries.size()) + " "
                        + entry.study.design().id());
                cards.put(entry, new Scorecard(entry.study, entry.solver, batchSize, entry.seed));
            }
        }
    }

    String summary() {
        StringBuilder text = new StringBuilder(row("solver", "condition", Scorecard.MEASURES.stream()));
        Map<List<String>, List<double[]>> groups = new LinkedHashMap<>();
        cards.forEach((entry, card) -> groups.computeIfAbsent(
                        List.of(entry.solver.name(), entry.study.condition().toString()), key -> new ArrayList<>())
                .add(card.measures()));
        groups.forEach((key, runs) -> text.append(row(
                key.get(0),
                key.get(1),
                IntStream.range(0, Scorecard.MEASURES.size())
                        .mapToObj(k -> String.format(
                                Locale.ROOT,
                                "%.2f",
                                runs.stream().collect(Collectors.averagingDouble(run -> run[k])))))));
        return text + "\nMeans of " + cards.size() / groups.size() + " runs each, with batches of " + batchSize + ".\n"
                + LEGEND;
    }

    private static String row(String solver, String condition, Stream<String> cells) {
        return String.format(Locale.ROOT, "%-10s %-10s", solver, condition)
                + cells.map(cell -> String.format(Locale.ROOT, "%10s", cell)).collect(Collectors.joining()) + "\n";
    }

    String csv() {
        StringBuilder text = new StringBuilder(HEADER);
        cards.forEach((entry, card) -> {
            Study study = entry.study;
            List<Object> cells = new ArrayList<>(List.of(
                    entry.solver.name(),
                    study.condition(),
                    study.design().id(),
                    study.startNumber(),
                    entry.seed,
                    batchSize));
            Arrays.stream(card.measures()).forEach(cells::add);
            cells.add(card.termination());
            text.append(Csv.line(cells));
        });
        return text.toString();
    }
}
