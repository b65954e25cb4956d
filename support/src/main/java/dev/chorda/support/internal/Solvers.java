package dev.chorda.support.internal;

import dev.chorda.CmaEs;
import dev.chorda.FdLbfgs;
import dev.chorda.Solver;
import dev.chorda.difference.Scheme;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;

/** The core's methods, under the names that the commands take. */
public final class Solvers {
    private static final Map<String, Supplier<Solver>> BY_NAME = new LinkedHashMap<>();

    static {
        BY_NAME.put("fd-lbfgs", () -> FdLbfgs.builder().build());
        BY_NAME.put("cd-lbfgs", () -> FdLbfgs.builder().scheme(Scheme.CENTRAL).build());
        BY_NAME.put("cma-es", () -> CmaEs.builder().build());
    }

    private Solvers() {}

    public static List<String> names() {
        return List.copyOf(BY_NAME.keySet());
    }

    /** The method of this name, with its defaults. */
    public static Solver named(String name) {
        Supplier<Solver> factory = BY_NAME.get(name);
        if (factory == null) {
            throw new IllegalArgumentException(
                    "there is no method '" + name + "'; " + Suggestions.among(name, names()));
        }
        return factory.get();
    }
}
