package dev.chorda.benchmarks;

import java.util.Arrays;
import org.hipparchus.analysis.MultivariateFunction;
import org.hipparchus.analysis.MultivariateVectorFunction;
import org.hipparchus.optim.SimpleBounds;
import org.jspecify.annotations.Nullable;

/**
 * A job that programs give to Hipparchus's optimizers, with the arguments that a careful user would pass.
 *
 * @param residuals whose sum of squares is the cost, if it is one
 * @param bounds null if there are none
 * @param firstStep the initial radius, the simplex's edge and CMA-ES's sigma
 * @param lastStep the stopping radius
 * @param tolerance the relative tolerance on the cost
 */
record Use(
        MultivariateFunction cost,
        @Nullable MultivariateVectorFunction residuals,
        double[] start,
        @Nullable SimpleBounds bounds,
        double firstStep,
        double lastStep,
        double tolerance) {

    static SimpleBounds box(double[] lower, double... upper) {
        return new SimpleBounds(lower, upper);
    }

    static double square(double x) {
        return x * x;
    }

    static double sumOfSquares(double... values) {
        double sum = 0;
        for (double value : values) {
            sum += value * value;
        }
        return sum;
    }

    int dimension() {
        return start.length;
    }

    SimpleBounds boundsOrNone() {
        return bounds == null ? SimpleBounds.unbounded(start.length) : bounds;
    }

    double[] firstSteps() {
        double[] steps = new double[start.length];
        Arrays.fill(steps, firstStep);
        return steps;
    }
}
