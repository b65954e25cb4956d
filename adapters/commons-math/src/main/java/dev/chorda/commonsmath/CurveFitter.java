package dev.chorda.commonsmath;

import java.util.Arrays;
import java.util.Collection;
import java.util.Objects;
import org.apache.commons.math3.analysis.MultivariateVectorFunction;
import org.apache.commons.math3.analysis.ParametricUnivariateFunction;
import org.apache.commons.math3.exception.MathIllegalArgumentException;
import org.apache.commons.math3.fitting.AbstractCurveFitter;
import org.apache.commons.math3.fitting.WeightedObservedPoint;
import org.apache.commons.math3.fitting.leastsquares.LeastSquaresBuilder;
import org.apache.commons.math3.fitting.leastsquares.LeastSquaresOptimizer;
import org.apache.commons.math3.fitting.leastsquares.LeastSquaresProblem;
import org.apache.commons.math3.linear.DiagonalMatrix;

/**
 * Fits a curve, in place of Commons Math's {@code SimpleCurveFitter}. The curve's gradient is used if it proves right,
 * and may also throw or return null. It is immutable.
 */
public final class CurveFitter extends AbstractCurveFitter {
    private final ParametricUnivariateFunction function;
    private final double[] start;
    private final int maxIterations;

    private CurveFitter(ParametricUnivariateFunction function, double[] start, int maxIterations) {
        this.function = Objects.requireNonNull(function, "the function is null");
        this.start = start.clone();
        this.maxIterations = maxIterations;
    }

    /** Returns a fitter of this curve from a first guess at its parameters. */
    public static CurveFitter create(ParametricUnivariateFunction function, double[] start) {
        return new CurveFitter(function, start, Integer.MAX_VALUE);
    }

    /** Returns this fitter with another first guess. */
    public CurveFitter withStartPoint(double[] newStart) {
        return new CurveFitter(function, newStart, maxIterations);
    }

    /** Returns this fitter with a limit on iterations, at which it throws. */
    public CurveFitter withMaxIterations(int limit) {
        return new CurveFitter(function, start, limit);
    }

    @Override
    protected LeastSquaresOptimizer getOptimizer() {
        return new FdLevenbergMarquardtOptimizer().withProblemJacobian(true);
    }

    /** The problem is lazy, so that a gradient which throws fails no evaluation. */
    @Override
    protected LeastSquaresProblem getProblem(Collection<WeightedObservedPoint> points) {
        TheoreticalValuesFunction model = new TheoreticalValuesFunction(function, points);
        return new LeastSquaresBuilder()
                .model(guarded(model.getModelFunction(), points.size()), model.getModelFunctionJacobian())
                .lazyEvaluation(true)
                .target(points.stream().mapToDouble(WeightedObservedPoint::getY).toArray())
                .weight(new DiagonalMatrix(points.stream()
                        .mapToDouble(WeightedObservedPoint::getWeight)
                        .toArray()))
                .start(start)
                .maxEvaluations(Integer.MAX_VALUE)
                .maxIterations(maxIterations)
                .build();
    }

    /** The stock functions throw at parameters outside their domain, such as a negative width. */
    private MultivariateVectorFunction guarded(MultivariateVectorFunction values, int count) {
        return parameters -> {
            try {
                return values.value(parameters);
            } catch (MathIllegalArgumentException outside) {
                if (Arrays.equals(parameters, start)) {
                    throw outside;
                }
                double[] none = new double[count];
                Arrays.fill(none, Double.NaN);
                return none;
            }
        };
    }
}
