package dev.chorda.internal.surrogate;

import dev.chorda.internal.numerics.linalg.Matrices;
import dev.chorda.internal.numerics.linalg.Vectors;
import dev.chorda.internal.numerics.subproblem.FeasibleStart;
import dev.chorda.internal.problem.CheapConstraints;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.IntPredicate;
import java.util.function.ToDoubleFunction;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * How well the points near a place fix a model's slopes there, and where more would help most. It keeps the covariance
 * (εI + Σ wₖdₖdₖᵀ)⁻¹ of a slope fitted to the offsets dₖ. A far point tells of the slope mostly through the curvature,
 * which is not known, so its weight falls with the fourth power of its distance.
 */
public final class Coverage {
    /** What is known of a direction that no point has tried, where one point a radius away gives 1. */
    private static final double IGNORANCE = 1e-3;

    /** A direction of which less is known is too thin to trust. */
    private static final double THIN = 0.05;

    /** In radii. A point on the edge would fail or mislead more often, and tell little more. */
    private static final double LENGTH = 0.7;

    /** What is tried where a point has failed, or is not allowed. */
    private static final double[] SHORTENINGS = {1, 0.5, 0.25};

    private final Cloud cloud;
    private final double[] origin;
    private final double radius;
    private final boolean[] moves;
    private final double[] extents;
    private final double[][] covariance;
    private final List<double[]> planned = new ArrayList<>();

    /** Takes the discrete variables that may change, and the longest step of theirs that is part of the region. */
    public Coverage(Cloud cloud, double[] origin, double radius, IntPredicate free, double stride, List<Site> sites) {
        this.cloud = cloud;
        this.origin = origin;
        this.radius = radius;
        int n = origin.length;
        moves = new boolean[n];
        extents = Vectors.of(n, i -> Math.max(radius, cloud.axis(i).gap(origin[i])));
        covariance = new double[n][n];
        for (int i = 0; i < n; i++) {
            Axis axis = cloud.axis(i);
            moves[i] = !axis.variable().isDiscrete()
                    || (axis.isStepped() && free.test(i) && axis.gap(origin[i]) <= stride);
            covariance[i][i] = moves[i] ? 1 / IGNORANCE : 0;
        }
        sites.forEach(site -> count(site.x));
    }

    /** Counts a point that has been evaluated, or will be. */
    public void count(double[] x) {
        double[] d = weighted(x);
        double[] spread = Matrices.times(covariance, d);
        Matrices.addOuterProduct(-1 / (1 + Vectors.dot(d, spread)), spread, spread, covariance, d.length, d.length);
        planned.add(x);
    }

    private double[] weighted(double[] x) {
        double[] d = cloud.offset(origin, x);
        double square = 0;
        for (int i = 0; i < d.length; i++) {
            double change = cloud.axis(i).isCategorical() && x[i] != origin[i] ? Cloud.CATEGORY_GAP : d[i];
            square += Vectors.square(change / (moves[i] ? extents[i] : radius));
            d[i] = moves[i] ? d[i] / extents[i] : 0;
        }
        Vectors.scale(1 / Math.max(1, square / (2 * Math.sqrt(d.length))), d);
        return d;
    }

    /** Returns a point in a direction that is too thin, and counts it; or null if there is none. */
    public double @Nullable [] repair(ToDoubleFunction<double[]> cost) {
        return next(1 / THIN, cost);
    }

    /** Returns a point in the thinnest direction, however well that is covered, and counts it; or null. */
    public double @Nullable [] extra(ToDoubleFunction<double[]> cost) {
        return next(0, cost);
    }

    private double @Nullable [] next(double tolerated, ToDoubleFunction<double[]> cost) {
        double[] variances = Vectors.of(origin.length, i -> covariance[i][i]);
        for (int i = Vectors.indexOfLargest(variances); variances[i] > 0; i = Vectors.indexOfLargest(variances)) {
            double[] direction = covariance[i].clone();
            Vectors.scale(1 / Vectors.norm(direction), direction);
            if (Vectors.dot(direction, Matrices.times(covariance, direction)) <= tolerated) {
                return null;
            }
            double[] x = along(direction, i, cost);
            if (x != null) {
                count(x);
                return x;
            }
            variances[i] = 0;
        }
        return null;
    }

    /** Of the two ways, takes the one that costs less, unless a bound leaves it much less to tell. */
    private double @Nullable [] along(double[] direction, int leader, ToDoubleFunction<double[]> cost) {
        for (double share : SHORTENINGS) {
            List<double[]> ends = Stream.of(1, -1)
                    .map(sign -> admitted(end(direction, leader, sign * share * LENGTH)))
                    .flatMap(Optional::stream)
                    .filter(this::isNew)
                    .toList();
            ToDoubleFunction<double[]> progress = x -> Math.abs(Vectors.dot(direction, weighted(x)));
            double most = ends.stream().mapToDouble(progress).max().orElse(0);
            if (most > LENGTH * share / 10) {
                return ends.stream()
                        .filter(x -> progress.applyAsDouble(x) > most / 2)
                        .min(Comparator.comparingDouble(cost))
                        .orElseThrow();
            }
        }
        return null;
    }

    private double[] end(double[] direction, int leader, double length) {
        return Vectors.of(origin.length, i -> {
            Axis axis = cloud.axis(i);
            double x = axis.nearest(axis.moved(origin[i], length * direction[i] * extents[i]));
            return i == leader && axis.isStepped() && x == origin[i]
                    ? axis.variable().neighbour(x, length > 0 ? 1 : -1)
                    : x;
        });
    }

    /** Where the function must stay within the cheap inequalities, it moves a point to the nearest that does. */
    private Optional<double[]> admitted(double[] x) {
        CheapConstraints constraints = cloud.context.constraints();
        if (constraints.admits(cloud.inSpace(x))) {
            return Optional.of(x);
        }
        double[] z = FeasibleStart.nearestInside(cloud.context, cloud.inSpace(x));
        double[] inside = Vectors.of(z.length, i -> cloud.axis(i).variable().toUser(z[i]));
        return Optional.of(inside).filter(point -> constraints.admits(cloud.inSpace(point)));
    }

    private boolean isNew(double[] x) {
        double apart = LENGTH * radius * SHORTENINGS[SHORTENINGS.length - 1] / 2;
        return cloud.at(x) == null
                && cloud.failuresWithin(x, apart).isEmpty()
                && planned.stream().noneMatch(other -> Arrays.equals(x, other));
    }

    /** Returns points for all the directions that are too thin, and counts them. */
    public List<double[]> repairs(ToDoubleFunction<double[]> cost) {
        return Stream.generate(() -> Optional.ofNullable(repair(cost)))
                .takeWhile(Optional::isPresent)
                .limit(origin.length)
                .map(Optional::orElseThrow)
                .toList();
    }
}
