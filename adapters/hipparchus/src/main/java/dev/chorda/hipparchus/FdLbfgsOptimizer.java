package dev.chorda.hipparchus;

import dev.chorda.FdLbfgs;
import dev.chorda.RunOptions;
import dev.chorda.Solver;
import java.util.Objects;
import org.hipparchus.analysis.MultivariateVectorFunction;
import org.hipparchus.exception.LocalizedCoreFormats;
import org.hipparchus.exception.MathIllegalArgumentException;
import org.hipparchus.optim.ConvergenceChecker;
import org.hipparchus.optim.OptimizationData;
import org.hipparchus.optim.PointValuePair;
import org.hipparchus.optim.nonlinear.scalar.GoalType;
import org.hipparchus.optim.nonlinear.scalar.ObjectiveFunctionGradient;
import org.hipparchus.optim.nonlinear.scalar.gradient.NonLinearConjugateGradientOptimizer.Formula;
import org.hipparchus.optim.nonlinear.scalar.gradient.Preconditioner;
import org.jspecify.annotations.Nullable;

/**
 * L-BFGS on finite-difference gradients, in place of Hipparchus's {@code PowellOptimizer} and {@code
 * NonLinearConjugateGradientOptimizer}. It suits smooth functions of any size, noisy or not, and takes bounds. An {@code
 * ObjectiveFunctionGradient} among the data takes the place of differences, if it proves right.
 *
 * <pre>{@code
 * PointValuePair best = new FdLbfgsOptimizer().optimize(
 *         new ObjectiveFunction(f), new InitialGuess(start), GoalType.MINIMIZE, new MaxEval(10_000));
 * }</pre>
 *
 * <p>The constructors that the stock classes have too do not refine below the noise unless a {@link RunSetup} asks.
 */
public class FdLbfgsOptimizer extends ScalarOptimizer {
    private static final double MIN_RELATIVE_TOLERANCE = 2 * Math.ulp(1.0);

    private final FdLbfgs solver;
    private final boolean refines;
    private @Nullable GoalType defaultGoal;
    private @Nullable MultivariateVectorFunction gradient;

    /** Takes the recommended defaults. */
    public FdLbfgsOptimizer() {
        this(FdLbfgs.builder().build(), null);
    }

    /** Runs a method with any settings. */
    public FdLbfgsOptimizer(FdLbfgs solver) {
        this(solver, null);
    }

    /** Runs a method with any settings, and stops early if there is a checker and it says so. */
    public FdLbfgsOptimizer(FdLbfgs solver, @Nullable ConvergenceChecker<PointValuePair> checker) {
        super(checker);
        this.solver = Objects.requireNonNull(solver, "the solver is null");
        this.refines = true;
    }

    /** Converges once no remedy gives a decrease above {@code absolute + relative · |f|}. */
    public FdLbfgsOptimizer(double relative, double absolute) {
        this(relative, absolute, null);
    }

    /** Does the same, and stops early if the checker says so. */
    public FdLbfgsOptimizer(double relative, double absolute, @Nullable ConvergenceChecker<PointValuePair> checker) {
        super(checker);
        requireTolerances(relative, absolute);
        this.solver = Errors.checked(
                () -> FdLbfgs.builder().valueTolerances(relative, absolute).build());
        this.refines = false;
    }

    /** Does the same. The line search's tolerances are only checked: an Armijo-Wolfe search needs none. */
    public FdLbfgsOptimizer(double relative, double absolute, double lineRelative, double lineAbsolute) {
        this(relative, absolute, lineRelative, lineAbsolute, null);
    }

    /** Does the same, and stops early if the checker says so. */
    public FdLbfgsOptimizer(
            double relative,
            double absolute,
            double lineRelative,
            double lineAbsolute,
            @Nullable ConvergenceChecker<PointValuePair> checker) {
        this(relative, absolute, checker);
        Errors.checked(() -> FdLbfgs.builder().valueTolerances(lineRelative, lineAbsolute));
    }

    /**
     * Takes the arguments of {@code NonLinearConjugateGradientOptimizer}, of which it needs only the checker. Like that
     * class it maximizes unless it is given a goal, which some programs rely on.
     */
    public FdLbfgsOptimizer(Formula formula, ConvergenceChecker<PointValuePair> checker) {
        super(checker);
        this.solver = FdLbfgs.builder().build();
        this.defaultGoal = GoalType.MAXIMIZE;
        this.refines = false;
    }

    /** Does the same. The line search needs neither tolerances nor a first bracket. */
    public FdLbfgsOptimizer(
            Formula formula,
            ConvergenceChecker<PointValuePair> checker,
            double lineRelative,
            double lineAbsolute,
            double bracket) {
        this(formula, checker);
    }

    /** Does the same. The method learns a preconditioner of its own, and does not call this one. */
    public FdLbfgsOptimizer(
            Formula formula,
            ConvergenceChecker<PointValuePair> checker,
            double lineRelative,
            double lineAbsolute,
            double bracket,
            Preconditioner preconditioner) {
        this(formula, checker);
    }

    private static void requireTolerances(double relative, double absolute) {
        if (relative < MIN_RELATIVE_TOLERANCE) {
            throw new MathIllegalArgumentException(
                    LocalizedCoreFormats.NUMBER_TOO_SMALL, relative, MIN_RELATIVE_TOLERANCE);
        }
        if (absolute <= 0) {
            throw new MathIllegalArgumentException(LocalizedCoreFormats.NUMBER_TOO_SMALL_BOUND_EXCLUDED, absolute, 0);
        }
    }

    @Override
    Solver solver(int dimension, RunOptions.Builder options) {
        if (!refines) {
            options.noRefinement();
        }
        return solver.withGradient(this::gradientIfAny);
    }

    @Override
    protected void parseOptimizationData(OptimizationData... data) {
        super.parseOptimizationData(data);
        for (OptimizationData item : data) {
            gradient =
                    item instanceof ObjectiveFunctionGradient given ? given.getObjectiveFunctionGradient() : gradient;
        }
    }

    @Override
    public @Nullable GoalType getGoalType() {
        return super.getGoalType() == null ? defaultGoal : super.getGoalType();
    }

    /** Calls the {@code ObjectiveFunctionGradient}, or returns null if there is none. */
    protected double @Nullable [] computeObjectiveGradient(double[] point) {
        return gradient == null ? null : gradient.value(point);
    }

    private double @Nullable [] gradientIfAny(double[] point) {
        try {
            return computeObjectiveGradient(point);
        } catch (UnsupportedOperationException placeholder) {
            return null;
        }
    }
}
