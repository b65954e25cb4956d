package dev.chorda.hipparchus;

import dev.chorda.ModelSqp;
import java.util.Objects;

/**
 * {@link ModelSqp} in place of Hipparchus's SQP optimizers, when the constraints come out of an expensive simulation. It
 * takes one evaluation a step and no small differences, so it bears rounded outputs, mesh noise and crashes.
 *
 * <pre>{@code
 * LagrangeSolution best = new ModelSqpOptimizer().optimize(
 *         new ObjectiveFunction(x -> mass(x)),
 *         LambdaConstraint.atMost(x -> stress(x), 250),
 *         new SimpleBounds(lower, upper),
 *         new InitialGuess(start));
 * }</pre>
 *
 * <p>It takes the same data as {@link FdSqpOptimizer}, calls the objective and the constraints in the same order, and gives
 * its multipliers and endings in the same way. A {@link ProblemSetup} can make variables discrete.
 */
public class ModelSqpOptimizer extends ConstrainedOptimizer {
    /** Takes the recommended defaults. */
    public ModelSqpOptimizer() {
        this(ModelSqp.builder().build());
    }

    /** Runs a method with any settings. */
    public ModelSqpOptimizer(ModelSqp solver) {
        super(Objects.requireNonNull(solver, "the solver is null"), true);
    }
}
