package dev.chorda.hipparchus;

import java.util.List;
import java.util.Optional;

/** A source of named optimizers for {@link Optimizers}, found through {@link java.util.ServiceLoader}. */
public interface OptimizerProvider {
    /** Returns the names that it knows. */
    List<String> names();

    /** Returns whether it has an optimizer of this name and type. By default it makes one to see. */
    default boolean has(String name, Class<?> type) {
        return create(name, type).isPresent();
    }

    /** Returns a new optimizer of this name that is of this type, if it has one. */
    <T> Optional<T> create(String name, Class<T> type);
}
