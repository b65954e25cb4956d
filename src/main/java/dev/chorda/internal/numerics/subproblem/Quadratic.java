package dev.chorda.internal.numerics.subproblem;

/** The function q(s) = gᵀs + ½ sᵀHs of a step s from the centre, with H known only by its products. */
public interface Quadratic {
    /** Returns g. The caller does not write to it. */
    double[] gradient();

    /** Sets product = Hv. */
    void hessianTimes(double[] v, double[] product);
}
