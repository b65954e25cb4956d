package dev.chorda.internal.problem;

import java.math.BigDecimal;
import java.math.MathContext;

/** The digits that one output shows, over all its values so far. */
public final class Digits {
    /** A value with more digits than this was not printed for people. */
    private static final int MOST_DIGITS = 12;

    /** Fewer different values than this could be short by chance. */
    private static final int FEWEST_VALUES = 3;

    /** A whole number with fewer digits than this is a count or a price, and exact. */
    private static final int FEWEST_IF_WHOLE = 4;

    /** A value computed from a printed one, as by adding a constant, is a few roundings off. */
    private static final MathContext BEYOND_ROUNDING = new MathContext(14);

    private int digits;
    private int decimals = Integer.MIN_VALUE;
    private boolean single = true;
    private double last = Double.NaN;
    private int changes;

    /** Takes one more value of one output. */
    public void add(double value) {
        if (value != last && value != 0 && Double.isFinite(value) && (digits <= MOST_DIGITS || single)) {
            BigDecimal shortest = new BigDecimal(value).round(BEYOND_ROUNDING).stripTrailingZeros();
            digits = Math.max(digits, shortest.precision());
            decimals = Math.max(decimals, shortest.scale());
            single &= value == (float) value;
            last = value;
            changes++;
        }
    }

    /**
     * Returns the standard deviation of the rounding of a value of this size, or 0 if the values show none. They may
     * have a fixed count of digits, as %g gives, or of decimals, as %f does; the coarser of the two is the one in
     * force.
     */
    public double deviationAt(double value) {
        double unit = 0;
        if (changes >= FEWEST_VALUES && digits <= MOST_DIGITS) {
            double place = value == 0 ? -decimals : Math.floor(StrictMath.log10(Math.abs(value))) + 1 - digits;
            unit = StrictMath.pow(10, Math.max(place, -decimals));
        } else if (changes >= FEWEST_VALUES && single) {
            unit = Math.ulp((float) value);
        }
        return unit / Math.sqrt(12);
    }

    /** Returns the place value of the last digit that was printed of a value; 0 if it is exact, or may well be. */
    double lastPlaceAt(double value) {
        return decimals > 0 || digits >= FEWEST_IF_WHOLE ? Math.sqrt(12) * deviationAt(value) : 0;
    }

    /** Returns whether one value is short enough to have been printed, or is in single precision. */
    public static boolean areFewIn(double value) {
        Digits shown = of(value);
        return shown.digits <= MOST_DIGITS || shown.single;
    }

    /** Returns whether one value has so many digits that a random output would hardly give it twice. */
    public static boolean areTellingIn(double value) {
        return of(value).digits >= FEWEST_IF_WHOLE;
    }

    /** Returns the deviation of one value's rounding as a share of it, if it was printed as it stands; otherwise 0. */
    public static double shareOfLastIn(double value) {
        Digits shown = of(value);
        shown.changes = FEWEST_VALUES;
        return value == 0 ? 0 : shown.deviationAt(value) / Math.abs(value);
    }

    private static Digits of(double value) {
        Digits shown = new Digits();
        shown.add(value);
        return shown;
    }
}
