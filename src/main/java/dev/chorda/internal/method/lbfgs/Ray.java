package dev.chorda.internal.method.lbfgs;

import dev.chorda.internal.numerics.linalg.Vectors;
import dev.chorda.internal.problem.Sample;
import dev.chorda.internal.problem.Space;
import dev.chorda.internal.stage.Context;
import java.util.Arrays;

/** The path x + αp of a line search, bent along the bounds where it meets them. */
record Ray(Context context, Sample origin, double[] gradient, double[] direction) {
    /** Before any curvature is known, the first trial moves this share of the size of the point. */
    private static final double FIRST_STEP = 0.5;

    /** c₁ of the Armijo condition. */
    static final double SUFFICIENT_DECREASE = 1e-4;

    /** c₂ of the Wolfe condition. */
    static final double SUFFICIENT_FLATTENING = 0.9;

    /**
     * Returns the quasi-Newton ray from a sample. A coordinate that steepest descent would take to a bound is left to
     * steepest descent (Bertsekas, 1982), so that the rest do not count on a move that it cannot make.
     */
    static Ray quasiNewton(Context context, Sample origin, double[] gradient, InverseHessian inverseHessian) {
        Space space = context.space();
        double[] x = origin.point();
        double[] descent = new double[x.length];
        boolean[] free = new boolean[x.length];
        for (int i = 0; i < x.length; i++) {
            double room = (gradient[i] > 0 ? space.lower()[i] : space.upper()[i]) - x[i];
            descent[i] = room == 0 ? 0 : -inverseHessian.diagonal()[i] * gradient[i];
            free[i] = Math.abs(descent[i]) < Math.abs(room);
        }
        if (!inverseHessian.isScaled()) {
            double largest = Vectors.maxNorm(descent);
            double size = FIRST_STEP * Math.max(1, Vectors.maxNorm(x));
            Arrays.setAll(descent, i -> largest > 0 ? size * (descent[i] / largest) : 0);
            return new Ray(context, origin, gradient, descent);
        }
        double[] direction = inverseHessian.direction(gradient, free);
        // Holding a coordinate that the direction pushes through its bound changes the others, so do it once more.
        boolean blocked = false;
        for (int i = 0; i < x.length; i++) {
            if (direction[i] != 0 && x[i] == (direction[i] < 0 ? space.lower()[i] : space.upper()[i])) {
                free[i] = false;
                blocked = true;
            }
        }
        direction = blocked ? inverseHessian.direction(gradient, free) : direction;
        for (int i = 0; i < x.length; i++) {
            direction[i] = free[i] ? direction[i] : descent[i];
        }
        return new Ray(context, origin, gradient, direction);
    }

    double[] pointAt(double length) {
        double[] point = Vectors.plus(origin.point(), length, direction);
        context.space().clamp(point);
        return point;
    }

    Sample evaluateAt(double length) {
        return context.evaluator().sampler().evaluate(pointAt(length));
    }

    /** Returns the change in the function that the gradient predicts at a point. */
    double predictedChange(double[] point) {
        return Vectors.dot(gradient, Vectors.plus(point, -1, origin.point()));
    }

    double slope() {
        return Vectors.dot(gradient, direction);
    }

    /** Returns the longest move of any coordinate over a step of length 1, relative to that coordinate's size. */
    double relativeSpeed() {
        double speed = 0;
        for (int i = 0; i < direction.length; i++) {
            double size = Math.max(context.space().accuracyUnit(i), Math.abs(origin.point()[i]));
            speed = Math.max(speed, Math.abs(direction[i]) / size);
        }
        return speed;
    }
}
