package dev.chorda;

import dev.chorda.internal.run.Method;
import dev.chorda.internal.run.SerialBackend;

/**
 * A method with its settings. A solver is immutable, so one instance may serve many runs, on any threads.
 *
 * <pre>{@code
 * Result result = Auto.builder().build().minimize(problem, RunOptions.defaults());
 * }</pre>
 *
 * <p>The same release, problem, seed and function values give the same bits on every JVM.
 */
public abstract class Solver {
    Solver() {}

    /** Returns the method's name, as the command knows it. */
    public abstract String name();

    /**
     * Checks that this method can take a problem, without evaluating it.
     *
     * @throws IllegalArgumentException if it cannot; the message names a method that can
     */
    public final void check(Problem problem) {
        new Run(this, problem, RunOptions.defaults(), new SerialBackend()).checkedMethod();
    }

    /** Runs without limits. */
    public final Result minimize(Problem problem) {
        return minimize(problem, RunOptions.defaults());
    }

    /**
     * Runs the method. Every ordinary ending, a spent budget too, is a return. An exception from the function reaches
     * the caller unchanged.
     *
     * @throws IllegalArgumentException before any evaluation, if this method cannot take the problem
     * @throws StartFailedException if the function fails at the start on every try
     * @throws JournalException if the options have a journal that cannot be used
     */
    public final Result minimize(Problem problem, RunOptions options) {
        return Run.execute(this, problem, options, options.backend);
    }

    /**
     * Returns the revision of the method's steps, which a journal records. A release that changes them raises it, so that
     * older journals serve as data instead of being replayed. {@code TrajectoryTest} fails otherwise.
     */
    int revision() {
        return 0;
    }

    /** Returns the method for one run. */
    abstract Method method();
}
