package dev.chorda.optaplanner;

import java.util.List;

/**
 * One variable of a {@link NestedSearch}, by which a {@link Design} gives its value.
 *
 * @param <T> the type of its values
 */
public final class DesignVariable<T> {
    final String name;

    /** Its place among the choices, or among the continuous variables. */
    final int index;

    /** Empty for a continuous variable. */
    final List<T> values;

    DesignVariable(String name, int index, List<T> values) {
        this.name = name;
        this.index = index;
        this.values = values;
    }

    /** Returns its name. */
    @Override
    public String toString() {
        return name;
    }
}
