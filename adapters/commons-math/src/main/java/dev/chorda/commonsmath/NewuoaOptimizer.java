package dev.chorda.commonsmath;

import dev.chorda.Newuoa;
import org.apache.commons.math3.optim.ConvergenceChecker;
import org.apache.commons.math3.optim.PointValuePair;
import org.jspecify.annotations.Nullable;

/** {@link dev.chorda.hipparchus.NewuoaOptimizer}, in place of Commons Math's {@code BOBYQAOptimizer}. */
public class NewuoaOptimizer extends ScalarOptimizer {
    /** The least number of variables. */
    public static final int MINIMUM_PROBLEM_DIMENSION = dev.chorda.hipparchus.NewuoaOptimizer.MINIMUM_PROBLEM_DIMENSION;

    /** The stock class's initial radius. */
    public static final double DEFAULT_INITIAL_RADIUS = dev.chorda.hipparchus.NewuoaOptimizer.DEFAULT_INITIAL_RADIUS;

    /** The stock class's stopping radius. */
    public static final double DEFAULT_STOPPING_RADIUS = dev.chorda.hipparchus.NewuoaOptimizer.DEFAULT_STOPPING_RADIUS;

    /** Takes the recommended defaults. */
    public NewuoaOptimizer() {
        super(null, () -> new dev.chorda.hipparchus.NewuoaOptimizer());
    }

    /** Runs a method with any settings, and stops early if there is a checker and it says so. */
    public NewuoaOptimizer(Newuoa solver, @Nullable ConvergenceChecker<PointValuePair> checker) {
        super(checker, () -> new dev.chorda.hipparchus.NewuoaOptimizer(solver, translate(checker)));
    }

    /** Takes the size of the first sample set, and uses the stock class's default radii. */
    public NewuoaOptimizer(int points) {
        super(null, () -> new dev.chorda.hipparchus.NewuoaOptimizer(points));
    }

    /** Takes the size of the first sample set, the length of the first steps, and the accuracy in the variables. */
    public NewuoaOptimizer(int points, double initialRadius, double stoppingRadius) {
        super(null, () -> new dev.chorda.hipparchus.NewuoaOptimizer(points, initialRadius, stoppingRadius));
    }
}
