package dev.chorda.internal.run;

/**
 * One evaluation, as methods see it. Nobody writes to its arrays.
 *
 * @param number its place in the run, from 1; 0 for a point that was never evaluated
 * @param point in the method's variables
 * @param value the value to minimize; NaN if the evaluation failed
 * @param outputs the function's own result, laid out as {@link Outputs} says; of any length after a failure
 */
public record Sample(long number, double[] point, double value, double[] outputs) {
    /** Returns a stand-in for a point that has no value, so that a run can end there. */
    public static Sample unevaluated(double[] point) {
        return new Sample(0, point.clone(), Double.NaN, new double[0]);
    }

    public boolean failed() {
        return Double.isNaN(value);
    }
}
