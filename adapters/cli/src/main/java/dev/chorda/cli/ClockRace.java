package dev.chorda.cli;

import dev.chorda.Solver;
import dev.chorda.support.internal.StatusLine;
import dev.chorda.testproblems.internal.design.Farm;
import dev.chorda.testproblems.internal.design.Farm.Times;
import dev.chorda.testproblems.internal.design.Heat;
import java.io.PrintWriter;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;

/**
 * {@code chorda compare --workers}.
 *
 * @param farms the numbers of workers, of which the first is the one that the others are compared with
 */
record ClockRace(List<Heat> heats, List<Solver> solvers, List<Integer> farms, int seeds) {
    private static final String LEGEND = """
            good, stop: the median time to a good point, and to the stop, in mean lengths of a simulation.
            faster: the speed to the stop over that of the first row's workers, as a geometric mean over the runs.
            returned: the share of answers that are good. busy: the share of the workers' time in which they ran.
            spent: the median of the evaluations that were started.
            """;

    ClockRace {
        if (seeds < 1 || farms.stream().anyMatch(workers -> workers < 1)) {
            throw new IllegalArgumentException("--seeds and --workers must be at least 1");
        }
        for (Solver solver : solvers) {
            for (Heat heat : heats) {
                try {
                    solver.check(heat.problem());
                } catch (IllegalArgumentException e) {
                    throw new IllegalArgumentException(heat.id() + ": " + e.getMessage(), e);
                }
            }
        }
    }

    /** Runs the race, and returns its table. */
    String run(PrintWriter progress) {
        StringBuilder table = new StringBuilder(String.format(
                Locale.ROOT,
                "%-12s %8s %9s %9s %7s %9s %6s %8s\n",
                "solver",
                "workers",
                "good",
                "stop",
                "faster",
                "returned",
                "busy",
                "spent"));
        try (StatusLine status = new StatusLine(progress)) {
            for (Solver solver : solvers) {
                List<List<Times>> rows = new ArrayList<>();
                for (int workers : farms) {
                    rows.add(race(solver, workers, status));
                    table.append(row(solver, workers, rows.get(rows.size() - 1), rows.get(0)));
                }
            }
        }
        return table + "\nEach row has " + heats.size() * seeds + " runs.\n" + LEGEND;
    }

    private List<Times> race(Solver solver, int workers, StatusLine status) {
        List<Times> runs = new ArrayList<>();
        for (Heat heat : heats) {
            status.update(() ->
                    StatusLine.bar(runs.size(), heats.size() * (long) seeds) + " " + solver.name() + " on " + workers);
            IntStream.rangeClosed(1, seeds).forEach(seed -> runs.add(Farm.run(heat, solver, workers, seed)));
        }
        return runs;
    }

    private static String row(Solver solver, int workers, List<Times> runs, List<Times> first) {
        double logSpeed = IntStream.range(0, runs.size())
                .mapToDouble(
                        k -> StrictMath.log(first.get(k).stop() / runs.get(k).stop()))
                .average()
                .orElseThrow();
        return String.format(
                Locale.ROOT,
                "%-12s %8d %9.1f %9.1f %7.2f %9.2f %6.2f %8.0f\n",
                solver.name(),
                workers,
                median(runs, Times::good),
                median(runs, Times::stop),
                StrictMath.exp(logSpeed),
                runs.stream().filter(Times::returnedGood).count() / (double) runs.size(),
                runs.stream().mapToDouble(Times::busy).average().orElseThrow(),
                median(runs, Times::evaluations));
    }

    private static double median(List<Times> runs, ToDoubleFunction<Times> measure) {
        double[] sorted = runs.stream().mapToDouble(measure).sorted().toArray();
        return (sorted[sorted.length / 2] + sorted[(sorted.length - 1) / 2]) / 2;
    }
}
