package dev.chorda.hipparchus;

import dev.chorda.Problem;
import java.util.Objects;
import java.util.function.Consumer;
import org.hipparchus.optim.OptimizationData;

/**
 * Says what Hipparchus's data cannot about the variables: which are whole numbers, stepped, listed or on a log scale,
 * and their typical sizes.
 *
 * <pre>{@code
 * new ProblemSetup(problem -> problem.integer(0).allowedValues(1, 6, 8, 10, 12, 16))
 * }</pre>
 *
 * <p>All that one call passes apply, in order. They stay until a later call passes others, or {@link #NONE}.
 */
public final class ProblemSetup implements OptimizationData {
    /** The default, under which every variable is continuous. */
    public static final ProblemSetup NONE = new ProblemSetup(problem -> {});

    final Consumer<Problem.Builder> setup;

    /** Takes the code that completes the problem. It runs at the start of each optimization. */
    public ProblemSetup(Consumer<Problem.Builder> setup) {
        this.setup = Objects.requireNonNull(setup, "the setup is null");
    }
}
