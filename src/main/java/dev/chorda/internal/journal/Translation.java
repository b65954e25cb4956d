package dev.chorda.internal.journal;

import dev.chorda.internal.numerics.linalg.Vectors;
import dev.chorda.internal.problem.Formula;
import dev.chorda.internal.problem.OutputMap;
import dev.chorda.internal.problem.formula.Node;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Reads one earlier run's evaluations in terms of the present problem, matching variables and outputs by name. */
public final class Translation {
    /** An evaluation as the present problem has it. It has no responses if it failed. */
    public record Reading(double[] point, double[] outputs, double[] responses) {}

    private final Header old;
    private final Header now;
    private final OutputMap map;
    private final int[] variables;

    /** Where each of the old run's columns begins, by its length and name. */
    private final Map<String, Integer> columns = new HashMap<>();

    private final int oldWidth;

    /** The outputs that are now read in another way. */
    private final Set<String> readDifferently;

    /** Where each of the present outputs begins among the old ones; -1 if it is not there. */
    private final int[] sources;

    private final Past run;
    private final Lens lens;

    Translation(Past run, Header now, OutputMap map, Lens lens) {
        this.run = run;
        this.old = run.header();
        this.lens = lens;
        this.now = now;
        this.map = map;
        List<String> before = old.all(Header.VARIABLE);
        List<String> names = now.all(Header.VARIABLE);
        boolean byName = !before.isEmpty() && !names.isEmpty();
        Map<String, Integer> places = new HashMap<>();
        IntStream.range(0, Math.min(before.size(), old.start().length)).forEach(k -> places.put(before.get(k), k));
        variables = IntStream.range(0, now.start().length)
                .map(i -> byName ? places.getOrDefault(names.get(i), -1) : i)
                .toArray();
        Map<String, List<String>> oldReadings = readings(old);
        Map<String, List<String>> readings = readings(now);
        readDifferently = map.outputs().stream()
                .map(output -> Line.printable(output.name()))
                .filter(name ->
                        oldReadings.containsKey(name) && !oldReadings.get(name).equals(readings.get(name)))
                .collect(Collectors.toSet());
        int offset = 0;
        for (String output : old.all(Header.OUTPUT)) {
            String name = output.substring(output.indexOf(' ') + 1);
            if (name.startsWith(Header.FORMULA) ? readsAlike() : !readDifferently.contains(name)) {
                columns.put(output, offset);
            }
            offset += Integer.parseInt(output.substring(0, output.indexOf(' ')));
        }
        oldWidth = offset;
        sources = map.outputs().stream()
                .mapToInt(output -> columns.getOrDefault(output.length() + " " + Line.printable(output.name()), -1))
                .toArray();
    }

    /** Returns whether every output that the old run had is still read in the same way. */
    public boolean readsAlike() {
        return readDifferently.isEmpty();
    }

    /** Returns the facts by output. A name may itself hold the colon that ends it, so each is tried as its end. */
    private static Map<String, List<String>> readings(Header header) {
        Map<String, List<String>> readings = new HashMap<>();
        for (String fact : header.all(Header.READING)) {
            for (int end = fact.indexOf(": "); end >= 0; end = fact.indexOf(": ", end + 1)) {
                readings.computeIfAbsent(fact.substring(0, end), name -> new ArrayList<>())
                        .add(fact);
            }
        }
        return readings;
    }

    /** Returns why the old values are those of another simulator, if they are. */
    public Optional<String> obstacle() {
        if (!hasSameVariables()) {
            return Header.change(old.all(Header.VARIABLE), now.all(Header.VARIABLE))
                    .map(change -> "among the variables, " + change)
                    .or(() -> Optional.of(
                            "it has " + old.start().length + " variables, and there are now " + variables.length));
        }
        return Header.change(old.all(Header.SIMULATOR), now.all(Header.SIMULATOR))
                .or(() -> Header.change(old.all(Header.LAYOUT), now.all(Header.LAYOUT)));
    }

    public boolean hasSameVariables() {
        return old.start().length == variables.length
                && Arrays.stream(variables).allMatch(place -> place >= 0);
    }

    /** Returns an evaluation in the present terms, or null if it lacks an output that the problem now needs. */
    @Nullable
    Reading of(Line.Entry entry) {
        double[] x = lens.rounded(Vectors.of(variables.length, i -> entry.point()[variables[i]]), map);
        double[] kept = entry.outputs();
        if (kept.length == 0) {
            return new Reading(x, kept, kept);
        }
        if (map.isShorthand()) {
            boolean fits = map.width() == 0 ? kept.length > map.constraintCount() : kept.length == map.width();
            return fits ? new Reading(x, kept, map.responses(x, kept)) : null;
        }
        if (kept.length < oldWidth || oldWidth == 0) {
            return null;
        }
        double[] raw = Vectors.filled(map.width(), Double.NaN);
        int offset = 0;
        for (int k = 0; k < sources.length; k++) {
            int length = map.outputs().get(k).length();
            if (sources[k] >= 0) {
                System.arraycopy(kept, sources[k], raw, offset, length);
            }
            offset += length;
        }
        double[] responses = map.responses(x, raw);
        Lens.Restorer restorer = lens.restorer();
        if (responses.length == 0 && restorer != null && kept.length > oldWidth) {
            restorer.restore(run, entry, Arrays.copyOf(x, map.variableCount()), raw);
            responses = map.responses(x, raw);
        }
        if (responses.length == 0 && !Vectors.isFinite(raw)) {
            responses = withKeptFormulas(map.inputs(x, raw), kept);
            return Vectors.isFinite(responses) ? new Reading(x, raw, responses) : null;
        }
        return new Reading(x, raw, responses);
    }

    /** The value of a whole formula stands for each of its parts, which gives the same violation. */
    private double[] withKeptFormulas(double[] inputs, double[] kept) {
        List<Node> nodes = map.nodes(map.width());
        int goals = nodes.size() - map.constraintCount();
        return Vectors.of(nodes.size(), k -> {
            double value = nodes.get(k).value(inputs);
            if (!Double.isNaN(value) || (k < goals && map.residuals())) {
                return value;
            }
            Formula formula =
                    k < goals ? map.goals().get(k) : map.rows().get(k - goals).formula();
            Integer column = columns.get("1 " + Header.FORMULA + formula.text());
            return column == null ? Double.NaN : kept[column] * (k < goals ? map.sign(k) : 1);
        });
    }
}
