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
import org.apache.commons.math3.optim.nonlinear.scalar.noderiv.AbstractSimplex;
import org.apache.commons.math3.optim.nonlinear.scalar.noderiv.CMAESOptimizer;
import org.hipparchus.optim.nonlinear.scalar.noderiv.NelderMeadSimplex;
import org.jspecify.annotations.Nullable;

/** Any of Chorda's optimizers that is a {@link MultivariateOptimizer} of Commons Math. */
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
    protected final void parseOptimizationData(OptimizationData... data) {
        for (OptimizationData item : data) {
            pending.addAll(Errors.translated(() -> counterparts(item)));
        }
        super.parseOptimizationData(data);
    }

    static List<org.hipparchus.optim.OptimizationData> counterparts(@Nullable OptimizationData item) {
        if (item instanceof ObjectiveFunction objective) {
            return List.of(new org.hipparchus.optim.nonlinear.scalar.ObjectiveFunction(
                    new Objective(objective.getObjectiveFunction())));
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
    protected final PointValuePair doOptimize() {
        var data = pending.toArray(org.hipparchus.optim.OptimizationData[]::new);
        pending.clear();
        return pair(Errors.optimized(() -> delegate.optimize(data), delegate, getMaxEvaluations()));
    }

    @Override
    public final int getEvaluations() {
        return delegate.getEvaluations();
    }

    @Override
    public final int getIterations() {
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
