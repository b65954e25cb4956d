package dev.chorda.testproblems.internal.stock;

import dev.chorda.hipparchus.OptimizerProvider;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;
import org.hipparchus.optim.nonlinear.vector.leastsquares.LevenbergMarquardtOptimizer;

/** Gives the registry Hipparchus's own optimizers, under names that start with {@code hipparchus-}. */
public final class StockOptimizers implements OptimizerProvider {
    private final Map<String, Supplier<Object>> factories = new LinkedHashMap<>();

    /** Called by the service loader. */
    public StockOptimizers() {
        factories.put("hipparchus-bobyqa", () -> new StockScalar(StockScalar.Method.BOBYQA));
        factories.put("hipparchus-cmaes", () -> new StockScalar(StockScalar.Method.CMAES));
        factories.put("hipparchus-powell", () -> new StockScalar(StockScalar.Method.POWELL));
        factories.put("hipparchus-nelder-mead", () -> new StockScalar(StockScalar.Method.NELDER_MEAD));
        factories.put("hipparchus-sqp", StockSqp::new);
        factories.put("hipparchus-lm", LevenbergMarquardtOptimizer::new);
    }

    @Override
    public List<String> names() {
        return List.copyOf(factories.keySet());
    }

    @Override
    public <T> Optional<T> create(String name, Class<T> type) {
        return Optional.ofNullable(factories.get(name))
                .map(Supplier::get)
                .filter(type::isInstance)
                .map(type::cast);
    }
}
