package dev.chorda.internal.numerics.difference;

import dev.chorda.internal.diagnosis.noise.Probe;
import dev.chorda.internal.numerics.difference.Stencil.Combination;
import dev.chorda.internal.numerics.linalg.Vectors;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * One partial derivative, with the search for its interval: Xuan (2023), Algorithms 3.1 and 3.2. It asks for values
 * and is told them, so that the searches of all coordinates can share batches. Its stencil turns inwards at a bound,
 * and away from a failed evaluation.
 */
final class IntervalSearch {
    /**
     * How to search.
     *
     * @param bounds the bound ε on the noise in each value; empty if it is unknown
     * @param trials the most intervals to test; 0 takes the first one untested
     * @param growth the most times to widen an interval that already shows the function far above its noise
     * @param pooled whether the values are alike, as residuals are, so that their mean square is tested and not each
     */
    record Policy(double[] bounds, int trials, int growth, boolean pooled) {}

    private static final int MAX_FAILURES = 6;
    private static final double[] UNTESTED = {};

    /** Differences this many times the noise give three digits of a derivative. */
    private static final double CLEAR_SIGNAL = 1e3;

    /** After a failure the stencil stays this many times nearer, so that a few failures span decades. */
    private static final double RETREAT = 8;

    /** Of the interval: an offset that differs by less is the same, and its value is reused. */
    private static final double SAME_OFFSET = 1e-3;

    /** Of the noise: the rounding of the stencil's values, beyond which it begins to add to that noise. */
    private static final double ROUNDING_SHARE = 0.05;

    private final Stencil wanted;
    private final Policy policy;
    private final double position;
    private final double[] centre;
    private final double widest;
    private double roomBelow;
    private double roomAbove;

    private Stencil stencil;
    private double side = 1;
    private double limit;
    private double interval;
    private double tooSmall;
    private double tooLarge = Double.POSITIVE_INFINITY;
    private double ratio = Double.NaN;
    private int trials;
    private int growth;
    private int failuresBelow;
    private int failuresAbove;
    private boolean done;

    private double[] offsets = new double[2];
    private double[][] known = new double[2][];
    private int knownCount;

    IntervalSearch(Stencil stencil, Policy policy, Probe probe, int i, double[] point, double[] centre, double first) {
        this.wanted = stencil;
        this.stencil = stencil;
        this.policy = policy;
        this.position = point[i];
        this.centre = centre;
        this.widest = Math.max(first, Math.max(probe.size(i, point), probe.reach()[i]));
        this.roomBelow = point[i] - probe.lower()[i];
        this.roomAbove = probe.upper()[i] - point[i];
        orient(first);
    }

    /** Fits the stencil into the room. A centred one is worth keeping even at a quarter of its interval. */
    private void orient(double desired) {
        stencil = wanted;
        double room = Math.min(roomBelow, roomAbove);
        if (!wanted.isCentred() || room < needed().reach() * desired / 4) {
            stencil = wanted.oneSided();
            side = roomAbove >= Math.min(roomBelow, needed().reach() * desired) ? 1 : -1;
            room = side > 0 ? roomAbove : roomBelow;
        }
        limit = Math.min(widest, room / needed().reach());
        interval = representable(Math.min(desired, limit));
        done = !(interval > 0) || failuresBelow + failuresAbove > MAX_FAILURES;
    }

    private Combination needed() {
        return policy.trials() > 0 ? stencil.test : stencil.quotient;
    }

    /** Rounds an interval to a whole number of the position's last digits, so that adding it is exact. */
    private double representable(double h) {
        double digit = Math.ulp(Math.abs(position) + h);
        return h > 0 && digit <= limit ? Math.max(1, Math.floor(h / digit)) * digit : 0;
    }

    /** Returns the offsets from the position at which values are needed next; none once the search is over. */
    double[] pending() {
        while (!done) {
            int[] shifts = needed().shifts();
            double[] missing = new double[shifts.length];
            int count = 0;
            for (int shift : shifts) {
                if (find(shift) == null) {
                    missing[count++] = side * shift * interval;
                }
            }
            if (count > 0) {
                return Arrays.copyOf(missing, count);
            }
            done = policy.trials() == 0 || !chooseNextInterval();
        }
        return new double[0];
    }

    /** Takes the values at an offset, or null if the evaluation failed. */
    void accept(double offset, double @Nullable [] values) {
        if (values == null) {
            failuresAbove += offset > 0 ? 1 : 0;
            failuresBelow += offset < 0 ? 1 : 0;
            roomAbove = offset > 0 ? Math.min(roomAbove, offset / RETREAT) : roomAbove;
            roomBelow = offset < 0 ? Math.min(roomBelow, -offset / RETREAT) : roomBelow;
            tooSmall = 0;
            orient(interval);
            return;
        }
        if (knownCount == offsets.length) {
            offsets = Arrays.copyOf(offsets, 2 * knownCount);
            known = Arrays.copyOf(known, 2 * knownCount);
        }
        offsets[knownCount] = offset;
        known[knownCount++] = values;
    }

    private double @Nullable [] find(int shift) {
        double offset = side * shift * interval;
        double slack = Math.min(Math.abs(shift) * 4 * Math.ulp(Math.abs(position) + interval), SAME_OFFSET * interval);
        for (int k = knownCount - 1; k >= 0; k--) {
            if (Math.abs(offsets[k] - offset) <= slack) {
                return known[k];
            }
        }
        return shift == 0 ? centre : null;
    }

    /** Tests the interval, and returns whether another is to be tried. */
    private boolean chooseNextInterval() {
        double[] spread = spread();
        ratio = relativeToNoise(combine(stencil.test), spread);
        if (isBalanced() || ++trials >= policy.trials()) {
            return false;
        }
        if (ratio > stencil.highestRatio()) {
            tooLarge = interval;
        } else {
            tooSmall = interval;
            double signal = relativeToNoise(spread, spread);
            // Once rounding grows with the values, a wider interval gains nothing.
            if (signal * Vectors.EPSILON > ROUNDING_SHARE
                    || (signal > CLEAR_SIGNAL && showsCurvature() && ++growth > policy.growth())) {
                return false;
            }
        }
        double next = representable(Math.min(limit, nextInterval()));
        if (next <= tooSmall || next >= tooLarge) {
            return false;
        }
        interval = next;
        return true;
    }

    /**
     * The algorithm moves by the factor α, which reuses values, until it has a bracket, and then bisects. But a ratio
     * above the noise grows like h^q, and so says where the best interval is. That saves most of the trials.
     */
    private double nextInterval() {
        double alpha = stencil.dilation;
        double predicted = interval * stencil.root(stencil.bestRatio / ratio);
        if (tooLarge == Double.POSITIVE_INFINITY) {
            return ratio > 1 ? Math.min(alpha * interval, predicted) : alpha * interval;
        }
        if (tooSmall == 0) {
            double reusing = ratio / StrictMath.pow(alpha, stencil.remainderOrder);
            if (stencil.lowestRatio() <= reusing && reusing <= stencil.highestRatio()) {
                return interval / alpha;
            }
            // So high a ratio may come from growth that is faster than any power.
            return Math.max(predicted, interval / (alpha * alpha * alpha));
        }
        double margin = (tooLarge - tooSmall) / 10;
        boolean usable = ratio > 1 && tooSmall + margin < predicted && predicted < tooLarge - margin;
        return usable ? predicted : Math.sqrt(tooSmall * tooLarge);
    }

    private boolean isBalanced() {
        return stencil.lowestRatio() <= ratio && ratio <= stencil.highestRatio();
    }

    private double relativeToNoise(double[] sizes, double[] spread) {
        double total = 0;
        for (int j = 0; j < sizes.length; j++) {
            double relative = Vectors.square(sizes[j] / noiseBound(j, spread[j]));
            total = policy.pooled() ? total + relative / sizes.length : Math.max(total, relative);
        }
        return Math.sqrt(total);
    }

    /** No value is more exact than its own rounding and that of its argument. */
    private double noiseBound(int j, double spread) {
        double magnitude = Math.abs(centre[j]) + 2 * spread * (1 + Math.abs(position) / interval);
        double given = policy.bounds().length == 0 ? 0 : policy.bounds()[j];
        return Math.max(given, Vectors.EPSILON * magnitude + Double.MIN_NORMAL);
    }

    /** Returns how far each value moves from the centre's on the stencil. */
    private double[] spread() {
        double[] spread = new double[centre.length];
        for (int shift : needed().shifts()) {
            double[] values = find(shift);
            for (int j = 0; values != null && j < spread.length; j++) {
                spread[j] = Math.max(spread[j], Math.abs(values[j] - centre[j]));
            }
        }
        return spread;
    }

    /** Returns zeros if a value is missing. The weights sum to zero, so the centre's values can be taken off first. */
    private double[] combine(Combination combination) {
        double[] sum = new double[centre.length];
        for (int k = 0; k < combination.shifts().length; k++) {
            double[] values = find(combination.shifts()[k]);
            if (values == null) {
                return new double[centre.length];
            }
            double weight = combination.weights()[k];
            for (int j = 0; j < sum.length; j++) {
                sum[j] += weight * (values[j] - centre[j]);
            }
        }
        return sum;
    }

    Partial result() {
        int failedSide = Integer.signum(failuresAbove) - Integer.signum(failuresBelow);
        if (!(interval > 0) || failuresBelow + failuresAbove > MAX_FAILURES) {
            return new Partial(new double[centre.length], Double.NaN, 0, UNTESTED, Double.NaN, false, failedSide);
        }
        double factor = stencil.order == 1 ? side / interval : 1 / (interval * interval);
        double[] derivative = combine(stencil.quotient);
        Vectors.scale(factor, derivative);
        double gain = Vectors.norm(stencil.quotient.weights());
        double size = Math.abs(factor);
        return new Partial(derivative, interval, gain * size, errors(size), curvature(), isBalanced(), failedSide);
    }

    /** Xuan (2023), 3.3.1, VI. The ratio is in units of the bound that the test used, rounding included. */
    private double[] errors(double factor) {
        if (Double.isNaN(ratio) || policy.pooled()) {
            return UNTESTED;
        }
        double perBound = factor * (stencil.truncationPerTest() * (ratio + 1) + stencil.quotient.absoluteSum());
        double[] errors = spread();
        Arrays.setAll(errors, j -> perBound * noiseBound(j, errors[j]));
        return errors;
    }

    /** The curvature is what reveals a variable's true scale, so a central stencil is widened until it shows. */
    private boolean showsCurvature() {
        return centre.length > 1 || !stencil.isCentred() || !Double.isNaN(curvature());
    }

    private double curvature() {
        if (stencil == Stencil.FORWARD) {
            return Double.NaN;
        }
        double difference =
                combine((stencil.isCentred() ? Stencil.SECOND_CENTRAL : Stencil.SECOND_FORWARD).quotient)[0];
        return Math.abs(difference) > 4 * noiseBound(0, spread()[0]) ? difference / (interval * interval) : Double.NaN;
    }
}
