package dev.chorda.internal.numerics.design;

import dev.chorda.internal.numerics.linalg.RandomSource;
import dev.chorda.internal.numerics.linalg.Vectors;
import dev.chorda.internal.problem.Space;
import dev.chorda.internal.problem.Variable;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Where a search for other minima looks. A coordinate with two bounds is closed, and spans them. Any other is open, and
 * spans a few of its units around the start, or as many more as it is widened by.
 */
public final class SearchBox {
    /** Bounds this many times further apart than the start is large stand for no bounds, as ±1e10 often does. */
    private static final double STAND_IN = 1e6;

    /** In units, to each side of the start: enough for a variable to change its sign. */
    private static final double REACH = 2.5;

    /** The most remote of this many random points avoids what is known, and is not yet always a corner. */
    private static final int CANDIDATES = 8;

    /** Much further out, functions tend to overflow. */
    private static final int MAX_WIDENING = 256;

    private final Space space;
    private final double[] lower;
    private final double[] upper;

    public SearchBox(Space space) {
        this(space, 1);
    }

    private SearchBox(Space space, double widening) {
        this.space = space;
        lower = space.lower().clone();
        upper = space.upper().clone();
        double[] units = space.balancedUnits();
        for (int i = 0; i < lower.length; i++) {
            if (!isClosed(i)) {
                double start = space.start()[i];
                double reach = widening * REACH * Math.max(units[i], space.isDiscrete(i) ? Math.abs(start) : 0);
                reach = space.isDiscrete(i) ? Math.ceil(reach) : reach;
                lower[i] = Math.max(lower[i], start - reach);
                upper[i] = Math.min(upper[i], start + reach);
            }
        }
    }

    /**
     * Returns the region for one of a series of searches. Along the open coordinates they reach ever further, but keep
     * coming back, since most minima are near: by the factors 1, 2, 1, 4, 1, 2, 1, 8 and so on.
     */
    public SearchBox widenedFor(int search) {
        return new SearchBox(space, Math.min(MAX_WIDENING, Integer.lowestOneBit(search + 1)));
    }

    public boolean isClosed(int coordinate) {
        Variable variable = space.variable(coordinate);
        return variable.kind() == Variable.Kind.LOGARITHMIC
                ? variable.lower() > Double.MIN_NORMAL && variable.upper() < Double.MAX_VALUE
                : variable.upper() - variable.lower()
                        < STAND_IN * Math.max(1, Math.max(variable.scale(), Math.abs(variable.start())));
    }

    /** Returns whether any coordinate is closed. */
    public boolean hasBox() {
        return IntStream.range(0, lower.length).anyMatch(this::isClosed);
    }

    public double lower(int coordinate) {
        return lower[coordinate];
    }

    public double upper(int coordinate) {
        return upper[coordinate];
    }

    public double width(int coordinate) {
        return upper[coordinate] - lower[coordinate];
    }

    /** Returns this share of each width. */
    public double[] widths(double share) {
        return Vectors.of(lower.length, i -> share * width(i));
    }

    /** Returns the root mean square of the differences, as shares of the widths. */
    public double distance(double[] x, double[] y) {
        double sum = 0;
        for (int i = 0; i < x.length; i++) {
            sum += Vectors.square((space.isDiscrete(i) ? Math.rint(x[i]) - Math.rint(y[i]) : x[i] - y[i]) / width(i));
        }
        return Math.sqrt(sum / x.length);
    }

    /** Draws a point uniformly. */
    public double[] draw(RandomSource random) {
        return Halton.inBox(space, lower, upper, Vectors.of(lower.length, i -> random.uniform()));
    }

    /** Draws a point that is remote from these. */
    public double[] drawAwayFrom(List<double[]> known, RandomSource random) {
        double[][] candidates = new double[CANDIDATES][];
        double[] clearances = Vectors.filled(CANDIDATES, Double.POSITIVE_INFINITY);
        for (int k = 0; k < CANDIDATES; k++) {
            candidates[k] = draw(random);
            for (double[] point : known) {
                clearances[k] = Math.min(clearances[k], distance(candidates[k], point));
            }
        }
        return candidates[Vectors.indexOfLargest(clearances)];
    }
}
