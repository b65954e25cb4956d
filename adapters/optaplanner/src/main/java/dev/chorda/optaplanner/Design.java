package dev.chorda.optaplanner;

import java.util.List;
import java.util.stream.Collectors;

/** A value for each variable of a {@link NestedSearch}. It is immutable. */
public final class Design {
    private final List<DesignVariable<?>> variables;
    final int[] choices;
    final double[] continuous;

    Design(List<DesignVariable<?>> variables, int[] choices, double[] continuous) {
        this.variables = variables;
        this.choices = choices;
        this.continuous = continuous;
    }

    /** Returns a variable's value. */
    @SuppressWarnings("unchecked") // Only a DesignVariable<Double> has no list of values.
    public <T> T get(DesignVariable<T> variable) {
        if (!variables.contains(variable)) {
            throw new IllegalArgumentException("the variable '" + variable + "' belongs to another search");
        }
        return variable.values.isEmpty()
                ? (T) Double.valueOf(continuous[variable.index])
                : variable.values.get(choices[variable.index]);
    }

    @Override
    public String toString() {
        return variables.stream().map(v -> v + " = " + get(v)).collect(Collectors.joining(", "));
    }
}
