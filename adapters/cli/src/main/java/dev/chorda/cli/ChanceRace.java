package dev.chorda.cli;

import dev.chorda.Solver;
import dev.chorda.support.internal.StatusLine;
import dev.chorda.testproblems.internal.design.Gamble;
import java.io.PrintWriter;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** {@code chorda compare --problems random} and {@code --problems tolerances}. */
record ChanceRace(List<Gamble> gambles, List<Solver> solvers, int seeds) {
    private static final String LEGEND = """
            Each answer is judged by a large sample that no solver sees. returned: the share of five targets that its true
            mean cost meets, within 20%, 10%, 5%, 2% and 1% of the best; 0 unless it is called feasible and is safe.
            unsafe: called feasible, but a mean is 2% beyond its limit, or under tolerances a limit fails 2 parts in 100.
            covered: the true cost is within two reported standard errors. gap: in percent. spent: evaluations over n + 1.
            """;

    /** Returns a row for each problem, and one for the mean of each mode. */
    String run(PrintWriter progress) {
        Map<List<String>, List<double[]>> rows = new LinkedHashMap<>();
        Map<List<String>, List<double[]>> means = new LinkedHashMap<>();
        try (StatusLine status = new StatusLine(progress)) {
            for (Solver solver : solvers) {
                for (Gamble gamble : gambles) {
                    int done = rows.size();
                    status.update(
                            () -> StatusLine.bar(done, (long) solvers.size() * gambles.size()) + " " + gamble.id());
                    List<double[]> runs = IntStream.rangeClosed(1, seeds)
                            .mapToObj(run -> gamble.play(solver, run))
                            .toList();
                    rows.put(List.of(solver.name(), gamble.mode(), gamble.id()), runs);
                    means.computeIfAbsent(List.of(solver.name(), gamble.mode(), "all"), key -> new ArrayList<>())
                            .addAll(runs);
                }
            }
        }
        rows.putAll(means);
        StringBuilder text = new StringBuilder(row(List.of("solver", "mode", "problem"), Gamble.MEASURES.stream()));
        rows.forEach((key, runs) -> text.append(row(
                key,
                IntStream.range(0, Gamble.MEASURES.size())
                        .mapToObj(k -> String.format(
                                Locale.ROOT,
                                "%.2f",
                                runs.stream().collect(Collectors.averagingDouble(run -> run[k])))))));
        return text + "\nMeans of " + seeds + (seeds == 1 ? " run" : " runs") + " on each problem.\n" + LEGEND;
    }

    private static String row(List<String> key, Stream<String> cells) {
        return String.format(Locale.ROOT, "%-10s %-11s %-14s", key.get(0), key.get(1), key.get(2))
                + cells.map(cell -> String.format(Locale.ROOT, "%10s", cell)).collect(Collectors.joining()) + "\n";
    }
}
