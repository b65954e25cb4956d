package dev.chorda.internal.method.regression;

import dev.chorda.internal.numerics.linalg.Matrices;
import dev.chorda.internal.numerics.linalg.SymmetricEigen;
import dev.chorda.internal.numerics.linalg.Vectors;
import dev.chorda.internal.numerics.subproblem.Metric;
import dev.chorda.internal.problem.Space;
import dev.chorda.internal.stage.Context;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.IntStream;

/**
 * The region across which lines are sampled. The error in f falls with the height of the function's rise over it, so
 * each direction grows until the polynomials misfit, the rise is ample, or a bound is in the way.
 */
final class Ellipsoid {
    /** Below this many deviations a line shows next to nothing, and grows fast. */
    private static final double FAINT_RISE = 15;

    /** The misfit at which a line's bias about matches its noise. */
    private static final double BALANCED_MISFIT = 3.5;

    /** In a variable's own size. A direction in which the function is flat would otherwise grow for ever. */
    private static final double LARGEST_EXTENT = 10;

    /** The extent of a variable that is held on its bound, as a fraction of its largest: next to nothing. */
    private static final double HELD = 1e-12;

    /** An extent keeps this many roundings of its variable, so that the metric stays invertible. */
    private static final double LEAST_ROUNDINGS = 1e3;

    /** A variable within this many of its least extents of a bound is on it. */
    private static final double ON_BOUND = 100;

    /** Of the room: an extent beyond this is one that the bound has cut, and so needs a probe. */
    private static final double TOUCHING = 0.9;

    /** In standard errors: noise alone can explain such a misfit. */
    private static final double SLIGHT_MISFIT = 2.5;

    /** The factor on a faint line, which makes its rise about five times as high. */
    private static final double FAINT_GROWTH = 2.3;

    /** One wild line may be bad luck, so a round shortens it by no more than this. */
    private static final double LEAST_FACTOR = 0.3;

    private final Context context;
    private final Space space;
    private final FilteredModel model;
    private final int n;
    private final double[] largestExtents;
    private final Map<Integer, BoundProbe> probes = new TreeMap<>();
    private final boolean[] held;
    private Metric metric;

    Ellipsoid(Context context, FilteredModel model, Metric metric, double[] centre) {
        this.context = context;
        this.space = context.space();
        this.model = model;
        this.metric = metric;
        n = centre.length;
        held = new boolean[n];
        largestExtents = new double[n];
        Arrays.setAll(
                largestExtents,
                i -> Math.min(
                        LARGEST_EXTENT * Math.max(1, Math.abs(centre[i])), (space.upper()[i] - space.lower()[i]) / 2));
    }

    Metric metric() {
        return metric;
    }

    /**
     * Flattens the ellipsoid until it fits within the bounds around the centre. A variable on a bound is thus held
     * there, until its probe says otherwise.
     *
     * @param reviews whether the probes take another look
     */
    void fitAround(double[] centre, double noise, boolean reviews) {
        if (!space.isBounded()) {
            IntStream.range(0, n).forEach(i -> squeeze(i, largestExtents[i]));
            return;
        }
        Metric before = metric;
        double[][] inverseHessian = model.inverseHessian();
        for (int i = 0; i < n; i++) { // Squeezing along one variable's normal never widens another.
            double room = Math.min(centre[i] - space.lower()[i], space.upper()[i] - centre[i]);
            double thinnest = Math.max(HELD * largestExtents[i], LEAST_ROUNDINGS * Math.ulp(centre[i]));
            if (held[i] && room > ON_BOUND * thinnest) {
                release(i, room);
            }
            double extent = Vectors.norm(metric.normal(i));
            if (held[i] || extent > TOUCHING * room) {
                BoundProbe probe = probes.computeIfAbsent(i, variable -> new BoundProbe(context, variable, extent));
                if (!held[i]) {
                    probe.follow(pathOf(i, before, inverseHessian));
                }
                if (reviews) {
                    probe.look(centre, noise);
                }
            } else {
                probes.remove(i);
            }
            held[i] = room <= ON_BOUND * thinnest;
            squeeze(i, Math.min(largestExtents[i], Math.max(room, thinnest)));
        }
    }

    /** Returns the move that raises a variable by 1 at the least cost in the model. */
    private static double[] pathOf(int variable, Metric metric, double[][] inverseHessian) {
        double[] path = metric.displacement(Matrices.times(inverseHessian, metric.normal(variable)));
        Vectors.scale(1 / path[variable], path);
        return path;
    }

    /** Returns a point with the variables near their bounds moved on or off them, as their probes advise. */
    double[] correctedAtBounds(double[] point) {
        double[] corrected = point;
        for (BoundProbe probe : probes.values()) {
            corrected = probe.corrected(corrected);
        }
        return corrected;
    }

    /**
     * Returns, for each variable near a bound, a move off it over which the function changes by this many deviations.
     */
    List<double[]> movesOffBounds(double rise) {
        return probes.values().stream().map(probe -> probe.move(rise)).toList();
    }

    private void squeeze(int variable, double allowed) {
        double[] normal = metric.normal(variable);
        double extent = Vectors.norm(normal);
        if (allowed < extent) {
            Vectors.scale(1 / extent, normal);
            metric = metric.squeezed(normal, allowed / extent);
            model.squeeze(normal, allowed / extent);
        }
    }

    /** Gives a variable its thickness back. The model has seen nothing along it, so it stays as it is. */
    private void release(int variable, double thickness) {
        double[][] axes = metric.axes(1);
        double factor = thickness / Vectors.norm(metric.normal(variable));
        for (double[] axis : axes) {
            axis[variable] *= factor;
        }
        metric = Metric.of(axes).orElse(metric);
        held[variable] = false;
    }

    /** Lengthens or shortens the ellipsoid along each of a round's lines. */
    void reshape(double[][] frame, LineFit[] lines, double noise, double ampleRise) {
        double[] factors = Vectors.of(n, k -> wantedFactor(lines[k], noise, ampleRise));
        SymmetricEigen directions = new SymmetricEigen(factors, frame);
        metric = metric.stretched(directions, factors);
        model.stretch(directions, factors);
    }

    private double wantedFactor(LineFit line, double noise, double ampleRise) {
        if (line.failed()) {
            return 0.5;
        }
        double rise = Math.abs(line.rise()) / noise;
        double byRise = StrictMath.pow(ampleRise / noise / (rise + 1), 0.25);
        double byMisfit = StrictMath.pow(BALANCED_MISFIT / Math.sqrt(1 + Vectors.square(line.misfit())), 0.2); // ∝ t⁵
        if (rise < FAINT_RISE && line.misfit() < SLIGHT_MISFIT) {
            byMisfit = FAINT_GROWTH;
        }
        return Math.max(LEAST_FACTOR, Math.min(byRise, byMisfit));
    }
}
