package dev.chorda.hipparchus;

import dev.chorda.difference.Differentiator;
import dev.chorda.difference.Hessian;
import dev.chorda.difference.Scheme;
import java.util.Objects;
import org.hipparchus.analysis.MultivariateFunction;
import org.hipparchus.analysis.MultivariateMatrixFunction;
import org.hipparchus.analysis.MultivariateVectorFunction;
import org.hipparchus.analysis.UnivariateFunction;
import org.hipparchus.analysis.differentiation.Derivative;
import org.hipparchus.analysis.differentiation.UnivariateDifferentiableFunction;
import org.hipparchus.analysis.differentiation.UnivariateFunctionDifferentiator;
import org.hipparchus.exception.LocalizedCoreFormats;
import org.hipparchus.exception.MathIllegalArgumentException;

/**
 * Derivatives of noisy functions with no step size to choose, in place of Hipparchus's {@code
 * FiniteDifferencesDifferentiator}. At each point it measures the noise, unless that was given, and finds the interval
 * that balances noise against truncation. It is immutable.
 *
 * <pre>{@code
 * UnivariateDifferentiableFunction smooth = new AdaptiveDifferentiator().differentiate(t -> simulate(t));
 * double slope = smooth.value(new UnivariateDerivative1(2, 1)).getFirstDerivative();
 * }</pre>
 */
public final class AdaptiveDifferentiator implements UnivariateFunctionDifferentiator {
    private static final int HIGHEST_ORDER = 2;

    private final Differentiator first;
    private final Differentiator second;

    /** Takes central differences, and measures the noise. */
    public AdaptiveDifferentiator() {
        this(Differentiator.builder().build());
    }

    /** Takes any scheme for first derivatives, a noise level or bounds. */
    public AdaptiveDifferentiator(Differentiator settings) {
        first = Objects.requireNonNull(settings, "the settings are null");
        second = settings.withScheme(Scheme.SECOND_CENTRAL);
    }

    /** Returns a function that gives derivatives up to the second. */
    @Override
    public UnivariateDifferentiableFunction differentiate(UnivariateFunction function) {
        return new UnivariateDifferentiableFunction() {
            @Override
            public double value(double x) {
                return function.value(x);
            }

            @Override
            public <T extends Derivative<T>> T value(T t) {
                if (t.getOrder() > HIGHEST_ORDER) {
                    throw new MathIllegalArgumentException(
                            LocalizedCoreFormats.NUMBER_TOO_LARGE, t.getOrder(), HIGHEST_ORDER);
                }
                if (t.getOrder() == 0) {
                    return t.compose(function.value(t.getValue()));
                }
                var slope = derivative(function, t.getValue());
                return t.getOrder() == 1
                        ? t.compose(slope.functionValue(), slope.value())
                        : t.compose(
                                slope.functionValue(),
                                slope.value(),
                                second.derivative(function::value, t.getValue()).value());
            }
        };
    }

    /** Returns the first derivative at a point, with an estimate of its error. */
    public dev.chorda.difference.Derivative derivative(UnivariateFunction function, double point) {
        return first.derivative(function::value, point);
    }

    /** Returns a function's gradient, as {@code ObjectiveFunctionGradient} takes it. */
    public MultivariateVectorFunction gradient(MultivariateFunction function) {
        return x -> first.gradient(function::value, x).gradient();
    }

    /**
     * Returns a function's second derivatives at a point. At the optimum of a log-likelihood they give standard errors.
     */
    public Hessian hessian(MultivariateFunction function, double[] point) {
        return first.hessian(function::value, point);
    }

    /** Returns a function's Jacobian, as {@code LeastSquaresBuilder.model} takes it. */
    public MultivariateMatrixFunction jacobian(MultivariateVectorFunction function) {
        return x -> first.jacobian(function::value, x).rows();
    }
}
