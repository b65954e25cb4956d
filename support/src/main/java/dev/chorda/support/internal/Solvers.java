package dev.chorda.support.internal;

import dev.chorda.Auto;
import dev.chorda.CmaEs;
import dev.chorda.FdLbfgs;
import dev.chorda.FdLevenbergMarquardt;
import dev.chorda.FdSqp;
import dev.chorda.Fibo;
import dev.chorda.GaussNewton;
import dev.chorda.Newuoa;
import dev.chorda.Solver;
import dev.chorda.difference.Scheme;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntFunction;

/** The core's methods, under the names that the commands take. */
public final class Solvers {
    private static final Map<String, IntFunction<Solver>> BY_NAME = new LinkedHashMap<>();

    static {
        BY_NAME.put("auto", batch -> Auto.builder().batchSize(batch).build());
        BY_NAME.put("newuoa", batch -> Newuoa.builder().batchSize(batch).build());
        BY_NAME.put("fd-lbfgs", batch -> FdLbfgs.builder().build());
        BY_NAME.put(
                "cd-lbfgs", batch -> FdLbfgs.builder().scheme(Scheme.CENTRAL).build());
        BY_NAME.put("cma-es", batch -> CmaEs.builder().build());
        BY_NAME.put("fibo", batch -> Fibo.builder().batchSize(batch).build());
        BY_NAME.put(
                "gauss-newton", batch -> GaussNewton.builder().batchSize(batch).build());
        BY_NAME.put("fd-sqp", batch -> FdSqp.builder().build());
        BY_NAME.put("fd-lm", batch -> FdLevenbergMarquardt.builder().build());
    }

    private Solvers() {}

    public static List<String> names() {
        return List.copyOf(BY_NAME.keySet());
    }

    /** The method of this name, with its defaults. */
    public static Solver named(String name) {
        return named(name, 1);
    }

    /** The method of this name. Only interpolation methods take a batch size; the others' batches are their own. */
    public static Solver named(String name, int batchSize) {
        IntFunction<Solver> factory = BY_NAME.get(name);
        if (factory == null) {
            throw new IllegalArgumentException(
                    "there is no method '" + name + "'; " + Suggestions.among(name, names()));
        }
        return factory.apply(batchSize);
    }
}
