package dev.chorda.testproblems.compare;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Function;
import java.util.function.ToLongFunction;
import java.util.stream.Collectors;

/** The text table of a comparison. */
final class Summary {
    /** Gaps below this are rounding, or come from an optimal value that was itself rounded. */
    private static final double SMALLEST_GAP = 1e-15;

    private static final String ROW = "%-24s %9s %10s %10s %10s %11s %9s %9s";

    private static final String VALUE_ROW = "%-16s %-24s %8s %17s %10s %12s";
    private static final int MOST_VALUES_SHOWN = 40;

    private Summary() {}

    static String text(List<RunRecord> runs, List<String> notes) {
        List<String> lines = new ArrayList<>();
        grouped(runs, RunRecord::noise).forEach((noise, atLevel) -> {
            Map<String, List<RunRecord>> bySolver = grouped(atLevel, RunRecord::solver);
            String baseline = bySolver.keySet().stream()
                    .filter(name -> name.startsWith("hipparchus-"))
                    .findFirst()
                    .orElse(atLevel.get(0).solver());
            long problems = atLevel.stream().map(RunRecord::id).distinct().count();
            lines.add(problems
                    + (problems == 1 ? " problem, " : " problems, ")
                    + (noise == 0 ? "no noise" : "noise " + noise));
            lines.add(String.format(
                    Locale.ROOT,
                    ROW,
                    "solver",
                    "solved",
                    "to target",
                    "to stop",
                    "log10 gap",
                    "infeasible",
                    "failed",
                    "seconds"));
            bySolver.forEach((solver, own) -> lines.add(row(solver, own, bySolver.getOrDefault(baseline, own))));
            lines.add(
                    "to target, to stop: evaluations over those of " + baseline + " (geometric mean where both solve)");
            lines.add("");
        });
        lines.add(
                "solved: gap <= 1e-6 max(1, |f*|) and violation <= 1e-6. log10 gap: the median, at the returned point.");
        lines.addAll(withoutTarget(runs.stream().filter(Summary::lacksTarget).toList()));
        lines.addAll(notes);
        return String.join("\n", lines) + "\n";
    }

    private static boolean lacksTarget(RunRecord run) {
        return Double.isNaN(run.gap()) && !Double.isNaN(run.value());
    }

    /** A SIF file gives no optimal value, so the values themselves are all that there is to compare. */
    private static List<String> withoutTarget(List<RunRecord> runs) {
        if (runs.isEmpty()) {
            return List.of();
        }
        List<String> lines = new ArrayList<>(List.of(
                "",
                "With no known optimal value, these runs have no gap and no target:",
                String.format(Locale.ROOT, VALUE_ROW, "problem", "solver", "noise", "f", "violation", "evaluations")));
        runs.stream().limit(MOST_VALUES_SHOWN).map(Summary::valueRow).forEach(lines::add);
        if (runs.size() > MOST_VALUES_SHOWN) {
            lines.add("and " + (runs.size() - MOST_VALUES_SHOWN) + " more, which the CSV file and the report have.");
        }
        return lines;
    }

    private static String valueRow(RunRecord run) {
        String value = String.format(Locale.ROOT, "%.10g", run.value());
        String violation = run.violation() == 0 ? "0" : String.format(Locale.ROOT, "%.1e", run.violation());
        return String.format(
                Locale.ROOT, VALUE_ROW, run.id(), run.solver(), run.noise(), value, violation, run.evaluations());
    }

    private static String row(String solver, List<RunRecord> runs, List<RunRecord> baseline) {
        long solved = runs.stream()
                .filter(run -> run.evaluationsToTarget().isPresent())
                .count();
        long judged = runs.stream().filter(run -> !lacksTarget(run)).count();
        return String.format(
                Locale.ROOT,
                ROW,
                solver,
                judged == 0 ? "-" : solved + "/" + judged,
                decimal(ratio(runs, baseline, run -> run.cost.toTarget()), 2),
                decimal(ratio(runs, baseline, Summary::untilTheStop), 2),
                decimal(medianLogGap(runs), 1),
                runs.stream().filter(run -> run.violation() > Rules.TOLERANCE).count(),
                runs.stream()
                        .filter(run -> run.termination().startsWith(RunRecord.ERROR)
                                || run.termination().equals(RunRecord.HUNG))
                        .count(),
                decimal(runs.stream().mapToDouble(RunRecord::seconds).sum(), 1));
    }

    /** What a user pays for a solved run. It is 0, for unknown, if the comparison ended the run at the target. */
    private static long untilTheStop(RunRecord run) {
        return run.cost.toTarget() > 0 && !run.termination().equals(RunRecord.TARGET_REACHED) ? run.evaluations() : 0;
    }

    private static double ratio(List<RunRecord> runs, List<RunRecord> baseline, ToLongFunction<RunRecord> cost) {
        Map<String, Long> costs = new HashMap<>();
        baseline.forEach(run -> costs.put(run.seed() + " " + run.id(), cost.applyAsLong(run)));
        return StrictMath.exp(runs.stream()
                .mapToDouble(run -> StrictMath.log(
                        (double) cost.applyAsLong(run) / costs.getOrDefault(run.seed() + " " + run.id(), 0L)))
                .filter(Double::isFinite)
                .average()
                .orElse(Double.NaN));
    }

    /** An infeasible or undefined answer ranks last. Under noise a violation up to the noise's bound is let pass. */
    private static double medianLogGap(List<RunRecord> runs) {
        double[] logs = runs.stream()
                .filter(run -> !lacksTarget(run))
                .mapToDouble(run -> {
                    boolean feasible = run.violation() <= Math.max(Rules.TOLERANCE, Math.sqrt(3) * run.noise());
                    double gap = run.size.m() > 0 ? Math.abs(run.gap()) : run.gap();
                    return feasible && !Double.isNaN(gap)
                            ? StrictMath.log10(Math.max(SMALLEST_GAP, gap))
                            : Double.POSITIVE_INFINITY;
                })
                .sorted()
                .toArray();
        return logs.length == 0 ? Double.NaN : (logs[(logs.length - 1) / 2] + logs[logs.length / 2]) / 2;
    }

    private static String decimal(double value, int digits) {
        return Double.isFinite(value) ? String.format(Locale.ROOT, "%." + digits + "f", value) : "-";
    }

    private static <K> Map<K, List<RunRecord>> grouped(List<RunRecord> runs, Function<RunRecord, K> key) {
        return runs.stream().collect(Collectors.groupingBy(key, LinkedHashMap::new, Collectors.toList()));
    }
}
