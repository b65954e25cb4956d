package dev.chorda.commonsmath;

import org.apache.commons.math3.fitting.leastsquares.LeastSquaresOptimizer.Optimum;
import org.apache.commons.math3.linear.Array2DRowRealMatrix;
import org.apache.commons.math3.linear.ArrayRealVector;
import org.apache.commons.math3.linear.RealMatrix;
import org.apache.commons.math3.linear.RealVector;
import org.hipparchus.optim.nonlinear.vector.leastsquares.LeastSquaresProblem.Evaluation;

/** An evaluation of Hipparchus's, seen as one of Commons Math's. */
record Fit(Evaluation evaluation, int evaluations, int iterations) implements Optimum {
    static RealMatrix matrix(org.hipparchus.linear.RealMatrix matrix) {
        return new Array2DRowRealMatrix(matrix.getData(), false);
    }

    static RealVector vector(org.hipparchus.linear.RealVector vector) {
        return new ArrayRealVector(vector.toArray(), false);
    }

    @Override
    public int getEvaluations() {
        return evaluations;
    }

    @Override
    public int getIterations() {
        return iterations;
    }

    @Override
    public RealMatrix getCovariances(double threshold) {
        return matrix(Errors.translated(() -> evaluation.getCovariances(threshold)));
    }

    @Override
    public RealVector getSigma(double threshold) {
        return vector(Errors.translated(() -> evaluation.getSigma(threshold)));
    }

    @Override
    public double getRMS() {
        return evaluation.getRMS();
    }

    @Override
    public RealMatrix getJacobian() {
        return matrix(Errors.translated(evaluation::getJacobian));
    }

    @Override
    public double getCost() {
        return evaluation.getCost();
    }

    @Override
    public RealVector getResiduals() {
        return vector(evaluation.getResiduals());
    }

    @Override
    public RealVector getPoint() {
        return vector(evaluation.getPoint());
    }
}
