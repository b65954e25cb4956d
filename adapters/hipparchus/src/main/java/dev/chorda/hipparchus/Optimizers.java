package dev.chorda.hipparchus;

import java.util.List;
import java.util.Optional;
import java.util.ServiceLoader;
import java.util.stream.Stream;

/**
 * Makes optimizers by name, with their recommended defaults. The caller names a type too, because Hipparchus has three
 * unrelated ones: {@code MultivariateOptimizer}, {@code ConstraintOptimizer} and {@code LeastSquaresOptimizer}.
 *
 * <pre>{@code
 * MultivariateOptimizer optimizer = Optimizers.create("newuoa", MultivariateOptimizer.class);
 * }</pre>
 */
public final class Optimizers {
    private Optimizers() {}

    /**
     * Returns a new optimizer.
     *
     * @throws org.hipparchus.exception.MathIllegalArgumentException if there is none of this name and type
     */
    public static <T> T create(String name, Class<T> type) {
        return find(name, type)
                .orElseThrow(() -> Errors.invalid("there is no " + type.getSimpleName() + " named '" + name
                        + "'; choose from " + String.join(", ", names(type))));
    }

    /** Returns the names of all optimizers. */
    public static List<String> names() {
        return providers()
                .flatMap(provider -> provider.names().stream())
                .distinct()
                .toList();
    }

    /** Returns the names of the optimizers of one type. */
    public static List<String> names(Class<?> type) {
        return names().stream()
                .filter(name -> providers().anyMatch(provider -> provider.has(name, type)))
                .toList();
    }

    private static <T> Optional<T> find(String name, Class<T> type) {
        return providers()
                .flatMap(provider -> provider.create(name, type).stream())
                .findFirst();
    }

    private static Stream<OptimizerProvider> providers() {
        return ServiceLoader.load(OptimizerProvider.class, Optimizers.class.getClassLoader()).stream()
                .map(ServiceLoader.Provider::get);
    }
}
