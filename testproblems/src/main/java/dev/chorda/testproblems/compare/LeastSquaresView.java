package dev.chorda.testproblems.compare;

import org.hipparchus.linear.Array2DRowRealMatrix;
import org.hipparchus.linear.ArrayRealVector;
import org.hipparchus.linear.RealMatrix;
import org.hipparchus.linear.RealVector;
import org.hipparchus.optim.ConvergenceChecker;
import org.hipparchus.optim.nonlinear.vector.leastsquares.AbstractEvaluation;
import org.hipparchus.optim.nonlinear.vector.leastsquares.LeastSquaresProblem;
import org.hipparchus.util.Incrementor;
import org.jspecify.annotations.Nullable;

/** A metered problem as a {@code LeastSquaresOptimizer} takes it. A Jacobian, if read, costs its differences. */
final class LeastSquaresView implements LeastSquaresProblem {
    private final Meter meter;
    private final int residualCount;

    LeastSquaresView(Meter meter) {
        this.meter = meter;
        this.residualCount = meter.problem.residuals(meter.problem.start()).length;
    }

    @Override
    public RealVector getStart() {
        return new ArrayRealVector(meter.problem.start());
    }

    @Override
    public int getObservationSize() {
        return residualCount;
    }

    @Override
    public int getParameterSize() {
        return meter.problem.dimension();
    }

    @Override
    public Incrementor getEvaluationCounter() {
        return new Incrementor(meter.budget());
    }

    @Override
    public Incrementor getIterationCounter() {
        return new Incrementor();
    }

    @Override
    public @Nullable ConvergenceChecker<LeastSquaresProblem.Evaluation> getConvergenceChecker() {
        return null;
    }

    @Override
    public LeastSquaresProblem.Evaluation evaluate(RealVector point) {
        double[] x = point.toArray();
        double[] residuals = meter.residuals(x);
        return new AbstractEvaluation(residualCount) {
            private @Nullable RealMatrix jacobian;

            @Override
            public RealVector getPoint() {
                return new ArrayRealVector(x);
            }

            @Override
            public RealVector getResiduals() {
                return new ArrayRealVector(residuals);
            }

            @Override
            public RealMatrix getJacobian() {
                if (jacobian == null) { // Hipparchus's Jacobian is that of the model, and a residual is target - model.
                    jacobian = new Array2DRowRealMatrix(Differences.forward(meter::residuals, x, residuals))
                            .scalarMultiply(-1);
                }
                return jacobian;
            }
        };
    }
}
