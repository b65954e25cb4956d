package dev.chorda.internal.noise;

import dev.chorda.internal.evaluation.Evaluator;
import dev.chorda.internal.linalg.Vectors;
import dev.chorda.internal.problem.Sample;
import java.math.BigDecimal;
import java.math.MathContext;

/** The tests for rounded output: by the digits of values that are already there, or by one evaluation. */
public final class Rounding {
    /** A value with more digits than this was not printed for people. */
    private static final int MOST_DIGITS = 12;

    /** Fewer different values than this could be short by chance. */
    private static final int FEWEST_VALUES = 3;

    /** Relative to the point: far below any printed digit, and far above a rounding. */
    private static final double NUDGE = 1e-11;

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

    /** Returns whether one value is short enough to have been printed, or is in single precision. */
    public static boolean hasFewDigits(double value) {
        Rounding rounding = new Rounding();
        rounding.add(value);
        return rounding.digits <= MOST_DIGITS || rounding.single;
    }

    /** Returns, after one evaluation, whether a tiny move leaves the value as it is: steps, or rounded output. */
    public static boolean isOnTerrace(Evaluator evaluator, Sample sample) {
        double[] z = sample.point();
        double[] nearby = Vectors.of(z.length, i -> z[i] + NUDGE * Math.max(1, Math.abs(z[i])));
        return evaluator.constraints().admits(nearby)
                && evaluator.evaluate(nearby).value() == sample.value();
    }
}
