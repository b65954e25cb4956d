package dev.chorda;

import dev.chorda.difference.Scheme;
import java.util.List;
import java.util.function.IntFunction;

/** Every method, under the name that {@link Solver#name()} and the command give it. Later releases may add some. */
public final class Solvers {
    /** Each takes a batch size. */
    private static final List<IntFunction<Solver>> ALL = List.of(
            batch -> Auto.builder().batchSize(batch).build(),
            batch -> Newuoa.builder().batchSize(batch).build(),
            batch -> FdLbfgs.builder().build(),
            batch -> FdLbfgs.builder().scheme(Scheme.CENTRAL).build(),
            batch -> CmaEs.builder().build(),
            batch -> Global.builder().batchSize(batch).build(),
            batch -> Bayes.builder().batchSize(batch).build(),
            batch -> Pareto.builder().batchSize(batch).build(),
            batch -> Fibo.builder().batchSize(batch).build(),
            batch -> GaussNewton.builder().batchSize(batch).build(),
            batch -> ModelSqp.builder().batchSize(batch).build(),
            batch -> FdSqp.builder().build(),
            batch -> FdLevenbergMarquardt.builder().build());

    private Solvers() {}

    /** Returns the names. */
    public static List<String> names() {
        return ALL.stream().map(factory -> factory.apply(1).name()).toList();
    }

    /** Returns the method of this name, with its defaults. */
    public static Solver named(String name) {
        return named(name, 1);
    }

    /**
     * Returns the method of this name. Only methods that build models take a batch size; the others' batches are their
     * own.
     *
     * @throws IllegalArgumentException if there is none; the message lists the names
     */
    public static Solver named(String name, int batchSize) {
        return ALL.stream()
                .map(factory -> factory.apply(batchSize))
                .filter(solver -> solver.name().equals(name))
                .findFirst()
                .orElseThrow(() -> new IllegalArgumentException(
                        "there is no method '" + name + "'; choose from " + String.join(", ", names())));
    }
}
