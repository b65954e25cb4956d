package dev.chorda.hipparchus.internal;

import dev.chorda.hipparchus.HipparchusNlpSolver;
import dev.chorda.spi.NlpSolver;
import dev.chorda.spi.NlpSolverProvider;

/** Hipparchus as a subproblem solver, by name. */
public final class HipparchusProvider implements NlpSolverProvider {
    /** For {@link java.util.ServiceLoader}. */
    public HipparchusProvider() {}

    @Override
    public String name() {
        return "hipparchus";
    }

    @Override
    public NlpSolver create() {
        return new HipparchusNlpSolver();
    }
}
