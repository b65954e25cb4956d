package dev.chorda.internal.diagnosis;

import dev.chorda.internal.numerics.linalg.Vectors;
import dev.chorda.internal.problem.Ranking;
import dev.chorda.internal.problem.Sample;
import dev.chorda.internal.stage.Context;
import java.util.function.Function;
import java.util.stream.IntStream;

/**
 * Asks whether the parabolas of a {@link Star} hold over a much shorter step. Where a function bends because it is
 * smooth, they do. At a kink, or under noise that nobody has noticed, the slope over the short step is another.
 */
final class KinkTest {
    /** As a share of an arm. There curvature is a millionth, but a kink still a thousandth. */
    private static final double SHORT_STEP = 1e-3;

    /** Noise calls for a longer step, but beyond this share it is no test of the parabola. */
    private static final double LONGEST_SHORT_STEP = 0.25;

    /** The share of its bend by which a smooth function's slope may differ between the two lengths. */
    private static final double MISMATCH = 0.2;

    /** A function that bends by less than this share of its change over the arms has no kink that matters. */
    private static final double STRAIGHT = 0.02;

    /** Each test takes an evaluation, so it is only for the functions and coordinates that bend most. */
    private static final int MAX_TESTED = 3;

    private final Context context;
    private final Star star;
    private final double[] blurs;
    private final Function<double[], Sample> sampler;

    /** Takes, for the objective and each constraint, a difference that may be nothing but its noise. */
    KinkTest(Context context, Star star, double[] blurs, Function<double[], Sample> sampler) {
        this.context = context;
        this.star = star;
        this.blurs = blurs;
        this.sampler = sampler;
    }

    /**
     * Returns whether the objective, or a constraint that is within an arm of its limit, fails the test. A thorough one
     * goes both ways along several coordinates.
     */
    boolean findsRoughness(boolean thorough) {
        return IntStream.range(0, blurs.length)
                .filter(k -> shortShare(k, Vectors.maxNorm(bends(k))) <= LONGEST_SHORT_STEP
                        && bentShare(k) > STRAIGHT
                        && matters(k))
                .boxed()
                .sorted((a, b) -> Double.compare(bentShare(b), bentShare(a)))
                .limit(MAX_TESTED)
                .anyMatch(k -> isRough(k, thorough));
    }

    private double[] bends(int function) {
        return Vectors.of(
                star.lengths.length,
                i -> star.isCentred(i)
                        ? Math.abs(star.curvature(i, function)) * Vectors.square(star.lengths[i]) / 2
                        : 0);
    }

    private double largestChange(int function) {
        return Vectors.maxNorm(Vectors.of(star.lengths.length, i -> star.isCentred(i) ? star.change(i, function) : 0));
    }

    private double bentShare(int function) {
        return Vectors.maxNorm(bends(function)) / largestChange(function);
    }

    private double shortShare(int function, double bend) {
        return Math.max(SHORT_STEP, blurs[function] / (MISMATCH * bend));
    }

    private boolean matters(int function) {
        if (function == 0) {
            return true;
        }
        Ranking ranking = context.ranking();
        double value = star.values[function];
        return Math.min(value - ranking.lower()[function - 1], ranking.upper()[function - 1] - value)
                <= largestChange(function);
    }

    private boolean isRough(int function, boolean thorough) {
        double[] bends = bends(function);
        double most = Vectors.maxNorm(bends);
        // A cheap constraint costs nothing to test along every coordinate that bends.
        boolean isFree = function > context.outputs().constraintCount();
        return IntStream.range(0, bends.length)
                .filter(i -> bends[i] > STRAIGHT * most && shortShare(function, bends[i]) <= LONGEST_SHORT_STEP)
                .boxed()
                .sorted((a, b) -> Double.compare(bends[b], bends[a]))
                .limit(isFree ? bends.length : thorough ? MAX_TESTED : 1)
                .anyMatch(i -> isRough(function, i, bends[i], 1) || (thorough && isRough(function, i, bends[i], -1)));
    }

    /** Takes 1 for the steeper side, and -1 for the other. */
    private boolean isRough(int function, int i, double bend, int side) {
        double slope = star.slope(i, function);
        double curvature = star.curvature(i, function);
        double share = shortShare(function, bend);
        double[] point = star.centre.point().clone();
        point[i] += side * Math.copySign(share * star.lengths[i], slope * curvature);
        double step = point[i] - star.centre.point()[i];
        double rise = valueAt(point, function) - star.values[function];
        double allowed = MISMATCH * share * bend;
        // Over long arms even a smooth function is no parabola, but it is still level at its minimum.
        boolean isLevel = function == 0 && rise != 0 && Math.abs(rise) < allowed;
        boolean misses = !isLevel && Math.abs(rise - step * (slope + curvature * step / 2)) > allowed;
        if (!misses || share == SHORT_STEP || !context.isConstrained()) {
            return misses;
        }
        // Under constraints nothing need be level, and over such long arms a cubic term may be why it misses.
        // Only a kink also bends in proportion to the step.
        point[i] -= 2 * step;
        return Math.abs(rise + valueAt(point, function) - star.values[function]) > share * bend;
    }

    private double valueAt(double[] point, int function) {
        int cheapRow = function - 1 - context.outputs().constraintCount();
        if (cheapRow >= 0) {
            return context.constraints().values(point)[cheapRow];
        }
        Sample sample = sampler.apply(point);
        return sample.failed() ? Double.NaN : star.valuesAt(sample.point(), sample.responses())[function];
    }
}
