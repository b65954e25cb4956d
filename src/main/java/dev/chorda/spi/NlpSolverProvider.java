package dev.chorda.spi;

/** A named {@link NlpSolver}, which {@code dev.chorda.NlpSolvers} finds through {@link java.util.ServiceLoader}. */
public interface NlpSolverProvider {
    /** Returns the solver's name, in lower case. */
    String name();

    /**
     * Returns a solver that its caller need not close.
     *
     * @throws IllegalStateException if it cannot run on this machine; the message says what is missing
     */
    NlpSolver create();
}
