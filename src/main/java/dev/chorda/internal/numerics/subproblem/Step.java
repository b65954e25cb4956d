package dev.chorda.internal.numerics.subproblem;

/**
 * A proposed move from the centre.
 *
 * @param end the point that it leads to, within the bounds
 * @param length its length in the metric
 * @param decrease by how much the model expects the value to fall
 * @param curvature the model's least curvature met on the way, or 0 if the step is on the region's boundary
 */
public record Step(double[] end, double length, double decrease, double curvature) {
    /** Returns the actual over the predicted decrease; -∞ if the evaluation failed. */
    public double reductionRatio(double before, double after) {
        return Double.isNaN(after) ? Double.NEGATIVE_INFINITY : (before - after) / decrease;
    }
}
