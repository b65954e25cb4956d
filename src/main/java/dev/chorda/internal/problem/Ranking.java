package dev.chorda.internal.problem;

import dev.chorda.internal.numerics.linalg.Vectors;
import java.util.stream.IntStream;

/**
 * The one order of points: those that show the {@link Limits} to hold by value, ahead of the others by their shortfall.
 * That weighs each violation by its constraint's size, so that hertz do not outweigh a stress ratio. It also says where
 * methods should aim, which is inside any limit with random noise.
 */
public final class Ranking {
    /** A limit below this share of its constraint's spread is as good as 0, and says nothing of the size. */
    private static final double NEAR_ZERO = 1e-6;

    /** A limit above this is no stand-in for 0, however far a few wild points have spread the values. */
    private static final double PLAINLY_MEANT = 1e-3;

    /** Of a constraint's size. What seems rougher may as well be the curvature of steps that were far too long. */
    private static final double LARGEST_ROUGHNESS = 0.005;

    /** In deviations: how far roughness keeps a descent from an equality, however well it aims. */
    private static final double ROUGH_MISS = 2;

    private final OutputMap outputs;
    private final CheapConstraints cheap;
    private final Limits limits;
    private final double[] least;
    private final double[] most;
    private final double[] roughness;
    private final double[] lower;
    private final double[] upper;
    private long aimedAt = -1;

    public Ranking(OutputMap outputs, CheapConstraints cheap, Limits limits) {
        this.outputs = outputs;
        this.cheap = cheap;
        this.limits = limits;
        least = Vectors.filled(count(), Double.POSITIVE_INFINITY);
        most = Vectors.filled(count(), Double.NEGATIVE_INFINITY);
        roughness = new double[count()];
        lower = new double[count()];
        upper = new double[count()];
    }

    public int count() {
        return limits.count();
    }

    public Limits limits() {
        return limits;
    }

    /** Returns the lowest value to aim at in each row; nobody else writes to them. */
    public double[] lower() {
        aim();
        return lower;
    }

    /** Returns the highest value to aim at in each row; nobody else writes to them. */
    public double[] upper() {
        aim();
        return upper;
    }

    private void aim() {
        for (int row = 0; aimedAt != limits.revision() && row < count(); row++) {
            double inset = Math.min(limits.aim() * limits.scatter(row), (limits.upper(row) - limits.lower(row)) / 3);
            lower[row] = limits.lower(row) + inset;
            upper[row] = limits.upper(row) - inset;
        }
        aimedAt = limits.revision();
    }

    /** Takes the deviation of the roughness or rounding in the first rows. The other rows have none. */
    public void roughenBy(double[] deviations) {
        for (int row = 0; row < count(); row++) {
            roughness[row] = row < deviations.length ? Math.min(deviations[row], LARGEST_ROUGHNESS * size(row)) : 0;
        }
    }

    /** Returns the deviation of a row's roughness, by which a step aims inside once the limit has been missed. */
    public double roughness(int row) {
        return roughness[row];
    }

    /** Returns every constraint's value. Those that are unknown are NaN. */
    public double[] values(Sample sample) {
        return Vectors.join(outputs.constraints(sample.responses()), cheap.values(sample.point()));
    }

    /** Widens the constraints' spreads by these values, which may be those of the first rows alone. */
    public void observe(double[] values) {
        for (int row = 0; row < values.length; row++) {
            if (Double.isFinite(values[row])) {
                least[row] = Math.min(least[row], values[row]);
                most[row] = Math.max(most[row], values[row]);
            }
        }
    }

    /** Returns each constraint's violation in its own units, given their values. */
    public double[] violations(double[] values) {
        return Vectors.of(values.length, row -> limits.violation(row, values[row]));
    }

    public double[] violations(Sample sample) {
        return violations(values(sample));
    }

    /** Returns the violation that counts as none. For a cheap constraint it is never below its own rounding. */
    public double tolerance(int row) {
        int own = row - outputs.constraintCount();
        return Math.max(limits.tolerance(row), own < 0 ? 0 : cheap.rounding(own));
    }

    /** Returns the least tolerance of the cheap constraints, for a method that keeps one for all. */
    public double cheapTolerance() {
        return IntStream.range(outputs.constraintCount(), count())
                .mapToDouble(limits::tolerance)
                .min()
                .orElse(Limits.USUAL_TOLERANCE);
    }

    /** Returns whether a point meets the cheap constraints, so that it is worth evaluating as it stands. */
    public boolean meetsCheap(double[] point) {
        int offset = outputs.constraintCount();
        double[] values = cheap.values(point);
        return IntStream.range(0, values.length).allMatch(k -> shortfall(offset + k, values[k]) == 0);
    }

    /** Returns a constraint's size: its limit, or the spread of its values where the limit is near 0. */
    public double size(int row) {
        double limit = limits.magnitude(row);
        double spread =
                most[row] > least[row] ? most[row] - least[row] : Double.isFinite(most[row]) ? Math.abs(most[row]) : 0;
        return limit > Math.min(NEAR_ZERO * spread, PLAINLY_MEANT) ? limit : spread > 0 ? spread : 1;
    }

    /** Returns how far one evaluation's values are from showing that every limit holds, in sizes; 0 if they do. */
    public double shortfall(double[] values) {
        int row = worstRow(values);
        return row < 0 ? 0 : shortfall(row, values[row]);
    }

    private double shortfall(int row, double value) {
        double excess = limits.excess(row, value);
        boolean isRounding = row >= outputs.constraintCount() && limits.violation(row, value) <= tolerance(row);
        return excess > 0 && !isRounding ? (excess + limits.tolerance(row)) / size(row) : 0;
    }

    /** Returns the row behind the shortfall, or -1. */
    public int worstRow(double[] values) {
        int worst = -1;
        double largest = 0;
        for (int row = 0; row < values.length; row++) {
            double shortfall = shortfall(row, values[row]);
            worst = shortfall > largest ? row : worst;
            largest = Math.max(largest, shortfall);
        }
        return worst;
    }

    /**
     * Returns whether a sample may be feasible, for all that its noise lets it show. That steers a search, and makes no
     * answer. Without noise it is the same as having no shortfall.
     */
    public boolean mayHold(Sample sample) {
        double[] violations = violations(sample);
        for (int row = 0; row < violations.length; row++) {
            double hidden =
                    Limits.CLEAR * limits.scatter(row) + (limits.isEquality(row) ? ROUGH_MISS * roughness[row] : 0);
            if (violations[row] > tolerance(row) + hidden) {
                return false;
            }
        }
        return true;
    }

    /** Returns whether the first of two points that did not fail ranks strictly ahead. */
    public static boolean isAhead(double shortfall, double value, double otherShortfall, double otherValue) {
        return shortfall == otherShortfall ? value < otherValue : shortfall < otherShortfall;
    }

    public String name(int row) {
        return row < outputs.constraintCount() ? outputs.name(row) : cheap.name(row - outputs.constraintCount());
    }
}
