package dev.chorda;

import dev.chorda.internal.Checks;
import dev.chorda.internal.evaluation.NoEvaluations;
import dev.chorda.internal.evaluation.SerialBackend;
import dev.chorda.internal.problem.CheapConstraints;
import dev.chorda.internal.problem.Settings;
import dev.chorda.internal.problem.Space;
import dev.chorda.internal.run.Plan;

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
        check(problem, RunOptions.defaults());
    }

    /** Checks the same, and that the options' budget can show the problem's probabilities. */
    public final void check(Problem problem, RunOptions options) {
        new Run(this, problem, options, new SerialBackend()).check();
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
     * @throws StartFailedException if the function fails at the start, and at every point that is tried around it
     * @throws JournalException if the options have a journal that cannot be used
     */
    public final Result minimize(Problem problem, RunOptions options) {
        return Run.execute(this, problem, options, options.backend);
    }

    /**
     * Returns the result that {@link #minimize} would give from the options' journal alone. It neither calls the
     * function nor locks or changes the file, so it also serves while another process is running. A run that would go
     * on is {@link Termination#STOPPED}. One of more than 20,000 evaluations is not replayed, and answers with its
     * best.
     *
     * @throws JournalException if the journal is absent or damaged, or holds no evaluation of this problem
     */
    public final Result recall(Problem problem, RunOptions options) {
        if (options.journal == null) {
            throw Checks.invalid("there is no journal to recall; give one in the options");
        }
        return new JournaledRun(this, problem, options, options.journal, new NoEvaluations()).recall();
    }

    /**
     * Returns the revision of the method's steps, which a journal records. A release that changes them raises it, so
     * that older journals serve as data instead of being replayed. {@code TrajectoryTest} fails otherwise.
     */
    abstract int revision();

    /** Returns the method's stages. */
    abstract Plan plan();

    /** Returns whether it looks for a minimum, so that further evaluations may be spent on checking its answer. */
    boolean seeksAnswer() {
        return true;
    }

    /** Returns whether it takes deviations and probabilities. One that seeks no answer has no use for them, and may. */
    boolean takesProbabilities() {
        return !seeksAnswer();
    }

    /** Returns whether every point that it runs meets the linear cheap constraints. */
    boolean keepsLinearLimits() {
        return false;
    }

    /** Returns a problem's cheap constraints, and with them its space, as this solver sees them. Parts that scatter keep to no plane. */
    final CheapConstraints constraintsOf(Problem problem) {
        CheapConstraints given = problem.cheapConstraints(new Space(problem.variables, problem.names));
        return keepsLinearLimits() && !problem.uncertainty.hasTolerances() ? given.keepingLinear() : given;
    }

    /** Returns what the message of a converged run should add. */
    String afterword() {
        return "";
    }

    /** Returns what the message of a stalled run should add: a method that may go further. */
    String alternative() {
        return "; or use auto";
    }

    /** Returns the run's settings, with any that this solver holds. */
    Settings adjusted(Settings given) {
        return given;
    }
}
