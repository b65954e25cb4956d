package dev.chorda.hipparchus;

import dev.chorda.FdLevenbergMarquardt;
import dev.chorda.Result;
import dev.chorda.Solver;
import java.util.function.DoubleBinaryOperator;
import java.util.stream.IntStream;
import org.hipparchus.optim.InitialGuess;
import org.hipparchus.optim.MaxEval;
import org.hipparchus.optim.MaxIter;
import org.hipparchus.optim.OptimizationData;
import org.hipparchus.optim.SimpleBounds;
import org.hipparchus.optim.nonlinear.vector.leastsquares.LeastSquaresOptimizer;
import org.hipparchus.optim.nonlinear.vector.leastsquares.LeastSquaresProblem;
import org.hipparchus.util.MathUtils;
import org.jspecify.annotations.Nullable;

/** Any of Chorda's least-squares optimizers. It needs no Jacobian, and takes further data. */
public abstract class ResidualOptimizer implements LeastSquaresOptimizer, ResultProvider {
    private final Bridge bridge = new Bridge();
    private final Solver solver;
    private @Nullable SimpleBounds givenBounds;

    ResidualOptimizer(Solver solver, OptimizationData... data) {
        this.solver = solver;
        parse(data);
    }

    /** Takes another's data, which are immutable. */
    ResidualOptimizer(Solver solver, ResidualOptimizer other) {
        this.solver = solver;
        givenBounds = other.givenBounds;
        bridge.copyData(other.bridge);
    }

    private void parse(OptimizationData... data) {
        bridge.parse(data);
        Constraints.requireNone(data, "put them on the sum of squares, under AutoOptimizer");
        for (OptimizationData item : data) {
            if (item instanceof MaxEval || item instanceof MaxIter || item instanceof InitialGuess) {
                throw Errors.invalid("a least-squares optimizer takes no "
                        + item.getClass().getSimpleName() + "; set the start and the limits in the problem's builder");
            }
            givenBounds = item instanceof SimpleBounds bounds ? bounds : givenBounds;
        }
    }

    @Override
    public Optimum optimize(LeastSquaresProblem problem) {
        return optimize(problem, new OptimizationData[0]);
    }

    /**
     * Solves a problem with any of {@code SimpleBounds}, {@link NoiseLevel} (of each weighted residual), {@link
     * OnBudget}, {@link RunSetup} and {@link ProblemSetup}. They stay for later calls, until others replace them. The
     * bounds of a {@link FitProblem} apply as well.
     */
    public final Optimum optimize(LeastSquaresProblem problem, OptimizationData... data) {
        parse(data);
        SimpleBounds own = problem instanceof FitProblem fit ? fit.bounds : null;
        return run(new Fitting(problem, intersection(own, givenBounds), bridge));
    }

    Optimum run(Fitting fitting) {
        return fitting.run(solver, FdLevenbergMarquardt.builder().otherwise(solver), null, 0);
    }

    private static @Nullable SimpleBounds intersection(@Nullable SimpleBounds first, @Nullable SimpleBounds second) {
        if (first == null || second == null) {
            return first == null ? second : first;
        }
        return new SimpleBounds(
                combined(first.getLower(), second.getLower(), Math::max),
                combined(first.getUpper(), second.getUpper(), Math::min));
    }

    private static double[] combined(double[] first, double[] second, DoubleBinaryOperator choice) {
        MathUtils.checkDimension(second.length, first.length);
        return IntStream.range(0, first.length)
                .mapToDouble(i -> choice.applyAsDouble(first[i], second[i]))
                .toArray();
    }

    @Override
    public final Result getResult() {
        return bridge.result();
    }
}
