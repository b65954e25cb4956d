package dev.chorda.hipparchus;

import dev.chorda.Auto;
import dev.chorda.Problem;
import dev.chorda.RunOptions;
import dev.chorda.Solver;
import java.util.Arrays;
import java.util.Objects;
import org.hipparchus.optim.ConvergenceChecker;
import org.hipparchus.optim.OptimizationData;
import org.hipparchus.optim.PointValuePair;
import org.hipparchus.optim.SimpleValueChecker;
import org.hipparchus.optim.nonlinear.scalar.noderiv.AbstractSimplex;
import org.jspecify.annotations.Nullable;

/**
 * {@link Auto} as a {@code MultivariateOptimizer}: the class to use when there is no reason to prefer another.
 *
 * <pre>{@code
 * PointValuePair best = new AutoOptimizer()
 *         .optimize(new ObjectiveFunction(f), new InitialGuess(start), GoalType.MINIMIZE, new MaxEval(1000));
 * }</pre>
 *
 * <p>Besides bounds it takes constraints as {@link FiboOptimizer} does, calling them freely; for ones that come out of
 * the simulation, use {@link ModelSqpOptimizer}. A {@link ProblemSetup} makes variables whole numbers, or takes them from
 * a list.
 *
 * <p>It also replaces {@code SimplexOptimizer}, whose two constructors it has. A simplex among the data gives the first
 * steps: its extent along each variable.
 */
public class AutoOptimizer extends ScalarOptimizer {
    private final Auto solver;
    private final boolean refines;
    private double relativeTolerance;
    private double absoluteTolerance;
    private @Nullable AbstractSimplex simplex;

    /** Uses the recommended defaults. */
    public AutoOptimizer() {
        this(Auto.builder().build());
    }

    /** Uses a solver with any settings. */
    public AutoOptimizer(Auto solver) {
        this(solver, null);
    }

    /** Uses a solver with any settings, and also stops when a checker says so after the answer has improved. */
    public AutoOptimizer(Auto solver, @Nullable ConvergenceChecker<PointValuePair> checker) {
        super(checker);
        this.solver = Objects.requireNonNull(solver, "the solver is null");
        this.refines = true;
    }

    /** Stops at the noise level, or when the checker says so after the answer has improved. */
    public AutoOptimizer(ConvergenceChecker<PointValuePair> checker) {
        super(Objects.requireNonNull(checker, "the checker is null"));
        this.solver = Auto.builder().build();
        this.refines = false;
    }

    /** Stops at the noise level, or when the value falls by no more than either tolerance. A negative one is none. */
    public AutoOptimizer(double relative, double absolute) {
        this(new SimpleValueChecker(relative, absolute));
        relativeTolerance = relative > 0 ? relative : 0;
        absoluteTolerance = absolute > 0 ? absolute : 0;
    }

    /** Returns the same method as a {@code ConstraintOptimizer}, which also gives multipliers, and so may leave the constraints on its way. */
    public static ConstrainedOptimizer constrained() {
        return new ConstrainedOptimizer(Auto.builder().keepLinearLimits(false).build(), false) {};
    }

    /** Returns the same method as a {@code LeastSquaresOptimizer}. */
    public static ResidualOptimizer leastSquares() {
        return new ResidualOptimizer(Auto.builder().build()) {};
    }

    @Override
    protected void parseOptimizationData(OptimizationData... data) {
        super.parseOptimizationData(data);
        for (OptimizationData item : data) {
            simplex = item instanceof AbstractSimplex given ? given : simplex;
        }
    }

    @Override
    boolean takesConstraints() {
        return true;
    }

    @Override
    void constrain(Problem.Builder problem) {
        if (simplex != null) {
            double[] steps = extents(simplex, getStartPoint().length);
            Errors.checked(() -> problem.scales(steps));
        }
    }

    private static double[] extents(AbstractSimplex simplex, int dimension) {
        simplex.build(new double[dimension]);
        double[] extents = new double[dimension];
        for (PointValuePair vertex : simplex.getPoints()) {
            Arrays.setAll(extents, i -> Math.max(extents[i], Math.abs(vertex.getPointRef()[i])));
        }
        return extents;
    }

    /** The stock class asks whether all its vertices agree, so one short move must not end the run. */
    @Override
    int movesPerCheck() {
        return refines ? 1 : 2;
    }

    @Override
    Solver solver(int dimension, RunOptions.Builder options) {
        if (!refines) {
            options.noRefinement().tolerance(relativeTolerance, absoluteTolerance);
        }
        return solver;
    }
}
