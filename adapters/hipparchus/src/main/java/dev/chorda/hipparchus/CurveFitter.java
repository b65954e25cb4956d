package dev.chorda.hipparchus;

import java.util.Arrays;
import java.util.Collection;
import java.util.Objects;
import java.util.function.Supplier;
import java.util.function.ToDoubleFunction;
import org.hipparchus.analysis.ParametricUnivariateFunction;
import org.hipparchus.exception.MathIllegalArgumentException;
import org.hipparchus.fitting.AbstractCurveFitter;
import org.hipparchus.fitting.WeightedObservedPoint;
import org.hipparchus.optim.SimpleBounds;
import org.hipparchus.optim.nonlinear.vector.leastsquares.LeastSquaresOptimizer;
import org.hipparchus.optim.nonlinear.vector.leastsquares.LeastSquaresOptimizer.Optimum;
import org.hipparchus.optim.nonlinear.vector.leastsquares.LeastSquaresProblem;
import org.jspecify.annotations.Nullable;

/**
 * Fits a curve, which needs no gradient, in place of {@code SimpleCurveFitter}. It is
 * immutable, and needs {@code hipparchus-fitting} as that does.
 *
 * <pre>{@code
 * double[] parameters = CurveFitter.create((x, p) -> p[0] / (p[1] + x), start).fit(points);
 * }</pre>
 */
public final class CurveFitter extends AbstractCurveFitter {
    private final Curve curve;
    private final @Nullable ParametricUnivariateFunction differentiable;
    private final double[] start;
    private final int maxIterations;
    private final @Nullable SimpleBounds bounds;
    private final Supplier<? extends LeastSquaresOptimizer> optimizers;

    /** A family of functions of one variable. */
    @FunctionalInterface
    public interface Curve {
        /** Returns the value at x, or NaN if these parameters have none. */
        double value(double x, double[] parameters);
    }

    private CurveFitter(
            Curve curve,
            @Nullable ParametricUnivariateFunction differentiable,
            double[] start,
            int maxIterations,
            @Nullable SimpleBounds bounds,
            Supplier<? extends LeastSquaresOptimizer> optimizers) {
        this.curve = Objects.requireNonNull(curve, "the curve is null");
        this.differentiable = differentiable;
        this.start = start.clone();
        this.maxIterations = maxIterations;
        this.bounds = bounds;
        this.optimizers = Objects.requireNonNull(optimizers, "the source of optimizers is null");
    }

    /** Returns a fitter of this curve from a first guess at its parameters. */
    public static CurveFitter create(Curve curve, double[] start) {
        return new CurveFitter(curve, null, start, Integer.MAX_VALUE, null, FdLevenbergMarquardtOptimizer::new);
    }

    /** Does the same for a stock function, such as {@code Gaussian.Parametric}, whose gradient is used if it proves right. */
    public static CurveFitter create(ParametricUnivariateFunction function, double[] start) {
        return new CurveFitter(
                function::value, function, start, Integer.MAX_VALUE, null, FdLevenbergMarquardtOptimizer::new);
    }

    /** Returns this fitter with another first guess. */
    public CurveFitter withStartPoint(double[] newStart) {
        return new CurveFitter(curve, differentiable, newStart, maxIterations, bounds, optimizers);
    }

    /** Returns this fitter with a limit on iterations, at which it throws. */
    public CurveFitter withMaxIterations(int limit) {
        return new CurveFitter(curve, differentiable, start, limit, bounds, optimizers);
    }

    /** Returns this fitter with bounds on the parameters. */
    public CurveFitter withBounds(double[] lower, double[] upper) {
        return new CurveFitter(curve, differentiable, start, maxIterations, new SimpleBounds(lower, upper), optimizers);
    }

    /** Returns this fitter with another method, such as {@code InterpolationGaussNewtonOptimizer::new}. */
    public CurveFitter withOptimizer(Supplier<? extends ResidualOptimizer> newOptimizers) {
        return new CurveFitter(curve, differentiable, start, maxIterations, bounds, newOptimizers);
    }

    /** Fits as {@link #fit} does, and also gives the residuals and the standard errors. */
    public Optimum optimum(Collection<WeightedObservedPoint> points) {
        return getOptimizer().optimize(getProblem(points));
    }

    @Override
    protected LeastSquaresOptimizer getOptimizer() {
        return optimizers.get();
    }

    @Override
    protected LeastSquaresProblem getProblem(Collection<WeightedObservedPoint> points) {
        double[] abscissae = column(points, WeightedObservedPoint::getX);
        FitProblem.Builder problem = FitProblem.builder(
                        parameters -> values(abscissae, parameters), column(points, WeightedObservedPoint::getY), start)
                .weights(column(points, WeightedObservedPoint::getWeight))
                .gradients(
                        differentiable == null ? null : parameters -> gradients(differentiable, abscissae, parameters))
                .maxIterations(maxIterations);
        return (bounds == null ? problem : problem.bounds(bounds.getLower(), bounds.getUpper())).build();
    }

    private static double[] column(
            Collection<WeightedObservedPoint> points, ToDoubleFunction<WeightedObservedPoint> entry) {
        double[] column = new double[points.size()];
        int row = 0;
        for (WeightedObservedPoint point : points) {
            column[row++] = entry.applyAsDouble(point);
        }
        return column;
    }

    /** The stock functions throw at parameters outside their domain, such as a negative width. */
    private double[] values(double[] abscissae, double[] parameters) {
        double[] values = new double[abscissae.length];
        try {
            for (int j = 0; j < values.length; j++) {
                values[j] = curve.value(abscissae[j], parameters);
            }
        } catch (MathIllegalArgumentException outside) {
            if (Arrays.equals(parameters, start)) {
                throw outside;
            }
            Arrays.fill(values, Double.NaN);
        }
        return values;
    }

    /** The interface demands a gradient, so those who have none throw, or return null. */
    private static double @Nullable [][] gradients(
            ParametricUnivariateFunction function, double[] abscissae, double[] parameters) {
        double[][] rows = new double[abscissae.length][];
        try {
            for (int j = 0; j < rows.length; j++) {
                rows[j] = function.gradient(abscissae[j], parameters).clone();
            }
            return rows;
        } catch (RuntimeException placeholder) {
            return null;
        }
    }
}
