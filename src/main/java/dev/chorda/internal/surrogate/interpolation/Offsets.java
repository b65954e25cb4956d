package dev.chorda.internal.surrogate.interpolation;

import dev.chorda.internal.numerics.linalg.Matrices;
import dev.chorda.internal.numerics.linalg.Vectors;
import java.util.Arrays;

/**
 * The sample points y₀, y₁, … as steps from a base point, one of them the centre. They are stored both by point and by
 * coordinate, so that products in either direction are vectorized.
 */
final class Offsets {
    private final double[][] byPoint;
    private final double[][] byCoordinate;

    private final double[] centreProducts;
    private final double[] squaredNorms;
    private int size;
    private int centre;

    Offsets(int dimension, int capacity) {
        byPoint = new double[capacity][dimension];
        byCoordinate = new double[dimension][capacity];
        centreProducts = new double[capacity];
        squaredNorms = new double[capacity];
    }

    int dimension() {
        return byCoordinate.length;
    }

    int capacity() {
        return byPoint.length;
    }

    int size() {
        return size;
    }

    int centre() {
        return centre;
    }

    double[] get(int slot) {
        return byPoint[slot];
    }

    /** Returns yⱼᵀc for each point, where c is the centre. */
    double[] centreProducts() {
        return centreProducts;
    }

    /** Leaves only the centre, which becomes the base. */
    void reset() {
        size = 0;
        centre = 0;
        set(0, new double[dimension()]);
    }

    /** Overwrites a slot, or appends if it is the first free one. */
    void set(int slot, double[] offset) {
        Vectors.copy(offset, byPoint[slot]);
        for (int i = 0; i < offset.length; i++) {
            byCoordinate[i][slot] = offset[i];
        }
        size = Math.max(size, slot + 1);
        centreProducts[slot] = Vectors.dot(offset, byPoint[centre]);
        squaredNorms[slot] = Vectors.dot(offset, offset);
    }

    /** Removes a point other than the centre. The last one takes its slot. */
    void remove(int slot) {
        int last = size - 1;
        set(slot, byPoint[last]);
        centre = centre == last ? slot : centre;
        size = last;
    }

    /** Takes each point's product with the step from the old centre. */
    void moveCentre(int slot, double[] stepProducts) {
        centre = slot;
        Vectors.addScaled(1, stepProducts, centreProducts, size);
        centreProducts[slot] = squaredNorms[slot];
    }

    /** Sets products[j] = yⱼᵀv. */
    void products(double[] v, double[] products) {
        Matrices.combine(v, byCoordinate, v.length, products, size);
    }

    /** Sets sum += Σ weights[j]·yⱼ over the first entries. */
    void addCombination(double[] weights, double[] sum, int length) {
        Matrices.addCombination(weights, byPoint, size, sum, length);
    }

    /** Sets products[j] = yⱼᵀv, and returns Σᵢ weights[i]·yⱼᵢ² for each point j. */
    double[] productsAndSquares(double[] v, double[] products, double[] weights) {
        Arrays.fill(products, 0);
        return addWithSquares(v, products, weights, byCoordinate, dimension(), size);
    }

    /** Sets sum += Σ factors[j]·yⱼ, and returns Σⱼ weights[j]·yⱼᵢ² for each coordinate i. */
    double[] addCombinationAndSquares(double[] factors, double[] sum, double[] weights) {
        return addWithSquares(factors, sum, weights, byPoint, size, dimension());
    }

    /** One pass makes both sums, since with many variables the time goes into fetching the rows. */
    private static double[] addWithSquares(
            double[] factors, double[] sum, double[] weights, double[][] rows, int count, int length) {
        double[] squares = new double[length];
        for (int k = 0; k < count; k += 2) {
            int next = Math.min(k + 1, count - 1);
            Vectors.addTwo(factors[k], rows[k], next == k ? 0 : factors[next], rows[next], sum, length);
            addSquares(weights[k], rows[k], next == k ? 0 : weights[next], rows[next], squares);
        }
        return squares;
    }

    private static void addSquares(double a, double[] x, double b, double[] y, double[] sum) {
        for (int i = 0; i < sum.length; i++) {
            sum[i] += a * x[i] * x[i] + b * y[i] * y[i];
        }
    }

    /** Adds Σ weights[j]·yⱼyⱼᵀ to a symmetric matrix. */
    void addOuterProducts(double[] weights, double[][] matrix) {
        double[] column = new double[size];
        for (int i = 0; i < matrix.length; i++) {
            for (int j = 0; j < size; j++) {
                column[j] = weights[j] * byCoordinate[i][j];
            }
            addCombination(column, matrix[i], i + 1);
        }
        Matrices.mirrorLower(matrix);
    }

    /** Returns ‖yⱼ - c‖², to a relative accuracy that depends on the base being near. */
    double squaredDistanceFromCentre(int slot) {
        return Math.max(0, squaredNorms[slot] - 2 * centreProducts[slot] + squaredNorms[centre]);
    }
}
