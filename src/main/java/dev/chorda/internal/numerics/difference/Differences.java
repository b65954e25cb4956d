package dev.chorda.internal.numerics.difference;

import dev.chorda.internal.diagnosis.noise.Noise;
import dev.chorda.internal.diagnosis.noise.Probe;
import dev.chorda.internal.numerics.difference.IntervalSearch.Policy;
import dev.chorda.internal.numerics.linalg.Vectors;
import dev.chorda.internal.problem.Limits;
import java.util.Arrays;
import java.util.Iterator;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * All the partial derivatives of a function, with an interval for each coordinate that lasts from one point to the
 * next. The searches for those intervals advance in lockstep, a batch at a time.
 */
public final class Differences {
    /** Xuan (2023), 3.3.1, IV. */
    public static final int MAX_TRIALS = 20;

    /** A method adapts again and again, so each time can leave some widening to the next. */
    private static final int GROWTH_UNDER_NOISE = 3;

    /** The median of this many is not misled by two odd coordinates. */
    public static final int PILOTS = 5;

    private final Probe probe;
    private final boolean pooled;
    private Stencil stencil;

    /** NaN where none has been chosen; the textbook interval for double precision then applies. */
    private final double[] intervals;

    private double[] bounds = {};

    /** Takes whether the function's values are alike, as residuals are, or each must be accurate by itself. */
    public Differences(Probe probe, Stencil stencil, boolean pooled) {
        this.probe = probe;
        this.stencil = stencil;
        this.pooled = pooled;
        intervals = new double[probe.lower().length];
        Arrays.fill(intervals, Double.NaN);
    }

    public Stencil stencil() {
        return stencil;
    }

    /** Changes the scheme. An interval h = size · δ^(1/q) keeps its relative noise δ. */
    public void use(Stencil next, double[] point) {
        double power = (double) stencil.remainderOrder / next.remainderOrder;
        for (int i = 0; i < intervals.length; i++) {
            double size = Math.max(probe.size(i, point), intervals[i]);
            intervals[i] = size * StrictMath.pow(intervals[i] / size, power);
        }
        stencil = next;
    }

    public void setIntervals(double[] given) {
        Vectors.copy(given, intervals);
    }

    /** Differentiates with the present intervals, at a point where the function has these values. */
    public Partial[] at(double[] point, double[] values) {
        return run(point, values, new Policy(bounds, 0, 0, pooled), stencil.root(Vectors.EPSILON), 1);
    }

    /** Gives the points that {@link #at} would ask for first at a point, one after another, and then null. */
    public Supplier<double @Nullable []> pointsAt(double[] point) {
        Policy policy = new Policy(bounds, 0, 0, pooled);
        Iterator<double[]> moves = IntStream.range(0, point.length)
                .boxed()
                .flatMap(i -> Arrays.stream(new IntervalSearch(
                                        stencil,
                                        policy,
                                        probe,
                                        i,
                                        point,
                                        new double[1],
                                        interval(i, point, stencil.root(Vectors.EPSILON)))
                                .pending())
                        .mapToObj(offset -> Vectors.of(point.length, j -> j == i ? point[j] + offset : point[j])))
                .iterator();
        return () -> moves.hasNext() ? moves.next() : null;
    }

    private double interval(int i, double[] point, double relative) {
        return Double.isNaN(intervals[i]) ? relative * probe.size(i, point) : intervals[i];
    }

    /** Differentiates with intervals that are fitted to this noise, starting from the present ones, and keeps them. */
    public Partial[] adaptAt(double[] point, double[] values, Noise noise) {
        return adaptAt(point, values, noise, noise.isReal() ? GROWTH_UNDER_NOISE : 0);
    }

    /** Does the same, widening an interval that is already of use at most this many times. */
    public Partial[] adaptAt(double[] point, double[] values, Noise noise, int growth) {
        Partial[] partials = search(point, values, noise, growth, 1);
        Arrays.setAll(intervals, i -> partials[i].interval());
        return partials;
    }

    /**
     * Fits the intervals of a few coordinates, and gives all of them the median, in proportion to their sizes. With
     * many coordinates that costs a fraction of one gradient, where fitting them all from a poor guess costs five.
     */
    public void adaptByPilots(double[] point, double[] values, Noise noise) {
        int stride = Math.max(1, point.length / PILOTS);
        Partial[] pilots = search(point, values, noise, GROWTH_UNDER_NOISE, stride);
        double[] shares = Arrays.stream(
                        Vectors.of(pilots.length, k -> pilots[k].interval() / probe.size(k * stride, point)))
                .filter(Double::isFinite)
                .sorted()
                .toArray();
        Arrays.setAll(
                intervals, i -> shares.length == 0 ? Double.NaN : shares[shares.length / 2] * probe.size(i, point));
    }

    private Partial[] search(double[] point, double[] values, Noise noise, int growth, int stride) {
        bounds = noise.levels().clone();
        Vectors.scale(Limits.BOUND_PER_DEVIATION, bounds);
        double relativeNoise = noise.isReal() ? Vectors.maxNorm(bounds) / Vectors.maxNorm(values) : 0;
        // The values stand in for the unknown derivatives, unless they are themselves hardly more than noise.
        double first = stencil.root(relativeNoise > 0 ? Vectors.clamp(relativeNoise, 1e-16, 1e-4) : Vectors.EPSILON);
        return run(point, values, new Policy(bounds, MAX_TRIALS, growth, pooled), first, stride);
    }

    /** Differentiates along the coordinates 0, stride, 2·stride and so on. */
    private Partial[] run(double[] point, double[] values, Policy policy, double relativeInterval, int stride) {
        int n = point.length / stride;
        IntervalSearch[] searches = new IntervalSearch[n];
        for (int k = 0; k < n; k++) {
            int i = k * stride;
            double first = interval(i, point, relativeInterval);
            searches[k] = new IntervalSearch(stencil, policy, probe, i, point, values, first);
        }
        int most = n
                * Math.max(stencil.test.shifts().length, stencil.oneSided().test.shifts().length);
        int[] coordinates = new int[most];
        double[] offsets = new double[most];
        for (int size = gather(searches, coordinates, offsets);
                size > 0;
                size = gather(searches, coordinates, offsets)) {
            double[] @Nullable [] results = probe.function().evaluate(size, (k, x) -> {
                Vectors.copy(point, x);
                x[stride * coordinates[k]] += offsets[k];
            });
            for (int k = 0; k < size; k++) {
                searches[coordinates[k]].accept(offsets[k], results[k]);
            }
        }
        Partial[] partials = new Partial[n];
        Arrays.setAll(partials, i -> searches[i].result());
        return partials;
    }

    private static int gather(IntervalSearch[] searches, int[] coordinates, double[] offsets) {
        int size = 0;
        for (int i = 0; i < searches.length; i++) {
            for (double offset : searches[i].pending()) {
                coordinates[size] = i;
                offsets[size++] = offset;
            }
        }
        return size;
    }

    /** Returns the gradient of one of the function's values. */
    public static double[] gradient(Partial[] partials, int output) {
        double[] gradient = new double[partials.length];
        for (int i = 0; i < gradient.length; i++) {
            gradient[i] = partials[i].values()[output];
        }
        return gradient;
    }
}
