package dev.chorda.hipparchus;

import dev.chorda.Constraint;
import org.hipparchus.analysis.MultivariateFunction;
import org.hipparchus.analysis.MultivariateVectorFunction;
import org.hipparchus.optim.OptimizationData;

/**
 * A constraint that is a plain function, with no Jacobian, for {@link FiboOptimizer}, {@link FdSqpOptimizer} and {@link
 * AutoOptimizer}.
 *
 * <pre>{@code
 * LambdaConstraint.atMost(x -> x[0] * x[0] + x[1] * x[1], 2).named("power")
 * }</pre>
 *
 * <p>Its multiplier is at least 0 at a lower limit, and at most 0 at an upper one.
 */
public final class LambdaConstraint implements OptimizationData {
    final Constraint constraint;

    private LambdaConstraint(Constraint constraint) {
        this.constraint = constraint;
    }

    /** Returns c(x) = value. */
    public static LambdaConstraint equalTo(MultivariateFunction function, double value) {
        return between(function, value, value);
    }

    /** Returns c(x) ≥ lower. */
    public static LambdaConstraint atLeast(MultivariateFunction function, double lower) {
        return between(function, lower, Double.POSITIVE_INFINITY);
    }

    /** Returns c(x) ≤ upper. */
    public static LambdaConstraint atMost(MultivariateFunction function, double upper) {
        return between(function, Double.NEGATIVE_INFINITY, upper);
    }

    /** Returns lower ≤ c(x) ≤ upper. */
    public static LambdaConstraint between(MultivariateFunction function, double lower, double upper) {
        return between(new Constraints.Scalar(function), new double[] {lower}, new double[] {upper});
    }

    /** Returns lower ≤ c(x) ≤ upper for each of a function's values. */
    public static LambdaConstraint between(MultivariateVectorFunction function, double[] lower, double[] upper) {
        return new LambdaConstraint(
                Errors.checked(() -> Constraint.between(new Constraints.Vector(function), lower, upper)));
    }

    /** Returns this constraint with a name, which messages use. */
    public LambdaConstraint named(String name) {
        return new LambdaConstraint(constraint.named(name));
    }
}
