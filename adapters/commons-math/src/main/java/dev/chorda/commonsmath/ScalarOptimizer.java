package dev.chorda.commonsmath;

import dev.chorda.Result;
import dev.chorda.hipparchus.ResultProvider;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Supplier;
import org.apache.commons.math3.analysis.MultivariateFunction;
import org.apache.commons.math3.optim.ConvergenceChecker;
import org.apache.commons.math3.optim.InitialGuess;
import org.apache.commons.math3.optim.MaxEval;
import org.apache.commons.math3.optim.MaxIter;
import org.apache.commons.math3.optim.OptimizationData;
import org.apache.commons.math3.optim.PointValuePair;
import org.apache.commons.math3.optim.SimpleBounds;
import org.apache.commons.math3.optim.nonlinear.scalar.GoalType;
import org.apache.commons.math3.optim.nonlinear.scalar.MultivariateOptimizer;
import org.apache.commons.math3.optim.nonlinear.scalar.ObjectiveFunction;
import org.apache.commons.math3.optim.nonlinear.scalar.ObjectiveFunctionGradient;
import org.apache.commons.math3.optim.nonlinear.scalar.noderiv.AbstractSimplex;
import org.apache.commons.math3.optim.nonlinear.scalar.noderiv.CMAESOptimizer;
import org.hipparchus.optim.nonlinear.scalar.noderiv.NelderMeadSimplex;
import org.jspecify.annotations.Nullable;

/**
 * Any of Chorda's optimizers that is a {@link MultivariateOptimizer} of Commons Math. As in the stock classes, a subclass
 * may override {@link #computeObjectiveValue} and the getters of the start, the bounds and the goal, in place of passing
 * those data.
 */
public abstract class ScalarOptimizer extends MultivariateOptimizer implements ResultProvider {
    final dev.chorda.hipparchus.ScalarOptimizer delegate;

    /** The data that the delegate has not seen yet. It keeps the earlier ones itself. */
    private final List<org.hipparchus.optim.OptimizationData> pending = new ArrayList<>();

    ScalarOptimizer(
            @Nullable ConvergenceChecker<PointValuePair> checker,
            Supplier<dev.chorda.hipparchus.ScalarOptimizer> constructor) {
        super(checker);
        delegate = Errors.translated(constructor);
    }

    static org.hipparchus.optim.@Nullable ConvergenceChecker<org.hipparchus.optim.PointValuePair> translate(
            @Nullable ConvergenceChecker<PointValuePair> checker) {
        return Checkers.translate(checker, ScalarOptimizer::pair);
    }

    private static PointValuePair pair(org.hipparchus.optim.PointValuePair pair) {
        return new PointValuePair(pair.getPoint(), pair.getValue(), false);
    }

    @Override
    protected void parseOptimizationData(OptimizationData... data) {
        for (OptimizationData item : data) {
            pending.addAll(Errors.translated(() -> counterparts(item)));
        }
        super.parseOptimizationData(data);
    }

    static List<org.hipparchus.optim.OptimizationData> counterparts(@Nullable OptimizationData item) {
        if (item instanceof ObjectiveFunction objective) {
            return List.of(new org.hipparchus.optim.nonlinear.scalar.ObjectiveFunction(
                    new Objective(objective.getObjectiveFunction())));
        } else if (item instanceof ObjectiveFunctionGradient gradient) {
            var function = gradient.getObjectiveFunctionGradient();
            return List.of(new org.hipparchus.optim.nonlinear.scalar.ObjectiveFunctionGradient(
                    x -> Errors.shielded(() -> function.value(x))));
        } else if (item instanceof GoalType goal) {
            return List.of(org.hipparchus.optim.nonlinear.scalar.GoalType.valueOf(goal.name()));
        } else if (item instanceof InitialGuess guess) {
            return List.of(new org.hipparchus.optim.InitialGuess(guess.getInitialGuess()));
        } else if (item instanceof SimpleBounds bounds) {
            return List.of(new org.hipparchus.optim.SimpleBounds(bounds.getLower(), bounds.getUpper()));
        } else if (item instanceof MaxEval limit) {
            return List.of(new org.hipparchus.optim.MaxEval(limit.getMaxEval()));
        } else if (item instanceof MaxIter limit) {
            return List.of(new org.hipparchus.optim.MaxIter(limit.getMaxIter()));
        } else if (item instanceof CMAESOptimizer.Sigma sigma) {
            return List.of(new dev.chorda.hipparchus.CmaEsOptimizer.Sigma(sigma.getSigma()));
        } else if (item instanceof CMAESOptimizer.PopulationSize size) {
            return List.of(new dev.chorda.hipparchus.CmaEsOptimizer.PopulationSize(size.getPopulationSize()));
        } else if (item instanceof AbstractSimplex simplex) {
            simplex.build(new double[simplex.getDimension()]);
            return List.of(new NelderMeadSimplex(Arrays.stream(simplex.getPoints())
                    .map(PointValuePair::getPoint)
                    .toArray(double[][]::new)));
        }
        return item instanceof ChordaData own ? own.items : List.of();
    }

    @Override
    protected PointValuePair doOptimize() {
        pending.addAll(Errors.translated(this::fromGetters));
        var data = pending.toArray(org.hipparchus.optim.OptimizationData[]::new);
        pending.clear();
        return pair(Errors.optimized(() -> delegate.optimize(data), delegate, getMaxEvaluations()));
    }

    /** Returns the data that a subclass may give by overriding. */
    private List<org.hipparchus.optim.OptimizationData> fromGetters() {
        List<OptimizationData> items = new ArrayList<>();
        items.add(getGoalType());
        double[] start = getStartPoint();
        double[] lower = getLowerBound();
        double[] upper = getUpperBound();
        if (start != null && (lower != null || upper != null)) {
            SimpleBounds none = SimpleBounds.unbounded(start.length);
            items.add(
                    new SimpleBounds(lower == null ? none.getLower() : lower, upper == null ? none.getUpper() : upper));
        }
        if (start != null) {
            items.add(new InitialGuess(start));
        }
        if (hasOwnObjective()) {
            items.add(new ObjectiveFunction(this::computeObjectiveValue));
            // A subclass that does not count its evaluations needs no limit on them.
            items.add(getMaxEvaluations() == 0 ? MaxEval.unlimited() : new MaxEval(getMaxEvaluations()));
        }
        return items.stream().flatMap(item -> counterparts(item).stream()).toList();
    }

    private boolean hasOwnObjective() {
        try {
            return getClass().getMethod("computeObjectiveValue", double[].class).getDeclaringClass()
                    != MultivariateOptimizer.class;
        } catch (NoSuchMethodException impossible) {
            throw new LinkageError(impossible.getMessage(), impossible);
        }
    }

    @Override
    public int getEvaluations() {
        return delegate.getEvaluations();
    }

    @Override
    public int getIterations() {
        return delegate.getIterations();
    }

    @Override
    public final Result getResult() {
        return Errors.translated(delegate::getResult);
    }

    /** Serializable whenever the function is, so that a backend can ship it. */
    @SuppressWarnings("serial")
    private record Objective(MultivariateFunction function)
            implements org.hipparchus.analysis.MultivariateFunction, Serializable {
        @Override
        public double value(double[] x) {
            return Errors.shielded(() -> function.value(x));
        }
    }
}
