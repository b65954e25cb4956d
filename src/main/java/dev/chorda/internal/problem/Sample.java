package dev.chorda.internal.problem;

import org.jspecify.annotations.Nullable;

/**
 * One evaluation, as methods see it. Nobody writes to its arrays.
 *
 * @param number its place in the run, from 1; 0 for a point that was never evaluated, and negative for an earlier run's
 * @param point in the method's coordinates
 * @param value the value to minimize, or the first of them; NaN if the evaluation failed
 * @param responses what the {@link OutputMap} makes of the outputs; none after a failure
 * @param outputs the function's own result. NaN stands for one that an earlier run did not keep
 * @param userPoint the point as the function got it, if it came from an earlier run, whose coordinates differed, or if
 *     it is a part as made, which the coordinates need not be able to express
 * @param seed the one that the function got; 0 if it takes none
 */
public record Sample(
        long number,
        double[] point,
        double value,
        double[] responses,
        double[] outputs,
        double @Nullable [] userPoint,
        int seed) {
    public Sample(
            long number,
            double[] point,
            double value,
            double[] responses,
            double[] outputs,
            double @Nullable [] userPoint) {
        this(number, point, value, responses, outputs, userPoint, 0);
    }

    public Sample(long number, double[] point, double value, double[] responses) {
        this(number, point, value, responses, responses, null);
    }

    /** Returns a stand-in for a point that has no value, so that a run can begin or end there. */
    public static Sample unevaluated(double[] point) {
        return new Sample(0, point.clone(), Double.NaN, new double[0]);
    }

    public boolean failed() {
        return Double.isNaN(value);
    }

    /** Returns the same evaluation in other coordinates. */
    public Sample at(double[] coordinates) {
        return new Sample(number, coordinates, value, responses, outputs, userPoint, seed);
    }

    public double[] inUserTerms(Space space) {
        return userPoint == null ? space.toUser(point) : userPoint.clone();
    }
}
