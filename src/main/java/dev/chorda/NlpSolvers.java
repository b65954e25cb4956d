package dev.chorda;

import dev.chorda.spi.NlpSolver;
import dev.chorda.spi.NlpSolverProvider;
import java.util.List;
import java.util.ServiceLoader;
import java.util.stream.Stream;

/**
 * The outside solvers of smooth subproblems, by name. {@code chorda-hipparchus} brings {@code hipparchus}, and {@code
 * chorda-knitro} brings {@code knitro}.
 *
 * <pre>{@code
 * Fibo fibo = Fibo.builder().subproblemSolver(NlpSolvers.named("hipparchus")).build();
 * }</pre>
 */
public final class NlpSolvers {
    private NlpSolvers() {}

    /** Returns the names of those on the class path, in alphabetical order. */
    public static List<String> names() {
        return providers().map(NlpSolverProvider::name).sorted().toList();
    }

    /**
     * Returns the solver of this name.
     *
     * @throws IllegalArgumentException if there is none; the message lists the names
     * @throws IllegalStateException if it cannot run on this machine, as KNITRO cannot without a licence
     */
    public static NlpSolver named(String name) {
        return providers()
                .filter(provider -> provider.name().equals(name))
                .findFirst()
                .orElseThrow(() -> new IllegalArgumentException("there is no subproblem solver '" + name
                        + "'; choose from " + names() + ", or leave it out for Chorda's own"))
                .create();
    }

    private static Stream<NlpSolverProvider> providers() {
        return ServiceLoader.load(NlpSolverProvider.class, NlpSolvers.class.getClassLoader()).stream()
                .map(ServiceLoader.Provider::get);
    }
}
