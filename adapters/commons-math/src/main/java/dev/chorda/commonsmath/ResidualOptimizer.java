package dev.chorda.commonsmath;

import dev.chorda.Result;
import dev.chorda.hipparchus.ResultProvider;
import java.util.Arrays;
import org.apache.commons.math3.fitting.leastsquares.LeastSquaresOptimizer;
import org.apache.commons.math3.fitting.leastsquares.LeastSquaresProblem;
import org.apache.commons.math3.optim.OptimizationData;

/** Any of Chorda's optimizers that is a {@link LeastSquaresOptimizer} of Commons Math. */
public abstract class ResidualOptimizer implements LeastSquaresOptimizer, ResultProvider {
    final dev.chorda.hipparchus.ResidualOptimizer delegate;

    ResidualOptimizer(dev.chorda.hipparchus.ResidualOptimizer delegate) {
        this.delegate = delegate;
    }

    @Override
    public Optimum optimize(LeastSquaresProblem problem) {
        return optimize(problem, new OptimizationData[0]);
    }

    /** Solves a problem with {@code SimpleBounds} or {@link ChordaData}, which stay for later calls. */
    public final Optimum optimize(LeastSquaresProblem problem, OptimizationData... data) {
        TranslatedProblem translated = new TranslatedProblem(problem);
        var best = Errors.optimized(
                () -> delegate.optimize(
                        translated,
                        Arrays.stream(data)
                                .flatMap(item -> ScalarOptimizer.counterparts(item).stream())
                                .toArray(org.hipparchus.optim.OptimizationData[]::new)),
                delegate,
                translated.getEvaluationCounter().getMaximalCount());
        return new Fit(best, best.getEvaluations(), best.getIterations());
    }

    @Override
    public final Result getResult() {
        return Errors.translated(delegate::getResult);
    }
}
