package dev.chorda.internal.problem.formula;

import dev.chorda.internal.Checks;
import dev.chorda.internal.numerics.linalg.Vectors;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HexFormat;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.zip.CRC32;
import org.jspecify.annotations.Nullable;

/** What the names in formulas stand for: inputs, data, other formulas, and arrays of inputs such as d[1], d[2]. */
public final class Scope {
    /** Some seconds for each evaluation. */
    private static final double MOST_WORK = 5e8;

    /** Deeper formulas could overflow the stack. */
    private static final int MOST_DEPTH = 1000;

    private static final int MOST_NESTED_NAMES = 50;

    private final Map<String, List<Node>> inputs;
    private final Map<String, double[]> data;
    private final Map<String, String> definitions;
    private final Map<String, List<Node>> resolved = new HashMap<>();
    private final List<String> underWay = new ArrayList<>();

    /** Takes the inputs as a map that may still grow. NaN in the data is a missing reading. */
    public Scope(Map<String, List<Node>> inputs, Map<String, double[]> data, Map<String, String> definitions) {
        this.inputs = inputs;
        this.data = data;
        this.definitions = definitions;
    }

    /**
     * Returns a formula's entries, without those that a missing reading leaves unknown.
     *
     * @throws IllegalArgumentException with the place and the cause, if it is malformed
     */
    public List<Node> parse(String text) {
        return present(affordable(Parser.parse(text, this)));
    }

    static List<Node> present(List<Node> entries) {
        List<Node> present =
                entries.stream().filter(entry -> !entry.isMissing()).toList();
        Checks.require(!present.isEmpty(), "every reading that the formula needs is missing");
        return present;
    }

    private static List<Node> affordable(List<Node> entries) {
        requireAffordable(
                Vectors.sum(entries.stream().mapToDouble(entry -> entry.work).toArray()));
        Checks.require(
                entries.stream().allMatch(entry -> entry.depth <= MOST_DEPTH),
                "with the formulas that it names, the formula is nested deeper than the limit of %d",
                MOST_DEPTH);
        return entries;
    }

    static void requireAffordable(double work) {
        Checks.require(
                work <= MOST_WORK,
                "the formula takes too much work, since each of its many values repeats a long calculation; let the program do that part");
    }

    /** Returns what a name stands for, or null. */
    @Nullable
    List<Node> find(String name) {
        List<Node> entries = inputs.containsKey(name) ? inputs.get(name) : resolved.get(name);
        if (entries == null) {
            entries = resolve(name);
            if (entries != null) {
                resolved.put(name, entries);
            }
        }
        return entries;
    }

    private @Nullable List<Node> resolve(String name) {
        double[] values = data.get(name);
        if (values != null) {
            return Arrays.stream(values)
                    .mapToObj(value -> Double.isNaN(value) ? Node.MISSING : Node.constant(value))
                    .toList();
        }
        String text = definitions.get(name);
        if (text != null) {
            return within(name, () -> affordable(Parser.parse(text, this)));
        }
        List<Node> array = IntStream.iterate(1, k -> k + 1)
                .mapToObj(k -> find(name, k))
                .takeWhile(entry -> !entry.isEmpty())
                .flatMap(List::stream)
                .toList();
        return array.isEmpty() ? null : array;
    }

    private List<Node> find(String array, int place) {
        String name = array + "[" + place + "]";
        return inputs.containsKey(name) || data.containsKey(name) ? Objects.requireNonNull(find(name)) : List.of();
    }

    /** Does the work for a named formula, whose faults then bear its name. */
    private <T> T within(String name, Supplier<T> work) {
        boolean isCycle = underWay.contains(name);
        underWay.add(name);
        try {
            Checks.require(
                    !isCycle,
                    "it depends on itself: %s",
                    isCycle ? String.join(" -> ", underWay.subList(underWay.indexOf(name), underWay.size())) : "");
            Checks.require(
                    underWay.size() <= MOST_NESTED_NAMES,
                    "formulas name each other deeper than the limit of %d",
                    MOST_NESTED_NAMES);
            return work.get();
        } catch (IllegalArgumentException e) {
            String fault = String.valueOf(e.getMessage());
            throw fault.startsWith("in '") ? e : new IllegalArgumentException("in '" + name + "', " + fault, e);
        } finally {
            underWay.remove(underWay.size() - 1);
        }
    }

    /** Returns every name in a formula and in those that it names, those of functions too. */
    public Set<String> namesIn(String text) {
        Set<String> names = new LinkedHashSet<>();
        collect(text, names);
        return names;
    }

    private void collect(String text, Set<String> names) {
        for (String name : Parser.namesIn(text)) {
            String definition = definitions.get(name);
            if ((names.add(name) || underWay.contains(name)) && definition != null) {
                within(name, () -> {
                    collect(definition, names);
                    return names;
                });
            }
        }
    }

    /** Returns a checksum of the data and the formulas that a formula names; empty if it names none. */
    public String checksumOf(String text) {
        CRC32 checksum = new CRC32();
        List<String> named = namesIn(text).stream()
                .filter(name -> data.containsKey(name) || definitions.containsKey(name))
                .toList();
        for (String name : named) {
            checksum.update(
                    definitions.getOrDefault(name, "").replaceAll("\\s", "").getBytes(StandardCharsets.UTF_8));
            double[] values = data.getOrDefault(name, new double[0]);
            ByteBuffer bytes = ByteBuffer.allocate(Double.BYTES * values.length);
            bytes.asDoubleBuffer().put(values);
            checksum.update(bytes);
        }
        return named.isEmpty() ? "" : HexFormat.of().toHexDigits((int) checksum.getValue());
    }
}
