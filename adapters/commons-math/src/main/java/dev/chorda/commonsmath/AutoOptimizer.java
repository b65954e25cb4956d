package dev.chorda.commonsmath;

import dev.chorda.Auto;
import java.util.Objects;
import org.apache.commons.math3.optim.ConvergenceChecker;
import org.apache.commons.math3.optim.PointValuePair;
import org.jspecify.annotations.Nullable;

/** {@link dev.chorda.hipparchus.AutoOptimizer}, in place of Commons Math's {@code SimplexOptimizer}, or of any. */
public class AutoOptimizer extends ScalarOptimizer {
    /** Takes the recommended defaults. */
    public AutoOptimizer() {
        super(null, () -> new dev.chorda.hipparchus.AutoOptimizer());
    }

    /** Runs a method with any settings, and stops early if there is a checker and it says so. */
    public AutoOptimizer(Auto solver, @Nullable ConvergenceChecker<PointValuePair> checker) {
        super(checker, () -> new dev.chorda.hipparchus.AutoOptimizer(solver, translate(checker)));
    }

    /** Takes the stock class's checker. */
    public AutoOptimizer(ConvergenceChecker<PointValuePair> checker) {
        super(
                checker,
                () -> new dev.chorda.hipparchus.AutoOptimizer(
                        Objects.requireNonNull(translate(checker), "the checker is null")));
    }

    /** Takes the stock class's tolerances on the value. */
    public AutoOptimizer(double relative, double absolute) {
        super(null, () -> new dev.chorda.hipparchus.AutoOptimizer(relative, absolute));
    }

    /** Returns the same method as a {@code LeastSquaresOptimizer}. */
    public static ResidualOptimizer leastSquares() {
        return new ResidualOptimizer(dev.chorda.hipparchus.AutoOptimizer.leastSquares()) {};
    }
}
