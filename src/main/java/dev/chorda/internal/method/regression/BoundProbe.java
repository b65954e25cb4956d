package dev.chorda.internal.method.regression;

import dev.chorda.internal.numerics.linalg.Vectors;
import dev.chorda.internal.problem.Space;
import dev.chorda.internal.stage.Context;
import java.util.Arrays;

/**
 * Decides whether a variable belongs on its nearer bound, where no line across the centre fits. It fits a parabola
 * and a cubic to the function on the way in from the bound, and averages them over repeated looks.
 */
final class BoundProbe {
    /** The probe goes so deep that the function changes by between this many deviations and ten times that. */
    private static final double CLEAR = 20;

    /** The slope at 0 of the least-squares parabola through values at 0, ⅓, ⅔ and 1. */
    private static final double[] PARABOLA = {-3.15, 1.95, 2.55, -1.35};

    /** That of the cubic through them. It is noisier, but a valley that bends away from the path biases it far less. */
    private static final double[] CUBIC = {-5.5, 9, -4.5, 1};

    /** In standard errors: a slope that is believed, and a difference between the two fits that is. */
    private static final double SIGNIFICANT = 2.5;

    private static final double BIASED = 1.5;

    /** The other variables move on, so older looks count this much less each time. */
    private static final double MEMORY = 0.8;

    private static final int MAX_TRIALS = 6;

    private final Context context;
    private final int variable;
    private double[] path;
    private double bound;
    private double inward;
    private double depth;
    private double looks;

    // In deviations, over the whole depth.
    private double parabolaSlope;
    private double cubicSlope;
    private double change;

    BoundProbe(Context context, int variable, double depth) {
        this.context = context;
        this.variable = variable;
        this.depth = depth;
        path = new double[context.dimension()];
        path[variable] = 1;
    }

    /** Sets how all variables move as this one rises by 1: along the valley, where a slope shows best. */
    void follow(double[] newPath) {
        path = newPath;
    }

    /** Takes one more look, at four evaluations for each depth that it tries. */
    void look(double[] centre, double noise) {
        Space space = context.space();
        double lower = space.lower()[variable];
        double upper = space.upper()[variable];
        double nearer = centre[variable] - lower <= upper - centre[variable] ? lower : upper;
        looks = nearer == bound ? looks : 0;
        bound = nearer;
        inward = nearer == lower ? 1 : -1;
        double deepest = Math.min((upper - lower) / 2, Math.max(1, Math.abs(centre[variable])));
        depth = Math.min(depth, deepest);
        for (int trial = 1; ; trial++) {
            double[] values = context.evaluator()
                    .sampler()
                    .values(4, (k, point) -> Vectors.copy(at(centre, k * depth / 3), point));
            double atBound = values[0];
            Arrays.setAll(values, k -> (values[k] - atBound) / noise);
            double rise = values[3];
            double next = Math.abs(rise) < CLEAR ? 3 * depth : Math.abs(rise) < 10 * CLEAR ? depth : depth / 3;
            next = Math.min(next, deepest);
            if (Vectors.isFinite(values) && (next == depth || trial == MAX_TRIALS)) {
                looks = (isFaint() ? 1 : MEMORY) * looks + 1;
                parabolaSlope += (Vectors.dot(PARABOLA, values) - parabolaSlope) / looks;
                cubicSlope += (Vectors.dot(CUBIC, values) - cubicSlope) / looks;
                change += (rise - change) / looks;
                return;
            }
            looks = 0;
            if (trial == MAX_TRIALS) {
                return;
            }
            depth = next;
        }
    }

    /** Returns a point moved onto the bound if the function clearly presses there, or off it if it clearly pulls. */
    double[] corrected(double[] point) {
        double room = inward * (point[variable] - bound);
        boolean bends = standsOut(cubicSlope - parabolaSlope, Vectors.plus(CUBIC, -1, PARABOLA), BIASED);
        double slope = bends ? cubicSlope : parabolaSlope;
        if (!standsOut(slope, bends ? CUBIC : PARABOLA, isFaint() && slope < 0 ? 1 : SIGNIFICANT) || room > depth) {
            return point;
        }
        double wanted = slope > 0 ? 0 : depth * -slope / Math.max(-slope, 2 * (change - slope));
        return slope > 0 || room < (isFaint() ? wanted : wanted / 4) ? at(point, wanted) : point;
    }

    /** Where even the deepest probe hardly shows above the noise, the lines show less, and every look is needed. */
    private boolean isFaint() {
        return Math.abs(change) < CLEAR / 4;
    }

    private boolean standsOut(double estimate, double[] weights, double standardErrors) {
        return Math.abs(estimate) * Math.sqrt(looks) > standardErrors * Vectors.norm(weights);
    }

    /** Returns the move along the path over which the function changes by about this many deviations. */
    double[] move(double rise) {
        double[] move = path.clone();
        Vectors.scale(depth * Math.sqrt(rise / Math.max(rise, Math.abs(change))), move);
        return move;
    }

    private double[] at(double[] from, double room) {
        double[] point = Vectors.plus(from, bound + inward * room - from[variable], path);
        point[variable] = bound + inward * room;
        return point;
    }
}
