package dev.chorda.internal.surrogate;

import dev.chorda.internal.numerics.linalg.Vectors;
import dev.chorda.internal.problem.Variable;

/**
 * One variable x as the models see it: a coordinate w(x) in which its range, or else a large but plausible move, is 1.
 *
 * @param origin the x at which a linear or open axis has w = 0, and at which a logarithmic one has w = -∞
 */
public record Axis(Variable variable, Shape shape, double origin, double unit) {
    /** How w depends on x. */
    public enum Shape {
        LINEAR,
        LOGARITHMIC,
        /** An inverse hyperbolic sine: linear near the start, with steps that grow with the distance from it. */
        OPEN
    }

    /** Bounds further apart than this many times the start, or 1, were typed to be out of the way. */
    private static final double LAZY_BOUNDS = 100;

    /** The unit of a variable without a range, in its scales. */
    private static final double OPEN_UNIT = 2;

    /** A tenth of a wider range than this, in logarithms, would be too long a first step. */
    private static final double LONGEST_LOG_RANGE = 4;

    static Axis of(Variable variable, double scale) {
        double width = variable.upper() - variable.lower();
        boolean logarithmic = variable.kind() == Variable.Kind.LOGARITHMIC;
        boolean guessed = variable.kind() != Variable.Kind.LINEAR || variable.hasGuessedScale();
        if (variable.kind() == Variable.Kind.CATEGORICAL) {
            return new Axis(variable, Shape.LINEAR, 0, 1);
        }
        if (logarithmic || (guessed && variable.lower() > 0)) {
            // In pure logarithms a variable would crawl to a small lower bound, and never come back from it.
            double shift = logarithmic ? 0 : variable.start();
            double range = StrictMath.log((variable.upper() + shift) / (variable.lower() + shift));
            return new Axis(variable, Shape.LOGARITHMIC, -shift, Math.min(range, LONGEST_LOG_RANGE));
        }
        double size = Math.max(scale, Math.abs(variable.start()));
        if (width <= (guessed ? LAZY_BOUNDS * Math.max(1, size) : OPEN_UNIT * scale)) {
            return new Axis(variable, Shape.LINEAR, variable.start(), width);
        }
        return new Axis(
                variable,
                Shape.OPEN,
                variable.start(),
                OPEN_UNIT * (variable.isDiscrete() ? Math.max(size, 5 * scale) : scale));
    }

    public double coordinate(double x) {
        double ratio = (x - origin) / unit;
        return switch (shape) {
            case LINEAR -> ratio;
            case LOGARITHMIC -> StrictMath.log(x - origin) / unit;
            case OPEN ->
                Math.copySign(
                        StrictMath.log1p(Math.abs(ratio) * (1 + Math.abs(ratio) / (1 + StrictMath.hypot(1, ratio)))),
                        ratio);
        };
    }

    /** Returns where a change of w leads from x, within the bounds. No change leaves x exactly as it is. */
    public double moved(double x, double change) {
        double move =
                switch (shape) {
                    case LINEAR -> unit * change;
                    case LOGARITHMIC -> (x - origin) * StrictMath.expm1(unit * change);
                    case OPEN ->
                        slope(x) * StrictMath.sinh(change)
                                + 2 * (x - origin) * Vectors.square(StrictMath.sinh(change / 2));
                };
        return Vectors.clamp(x + move, variable.lower(), variable.upper());
    }

    /** Returns dx/dw. */
    public double slope(double x) {
        return switch (shape) {
            case LINEAR -> unit;
            case LOGARITHMIC -> unit * (x - origin);
            case OPEN -> StrictMath.hypot(unit, x - origin);
        };
    }

    /** Returns the change of w from one value to another, which may be infinite. */
    public double distance(double from, double to) {
        return Double.isInfinite(to) || to == Double.MAX_VALUE
                ? to * Double.POSITIVE_INFINITY
                : coordinate(to) - coordinate(from);
    }

    public boolean isCategorical() {
        return variable.kind() == Variable.Kind.CATEGORICAL;
    }

    /** Returns whether it takes only some values, which have an order. */
    public boolean isStepped() {
        return variable.kind() == Variable.Kind.DISCRETE;
    }

    /** Returns the nearest value of a discrete variable on one side of x, or x itself if it is one or there is none. */
    public double reached(double x, int side) {
        Variable above = variable.startingAt(x);
        return side > 0 || above.start() <= x
                ? above.start()
                : variable.toUser(above.coordinate().start() - 1);
    }

    /** Returns the furthest value of a stepped variable on one side within a reach, or else its neighbour within a stride. */
    public double furthest(double x, int side, double reach, double stride) {
        double within = reached(moved(x, side * reach), -side);
        double next = variable.neighbour(x, side);
        return within == x && Math.abs(distance(x, next)) <= stride ? next : within;
    }

    /** Returns the value that the variable can have that is nearest to x. */
    public double nearest(double x) {
        return variable.nearest(x);
    }

    /** Returns the change of w to the nearer neighbour of a value, which is 0 for a continuous variable. */
    public double gap(double x) {
        if (!isStepped()) {
            return 0;
        }
        double below = -distance(x, variable.neighbour(x, -1));
        double above = distance(x, variable.neighbour(x, 1));
        return below > 0 && above > 0 ? Math.min(below, above) : below + above;
    }
}
