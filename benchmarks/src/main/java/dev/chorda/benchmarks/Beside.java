package dev.chorda.benchmarks;

import dev.chorda.support.internal.Commands;
import dev.chorda.support.internal.Table;
import dev.chorda.testproblems.compare.ComparisonResult;
import dev.chorda.testproblems.compare.RunRecord;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.DoubleSummaryStatistics;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.Callable;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/**
 * Sets the result file of {@code chorda compare} beside a table of other solvers' results on the same ids.
 *
 * <p>The table needs the columns {@code id} and {@code evals}, a {@code solver} or a {@code scheme} and {@code method},
 * and a {@code gap} or an {@code f}. It may have {@code sigma}, {@code feaserr} and {@code table}. A row counts as
 * solved if its gap is within the tolerance times max(1, |f*|), its violation is within the tolerance, and it has a
 * count.
 */
@Command(name = "Beside", mixinStandardHelpOptions = true, showDefaultValues = true)
@SuppressWarnings("NullAway.Init") // picocli sets the fields.
public final class Beside implements Callable<Integer> {
    private record Entry(String id, String solver, double noise, double cost, double gap) {}

    @Parameters(index = "0", paramLabel = "RESULT.csv")
    private Path results;

    @Parameters(index = "1", paramLabel = "TABLE.csv")
    private Path table;

    @Option(names = "--table", split = ",", description = "Only the rows of these tables, such as A.28.")
    private List<String> tables = List.of();

    @Option(names = "--tolerance", description = "For the table's rows; looser where it prints few digits.")
    private double tolerance = 1e-6;

    @Option(names = "--to-stop", description = "Count our evaluations until the solver stopped, not to the target.")
    private boolean toStop;

    /** Runs the benchmark. */
    public static void main(String[] arguments) {
        System.exit(Commands.configured(new Beside()).execute(arguments));
    }

    @Override
    public Integer call() throws IOException {
        List<RunRecord> runs = ComparisonResult.read(results).runs();
        Map<String, Double> optima = new HashMap<>();
        runs.stream()
                .filter(run -> Double.isFinite(run.gap()))
                .sorted(Comparator.comparingDouble(run -> Math.abs(run.gap())))
                .forEach(run -> optima.putIfAbsent(run.id(), run.value() - run.gap()));
        List<Entry> theirs = read(optima);
        List<Entry> ours = runs.stream().map(this::entry).toList();
        for (double noise : ours.stream().map(Entry::noise).distinct().toList()) {
            Set<String> ids = theirs.stream()
                    .filter(entry -> entry.noise == noise)
                    .map(Entry::id)
                    .collect(Collectors.toSet());
            ids.retainAll(ours.stream()
                    .filter(entry -> entry.noise == noise)
                    .map(Entry::id)
                    .toList());
            Predicate<Entry> shared = entry -> entry.noise == noise && ids.contains(entry.id);
            System.out.printf("%nnoise %s, %d problems in both files%n", noise, ids.size());
            System.out.printf(
                    "%-20s %9s %10s  %s%n",
                    "solver", "solved", "log10 gap", "evaluations over those of (runs that both solve)");
            Map<String, List<Entry>> others = bySolver(theirs, shared);
            bySolver(ours, shared).forEach((solver, own) -> print(solver, own, noise == 0 ? others : Map.of()));
            others.forEach((solver, own) -> print(solver, own, Map.of()));
        }
        return 0;
    }

    private Entry entry(RunRecord run) {
        double cost = run.evaluationsToTarget().isEmpty()
                ? Double.NaN
                : toStop ? run.evaluations() : run.evaluationsToTarget().getAsLong();
        double gap = run.constraintCount() > 0 ? Math.abs(run.gap()) : run.gap();
        return new Entry(
                run.id(),
                run.solver(),
                run.noise(),
                cost,
                isFeasible(run.violation(), run.noise(), 1e-6) ? gap : Double.NaN);
    }

    /** Under noise, a violation up to the bound of the uniform noise is let pass, as in the dissertation. */
    private static boolean isFeasible(double violation, double noise, double tolerance) {
        return violation <= Math.max(tolerance, Math.sqrt(3) * noise);
    }

    private List<Entry> read(Map<String, Double> optima) throws IOException {
        List<Entry> entries = new ArrayList<>();
        for (Table.Row row : Table.read(table, "id", "evals").rows()) {
            if (!tables.isEmpty() && !tables.contains(row.text("table"))) {
                continue;
            }
            double optimum = optima.getOrDefault(row.text("id"), Double.NaN);
            double noise = row.number("sigma").orElse(row.number("eps").orElse(0));
            double gap = row.number("gap").orElse(row.number("f").orElse(Double.NaN) - optimum);
            boolean feasible = isFeasible(row.number("feaserr").orElse(0), noise, tolerance)
                    && !row.text("flag").contains("infeasible");
            boolean solved = feasible && gap <= tolerance * Math.max(1, Math.abs(optimum));
            String solver =
                    row.text("solver").isEmpty() ? row.text("scheme") + " " + row.text("method") : row.text("solver");
            entries.add(new Entry(
                    row.text("id"),
                    solver,
                    noise,
                    solved ? row.number("evals").orElse(Double.NaN) : Double.NaN,
                    !feasible ? Double.NaN : row.text("feaserr").isEmpty() ? gap : Math.abs(gap)));
        }
        return entries;
    }

    private static Map<String, List<Entry>> bySolver(List<Entry> entries, Predicate<Entry> wanted) {
        return entries.stream()
                .filter(wanted)
                .collect(Collectors.groupingBy(Entry::solver, LinkedHashMap::new, Collectors.toList()));
    }

    private static void print(String solver, List<Entry> own, Map<String, List<Entry>> others) {
        // NaN, for an infeasible or missing answer, sorts last.
        double[] logs = own.stream()
                .mapToDouble(entry -> StrictMath.log10(Math.max(1e-15, entry.gap)))
                .sorted()
                .toArray();
        long solved = own.stream().filter(entry -> !Double.isNaN(entry.cost)).count();
        System.out.printf(
                Locale.ROOT,
                "%-20s %9s %10.2f",
                solver,
                solved + "/" + own.size(),
                (logs[(logs.length - 1) / 2] + logs[logs.length / 2]) / 2);
        others.forEach((other, entries) -> {
            Map<String, Double> costs =
                    entries.stream().collect(Collectors.toMap(Entry::id, Entry::cost, (first, later) -> first));
            DoubleSummaryStatistics ratios = own.stream()
                    .mapToDouble(entry -> StrictMath.log(entry.cost / costs.getOrDefault(entry.id, Double.NaN)))
                    .filter(Double::isFinite)
                    .summaryStatistics();
            if (ratios.getCount() > 0) {
                System.out.printf(
                        Locale.ROOT, "  %s %.3f (%d)", other, StrictMath.exp(ratios.getAverage()), ratios.getCount());
            }
        });
        System.out.println();
    }
}
