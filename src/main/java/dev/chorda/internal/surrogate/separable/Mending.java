package dev.chorda.internal.surrogate.separable;

import dev.chorda.internal.numerics.linalg.Matrices;
import dev.chorda.internal.numerics.linalg.Vectors;
import java.util.List;

/**
 * A Gaussian process for what a {@link PowerSum} misses at the latest steps: a slope and a curvature for each variable.
 * Their prior sizes are those of the function's own slopes, so a function keeps its zeros, as in Schubert's update
 * (1970). What is not separable counts as noise that grows with the square of the distance from the centre.
 */
final class Mending {
    /** Of a slope, over a unit of the axes: the curvature that is to be expected of one variable. */
    private static final double CURVATURE = 2;

    /** The same for all variables in step. */
    private static final double COMMON_CURVATURE = 1;

    /** The same between variables, by which a slope drifts as the centre leaves the anchor. */
    private static final double DRIFT = 1;

    /** The same for what is left unexplained at a distance. */
    private static final double REMAINDER = 0.3;

    /** Of a slope: its error even at the anchor. */
    private static final double LEAST_DRIFT = 0.01;

    /** Of the mean slope: the size of one that happens to be near 0. */
    private static final double LEAST_SIZE = 0.2;

    /** Relative to the diagonal: what keeps the kernel definite in rounding. */
    private static final double JITTER = 1e-9;

    private final int count;

    /** For each variable: what a unit of its own slope, of its own curvature, and of each common feature adds. */
    private final double[] slopeSizes;

    private final double[] curvatureSizes;
    private final double[][] commonSlopes;
    private final double[][] commonCurvatures;

    /** For each point, the features whose products are the kernel. */
    private final double[][] features;

    private final double[][] precision;
    private final double level;

    /** Takes the function's slopes at the centre, by the entries of its row. */
    Mending(Sweep sweep, int function, double[] slopes, Powers centre, List<Powers> points) {
        int[] columns = sweep.rows().get(function).columns();
        double[] errors = sweep.rows().get(function).errors();
        count = columns.length;
        level = sweep.levels()[function];
        double[] lengths = Vectors.of(count, e -> sweep.lengths()[columns[e]]);
        double[] from = Vectors.of(count, e -> centre.offsets[columns[e]]);
        double mean = Vectors.sum(Vectors.of(count, e -> Math.abs(slopes[e]))) / count;
        double[] sizes = Vectors.of(count, e -> Math.abs(slopes[e]) + LEAST_SIZE * mean);
        double drift = LEAST_DRIFT + DRIFT * Math.sqrt(weightedSquare(sizes, from) / Vectors.sum(sizes));
        slopeSizes = Vectors.of(
                count, e -> Math.sqrt(Vectors.square(drift * sizes[e]) + Vectors.square(errors[e] / lengths[e])));
        curvatureSizes = Vectors.of(count, e -> CURVATURE * sizes[e]);
        // All slopes may be off by one factor, and all share the noise of the anchor.
        commonSlopes = new double[][] {
            Vectors.of(count, e -> drift * slopes[e]), Vectors.of(count, e -> errors[e] / lengths[e])
        };
        commonCurvatures = new double[][] {
            Vectors.of(count, e -> COMMON_CURVATURE * sizes[e]), Vectors.filled(count, COMMON_CURVATURE * mean)
        };
        features = new double[points.size()][];
        double[][] kernel = new double[points.size()][points.size()];
        for (int k = 0; k < features.length; k++) {
            double[] to = points.get(k).offsets;
            double[] step = Vectors.of(count, e -> to[columns[e]] - from[e]);
            // The parabola t(t - h)/2 is 0 at both ends of a move, so it leaves the sweep as it was.
            features[k] = featuresOf(step, Vectors.of(count, e -> step[e] * (step[e] + 2 * from[e] - lengths[e]) / 2));
            for (int l = 0; l <= k; l++) {
                kernel[k][l] = Vectors.dot(features[k], features[l]) + level * level;
            }
            kernel[k][k] += Vectors.square(REMAINDER * weightedSquare(sizes, step)) + level * level;
            kernel[k][k] += JITTER * kernel[k][k] + Vectors.square(JITTER * mean);
        }
        Matrices.mirrorLower(kernel);
        precision = Matrices.inverse(kernel).orElse(new double[kernel.length][kernel.length]);
    }

    private static double weightedSquare(double[] weights, double[] step) {
        double sum = 0;
        for (int e = 0; e < step.length; e++) {
            sum += weights[e] * step[e] * step[e];
        }
        return sum;
    }

    private double[] featuresOf(double[] step, double[] bend) {
        double[] all = new double[2 * count + 2 * commonSlopes.length];
        for (int e = 0; e < count; e++) {
            all[e] = slopeSizes[e] * step[e];
            all[count + e] = curvatureSizes[e] * bend[e];
        }
        for (int c = 0; c < commonSlopes.length; c++) {
            all[2 * (count + c)] = Vectors.dot(commonSlopes[c], step);
            all[2 * (count + c) + 1] = Vectors.dot(commonCurvatures[c], bend);
        }
        return all;
    }

    /** Returns rᵀK⁻¹r, given what a model misses at each point, less what it misses at the centre. */
    double surprise(double[] misses) {
        return Vectors.dot(misses, Matrices.times(precision, misses));
    }

    /**
     * What is added to a model: Σ slope·t + curvature·t(t - h)/2.
     *
     * @param luck by how much the centre's own value exceeds the fit there
     */
    record Patch(double[] slopes, double[] curvatures, double luck) {}

    /** Returns the posterior mean. */
    Patch patch(double[] misses) {
        double[] weights = Matrices.times(precision, misses);
        double[] shares = Matrices.transposeTimes(features, weights);
        double[] slopes = Vectors.of(count, e -> slopeSizes[e] * shares[e]);
        double[] curvatures = Vectors.of(count, e -> curvatureSizes[e] * shares[count + e]);
        for (int c = 0; c < commonSlopes.length; c++) {
            Vectors.addScaled(shares[2 * (count + c)], commonSlopes[c], slopes);
            Vectors.addScaled(shares[2 * (count + c) + 1], commonCurvatures[c], curvatures);
        }
        return new Patch(slopes, curvatures, -level * level * Vectors.sum(weights));
    }
}
