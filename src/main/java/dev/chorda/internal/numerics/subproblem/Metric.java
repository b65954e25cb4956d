package dev.chorda.internal.numerics.subproblem;

import dev.chorda.internal.numerics.linalg.Matrices;
import dev.chorda.internal.numerics.linalg.SymmetricEigen;
import dev.chorda.internal.numerics.linalg.Vectors;
import java.util.Arrays;
import java.util.Optional;

/**
 * The coordinates in which the trust region is a ball. A <em>step</em> s in them is the <em>displacement</em> Σ s[k] ·
 * axes[k] in the evaluator's variables. It is immutable.
 */
public final class Metric {
    private final double[][] axes;

    /** Row i is the step of a unit displacement of variable i: the inverse of the axes. */
    private final double[][] inverse;

    private Metric(double[][] axes, double[][] inverse) {
        this.axes = axes;
        this.inverse = inverse;
    }

    /** Returns the metric whose axes lie along the variables, with these lengths. */
    public static Metric diagonal(double[] lengths) {
        int n = lengths.length;
        double[][] axes = new double[n][n];
        double[][] inverse = new double[n][n];
        for (int i = 0; i < n; i++) {
            axes[i][i] = lengths[i];
            inverse[i][i] = 1 / lengths[i];
        }
        return new Metric(axes, inverse);
    }

    /** Returns the metric with these rows as its axes, unless they are dependent. O(n³). */
    public static Optional<Metric> of(double[][] axes) {
        return Matrices.inverse(axes).map(inverse -> new Metric(Matrices.copy(axes), inverse));
    }

    /**
     * Returns this metric stretched by a factor along each eigenvector. The stretch is symmetric, so each coordinate
     * stays as near to its own variable as it can. O(n³).
     */
    public Metric stretched(SymmetricEigen eigen, double[] factors) {
        double[] reciprocals = new double[factors.length];
        Arrays.setAll(reciprocals, k -> 1 / factors[k]);
        return new Metric(
                Matrices.times(eigen.compose(factors), axes), Matrices.times(inverse, eigen.compose(reciprocals)));
    }

    /** Returns this metric scaled by a factor along one unit step. O(n²). */
    public Metric squeezed(double[] direction, double factor) {
        double[] displacement = displacement(direction);
        double[][] newAxes = Matrices.copy(axes);
        double[][] newInverse = Matrices.copy(inverse);
        for (int k = 0; k < axes.length; k++) {
            Vectors.addScaled((factor - 1) * direction[k], displacement, newAxes[k]);
            Vectors.addScaled((1 / factor - 1) * Vectors.dot(inverse[k], direction), direction, newInverse[k]);
        }
        return new Metric(newAxes, newInverse);
    }

    public double[] displacement(double[] step) {
        return Matrices.transposeTimes(axes, step);
    }

    /** Returns the step from one point to another. */
    public double[] step(double[] from, double[] to) {
        return Matrices.transposeTimes(inverse, Vectors.plus(to, -1, from));
    }

    /** Returns the gradient with respect to steps of a function with this gradient in the variables. */
    public double[] stepGradient(double[] gradient) {
        return Matrices.times(axes, gradient);
    }

    /** Returns the gradient of one variable with respect to steps: the normal of its bounds. */
    public double[] normal(int variable) {
        double[] normal = new double[axes.length];
        for (int k = 0; k < axes.length; k++) {
            normal[k] = axes[k][variable];
        }
        return normal;
    }

    /** Returns how far each variable can move within the unit ball. */
    public double[] extents() {
        double[] extents = new double[axes.length];
        for (double[] axis : axes) {
            for (int i = 0; i < extents.length; i++) {
                extents[i] += axis[i] * axis[i];
            }
        }
        for (int i = 0; i < extents.length; i++) {
            extents[i] = Math.sqrt(extents[i]);
        }
        return extents;
    }

    /** Returns how far a variable can move within the unit ball while the others stay. */
    public double width(int variable) {
        return 1 / Vectors.norm(inverse[variable]);
    }

    /** Returns the semi-axes of the ball of this radius, as new rows. */
    public double[][] axes(double radius) {
        double[][] scaled = Matrices.copy(axes);
        for (double[] axis : scaled) {
            Vectors.scale(radius, axis);
        }
        return scaled;
    }
}
