package dev.chorda.internal.surrogate.process;

import dev.chorda.internal.numerics.linalg.Vectors;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * Regression under one kernel (Rasmussen and Williams, 2006, algorithm 2.1). A new point, new values and a belief each
 * cost O(N²), and a mean O(N). The last points may be pending: they have no value, and are taken to turn out as
 * expected, so they lower the variance and leave the mean (Ginsbourger, Le Riche and Carraro, 2010).
 *
 * <p>Invariant: LLᵀ = K + nugget·I over the points, with L in the rows of the factor.
 */
public final class GaussianProcess {
    final Kernel kernel;
    private final List<double[]> points = new ArrayList<>();
    private final List<double[]> factor = new ArrayList<>();
    private double[] weights = {};
    private double misfit;

    GaussianProcess(Kernel kernel) {
        this.kernel = kernel;
    }

    /** Takes the points, which nobody changes. As far as they begin with the same arrays as before, they cost nothing. */
    void place(List<double[]> all) {
        int kept = 0;
        while (kept < Math.min(points.size(), all.size()) && Arrays.equals(points.get(kept), all.get(kept))) {
            kept++;
        }
        points.subList(kept, points.size()).clear();
        factor.subList(kept, factor.size()).clear();
        for (double[] point : all.subList(kept, all.size())) {
            int size = points.size();
            double[] row = whitened(covariances(point, size + 1), size);
            double left = kernel.between(point, point) - Vectors.dot(row, row, size);
            row[size] = Math.sqrt(Math.max(0, left) + kernel.nugget());
            points.add(point);
            factor.add(row);
        }
    }

    /** Takes the values at the first points. Any further ones are pending. */
    void observe(double[] values) {
        weights = whitened(values.clone(), values.length);
        misfit = Vectors.dot(weights, weights);
        for (int k = weights.length - 1; k >= 0; k--) {
            weights[k] /= factor.get(k)[k];
            Vectors.addScaled(-weights[k], factor.get(k), weights, k);
        }
    }

    private double[] covariances(double[] x, int length) {
        double[] column = new double[length];
        for (int k = 0; k < Math.min(length, points.size()); k++) {
            column[k] = kernel.between(x, points.get(k));
        }
        return column;
    }

    /** Overwrites the first entries of v with those of L⁻¹v, and returns it. */
    private double[] whitened(double[] v, int length) {
        for (int k = 0; k < length; k++) {
            double[] row = factor.get(k);
            v[k] = (v[k] - Vectors.dot(row, v, k)) / row[k];
        }
        return v;
    }

    double mean(double[] x) {
        return Vectors.dot(weights, covariances(x, weights.length));
    }

    /** Returns the gradient of the mean. */
    double[] gradient(double[] x) {
        double[] gradient = new double[x.length];
        for (int k = 0; k < weights.length; k++) {
            kernel.addGradient(weights[k], x, points.get(k), gradient);
        }
        return gradient;
    }

    /**
     * The process at one point.
     *
     * @param explained L⁻¹k(x), whose products are what the data take off the covariances
     */
    public record At(double[] x, double mean, double[] explained) {}

    At at(double[] x) {
        double[] column = covariances(x, points.size());
        double mean = Vectors.dot(weights, column, weights.length);
        return new At(x, mean, whitened(column, column.length));
    }

    /** Returns the covariance of two noise-free values, given the data. */
    double covariance(At first, At second) {
        return kernel.between(first.x(), second.x()) - Vectors.dot(first.explained(), second.explained());
    }

    /** Returns the belief about the average of the noise-free values at some points. */
    Belief average(List<double[]> over) {
        double[] column = new double[points.size()];
        double before = 0;
        for (int a = 0; a < over.size(); a++) {
            Vectors.addScaled(1.0 / over.size(), covariances(over.get(a), column.length), column);
            for (int b = 0; b <= a; b++) {
                before += (a == b ? 1 : 2) * kernel.between(over.get(a), over.get(b)) / Vectors.square(over.size());
            }
        }
        double mean = Vectors.dot(weights, column, weights.length);
        whitened(column, column.length);
        return new Belief(mean, Math.sqrt(Math.max(0, before - Vectors.dot(column, column))));
    }

    /** Returns α = K⁻¹y; nobody writes to it. */
    double[] weights() {
        return weights;
    }

    /** Returns yᵀK⁻¹y. */
    double misfit() {
        return misfit;
    }

    /** Returns -log p(y), up to a constant. */
    double surprise() {
        double sum = misfit / 2;
        for (int k = 0; k < weights.length; k++) {
            sum += StrictMath.log(factor.get(k)[k]);
        }
        return sum;
    }

    /** Returns the lower triangle of K⁻¹ over the points with values, at O(N³). */
    double[][] precision() {
        int size = weights.length;
        double[][] inverse = new double[size][];
        double[][] precision = new double[size][];
        for (int k = 0; k < size; k++) {
            double[] own = factor.get(k);
            double[] row = new double[k + 1];
            row[k] = 1;
            for (int l = 0; l < k; l++) {
                Vectors.addScaled(-own[l], inverse[l], row, l + 1);
            }
            Vectors.scale(1 / own[k], row);
            inverse[k] = row;
            precision[k] = new double[k + 1];
            for (int l = 0; l <= k; l++) {
                Vectors.addScaled(row[l], row, precision[l], l + 1);
            }
        }
        return precision;
    }
}
