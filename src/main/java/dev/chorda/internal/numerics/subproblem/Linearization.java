package dev.chorda.internal.numerics.subproblem;

import dev.chorda.internal.numerics.linalg.Matrices;
import dev.chorda.internal.numerics.linalg.Vectors;
import dev.chorda.internal.numerics.subproblem.DualQp.Limits;
import dev.chorda.spi.Nlp;
import java.util.Arrays;

/** A problem's functions to first order about a point. Nobody writes to its arrays. */
final class Linearization {
    /** A step need not chase a violation that is this small a share of the tolerance. */
    private static final double NEGLIGIBLE = 1e-3;

    final Nlp problem;
    final Point point;
    final double[][] derivatives;

    /** The lengths of the constraints' gradients. */
    final double[] slopes;

    private final double[][] normals;

    Linearization(Nlp problem, Point point) {
        this.problem = problem;
        this.point = point;
        derivatives = problem.derivatives(point.x());
        slopes = new double[derivatives.length - 1];
        normals = new double[slopes.length][];
        for (int i = 0; i < slopes.length; i++) {
            slopes[i] = Vectors.norm(derivatives[i + 1]);
            normals[i] = derivatives[i + 1].clone();
            Vectors.scale(1 / divisor(i), normals[i]);
        }
    }

    /** Returns what a constraint is divided by in the quadratic subproblem. */
    double divisor(int constraint) {
        return slopes[constraint] > Double.MIN_NORMAL ? slopes[constraint] : 1;
    }

    double[] gradient() {
        return derivatives[0];
    }

    /** Returns the size of the terms of a function's linear form, from which its rounding follows. */
    double magnitude(int function) {
        double sum = Math.abs(point.values()[function]);
        for (int i = 0; i < point.x().length; i++) {
            sum += Math.abs(derivatives[function][i] * point.x()[i]);
        }
        return sum;
    }

    /** Returns the values that it predicts after a step. */
    double[] valuesAfter(double[] step) {
        return Vectors.plus(point.values(), 1, Matrices.times(derivatives, step));
    }

    /** Returns the size of a variable. The trust region is a box, whose half-widths are the radius times these. */
    double size(int variable) {
        return Math.max(1, Math.abs(point.x()[variable]));
    }

    /** Returns the largest size of any variable. */
    double size() {
        return Math.max(1, Vectors.maxNorm(point.x()));
    }

    /** Returns the smallest radius that admits a step. */
    double length(double[] step) {
        double length = 0;
        for (int i = 0; i < step.length; i++) {
            length = Math.max(length, Math.abs(step[i]) / size(i));
        }
        return length;
    }

    /** Returns the limits on a step: the constraints, as if they had these values here, then bounds and the region. */
    Limits limits(double[] values, double radius) {
        int m = slopes.length;
        double[] x = point.x();
        double[] lower = Arrays.copyOf(problem.constraintLower(), m + x.length);
        double[] upper = Arrays.copyOf(problem.constraintUpper(), m + x.length);
        double[] tolerances = new double[lower.length];
        for (int i = 0; i < m; i++) {
            lower[i] = (lower[i] - values[i + 1]) / divisor(i);
            upper[i] = (upper[i] - values[i + 1]) / divisor(i);
            double rounding = 4 * Vectors.EPSILON * magnitude(i + 1);
            tolerances[i] = (NEGLIGIBLE * problem.feasibilityTolerance() + rounding) / divisor(i) + 1e-13 * radius;
        }
        double[] floor = problem.lower();
        double[] ceiling = problem.upper();
        for (int i = 0; i < x.length; i++) {
            lower[m + i] = Math.max(floor[i] - x[i], -radius * size(i));
            upper[m + i] = Math.min(ceiling[i] - x[i], radius * size(i));
            tolerances[m + i] = 1e-13 * radius * size(i);
        }
        return new Limits(normals, lower, upper, tolerances);
    }

    /** Evaluates the point after a step. One that ends within rounding of a bound ends on it. */
    Point evaluateAfter(double[] step) {
        double[] x = Vectors.plus(point.x(), 1, step);
        double[] floor = problem.lower();
        double[] ceiling = problem.upper();
        for (int i = 0; i < x.length; i++) {
            double rounding = 1e-12 * Math.abs(step[i]);
            x[i] = x[i] - rounding <= floor[i] ? floor[i] : x[i] + rounding >= ceiling[i] ? ceiling[i] : x[i];
        }
        return Point.evaluate(problem, x);
    }
}
