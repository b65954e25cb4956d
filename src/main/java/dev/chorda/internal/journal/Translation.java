package dev.chorda.internal.journal;

import dev.chorda.internal.formula.Node;
import dev.chorda.internal.linalg.Vectors;
import dev.chorda.internal.problem.Formula;
import dev.chorda.internal.problem.OutputMap;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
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

    public Translation(Header earlier, Header now, OutputMap map) {
        this.old = earlier.isFormatOne() ? FormatOne.upgraded(earlier, now) : earlier;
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
        int offset = 0;
        boolean allReadAlike = readsAlike();
        for (String output : old.all(Header.OUTPUT)) {
            String name = output.substring(output.indexOf(' ') + 1);
            if (name.startsWith(FormatOne.FORMULA) ? allReadAlike : !isReadDifferently(name)) {
                columns.put(output, offset);
            }
            offset += Integer.parseInt(output.substring(0, output.indexOf(' ')));
        }
        oldWidth = offset;
    }

    /** Returns whether every output that the old run had is still read in the same way. */
    public boolean readsAlike() {
        return map.outputs().stream().noneMatch(output -> isReadDifferently(output.name()));
    }

    private boolean isReadDifferently(String name) {
        List<String> before = readings(old, name);
        return !before.isEmpty() && !before.equals(readings(now, name));
    }

    private static List<String> readings(Header header, String name) {
        return header.all(Header.READING).stream()
                .filter(rest -> rest.startsWith(name + ": "))
                .toList();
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
    public @Nullable Reading of(Line.Entry entry) {
        double[] x = Vectors.of(variables.length, i -> entry.point()[variables[i]]);
        double[] kept = entry.outputs();
        if (kept.length == 0) {
            return new Reading(x, kept, kept);
        }
        if (map.isShorthand()) {
            boolean fits = map.width() == 0 ? kept.length > map.constraintCount() : kept.length == map.width();
            return fits ? new Reading(x, kept, map.responses(x, kept)) : null;
        }
        if (kept.length != oldWidth) {
            return null;
        }
        double[] raw = Vectors.filled(map.width(), Double.NaN);
        int offset = 0;
        for (OutputMap.Output output : map.outputs()) {
            Integer from = columns.get(output.length() + " " + Line.printable(output.name()));
            if (from != null) {
                System.arraycopy(kept, from, raw, offset, output.length());
            }
            offset += output.length();
        }
        double[] responses = map.responses(x, raw);
        if (responses.length == 0 && !Vectors.isFinite(raw)) {
            responses = withKeptFormulas(Vectors.join(x, raw), kept);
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
            Integer column = columns.get("1 " + FormatOne.FORMULA + formula.text());
            return column == null ? Double.NaN : kept[column] * (k < goals ? map.sign(k) : 1);
        });
    }
}
