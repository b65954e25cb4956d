package dev.chorda.internal.numerics.subproblem;

import dev.chorda.internal.numerics.linalg.Matrices;
import dev.chorda.internal.numerics.linalg.Vectors;
import java.util.BitSet;

/**
 * The linear constraints that a step holds as equalities. Under a learned metric even bounds are oblique, so it keeps
 * their normals as N = LQ, with orthonormal rows Q and a lower triangular L. Each change costs O(n · size), and the
 * factors serve from one step to the next.
 */
final class Face {
    /** A normal with less than this fraction outside the others' span adds nothing but rounding. */
    private static final double INDEPENDENCE = 1e-10;

    private final double[][] orthonormal;
    private final double[][] triangle;
    private final int[] members;
    private final BitSet held = new BitSet();
    private final double[] overlaps;
    private int size;

    Face(int dimension) {
        orthonormal = new double[dimension][];
        triangle = new double[dimension][];
        members = new int[dimension];

        overlaps = new double[dimension];
    }

    int size() {
        return size;
    }

    int member(int position) {
        return members[position];
    }

    boolean holds(int constraint) {
        return held.get(constraint);
    }

    void clear() {
        size = 0;
        held.clear();
    }

    /** Removes from v its part along the normals. */
    void project(double[] v) {
        if (size > 0) {
            Matrices.times(orthonormal, size, v, v.length, overlaps);
            Vectors.scale(-1, overlaps);
            Matrices.addCombination(overlaps, orthonormal, size, v, v.length);
        }
    }

    /** Adds a constraint, unless its normal depends on the others. It keeps and overwrites the normal. */
    boolean add(int constraint, double[] normal) {
        double length = Vectors.norm(normal);
        double[] row = new double[normal.length];
        for (int pass = 0; pass < 2; pass++) { // Gram-Schmidt twice is enough.
            project(normal);
            Vectors.addScaled(-1, overlaps, row, size);
        }
        double rest = Vectors.norm(normal);
        if (size == normal.length || !(rest > INDEPENDENCE * length)) {
            return false;
        }
        Vectors.scale(1 / rest, normal);
        row[size] = rest;
        orthonormal[size] = normal;
        triangle[size] = row;
        members[size++] = constraint;
        held.set(constraint);
        return true;
    }

    /** Removes the constraint at a position; those after it move up. */
    void remove(int position) {
        held.clear(members[position]);
        size--;
        for (int k = position; k < size; k++) {
            members[k] = members[k + 1];
            triangle[k] = triangle[k + 1];
        }
        for (int k = position; k < size; k++) { // Rotate away the entry that is now above the diagonal.
            double length = Math.sqrt(Vectors.square(triangle[k][k]) + Vectors.square(triangle[k][k + 1]));
            double cosine = triangle[k][k] / length;
            double sine = triangle[k][k + 1] / length;
            for (int r = k; r < size; r++) {
                double first = triangle[r][k];
                triangle[r][k] = cosine * first + sine * triangle[r][k + 1];
                triangle[r][k + 1] = cosine * triangle[r][k + 1] - sine * first;
            }
            double[] x = orthonormal[k];
            double[] y = orthonormal[k + 1];
            for (int i = 0; i < x.length; i++) {
                double first = x[i];
                x[i] = cosine * first + sine * y[i];
                y[i] = cosine * y[i] - sine * first;
            }
        }
    }

    /** Returns the μ, by position, for which Σ μ[k] · normal[k] is nearest to a gradient. */
    double[] multipliers(double[] gradient) {
        double[] multipliers = new double[size];
        Matrices.times(orthonormal, size, gradient, gradient.length, multipliers);
        for (int k = size - 1; k >= 0; k--) {
            multipliers[k] /= triangle[k][k];
            Vectors.addScaled(-multipliers[k], triangle[k], multipliers, k);
        }
        return multipliers;
    }
}
