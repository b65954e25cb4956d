package dev.chorda.hipparchus;

import dev.chorda.RunOptions;
import java.util.Objects;
import java.util.function.Consumer;
import org.hipparchus.optim.OptimizationData;

/**
 * Passes any of the core's {@link RunOptions} to an optimizer: a seed, a time limit, a target, observers, a backend.
 *
 * <pre>{@code
 * optimizer.optimize(objective, start, GoalType.MINIMIZE, new MaxEval(500),
 *         new RunSetup(run -> run.seed(7).timeLimit(Duration.ofMinutes(10))));
 * }</pre>
 *
 * <p>All that one call passes apply, in order. They stay until a later call passes others, or {@link #NONE}. A
 * {@code MaxEval} or {@code MaxIter} that is not unlimited overrides the limit of its kind.
 */
public final class RunSetup implements OptimizationData {
    /** The default, which changes no option. */
    public static final RunSetup NONE = new RunSetup(options -> {});

    final Consumer<RunOptions.Builder> setup;

    /** Takes the code that sets the options. It runs at the start of each optimization. */
    public RunSetup(Consumer<RunOptions.Builder> setup) {
        this.setup = Objects.requireNonNull(setup, "the setup is null");
    }
}
