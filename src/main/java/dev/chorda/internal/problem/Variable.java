package dev.chorda.internal.problem;

import dev.chorda.internal.Checks;
import dev.chorda.internal.numerics.linalg.Vectors;
import java.math.BigDecimal;
import java.util.Arrays;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.DoubleStream;

/**
 * One of the user's variables x, with the increasing map x(z) from the coordinate z that methods see.
 *
 * @param index its place among the user's variables
 * @param start its start, in the user's units, as are its bounds
 * @param coordinate the same three in z
 * @param scale dx/dz at the start; for a listed variable, the mean gap between its values
 * @param map x(z), before clamping to the bounds; it rounds z first if the variable is discrete
 */
public record Variable(
        int index,
        Kind kind,
        double start,
        double lower,
        double upper,
        Range coordinate,
        double scale,
        DoubleUnaryOperator map) {

    /** How x depends on z. */
    public enum Kind {
        LINEAR,
        LOGARITHMIC,
        DISCRETE,
        /** A discrete variable whose values have no order. */
        CATEGORICAL
    }

    /** A start between two bounds. */
    public record Range(double start, double lower, double upper) {}

    /** Beyond this many scales a bound is as good as none, and arithmetic with it would overflow. */
    private static final double REMOTE = 1e100;

    /** Returns the variable x = scale · z. The scale is a power of two, so that the map is exact both ways. */
    public static Variable continuous(int index, double start, double lower, double upper, double typicalChange) {
        if (!Double.isFinite(start)) {
            throw Checks.invalid("the start of variable %d is %s; it must be a finite number", index, start);
        }
        if (start < lower || start > upper) {
            throw Checks.invalid(
                    "the start of variable %d is %s, outside its bounds [%s, %s]; move it inside",
                    index, start, lower, upper);
        }
        double size = Double.isNaN(typicalChange) ? guessSize(start, upper - lower) : typicalChange;
        double scale = Math.scalb(1.0, Math.max(-900, Math.min(900, Math.getExponent(size * Math.sqrt(2)))));
        Range range = new Range(
                start / scale, orInfinite(lower / scale, start / scale), orInfinite(upper / scale, start / scale));
        return new Variable(index, Kind.LINEAR, start, lower, upper, range, scale, z -> scale * z);
    }

    /** A start shows a variable's size unless it is zero, and no change is larger than the box. */
    private static double guessSize(double start, double width) {
        double size = start == 0 ? 1 : Math.abs(start);
        return width > 0 ? Math.min(size, width) : size;
    }

    private static double orInfinite(double bound, double start) {
        return Math.abs(bound - start) > REMOTE ? bound * Double.POSITIVE_INFINITY : bound;
    }

    /** Returns this variable as x = start · exp(z). */
    public Variable logarithmic() {
        Checks.require(
                start > 0 && (lower >= 0 || lower == Double.NEGATIVE_INFINITY),
                "variable %d is on a log scale, so its start and lower bound must be positive; they are %s and %s",
                index,
                start,
                lower);
        double floor = Math.max(lower, Double.MIN_NORMAL);
        double ceiling = Math.min(upper, Double.MAX_VALUE);
        double origin = StrictMath.log(start);
        double from = StrictMath.log(floor) - origin;
        double to = StrictMath.log(ceiling) - origin;
        // The ends map to the bounds themselves, which exp would miss by a rounding.
        DoubleUnaryOperator exponential = z -> z <= from ? floor : z >= to ? ceiling : start * StrictMath.exp(z);
        return new Variable(index, Kind.LOGARITHMIC, start, floor, ceiling, new Range(0, from, to), start, exponential);
    }

    /** Returns this variable as x = origin + step · round(z), summed in decimal so that 3 steps of 0.1 are 0.3. */
    public Variable stepped(double origin, double step) {
        BigDecimal base = BigDecimal.valueOf(origin);
        BigDecimal stride = BigDecimal.valueOf(step);
        DoubleUnaryOperator lattice =
                z -> base.add(stride.multiply(BigDecimal.valueOf(Math.rint(z)))).doubleValue();
        double first = Math.rint((start - origin) / step);
        Checks.require(
                lattice.applyAsDouble(first) == start,
                "the start of integer variable %d is %s; it must be a whole number",
                index,
                start);
        double from = Math.rint(orInfinite((lower - origin) / step, first));
        double to = Math.rint(orInfinite((upper - origin) / step, first));
        from += Double.isFinite(from) && lattice.applyAsDouble(from) < lower ? 1 : 0;
        to -= Double.isFinite(to) && lattice.applyAsDouble(to) > upper ? 1 : 0;
        return new Variable(index, Kind.DISCRETE, start, lower, upper, new Range(first, from, to), step, lattice);
    }

    /** Returns this variable as x = values[round(z)], keeping the values within its bounds. */
    public Variable listed(double[] values) {
        for (int k = 0; k < values.length; k++) {
            Checks.require(
                    Double.isFinite(values[k]) && (k == 0 || values[k - 1] < values[k]),
                    "the allowed values of variable %d must be finite and increasing, but %s is not; sort them",
                    index,
                    values[k]);
        }
        double[] allowed = Arrays.stream(values)
                .filter(value -> lower <= value && value <= upper)
                .map(value -> value + 0.0)
                .toArray();
        int first = Arrays.binarySearch(allowed, start + 0.0);
        Checks.require(
                first >= 0, "the start of variable %d is %s; it must be one of its allowed values", index, start);
        int last = allowed.length - 1;
        double gap = last == 0 ? 1 : (allowed[last] - allowed[0]) / last;
        return new Variable(
                index,
                Kind.DISCRETE,
                start,
                allowed[0],
                allowed[last],
                new Range(first, 0, last),
                gap,
                z -> allowed[(int) Math.max(0, Math.min(last, Math.rint(z)))]);
    }

    /** Returns this variable as one of the indices from 0 to count - 1, as far as its bounds allow. */
    public Variable categorical(int count) {
        Checks.require(
                start == Math.rint(start) && 0 <= start && start < count,
                "the start of variable %d is %s; it must be the index of a category, from 0 to %d",
                index,
                start,
                count - 1);
        Variable listed = listed(Vectors.of(count, k -> k));
        return new Variable(
                index, Kind.CATEGORICAL, start, listed.lower, listed.upper, listed.coordinate, 1, listed.map);
    }

    public boolean isDiscrete() {
        return kind == Kind.DISCRETE || kind == Kind.CATEGORICAL;
    }

    /** Returns the value of a discrete variable some steps from one of its values, or the last on that side. */
    public double neighbour(double x, int steps) {
        return toUser(fromUser(x) + steps);
    }

    /** Returns the values of a discrete variable that are one step from x. Every other category is. */
    public double[] neighbours(double x) {
        DoubleStream values = kind == Kind.CATEGORICAL
                ? DoubleStream.iterate(lower, category -> category <= upper, category -> category + 1)
                : DoubleStream.of(neighbour(x, -1), neighbour(x, 1));
        return values.filter(value -> value != x).toArray();
    }

    /** Returns z(x), also beyond the bounds of a continuous variable; NaN for a value that it cannot have. */
    public double fromUser(double x) {
        if (isFixed() || isDiscrete()) {
            double z = isFixed() ? coordinate.start() : firstStepReaching(x);
            return toUser(z) == x ? z : Double.NaN;
        }
        double z = kind == Kind.LINEAR ? x / scale : coordinate.start() + StrictMath.log(x / start);
        return lower <= x && x <= upper ? Vectors.clamp(z, coordinate.lower(), coordinate.upper()) : z;
    }

    /** Returns this variable with the same map and scale, starting at or near x. */
    public Variable startingAt(double x) {
        double inside = Math.max(lower, Math.min(upper, x));
        double z =
                switch (kind) {
                    case LINEAR -> inside / scale;
                    case LOGARITHMIC -> coordinate.start() + StrictMath.log(inside / start);
                    case DISCRETE, CATEGORICAL -> firstStepReaching(inside);
                };
        z = Math.max(coordinate.lower(), Math.min(coordinate.upper(), z));
        return new Variable(
                index, kind, toUser(z), lower, upper, new Range(z, coordinate.lower(), coordinate.upper()), scale, map);
    }

    private double firstStepReaching(double x) {
        double low = Math.max(coordinate.lower(), -0x1p52);
        double high = Math.min(coordinate.upper(), 0x1p52);
        while (low < high) {
            double middle = Math.floor((low + high) / 2);
            if (toUser(middle) < x) {
                low = middle + 1;
            } else {
                high = middle;
            }
        }
        return low;
    }

    /** Returns the value that it can have that is nearest to one within its bounds. */
    public double nearest(double x) {
        if (!isDiscrete()) {
            return x;
        }
        double z = firstStepReaching(x);
        return x - toUser(z - 1) <= toUser(z) - x ? toUser(z - 1) : toUser(z);
    }

    /** Returns this variable starting from a coordinate, or held there. */
    public Variable movedTo(double z, boolean held) {
        Range range = held ? new Range(z, z, z) : new Range(z, coordinate.lower(), coordinate.upper());
        return new Variable(index, kind, toUser(z), lower, upper, range, scale, map);
    }

    public boolean isFixed() {
        return coordinate.lower() == coordinate.upper();
    }

    /** Returns x(z), within the bounds. */
    public double toUser(double z) {
        double inside = Math.max(coordinate.lower(), Math.min(coordinate.upper(), z));
        return Math.max(lower, Math.min(upper, map.applyAsDouble(inside)));
    }

    /** Returns dx/dz. */
    public double slope(double z) {
        return kind == Kind.LOGARITHMIC ? toUser(z) : scale;
    }

    /** Returns whether its scale is only the guess from its start. */
    public boolean hasGuessedScale() {
        return scale == continuous(index, start, lower, upper, Double.NaN).scale();
    }
}
