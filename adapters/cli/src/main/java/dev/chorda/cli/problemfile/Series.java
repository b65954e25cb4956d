package dev.chorda.cli.problemfile;

import dev.chorda.cli.reading.EvaluationFailure;
import dev.chorda.cli.reading.Output;
import java.util.Arrays;
import java.util.Collection;
import java.util.DoubleSummaryStatistics;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.DoubleStream;
import org.jspecify.annotations.Nullable;

/**
 * The outputs whose length may vary from run to run, as an adaptive solver's time steps do. A method needs vectors of
 * one length, so each objective and limit that reads such a series is worked out here, and given to the method as an
 * output. The journal keeps the series themselves, so that a changed formula or table costs no evaluation.
 */
public final class Series {
    /** Ends the name of an output that is worked out here. */
    static final String COMPUTED = " (computed)";

    /** An objective or a limit that reads a series. Its limit is null unless that holds for each of any number of entries. */
    record Use(String output, String name, String formula, ProblemFile.@Nullable Limit limit) {}

    public final List<String> names;

    private final ProblemFile file;
    private final Map<Settings, Use> uses = new LinkedHashMap<>();

    public Series(ProblemFile file, List<String> names) {
        this.file = file;
        this.names = names;
        if (!names.isEmpty()) {
            file.goals.forEach(goal -> add(goal.table(), goal.name(), goal.formula(), null));
            file.limits.forEach(limit ->
                    add(limit.table(), limit.table().name + " limit", limit.formula(), limit.isEntry() ? null : limit));
        }
    }

    private void add(Settings table, String name, String formula, ProblemFile.@Nullable Limit limit) {
        if (!uses.containsKey(table) && file.namesIn(formula).stream().anyMatch(names::contains)) {
            uses.put(table, new Use(name + COMPUTED, name, formula, limit));
        }
    }

    /** Whether an output is one that is worked out here, which nobody needs to see. */
    public static boolean isComputed(String output) {
        return output.endsWith(COMPUTED);
    }

    /** The formula that the method gets in place of a table's own. */
    String formulaFor(Settings table, String own) {
        Use use = uses.get(table);
        return use == null ? own : use.output;
    }

    /** The outputs that are worked out here, each with what its values depend on beside the program. */
    public Map<String, String> facts() {
        Map<String, String> facts = new LinkedHashMap<>();
        uses.values()
                .forEach(use -> facts.put(
                        use.output,
                        file.vocabulary.formulas.fingerprint(use.formula) + " " + ends(use)
                                + file.declared.all().stream()
                                        .filter(output ->
                                                file.namesIn(use.formula).contains(output.name()))
                                        .map(Output::fact)
                                        .toList()));
        return facts;
    }

    /** The outputs that are worked out from a point and from what the program gave there. */
    public Map<String, double[]> computed(double[] x, Map<String, double[]> outputs) throws EvaluationFailure {
        Map<String, double[]> computed = new LinkedHashMap<>();
        for (Use use : uses.values()) {
            Map<String, double[]> values = file.valuesAt(x);
            values.putAll(outputs);
            try {
                double[] entries = file.vocabulary.formulas.valueOf(use.formula, values);
                computed.put(use.output, varies(use, values, entries.length) ? extremes(use, entries) : entries);
            } catch (IllegalArgumentException e) {
                throw new EvaluationFailure("for the " + use.name + ", " + e.getMessage());
            }
        }
        return computed;
    }

    /** Whether a limit would have more entries if the series had. */
    private boolean varies(Use use, Map<String, double[]> values, int length) {
        Map<String, double[]> longer = new HashMap<>(values);
        names.forEach(name -> longer.computeIfPresent(
                name,
                (any, entries) -> DoubleStream.concat(
                                Arrays.stream(entries), DoubleStream.of(entries[entries.length - 1]))
                        .toArray()));
        try {
            return use.limit != null && file.vocabulary.formulas.valueOf(use.formula, longer).length != length;
        } catch (IllegalArgumentException needsThisLength) {
            return false;
        }
    }

    /** Only the extreme entries can break a limit. */
    private static double[] extremes(Use use, double[] entries) {
        DoubleSummaryStatistics all = Arrays.stream(entries).summaryStatistics();
        return ends(use).stream()
                .mapToDouble(end -> end.equals("lower") ? all.getMin() : all.getMax())
                .toArray();
    }

    private static List<String> ends(Use use) {
        ProblemFile.Limit limit = use.limit;
        return limit == null || Double.isInfinite(limit.lower())
                ? List.of("upper")
                : Double.isInfinite(limit.upper()) ? List.of("lower") : List.of("lower", "upper");
    }

    /** The series one after another, each after its length. */
    double[] packed(Map<String, double[]> outputs) {
        return names.stream()
                .map(name -> Objects.requireNonNull(outputs.get(name)))
                .flatMapToDouble(
                        entries -> DoubleStream.concat(DoubleStream.of(entries.length), Arrays.stream(entries)))
                .toArray();
    }

    /** Reads what {@link #packed} wrote from some place on. */
    public static Map<String, double[]> unpacked(Collection<String> names, double[] all, int from) {
        Map<String, double[]> series = new LinkedHashMap<>();
        int at = from;
        for (String name : names) {
            if (at < all.length) {
                int end = (int) Math.min(all.length, at + 1 + all[at]);
                series.put(name, Arrays.copyOfRange(all, at + 1, end));
                at = end;
            }
        }
        return series;
    }
}
