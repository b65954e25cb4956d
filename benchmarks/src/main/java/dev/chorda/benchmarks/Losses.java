package dev.chorda.benchmarks;

import dev.chorda.testproblems.compare.ComparisonResult;
import dev.chorda.testproblems.compare.RunRecord;
import java.io.IOException;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.IntSummaryStatistics;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;

/** The share of a solver's runs that end worse than a rival's on the same problem, noise and seed. */
public final class Losses {
    private record Match(String id, double noise, long seed) {
        static Match of(RunRecord run) {
            return new Match(run.id(), run.noise(), run.seed());
        }
    }

    private Losses() {}

    /** Takes a result file of {@code chorda compare}, the solver and the rival. */
    public static void main(String[] arguments) throws IOException {
        List<RunRecord> runs = ComparisonResult.read(Path.of(arguments[0])).runs();
        Map<Match, Double> rivals = new HashMap<>();
        runs.stream()
                .filter(run -> run.solver().equals(arguments[2]))
                .forEach(run -> rivals.put(Match.of(run), run.gap()));
        Map<String, IntSummaryStatistics> losses = new LinkedHashMap<>();
        for (RunRecord run : runs) {
            Double rival = rivals.get(Match.of(run));
            if (rival != null && run.solver().equals(arguments[1])) {
                for (String group : List.of("all levels", "noise " + run.noise())) {
                    losses.computeIfAbsent(group, name -> new IntSummaryStatistics())
                            .accept(Double.compare(run.gap(), rival) > 0 ? 1 : 0);
                }
            }
        }
        losses.forEach((group, lost) -> System.out.printf(
                Locale.ROOT,
                "%-14s %d of %d runs, %.1f%%%n",
                group,
                lost.getSum(),
                lost.getCount(),
                100 * lost.getAverage()));
    }
}
