package dev.chorda;

import dev.chorda.internal.Checks;
import dev.chorda.internal.problem.formula.Node;
import dev.chorda.internal.problem.formula.Scope;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;

/**
 * Names for data and for formulas, which other formulas may then use. It is immutable.
 *
 * <pre>{@code
 * Formulas formulas = Formulas.builder()
 *         .data("gauge.level", 1.2, Double.NaN, 1.9)
 *         .formula("error", "level - gauge.level")
 *         .build();
 * double bias = formulas.valueOf("mean(error)", Map.of("level", new double[] {1, 1.5, 2}))[0];
 * }</pre>
 */
public final class Formulas {
    private final Map<String, double[]> data;
    private final Map<String, String> definitions;

    private Formulas(Builder builder) {
        data = Map.copyOf(builder.data);
        definitions = Map.copyOf(builder.definitions);
    }

    /** Returns a builder that has no names yet. */
    public static Builder builder() {
        return new Builder();
    }

    Scope scope(Map<String, List<Node>> inputs) {
        return new Scope(inputs, data, definitions);
    }

    boolean has(String name) {
        return data.containsKey(name) || definitions.containsKey(name);
    }

    /**
     * Returns a formula's entries, given the values of its other names.
     *
     * @throws IllegalArgumentException if it is malformed, or does not suit these values
     */
    public double[] valueOf(String formula, Map<String, double[]> values) {
        Map<String, double[]> all = new HashMap<>(data);
        all.putAll(values);
        return new Scope(Map.of(), all, definitions)
                .parse(formula).stream()
                        .mapToDouble(entry -> entry.value(new double[0]))
                        .toArray();
    }

    /**
     * Returns every name in a formula, and in the formulas that it names. Those of functions are among them.
     *
     * @throws IllegalArgumentException if a formula that it names depends on itself
     */
    public Set<String> namesIn(String formula) {
        return scope(Map.of()).namesIn(formula);
    }

    /** Returns a text that changes whenever a formula does, or the data or the formulas that it names. */
    public String fingerprint(String formula) {
        String checksum = scope(Map.of()).checksumOf(formula);
        return formula.replaceAll("\\s", "") + (checksum.isEmpty() ? "" : " (version " + checksum + ")");
    }

    /** Collects the names. */
    public static final class Builder {
        private final Map<String, double[]> data = new HashMap<>();
        private final Map<String, String> definitions = new HashMap<>();

        private Builder() {}

        /** Names a number or a vector. NaN is a missing reading, which leaves out the entries that need it. */
        public Builder data(String name, double... values) {
            requireNew(name);
            Checks.require(
                    values.length > 0 && Arrays.stream(values).noneMatch(Double::isInfinite),
                    "the data '%s' need at least one entry, and none may be infinite",
                    name);
            data.put(name, values.clone());
            return this;
        }

        /** Names a formula. It may use names that are given later. */
        public Builder formula(String name, String formula) {
            requireNew(name);
            definitions.put(name, Objects.requireNonNull(formula, "the formula is null"));
            return this;
        }

        private void requireNew(String name) {
            Checks.require(
                    !data.containsKey(name) && !definitions.containsKey(name), "'%s' is named twice; rename one", name);
        }

        /** Returns the names as they are now. */
        public Formulas build() {
            return new Formulas(this);
        }
    }
}
