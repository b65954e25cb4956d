package dev.chorda.internal.problem;

import dev.chorda.internal.linalg.Vectors;
import java.util.stream.IntStream;

/**
 * The one order of points: feasible ones by value, ahead of infeasible ones by their shortfall. That weighs each
 * violation by its constraint's size, so that hertz do not outweigh a stress ratio. Whether a point is feasible is
 * still decided in each constraint's own units. The rows are the black-box constraints, then the cheap ones.
 */
public final class Ranking {
    /** A limit below this share of its constraint's spread is as good as 0, and says nothing of the size. */
    private static final double NEAR_ZERO = 1e-6;

    /** A limit above this is no stand-in for 0, however far a few wild points have spread the values. */
    private static final double PLAINLY_MEANT = 1e-3;

    /** A looser tolerance than this is the caller's own choice, and holds for tiny limits too. */
    private static final double USUAL_TOLERANCE = 1e-6;

    /** Of a limit: the most that the usual tolerance lets pass, so that it does not swallow a limit of nanoseconds. */
    private static final double LARGEST_SHARE = 1e-3;

    private final OutputMap outputs;
    private final CheapConstraints cheap;
    private final double tolerance;
    private final double[] lower;
    private final double[] upper;
    private final double[] least;
    private final double[] most;
    private final double[] first;

    public Ranking(OutputMap outputs, CheapConstraints cheap, double tolerance) {
        this.outputs = outputs;
        this.cheap = cheap;
        this.tolerance = tolerance;
        lower = Vectors.join(outputs.lower(), cheap.lower());
        upper = Vectors.join(outputs.upper(), cheap.upper());
        least = Vectors.filled(lower.length, Double.POSITIVE_INFINITY);
        most = Vectors.filled(lower.length, Double.NEGATIVE_INFINITY);
        first = Vectors.filled(lower.length, Double.NaN);
    }

    public int count() {
        return lower.length;
    }

    /** Returns the lower limits; nobody writes to them. */
    public double[] lower() {
        return lower;
    }

    /** Returns the upper limits; nobody writes to them. */
    public double[] upper() {
        return upper;
    }

    /** Returns every constraint's value. Those that are unknown are NaN. */
    public double[] values(Sample sample) {
        return Vectors.join(outputs.constraints(sample.responses()), cheap.values(sample.point()));
    }

    /** Widens the constraints' spreads by these values, which may be those of the first rows alone. */
    public void observe(double[] values) {
        for (int row = 0; row < values.length; row++) {
            if (Double.isFinite(values[row])) {
                first[row] = Double.isNaN(first[row]) ? values[row] : first[row];
                least[row] = Math.min(least[row], values[row]);
                most[row] = Math.max(most[row], values[row]);
            }
        }
    }

    /** Returns each constraint's violation in its own units, given their values. */
    public double[] violations(double[] values) {
        return Vectors.of(values.length, row -> CheapConstraints.violation(values[row], lower[row], upper[row]));
    }

    public double[] violations(Sample sample) {
        return violations(values(sample));
    }

    /**
     * Returns the violation that counts as none. For a cheap constraint it is never below its own rounding. Whether a
     * tiny limit only stands in for 0 is judged by the first value, so that later ones do not change what is feasible.
     */
    public double tolerance(int row) {
        int own = row - outputs.constraintCount();
        return Math.max(tolerance(row, first[row]), own < 0 ? 0 : cheap.rounding(own));
    }

    private double tolerance(int row, double typicalValue) {
        boolean isMeant = limit(row) > NEAR_ZERO * magnitude(typicalValue);
        return isMeant && tolerance <= USUAL_TOLERANCE ? Math.min(tolerance, LARGEST_SHARE * limit(row)) : tolerance;
    }

    /** Returns the least tolerance of the cheap constraints, for a method that starts here and keeps one for all. */
    public double cheapTolerance(double[] start) {
        int offset = outputs.constraintCount();
        return IntStream.range(offset, count())
                .filter(row -> tolerance(row, 0) < tolerance)
                .mapToDouble(row -> tolerance(row, cheap.values(start)[row - offset]))
                .min()
                .orElse(tolerance);
    }

    /** Returns a constraint's size: its limit, or the spread of its values where the limit is near 0. */
    public double size(int row) {
        double limit = limit(row);
        double spread = most[row] > least[row] ? most[row] - least[row] : magnitude(most[row]);
        return limit > Math.min(NEAR_ZERO * spread, PLAINLY_MEANT) ? limit : spread > 0 ? spread : 1;
    }

    private double limit(int row) {
        return Math.max(magnitude(lower[row]), magnitude(upper[row]));
    }

    private static double magnitude(double limit) {
        return Double.isFinite(limit) ? Math.abs(limit) : 0;
    }

    /** Returns the largest violation beyond the tolerance, as a fraction of its constraint's size; 0 if feasible. */
    public double shortfall(double[] violations) {
        int row = worstRow(violations);
        return row < 0 ? 0 : violations[row] / size(row);
    }

    /** Returns the row behind the shortfall, or -1. */
    public int worstRow(double[] violations) {
        int worst = -1;
        for (int row = 0; row < violations.length; row++) {
            if (violations[row] > tolerance(row)
                    && (worst < 0 || violations[row] / size(row) > violations[worst] / size(worst))) {
                worst = row;
            }
        }
        return worst;
    }

    /** Returns whether the first of two points that did not fail ranks strictly ahead. */
    public static boolean isAhead(double shortfall, double value, double otherShortfall, double otherValue) {
        return shortfall == otherShortfall ? value < otherValue : shortfall < otherShortfall;
    }

    public String name(int row) {
        return row < outputs.constraintCount() ? outputs.name(row) : cheap.name(row - outputs.constraintCount());
    }
}
