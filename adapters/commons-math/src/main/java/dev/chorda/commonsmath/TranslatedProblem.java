package dev.chorda.commonsmath;

import org.hipparchus.linear.Array2DRowRealMatrix;
import org.hipparchus.linear.ArrayRealVector;
import org.hipparchus.linear.RealMatrix;
import org.hipparchus.linear.RealVector;
import org.hipparchus.optim.ConvergenceChecker;
import org.hipparchus.optim.nonlinear.vector.leastsquares.AbstractEvaluation;
import org.hipparchus.optim.nonlinear.vector.leastsquares.LeastSquaresProblem;
import org.hipparchus.util.Incrementor;
import org.jspecify.annotations.Nullable;

/** A least-squares problem of Commons Math's, seen as one of Hipparchus's. */
@SuppressWarnings("deprecation") // Commons Math's interface returns a counter that it has deprecated.
record TranslatedProblem(org.apache.commons.math3.fitting.leastsquares.LeastSquaresProblem problem)
        implements LeastSquaresProblem {
    @Override
    public @Nullable RealVector getStart() {
        var start = problem.getStart();
        return start == null ? null : new ArrayRealVector(start.toArray(), false);
    }

    @Override
    public int getObservationSize() {
        return problem.getObservationSize();
    }

    @Override
    public int getParameterSize() {
        return problem.getParameterSize();
    }

    @Override
    public Evaluation evaluate(RealVector point) {
        var evaluation = Errors.shielded(() -> problem.evaluate(Fit.vector(point)));
        return new AbstractEvaluation(getObservationSize()) {
            @Override
            public RealVector getPoint() {
                return new ArrayRealVector(evaluation.getPoint().toArray(), false);
            }

            @Override
            public RealVector getResiduals() {
                return new ArrayRealVector(
                        Errors.shielded(evaluation::getResiduals).toArray(), false);
            }

            @Override
            public @Nullable RealMatrix getJacobian() {
                var jacobian = Errors.shielded(evaluation::getJacobian);
                return jacobian == null ? null : new Array2DRowRealMatrix(jacobian.getData(), false);
            }
        };
    }

    @Override
    public Incrementor getEvaluationCounter() {
        return new Incrementor(problem.getEvaluationCounter().getMaximalCount());
    }

    @Override
    public Incrementor getIterationCounter() {
        return new Incrementor(problem.getIterationCounter().getMaximalCount());
    }

    @Override
    public @Nullable ConvergenceChecker<Evaluation> getConvergenceChecker() {
        var checker = problem.getConvergenceChecker();
        return checker == null
                ? null
                : (iteration, previous, current) -> Errors.shielded(
                        () -> checker.converged(iteration, new Fit(previous, 0, 0), new Fit(current, 0, 0)));
    }
}
