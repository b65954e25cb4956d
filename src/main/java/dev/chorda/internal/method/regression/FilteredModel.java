package dev.chorda.internal.method.regression;

import dev.chorda.internal.numerics.linalg.Matrices;
import dev.chorda.internal.numerics.linalg.SymmetricEigen;
import dev.chorda.internal.numerics.linalg.Vectors;
import dev.chorda.internal.numerics.subproblem.DenseQuadratic;
import java.util.Arrays;

/**
 * A convex quadratic model at the centre, in the ellipsoid's coordinates, that every round's lines correct. The
 * gradient is a Kalman filter with one variance for all directions. While its predictions hold, its gain falls like
 * 1/k, so that the rounds average; when they fail, the gain returns to 1, and the steps are Newton's.
 */
final class FilteredModel {
    /** A rise of this many deviations gives a gap near a thousandth of the noise in one round. */
    static final double AMPLE_RISE = 1500;

    /** An innovation with this many times its expected square shows that the model was wrong, not unlucky. */
    private static final double SURPRISE = 8;

    /** No curvature is below this many deviations of a slope, so that noise alone moves the centre only a little. */
    private static final double LEAST_CURVATURE = 8;

    /** Nor is it below this share of the curvature over the whole line: a flat minimum can have steep sides. */
    private static final double LEAST_OF_CHORD = 0.03;

    /** At this misfit a line's curvature counts half. */
    private static final double DOUBTFUL_MISFIT = 10;

    /** An uncertainty so large that the first round replaces the gradient. */
    private static final double UNKNOWN = 1e6;

    /** The share of a surprise that is put down to the gradient's own error. */
    private static final double AFTER_SURPRISE = 0.3;

    /** A curvature moves at least this share of the way to each measurement, so that small errors average out. */
    private static final double LEAST_GAIN = 0.2;

    /** The unmeasured entries are taken to err by this share of the measured ones, in the mean square. */
    private static final double OFF_DIAGONAL = 0.4;

    /** However little is known of the gradient, a badly biased slope must still count less. */
    private static final double LARGEST_PRIOR = 10;

    /** A slope's bias, for each standard error of misfit beyond the two that noise explains. */
    private static final double BIAS_PER_MISFIT = 0.7;

    /** The secant update leaves the rest of an innovation to the gradient. */
    private static final double SECANT_SHARE = 0.9;

    /** Each step adds this uncertainty, so that the filter's gain never falls to nothing. */
    private static final double DRIFT = 5e-4;

    /** A step across the whole ellipsoid adds this much more, for what a quadratic leaves out. */
    private static final double DRIFT_PER_STEP = 0.05;

    private final int n;
    private double[] gradient;
    private double[][] hessian;
    private double[] lastStep;
    private SymmetricEigen eigen;

    /** The variance of the filtered gradient, in units of that of one round's slopes. */
    private double uncertainty = UNKNOWN;

    private double slopeVariance;

    private boolean measured;

    FilteredModel(int dimension) {
        n = dimension;
        gradient = new double[n];
        hessian = new double[n][n];
        lastStep = new double[n];
        eigen = new SymmetricEigen(new double[n], Matrices.identity(n));
    }

    DenseQuadratic quadratic() {
        return new DenseQuadratic(gradient, hessian);
    }

    /** Returns the Hessian's eigenvectors and their curvatures. O(n³). */
    SymmetricEigen principalAxes() {
        return SymmetricEigen.of(hessian).orElse(eigen);
    }

    /** Returns a multiple of H⁻¹. Of the steps with a given component along v, curvature resists H⁻¹v least. O(n³). */
    double[][] inverseHessian() {
        if (!measured) {
            return Matrices.identity(n);
        }
        SymmetricEigen axes = principalAxes();
        double floor = Math.sqrt(slopeVariance) / LEAST_CURVATURE; // Squeezing has taken some far below the usual.
        return axes.compose(Arrays.stream(axes.values())
                .map(curvature -> 1 / Math.max(curvature, floor))
                .toArray());
    }

    /** Returns about the share of a round's noise, as a variance, that the averaging leaves in the gradient. */
    double noiseKept() {
        return Math.min(1, 2 * uncertainty);
    }

    /** Returns the standard deviation of each entry of the gradient. */
    double gradientError() {
        return Math.sqrt(uncertainty * slopeVariance);
    }

    /**
     * Takes in a round. It returns false if the values overflowed.
     *
     * @param frame the lines' directions, which are orthonormal
     */
    boolean update(double[][] frame, LineFit[] lines, double noise) {
        slopeVariance = Vectors.mean(Arrays.stream(lines)
                .mapToDouble(line -> Math.min(line.failed() ? noise * noise : line.slopeVariance(), 4 * noise * noise))
                .toArray());
        double hessianError = correctCurvatures(frame, lines);
        double[] innovation = innovation(frame, lines);
        correctBySecant(innovation, hessianError);
        SymmetricEigen decomposed = SymmetricEigen.of(hessian).orElse(null);
        if (decomposed == null || !Vectors.isFinite(innovation)) {
            return false;
        }
        double[] curvatures = decomposed.values();
        Arrays.setAll(curvatures, k -> Math.max(Math.abs(curvatures[k]), LEAST_CURVATURE * Math.sqrt(slopeVariance)));
        eigen = decomposed;
        hessian = eigen.compose(curvatures);

        double cost = cost(Matrices.times(eigen.vectors(), innovation));
        double[] deviations = new double[n];
        Arrays.fill(deviations, Math.sqrt(slopeVariance * (1 + uncertainty)));
        double surprise = cost / cost(deviations);

        uncertainty = surprise > SURPRISE ? AFTER_SURPRISE * surprise * (1 + uncertainty) : uncertainty;
        uncertainty = 1 / (1 + 1 / uncertainty); // This is the gain too.
        Vectors.addScaled(uncertainty, innovation, gradient);
        Arrays.fill(lastStep, 0);
        measured = true;
        return true;
    }

    /** Moves each line's curvature towards the measured one. Returns the mean square of an entry's likely error. */
    private double correctCurvatures(double[][] frame, LineFit[] lines) {
        double[][] products = Matrices.times(frame, hessian);
        double[] changes = new double[n];
        for (int k = 0; k < n; k++) {
            double chord = 2 * Math.min(AMPLE_RISE * Math.sqrt(slopeVariance), lines[k].rise());
            double curvature = Math.max(lines[k].curvature(), LEAST_OF_CHORD * chord);
            double difference = curvature - Vectors.dot(products[k], frame[k]);
            double significance = 1 - 2 * lines[k].curvatureVariance() / (difference * difference);
            double trust = 1 / (1 + Vectors.square(lines[k].misfit() / DOUBTFUL_MISFIT));
            changes[k] = lines[k].failed() ? 0 : trust * Math.max(measured ? LEAST_GAIN : 1, significance) * difference;
        }
        double[][] change = new SymmetricEigen(changes, frame).compose(changes);
        for (int i = 0; i < n; i++) {
            Vectors.addScaled(1, change[i], hessian[i]);
        }
        Vectors.addScaled(1, Matrices.times(change, lastStep), gradient); // The last step was predicted without it.
        return OFF_DIAGONAL * Vectors.dot(changes, changes) / n;
    }

    /** Returns the measured gradient less the predicted one. A line that fits badly is biased, and counts less. */
    private double[] innovation(double[][] frame, LineFit[] lines) {
        double[] predicted = Matrices.times(frame, gradient);
        double prior = Math.min(uncertainty, LARGEST_PRIOR);
        double[] differences = new double[n];
        for (int k = 0; k < n; k++) {
            double bias = BIAS_PER_MISFIT * Math.max(0, lines[k].misfit() - 2);
            double weight = (prior + 1) / (prior + 1 + bias * bias);
            differences[k] = lines[k].failed() ? 0 : weight * (lines[k].slope() - predicted[k]);
        }
        return Matrices.transposeTimes(frame, differences);
    }

    /** Powell's symmetric secant update, weighted by how much of the innovation the Hessian's error would explain. */
    private void correctBySecant(double[] innovation, double hessianError) {
        double squaredStep = Vectors.dot(lastStep, lastStep);
        if (squaredStep > 0) {
            double fromHessian = hessianError * squaredStep / slopeVariance;
            double weight = SECANT_SHARE * fromHessian / (fromHessian + 1 + uncertainty) / squaredStep;
            double along = Vectors.dot(innovation, lastStep) / squaredStep;
            for (int i = 0; i < n; i++) {
                double withStep = weight * (innovation[i] - along * lastStep[i]);
                Vectors.addTwo(weight * lastStep[i], innovation, withStep, lastStep, hessian[i], n);
            }
            Matrices.mirrorLower(hessian);
            uncertainty += fromHessian;
        }
    }

    /** Returns ½eᵀH⁻¹e, which an error e in the gradient costs in f, from e's components along the eigenvectors. */
    private double cost(double[] components) {
        double cost = 0;
        for (int k = 0; k < n; k++) {
            cost += components[k] * components[k] / (2 * eigen.values()[k]);
        }
        return cost;
    }

    /** Moves the centre. The gradient there is a prediction, so it is a little less certain. */
    void moveBy(double[] step) {
        gradient = quadratic().gradientAt(step, 1);
        lastStep = step;
        uncertainty += DRIFT + DRIFT_PER_STEP * Vectors.dot(step, step);
    }

    /** Follows the coordinates when the ellipsoid is stretched by a factor along each of these directions. O(n³). */
    void stretch(SymmetricEigen directions, double[] factors) {
        double[][] stretch = directions.compose(factors);
        hessian = Matrices.times(Matrices.times(stretch, hessian), stretch);
        Matrices.mirrorLower(hessian);
        gradient = Matrices.times(stretch, gradient);
        double[] components = Matrices.times(directions.vectors(), lastStep);
        Arrays.setAll(components, k -> components[k] / factors[k]);
        lastStep = Matrices.transposeTimes(directions.vectors(), components);
        uncertainty *= StrictMath.exp(2 * Vectors.mean(Vectors.of(n, k -> StrictMath.log(factors[k]))));
    }

    /** Follows the coordinates when the ellipsoid is scaled along one unit direction. O(n²). */
    void squeeze(double[] direction, double factor) {
        double change = factor - 1;
        double[] product = Matrices.times(hessian, direction);
        Vectors.addScaled(change * Vectors.dot(product, direction) / 2, direction, product);
        for (int i = 0; i < n; i++) {
            Vectors.addTwo(change * direction[i], product, change * product[i], direction, hessian[i], n);
        }
        Vectors.addScaled(change * Vectors.dot(gradient, direction), direction, gradient);
        Vectors.addScaled(-change / factor * Vectors.dot(lastStep, direction), direction, lastStep);
    }
}
