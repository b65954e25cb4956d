package dev.chorda.internal.diagnosis;

import dev.chorda.internal.diagnosis.noise.Kinks;
import dev.chorda.internal.numerics.linalg.Vectors;
import dev.chorda.internal.problem.Ranking;
import dev.chorda.internal.problem.Sample;
import dev.chorda.internal.stage.Context;
import java.util.function.DoubleFunction;
import java.util.function.Function;
import java.util.stream.IntStream;

/**
 * Chooses the arms of a {@link Star} along which a function bends most, and has {@link Kinks} say whether it is smooth there.
 * If it is not, the star's parabolas mean nothing.
 */
final class Bends {
    /** In blurs: a smaller bend cannot be followed over several halvings. */
    private static final double CLEAR = 20;

    /** A function that bends by less than this share of its change over the arms has no kink that matters. */
    private static final double STRAIGHT = 0.02;

    /** Each test takes two evaluations or more, so it is only for the functions and coordinates that bend most. */
    private static final int MAX_TESTED = 3;

    private final Context context;
    private final Star star;
    private final double[] blurs;
    private final Function<double[], Sample> sampler;

    /** Takes, for the objective and each constraint, a difference that may be nothing but its noise. */
    Bends(Context context, Star star, double[] blurs, Function<double[], Sample> sampler) {
        this.context = context;
        this.star = star;
        this.blurs = blurs;
        this.sampler = sampler;
    }

    /**
     * Returns whether the objective, or a constraint that is within an arm of its limit, fails the test. A thorough one
     * goes along several coordinates.
     */
    boolean findsRoughness(boolean thorough) {
        return IntStream.range(0, blurs.length)
                .filter(k -> Vectors.maxNorm(bends(k)) >= CLEAR * blurs[k] && bentShare(k) > STRAIGHT && matters(k))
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
                .filter(i -> bends[i] > STRAIGHT * most && bends[i] >= CLEAR * blurs[function])
                .boxed()
                .sorted((a, b) -> Double.compare(bends[b], bends[a]))
                .limit(isFree ? bends.length : thorough ? MAX_TESTED : 1)
                .anyMatch(i -> shapeAlong(i, function) != Kinks.Shape.SMOOTH);
    }

    private Kinks.Shape shapeAlong(int i, int function) {
        double[] level = {star.values[function]};
        DoubleFunction<double[]> arms = t -> {
            double[] point = star.centre.point().clone();
            point[i] += t * star.lengths[i];
            return t == 0 ? level : new double[] {valueAt(point, function)};
        };
        return Kinks.shapeOf(arms, level, level, 2 * blurs[function]); // A second difference is two differences.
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
