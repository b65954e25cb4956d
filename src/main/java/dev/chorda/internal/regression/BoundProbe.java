package dev.chorda.internal.regression;

import dev.chorda.internal.linalg.Vectors;
import dev.chorda.internal.run.Evaluator;
import dev.chorda.internal.run.Space;

/**
 * Decides whether a variable belongs on its nearer bound, where no line across the centre fits. It keeps a parabola for
 * the function on the way in from the bound, and averages it over repeated looks.
 */
final class BoundProbe {
    /** The probe goes so deep that the function changes by between this many deviations and ten times that. */
    private static final double CLEAR = 40;

    /** The slope from three values has an error of about 5 deviations, and this is 2.5 times that. */
    private static final double SIGNIFICANT_SLOPE = 13;

    /** The other variables move on, so older looks count this much less each time. */
    private static final double MEMORY = 0.8;

    private static final int MAX_TRIALS = 6;

    private final Evaluator evaluator;
    private final int variable;
    private double[] path = {};
    private double bound;
    private double inward;
    private double depth;
    private double looks;

    // In deviations, over the whole depth.
    private double slope;
    private double change;

    BoundProbe(Evaluator evaluator, int variable, double depth) {
        this.evaluator = evaluator;
        this.variable = variable;
        this.depth = depth;
    }

    /** Sets how all variables move as this one rises by 1: along the valley, where a slope shows best. */
    void follow(double[] newPath) {
        path = newPath;
    }

    /** Takes one more look, at three evaluations for each depth that it tries. */
    void look(double[] centre, double noise) {
        Space space = evaluator.space();
        double lower = space.lower()[variable];
        double upper = space.upper()[variable];
        double nearer = centre[variable] - lower <= upper - centre[variable] ? lower : upper;
        looks = nearer == bound ? looks : 0;
        bound = nearer;
        inward = nearer == lower ? 1 : -1;
        double deepest = Math.min((upper - lower) / 2, Math.max(1, Math.abs(centre[variable])));
        depth = Math.min(depth, deepest);
        for (int trial = 1; ; trial++) {
            double[] values = evaluator.values(3, (k, point) -> Vectors.copy(at(centre, k * depth / 2), point));
            double rise = (values[2] - values[0]) / noise;
            double next = Math.abs(rise) < CLEAR ? 3 * depth : Math.abs(rise) < 10 * CLEAR ? depth : depth / 3;
            next = Math.min(next, deepest);
            if (!Double.isNaN(rise + values[1]) && (next == depth || trial == MAX_TRIALS)) {
                looks = MEMORY * looks + 1;
                slope += (4 * (values[1] - values[0]) / noise - rise - slope) / looks;
                change += (rise - change) / looks;
                return;
            }
            looks = 0;
            slope = 0;
            if (trial == MAX_TRIALS) {
                return;
            }
            depth = next;
        }
    }

    /** Returns a point moved onto the bound if the function clearly presses there, or off it if it clearly pulls. */
    double[] corrected(double[] point) {
        double room = inward * (point[variable] - bound);
        if (Math.abs(slope) * Math.sqrt(looks) < SIGNIFICANT_SLOPE || room > depth) {
            return point;
        }
        double wanted = slope > 0 ? 0 : depth * -slope / Math.max(-slope, 2 * (change - slope));
        return slope > 0 || room < wanted / 4 ? at(point, wanted) : point;
    }

    private double[] at(double[] from, double room) {
        double[] point = Vectors.plus(from, bound + inward * room - from[variable], path);
        point[variable] = bound + inward * room;
        return point;
    }
}
