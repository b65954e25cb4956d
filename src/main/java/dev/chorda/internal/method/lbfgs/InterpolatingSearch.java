package dev.chorda.internal.method.lbfgs;

import dev.chorda.internal.numerics.linalg.Vectors;
import dev.chorda.internal.problem.Sample;
import java.util.Arrays;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Consumer;

/**
 * The Armijo-Wolfe search for exact values. It reads the slope at a trial from a parabola through the values that it
 * already has, goes to that parabola's minimum, and bisects where a failure leaves no parabola. A trial costs one
 * evaluation and a gradient n, so the larger n is, the more accurately it searches.
 */
final class InterpolatingSearch {
    /** Another trial is made if it promises this, over a gradient's rounds of the workers, as a share of the decrease so far. */
    private static final double WORTHWHILE = 0.2;

    /** A neighbour that is this many times the decrease above the best is beyond what a parabola fits. */
    private static final double WILD = 10.0;

    private static final int MAX_TRIALS = 30;

    /** Each step may be this many times the last, while the function shows no sign of turning. */
    private static final double MAX_GROWTH = 10;

    private final Ray ray;
    private final Consumer<double[]> anticipation;
    private final TreeMap<Double, Double> values = new TreeMap<>();
    private Sample best;
    private double bestLength;

    private InterpolatingSearch(Ray ray, Consumer<double[]> anticipation) {
        this.anticipation = anticipation;
        this.ray = ray;
        best = ray.origin();
        values.put(0.0, best.value());
    }

    /** Returns the lowest sample that meets the Armijo condition, or the origin if none down to this length does. */
    static Sample search(Ray ray, double shortest) {
        return search(ray, shortest, trial -> {});
    }

    /** Does the same, and tells of each trial point before it is evaluated. */
    static Sample search(Ray ray, double shortest, Consumer<double[]> anticipation) {
        return new InterpolatingSearch(ray, anticipation).run(shortest);
    }

    private Sample run(double shortest) {
        // The share of the decrease that is left along a parabola is the square of this ratio of slopes.
        double rounds = Math.max(
                1, (double) ray.direction().length / ray.context().evaluator().workers());
        double flattening = Math.min(Ray.SUFFICIENT_FLATTENING, Math.sqrt(WORTHWHILE / rounds));
        double length = 1;
        for (int trial = 0; trial < MAX_TRIALS && length >= shortest; trial++) {
            double[] point = ray.pointAt(length);
            if (Arrays.equals(point, best.point())) {
                break;
            }
            consider(length, point);
            if (bestLength == 0) {
                length = shorten(length, point);
                continue;
            }
            double target = parabolaMinimum();
            if (Math.abs(target - bestLength) <= flattening * Math.min(target, 2 * bestLength)) {
                break;
            }
            length = safeguard(target);
            if (Math.abs(length - bestLength) <= flattening * bestLength / 2) {
                break;
            }
        }
        return best;
    }

    private void consider(double length, double[] point) {
        double predicted = ray.predictedChange(point);
        if (!(predicted < 0)) { // The bounds have bent the path uphill.
            values.put(length, Double.POSITIVE_INFINITY);
            return;
        }
        anticipation.accept(point);
        Sample sample = ray.context().evaluator().sampler().evaluate(point);
        values.put(length, sample.failed() ? Double.POSITIVE_INFINITY : sample.value());
        if (sample.value() < best.value()
                && sample.value() <= ray.origin().value() + Ray.SUFFICIENT_DECREASE * predicted) {
            best = sample;
            bestLength = length;
        }
    }

    private double shorten(double length, double[] point) {
        double predicted = ray.predictedChange(point);
        double excess = values.getOrDefault(length, Double.NaN) - ray.origin().value() - predicted;
        return length * (Double.isFinite(excess) ? Vectors.clamp(-predicted / (2 * excess), 1 / MAX_GROWTH, 0.5) : 0.5);
    }

    /** Fits the best trial and its two neighbours. The slope at the origin stands in for a missing one. */
    private double parabolaMinimum() {
        Map.Entry<Double, Double> left = values.lowerEntry(bestLength);
        Map.Entry<Double, Double> other = values.higherEntry(bestLength);
        double chord = (best.value() - left.getValue()) / (bestLength - left.getKey());
        boolean wild = other != null
                && other.getValue() - best.value() > WILD * (ray.origin().value() - best.value());
        if (other == null || wild) {
            other = values.lowerEntry(left.getKey());
        }
        double bend = other == null
                ? (chord - ray.predictedChange(best.point()) / bestLength) / bestLength
                : ((other.getValue() - best.value()) / (other.getKey() - bestLength) - chord)
                        / (other.getKey() - left.getKey());
        return bend > 0 ? (left.getKey() + bestLength - chord / bend) / 2 : Double.POSITIVE_INFINITY;
    }

    /** Keeps the next trial well inside the bracket. */
    private double safeguard(double target) {
        double left = values.lowerKey(bestLength);
        Double right = values.higherKey(bestLength);
        double furthest = right == null ? MAX_GROWTH * bestLength : (bestLength + right) / 2;
        return Vectors.clamp(target, (left + bestLength) / 2, furthest);
    }
}
