package dev.chorda.internal.numerics.subproblem;

/**
 * The two radii of Powell's methods. The radius Δ follows the model's success. The resolution ρ ≤ Δ only falls, and
 * only when nothing more can be gained at its scale; it keeps samples apart, so that their differences mean something.
 */
public final class TrustRegion {
    /** Powell's thresholds. A short step draws the radius in, since far samples tell an interpolant little. */
    public static final RadiusRule RULE = new RadiusRule(-1, 0.1, 0.7, 0.6, 0.6, 2, 2.5, 0.1, 0.5);

    private static final double REFINEMENT = 0.1;
    private static final double SHORTEST_STEP = 0.3;

    private double radius;
    private double resolution = 1;

    /** Starts at the resolution 1, with a radius that is no smaller. */
    public TrustRegion(double radius) {
        this.radius = radius;
    }

    public double radius() {
        return radius;
    }

    public double resolution() {
        return resolution;
    }

    /** Returns whether a step is long enough to tell the model something, and is expected to gain. */
    public boolean isWorthTaking(Step step) {
        return step.length() >= SHORTEST_STEP * resolution && step.decrease() > 0;
    }

    public void updateAfter(Step step, double ratio) {
        setRadius(RULE.next(radius, step.length(), ratio));
    }

    /** Draws in after a step that was not worth taking: the model's minimizer is near. Returns whether it could. */
    public boolean drawIn() {
        double before = radius;
        setRadius(REFINEMENT * radius);
        return radius < before;
    }

    private void setRadius(double wanted) {
        radius = wanted < 1.5 * resolution ? resolution : wanted;
    }

    /** Returns whether a step that went badly was as short as this resolution allows. */
    public boolean isExhaustedBy(Step step) {
        return Math.max(radius, step.length()) <= 1.1 * resolution;
    }

    /** Returns whether the resolution is above a floor, by more than rounding. */
    public boolean isAbove(double floor) {
        return resolution > 1.01 * floor;
    }

    /** Lowers the resolution towards a floor. It returns false if it is already there. */
    public boolean refine(double floor) {
        if (!isAbove(floor)) {
            return false;
        }
        radius = Math.max(floor, resolution / 2);
        resolution = Math.max(floor, REFINEMENT * resolution);
        return true;
    }

    /** Expresses both radii in a new metric, in which the radius is 1. */
    public void normalize() {
        resolution /= radius;
        radius = 1;
    }
}
