package dev.chorda.hipparchus;

import java.io.Serializable;
import java.util.function.ToDoubleFunction;
import org.hipparchus.analysis.MultivariateFunction;

/** The user's function alone, with no link to the optimizer, so that it can be shipped whenever the function can. */
@SuppressWarnings("serial")
record SerializableObjective(MultivariateFunction function) implements ToDoubleFunction<double[]>, Serializable {
    @Override
    public double applyAsDouble(double[] x) {
        return function.value(x);
    }
}
