package dev.chorda.internal.method.lbfgs;

import dev.chorda.internal.method.Handover;
import dev.chorda.internal.method.Outcome;
import dev.chorda.internal.numerics.linalg.Vectors;
import dev.chorda.internal.problem.Sample;
import dev.chorda.internal.problem.Space;
import dev.chorda.internal.stage.Context;
import dev.chorda.internal.stage.Ending;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * FD-L-BFGS on a rough function, for a caller who wants few digits: implicit filtering (Gilmore and Kelley, 1995). Its
 * central differences are nearly as long as its steps, and so pass over steps, kinks and ripples whose level it never
 * has to measure. An iteration costs 2n evaluations and a line search.
 */
final class CoarseDescent {
    /** Of a coordinate's size: the longest interval. */
    private static final double WIDEST = 0.1;

    /** Of a coordinate's size: the shortest first interval. The short steps before a stall were themselves misled. */
    private static final double NARROWEST_FIRST = 1e-3;

    /** The next interval is this share of the last step, or of the last interval if that is longer. */
    private static final double SHRINKAGE = 0.25;

    /** It ends after this many iterations in a row that gain less than the tolerance. */
    private static final int PATIENCE = 2;

    /** Of the tolerance: a gain that counts. Past kinks the gains fall slowly, so far more is left than the last shows. */
    private static final double MARGIN = 0.1;

    /** One is enough if no neighbour is this many such gains higher, since a narrower cross would show nothing. */
    private static final double LEVEL = 30;

    /** In intervals: the longest move along a coordinate whose three values lie on a line. */
    private static final double LONGEST_MOVE = 16;

    /**
     * The two neighbours of a centre along each coordinate, and the parabolas through them.
     *
     * @param moves to each coordinate's lower neighbour, or 0 if the centre is lowest
     * @param rise from the centre to the highest neighbour
     */
    private record Cross(
            Sample centre, Sample lowest, double[] slopes, double[] curvatures, double[] moves, double rise) {}

    private final Context context;
    private final Space space;
    private final InverseHessian inverseHessian;
    private final Handover from;
    private final double[] intervals;
    private Sample iterate;

    /** Takes the length of the last step that gained, relative to the coordinates' sizes. */
    CoarseDescent(Context context, InverseHessian inverseHessian, Handover from, double lastStep) {
        this.context = context;
        this.inverseHessian = inverseHessian;
        this.from = from;
        space = context.space();
        iterate = from.centre();
        double share = Vectors.clamp(lastStep, NARROWEST_FIRST, WIDEST);
        intervals = Vectors.of(
                space.dimension(), i -> share * space.size(i, from.centre().point()));
    }

    Outcome run() {
        Cross previous = null;
        for (int idle = 0; idle < PATIENCE; ) {
            Cross cross = cross();
            learn(previous, cross);
            iterate = step(cross);
            context.finishIteration();
            double negligible = MARGIN * context.settings().negligible(iterate.value());
            boolean gained = cross.centre.value() - iterate.value() > negligible;
            idle = gained ? 0 : cross.rise < LEVEL * negligible ? PATIENCE : idle + 1;
            double moved = gained ? inIntervals(Vectors.plus(iterate.point(), -1, cross.centre.point())) : 0;
            double factor = SHRINKAGE * Math.max(1, moved);
            Arrays.setAll(intervals, i -> Math.min(WIDEST * space.size(i, iterate.point()), factor * intervals[i]));
            previous = cross;
        }
        return from.at(iterate).resolving(intervals).ending(Ending.RESOLVED, Outcome.WITHIN_TOLERANCE);
    }

    private double inIntervals(double[] step) {
        return Vectors.maxNorm(Vectors.of(step.length, i -> step[i] / intervals[i]));
    }

    /**
     * Evaluates one batch. A neighbour that fails, or that a bound leaves no room for, makes its difference one-sided.
     */
    private Cross cross() {
        double[] x = iterate.point();
        double[][] points = new double[2 * x.length][];
        Arrays.setAll(points, k -> {
            double[] point = x.clone();
            point[k / 2] += k % 2 == 0 ? -intervals[k / 2] : intervals[k / 2];
            space.clamp(point);
            return point;
        });
        Sample[] samples = context.evaluator().sampler().evaluateAll(points);
        double[] slopes = new double[x.length];
        double[] curvatures = new double[x.length];
        double[] moves = new double[x.length];
        Sample lowest = iterate;
        double rise = 0;
        for (int i = 0; i < x.length; i++) {
            Sample left = samples[2 * i].failed() ? iterate : samples[2 * i];
            Sample right = samples[2 * i + 1].failed() ? iterate : samples[2 * i + 1];
            double width = right.point()[i] - left.point()[i];
            slopes[i] = width > 0 ? (right.value() - left.value()) / width : 0;
            curvatures[i] = 2 * (chord(right, i) - chord(left, i)) / width;
            Sample lower = left.value() < right.value() ? left : right;
            if (lower.value() < iterate.value()) {
                moves[i] = lower.point()[i] - x[i];
                curvatures[i] = Math.max(curvatures[i], Math.abs(slopes[i]) / (LONGEST_MOVE * intervals[i]));
            }
            lowest = lower.value() < lowest.value() ? lower : lowest;
            rise = Math.max(rise, Math.max(left.value(), right.value()) - iterate.value());
        }
        return new Cross(iterate, lowest, slopes, curvatures, moves, rise);
    }

    private double chord(Sample neighbour, int i) {
        return (neighbour.value() - iterate.value()) / (neighbour.point()[i] - iterate.point()[i]);
    }

    private void learn(@Nullable Cross previous, Cross cross) {
        if (previous == null) {
            inverseHessian.reset();
        } else {
            inverseHessian.add(
                    Vectors.plus(cross.centre.point(), -1, previous.centre.point()),
                    Vectors.plus(cross.slopes, -1, previous.slopes));
        }
        inverseHessian.useCurvatures(cross.curvatures);
    }

    /**
     * A kink within the cross spoils the quasi-Newton step. It then moves only the coordinates that have a lower
     * neighbour.
     */
    private Sample step(Cross cross) {
        Sample best = search(Ray.quasiNewton(context, iterate, cross.slopes, inverseHessian));
        if (!(best.value() < cross.lowest.value())) {
            inverseHessian.forgetPairs();
            best = search(new Ray(context, iterate, cross.slopes, cross.moves));
        }
        return best.value() < cross.lowest.value() ? best : cross.lowest;
    }

    /** The slopes say nothing of steps that are shorter than the intervals. */
    private Sample search(Ray ray) {
        return ray.slope() < 0
                ? InterpolatingSearch.search(ray, Math.min(1, 1 / inIntervals(ray.direction())))
                : iterate;
    }
}
