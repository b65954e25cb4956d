package dev.chorda.hipparchus;

import dev.chorda.Newuoa;
import dev.chorda.RunOptions;
import dev.chorda.Solver;
import java.util.Objects;
import org.hipparchus.exception.LocalizedCoreFormats;
import org.hipparchus.exception.MathIllegalArgumentException;
import org.hipparchus.optim.ConvergenceChecker;
import org.hipparchus.optim.PointValuePair;
import org.jspecify.annotations.Nullable;

/**
 * {@link Newuoa} in place of Hipparchus's {@code BOBYQAOptimizer}. Bounds are optional, and one variable is enough.
 *
 * <pre>{@code
 * PointValuePair best = new NewuoaOptimizer()
 *         .optimize(new ObjectiveFunction(f), new InitialGuess(start), GoalType.MINIMIZE, new MaxEval(1000));
 * }</pre>
 *
 * <p>The two constructors that take a number of points are BOBYQA's. Like BOBYQA, they ignore {@code MaxIter} and stop
 * at the noise level; a {@link RunSetup} with {@code refineTo} asks them to go below it.
 */
public class NewuoaOptimizer extends ScalarOptimizer {
    /** The least number of variables, which for BOBYQA is 2. */
    public static final int MINIMUM_PROBLEM_DIMENSION = 1;

    /** The initial radius of {@link #NewuoaOptimizer(int)}, as for BOBYQA. */
    public static final double DEFAULT_INITIAL_RADIUS = 10;

    /** The stopping radius of {@link #NewuoaOptimizer(int)}, as for BOBYQA. */
    public static final double DEFAULT_STOPPING_RADIUS = 1e-8;

    private final Newuoa solver;

    /** The number of points given to a stock constructor, or null. */
    private final @Nullable Integer stockPoints;

    /** Uses the recommended defaults. */
    public NewuoaOptimizer() {
        this(Newuoa.builder().build());
    }

    /** Uses a solver with any settings. */
    public NewuoaOptimizer(Newuoa solver) {
        this(solver, null, null);
    }

    /** Uses a solver with any settings, and also stops when a checker says so after a successful step. */
    public NewuoaOptimizer(Newuoa solver, @Nullable ConvergenceChecker<PointValuePair> checker) {
        this(solver, checker, null);
    }

    /** Takes the size of the first sample set, from n + 2 to (n + 1)(n + 2)/2, and uses BOBYQA's default radii. */
    public NewuoaOptimizer(int points) {
        this(points, DEFAULT_INITIAL_RADIUS, DEFAULT_STOPPING_RADIUS);
    }

    /** Takes the size of the first sample set, the length of the first steps, and the accuracy in the variables. */
    public NewuoaOptimizer(int points, double initialRadius, double stoppingRadius) {
        // A wrong number of points is reported once the dimension is known, as BOBYQA does.
        this(
                Errors.checked(() -> Newuoa.builder()
                        .points(Math.max(2, points))
                        .initialRadius(initialRadius)
                        .finalRadius(stoppingRadius)
                        .build()),
                null,
                points);
    }

    private NewuoaOptimizer(
            Newuoa solver, @Nullable ConvergenceChecker<PointValuePair> checker, @Nullable Integer stockPoints) {
        super(checker);
        this.solver = Objects.requireNonNull(solver, "the solver is null");
        this.stockPoints = stockPoints;
    }

    @Override
    Solver solver(int dimension, RunOptions.Builder options) {
        if (stockPoints != null) {
            long least = dimension + 2L;
            long most = (dimension + 1L) * (dimension + 2L) / 2;
            if (stockPoints < least || stockPoints > most) {
                throw new MathIllegalArgumentException(
                        LocalizedCoreFormats.NUMBER_OF_INTERPOLATION_POINTS, stockPoints, least, most);
            }
            options.noRefinement();
        }
        return solver;
    }

    @Override
    int iterationLimit() {
        return stockPoints == null ? getMaxIterations() : Integer.MAX_VALUE;
    }
}
