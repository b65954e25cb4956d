package dev.chorda.hipparchus.internal;

import dev.chorda.CmaEs;
import dev.chorda.FdLbfgs;
import dev.chorda.Fibo;
import dev.chorda.Newuoa;
import dev.chorda.NlpSolvers;
import dev.chorda.difference.Scheme;
import dev.chorda.hipparchus.AutoOptimizer;
import dev.chorda.hipparchus.BayesOptimizer;
import dev.chorda.hipparchus.CmaEsOptimizer;
import dev.chorda.hipparchus.ConstrainedOptimizer;
import dev.chorda.hipparchus.FdLbfgsOptimizer;
import dev.chorda.hipparchus.FdLevenbergMarquardtOptimizer;
import dev.chorda.hipparchus.FdSqpOptimizer;
import dev.chorda.hipparchus.FiboOptimizer;
import dev.chorda.hipparchus.GlobalOptimizer;
import dev.chorda.hipparchus.InterpolationGaussNewtonOptimizer;
import dev.chorda.hipparchus.ModelSqpOptimizer;
import dev.chorda.hipparchus.NewuoaOptimizer;
import dev.chorda.hipparchus.OptimizerProvider;
import dev.chorda.hipparchus.ResidualOptimizer;
import dev.chorda.hipparchus.ScalarOptimizer;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;

/** Chorda's own optimizers. One name may stand for several, of different types. */
public final class BuiltInOptimizers implements OptimizerProvider {
    private record Entry(String name, Class<?> type, Supplier<?> constructor) {}

    private final List<Entry> entries = new ArrayList<>();

    /** For {@link java.util.ServiceLoader}. */
    public BuiltInOptimizers() {
        add("fd-lbfgs", FdLbfgsOptimizer.class, FdLbfgsOptimizer::new);
        addLbfgs("cd-lbfgs", FdLbfgs.builder().scheme(Scheme.CENTRAL));
        add("cma-es", CmaEsOptimizer.class, CmaEsOptimizer::new);
        add("global", GlobalOptimizer.class, GlobalOptimizer::new);
        add("bayes", BayesOptimizer.class, BayesOptimizer::new);
        add("model-sqp", ModelSqpOptimizer.class, ModelSqpOptimizer::new);
        add("fd-sqp", FdSqpOptimizer.class, FdSqpOptimizer::new);
        add("fd-lm", FdLevenbergMarquardtOptimizer.class, FdLevenbergMarquardtOptimizer::new);
        addNewuoa("newuoa", Newuoa.builder());
        addFibo("fibo", Fibo::builder);
        add("gauss-newton", InterpolationGaussNewtonOptimizer.class, InterpolationGaussNewtonOptimizer::new);
        add("auto", AutoOptimizer.class, AutoOptimizer::new);
        add("auto", ConstrainedOptimizer.class, AutoOptimizer::constrained);
        add("auto", ResidualOptimizer.class, AutoOptimizer::leastSquares);
        for (String solver : NlpSolvers.names()) {
            addFibo("fibo-" + solver, () -> Fibo.builder().subproblemSolver(NlpSolvers.named(solver)));
        }
        addLbfgs("xuan-fd-lbfgs", FdLbfgs.builder().published());
        addLbfgs("xuan-cd-lbfgs", FdLbfgs.builder().published().scheme(Scheme.CENTRAL));
        addNewuoa("xuan-newuoa", Newuoa.builder().published());
        addNewuoa("xuan-newuoa-restarts", Newuoa.builder().publishedWithRestarts());
        addNewuoa("xuan-newuoa-relaxed", Newuoa.builder().publishedWithRelaxedRatio());
        add(
                "xuan-cma-es",
                CmaEsOptimizer.class,
                () -> new CmaEsOptimizer(CmaEs.builder().published().build()));
        addFibo("xuan-fibo", () -> Fibo.builder().published());
    }

    private void addLbfgs(String name, FdLbfgs.Builder method) {
        add(name, FdLbfgsOptimizer.class, () -> new FdLbfgsOptimizer(method.build()));
    }

    private void addNewuoa(String name, Newuoa.Builder method) {
        add(name, NewuoaOptimizer.class, () -> new NewuoaOptimizer(method.build()));
    }

    private void addFibo(String name, Supplier<Fibo.Builder> method) {
        add(name, FiboOptimizer.class, () -> new FiboOptimizer(method.get().build()));
        add(
                name,
                ScalarOptimizer.class,
                () -> FiboOptimizer.multivariate(method.get().build()));
    }

    private <T> void add(String name, Class<T> type, Supplier<T> constructor) {
        entries.add(new Entry(name, type, constructor));
    }

    @Override
    public List<String> names() {
        return entries.stream().map(Entry::name).distinct().toList();
    }

    @Override
    public boolean has(String name, Class<?> type) {
        return find(name, type).isPresent();
    }

    @Override
    public <T> Optional<T> create(String name, Class<T> type) {
        return find(name, type).map(entry -> type.cast(entry.constructor().get()));
    }

    private Optional<Entry> find(String name, Class<?> type) {
        return entries.stream()
                .filter(entry -> entry.name().equals(name) && type.isAssignableFrom(entry.type()))
                .findFirst();
    }
}
