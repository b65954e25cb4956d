package dev.chorda.internal.strategy.chance;

import dev.chorda.internal.numerics.linalg.Vectors;
import dev.chorda.internal.problem.Variable;

/**
 * A variable with an order, as the models see it: in a coordinate w(x) that is its logarithm if it is positive.
 *
 * @param shift what is added before the logarithm, so that a small bound and a wide tolerance stay clear of its pole;
 *     NaN for a linear coordinate
 */
record Ruler(Variable variable, double deviation, double shift) {
    /** In logarithms, or in sizes of the start: a wider range says nothing of a sensible step. */
    private static final double LONGEST_SPAN = 4;

    /** Bounds further apart than this many sizes of the start were typed to be out of the way. */
    private static final double LAZY_BOUNDS = 100;

    /** Of a discrete variable's step: a design this wide reaches the neighbours after rounding. */
    private static final double STEP_RADIUS = 0.8;

    /** In deviations: three parts in 100,000 lie further below their design. */
    private static final double ABOVE_ZERO = 4;

    static Ruler of(Variable variable, double deviation) {
        double offset = variable.kind() == Variable.Kind.LOGARITHMIC
                ? 0
                : Math.min(variable.start(), (variable.upper() - variable.lower()) / 50);
        return new Ruler(variable, deviation, variable.lower() > 0 ? offset + 8 * deviation : Double.NaN);
    }

    int index() {
        return variable.index();
    }

    double coordinate(double x) {
        return Double.isNaN(shift) ? x : StrictMath.log(Math.max(x + shift, Double.MIN_NORMAL));
    }

    /** Returns where a change of the coordinate leads. No change leaves x exactly as it is. */
    double moved(double x, double change) {
        return Double.isNaN(shift) ? x + change : x + (x + shift) * StrictMath.expm1(change);
    }

    /** Returns the range of the coordinate, or a large but plausible move. */
    double span() {
        double range = coordinate(variable.upper()) - coordinate(variable.lower());
        if (!Double.isNaN(shift)) {
            return Math.min(range, LONGEST_SPAN);
        }
        double size = Math.max(Math.abs(variable.start()), variable.scale() * (variable.isDiscrete() ? 5 : 1));
        return range <= LAZY_BOUNDS * size ? range : LONGEST_SPAN * size;
    }

    /** Returns the least value of a design. A positive variable is a size, and no model can tell what a part does at 0. */
    double least() {
        return Double.isNaN(shift) || variable.isDiscrete()
                ? variable.lower()
                : Vectors.clamp(ABOVE_ZERO * deviation, variable.lower(), variable.upper());
    }

    /** Returns the deviation in the coordinate. */
    double blur(double x) {
        return coordinate(x + deviation) - coordinate(x);
    }

    /** Returns the least radius of a design around x, which reaches the next values of a discrete variable. */
    double leastRadius(double x) {
        double radius = 1e-6 * span();
        for (double next :
                variable.isDiscrete() && !variable.isFixed() ? variable.neighbours(nearest(x)) : new double[0]) {
            radius = Math.max(radius, STEP_RADIUS * Math.abs(coordinate(next) - coordinate(x)));
        }
        return radius;
    }

    /** Returns the nearest value that a design can have. */
    double nearest(double x) {
        return x - reached(x, -1) <= reached(x, 1) - x ? reached(x, -1) : reached(x, 1);
    }

    /** Returns the nearest such value on one side of x, or the last if there is none. */
    double reached(double x, int side) {
        if (!variable.isDiscrete()) {
            return Vectors.clamp(x, variable.lower(), variable.upper());
        }
        double above = variable.startingAt(x).start();
        return side > 0 || above <= x ? above : variable.neighbour(above, -1);
    }
}
