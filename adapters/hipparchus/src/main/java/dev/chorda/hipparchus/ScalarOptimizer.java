package dev.chorda.hipparchus;

import dev.chorda.Problem;
import dev.chorda.Result;
import dev.chorda.RunOptions;
import dev.chorda.Solver;
import java.util.List;
import org.hipparchus.analysis.MultivariateFunction;
import org.hipparchus.exception.MathIllegalArgumentException;
import org.hipparchus.optim.ConvergenceChecker;
import org.hipparchus.optim.OptimizationData;
import org.hipparchus.optim.PointValuePair;
import org.hipparchus.optim.nonlinear.scalar.GoalType;
import org.hipparchus.optim.nonlinear.scalar.MultivariateOptimizer;
import org.hipparchus.optim.nonlinear.scalar.ObjectiveFunction;
import org.jspecify.annotations.Nullable;

/**
 * Any of Chorda's optimizers that is a {@link MultivariateOptimizer}. As in the stock classes, a subclass may override
 * {@link #computeObjectiveValue} and the getters of the start, the bounds and the goal, in place of passing those data.
 */
public abstract class ScalarOptimizer extends MultivariateOptimizer implements ResultProvider {
    private final Bridge bridge = new Bridge();
    private @Nullable MultivariateFunction objective;
    private List<OptimizationData> constraints = List.of();
    private int iterationCount;

    ScalarOptimizer(@Nullable ConvergenceChecker<PointValuePair> checker) {
        super(checker);
    }

    /** Returns the solver for the data now parsed, and sets the options that go with it. */
    abstract Solver solver(int dimension, RunOptions.Builder options);

    /** Returns whether a spent budget is a normal return, as it is for the replaced class. */
    boolean returnsBestOnBudget() {
        return false;
    }

    /** Returns whether it takes cheap constraints among the data, and does not refuse them. */
    boolean takesConstraints() {
        return false;
    }

    /** Adds what the subclass's own data say of the variables. */
    void constrain(Problem.Builder problem) {}

    /** Returns the number of iterations after which the optimizer throws. */
    int iterationLimit() {
        return getMaxIterations();
    }

    @Override
    protected void parseOptimizationData(OptimizationData... given) {
        OptimizationData[] data = SqpProblems.expand(given, getStartPoint());
        bridge.parse(data);
        super.parseOptimizationData(data);
        if (takesConstraints()) {
            constraints = Constraints.among(data, constraints);
        } else {
            Constraints.requireNone(data, "use AutoOptimizer, FiboOptimizer or ModelSqpOptimizer");
        }
        for (OptimizationData item : data) {
            if (item instanceof ObjectiveFunction function) {
                objective = function.getObjectiveFunction();
            }
        }
    }

    @Override
    protected PointValuePair doOptimize() {
        iterationCount = 0;
        RunOptions.Builder options =
                RunOptions.builder().onIteration(progress -> iterationCount = (int) progress.iterations());
        Problem.Builder problem = problem(options);
        ConvergenceChecker<PointValuePair> checker = getConvergenceChecker();
        if (checker != null) {
            new CheckerWatch<>(
                            checker,
                            answer -> new PointValuePair(answer.point(), answer.value(), false),
                            movesPerCheck())
                    .attach(options, () -> iterationCount);
        }
        Solver solver = Errors.checked(() -> solver(getStartPoint().length, options));
        // A subclass that does not count its evaluations needs no limit on them.
        int budget = getMaxEvaluations() == 0 && hasOwnObjective() ? Integer.MAX_VALUE : getMaxEvaluations();
        Result result = bridge.run(solver, problem, options, budget, iterationLimit(), returnsBestOnBudget());
        return new PointValuePair(result.point(), result.value(), false);
    }

    /** Returns how many moves of the answer lie between the two points that a checker compares. */
    int movesPerCheck() {
        return 1;
    }

    private Problem.Builder problem(RunOptions.Builder options) {
        if (objective == null && !hasOwnObjective()) {
            throw noObjective();
        }
        Problem.Builder problem = Bridge.problem(getStartPoint(), getLowerBound(), getUpperBound());
        if (getGoalType() == null) {
            throw Errors.invalid("there is no goal; pass GoalType.MINIMIZE or GoalType.MAXIMIZE");
        }
        if (bridge.mayEvaluateElsewhere()) {
            problem.objective(
                    objective == null || hasOwnObjective()
                            ? this::computeObjectiveValue
                            : new SerializableObjective(objective));
            options.onEvaluation(evaluation -> Bridge.follow(evaluations, evaluation.number()));
        } else {
            problem.objective(this::computeObjectiveValue);
        }
        if (!constraints.isEmpty()) {
            Constraints.translate(constraints, getStartPoint(), true).forEach(problem::constraint);
        }
        constrain(problem);
        return getGoalType() == GoalType.MAXIMIZE ? problem.maximize() : problem;
    }

    /** Calls the objective. Every evaluation of a run comes through here, so a subclass may override it. */
    @Override
    public double computeObjectiveValue(double[] point) {
        if (objective == null) {
            throw noObjective();
        }
        if (!bridge.mayEvaluateElsewhere()) { // Hipparchus's counter is not thread-safe.
            incrementEvaluationCount();
        }
        return objective.value(point);
    }

    private static MathIllegalArgumentException noObjective() {
        return Errors.invalid("there is no objective; pass an ObjectiveFunction");
    }

    private boolean hasOwnObjective() {
        try {
            return getClass().getMethod("computeObjectiveValue", double[].class).getDeclaringClass()
                    != ScalarOptimizer.class;
        } catch (NoSuchMethodException impossible) {
            throw new LinkageError(impossible.getMessage(), impossible);
        }
    }

    @Override
    public int getIterations() {
        return iterationCount;
    }

    @Override
    public final Result getResult() {
        return bridge.result();
    }
}
