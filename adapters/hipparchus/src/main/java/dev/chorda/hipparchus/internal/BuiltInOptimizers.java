package dev.chorda.hipparchus.internal;

import dev.chorda.FdLbfgs;
import dev.chorda.difference.Scheme;
import dev.chorda.hipparchus.AutoOptimizer;
import dev.chorda.hipparchus.CmaEsOptimizer;
import dev.chorda.hipparchus.FdLbfgsOptimizer;
import dev.chorda.hipparchus.FdLevenbergMarquardtOptimizer;
import dev.chorda.hipparchus.FdSqpOptimizer;
import dev.chorda.hipparchus.FiboOptimizer;
import dev.chorda.hipparchus.GlobalOptimizer;
import dev.chorda.hipparchus.InterpolationGaussNewtonOptimizer;
import dev.chorda.hipparchus.ModelSqpOptimizer;
import dev.chorda.hipparchus.NewuoaOptimizer;
import dev.chorda.hipparchus.OptimizerProvider;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;

/** Chorda's own optimizers. One name may stand for several, of different types. */
public final class BuiltInOptimizers implements OptimizerProvider {
    private record Entry(String name, Supplier<Object> constructor) {}

    private final List<Entry> entries = new ArrayList<>();

    /** For {@link java.util.ServiceLoader}. */
    public BuiltInOptimizers() {
        add("fd-lbfgs", FdLbfgsOptimizer::new);
        add(
                "cd-lbfgs",
                () -> new FdLbfgsOptimizer(
                        FdLbfgs.builder().scheme(Scheme.CENTRAL).build(), null));
        add("cma-es", CmaEsOptimizer::new);
        add("global", GlobalOptimizer::new);
        add("model-sqp", ModelSqpOptimizer::new);
        add("fd-sqp", FdSqpOptimizer::new);
        add("fd-lm", FdLevenbergMarquardtOptimizer::new);
        add("newuoa", NewuoaOptimizer::new);
        add("fibo", FiboOptimizer::new);
        add("gauss-newton", InterpolationGaussNewtonOptimizer::new);
        add("auto", AutoOptimizer::new);
        add("auto", AutoOptimizer::constrained);
        add("auto", AutoOptimizer::leastSquares);
    }

    private void add(String name, Supplier<Object> constructor) {
        entries.add(new Entry(name, constructor));
    }

    @Override
    public List<String> names() {
        return entries.stream().map(Entry::name).distinct().toList();
    }

    @Override
    public <T> Optional<T> create(String name, Class<T> type) {
        return entries.stream()
                .filter(entry -> entry.name().equals(name))
                .map(entry -> entry.constructor().get())
                .filter(type::isInstance)
                .map(type::cast)
                .findFirst();
    }
}
