package dev.chorda.internal.numerics.subproblem;

import dev.chorda.internal.numerics.linalg.Matrices;
import dev.chorda.internal.numerics.linalg.Vectors;

/** A quadratic whose Hessian is a stored symmetric matrix. */
public record DenseQuadratic(double[] gradient, double[][] hessian) implements Quadratic {
    @Override
    public void hessianTimes(double[] v, double[] product) {
        Matrices.combine(v, hessian, v.length, product, v.length);
    }

    /** Returns gᵀs + ½ sᵀHs. */
    public double change(double[] step) {
        return Vectors.dot(step, gradientAt(step, 0.5));
    }

    /** Returns g + fraction · Hs. */
    public double[] gradientAt(double[] step, double fraction) {
        return Vectors.plus(gradient, fraction, Matrices.transposeTimes(hessian, step));
    }
}
