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
        RealVector validated = point.copy();
        var evaluation = Errors.shielded(() -> problem.evaluate(new Relay(point.toArray(), validated)));
        return new AbstractEvaluation(getObservationSize()) {
            @Override
            public RealVector getPoint() {
                var used = evaluation.getPoint();
                if (!evaluation.getClass().getPackageName().startsWith("org.apache.commons.")) {
                    return new ArrayRealVector(used.toArray(), false);
                }
                for (int i = 0; i < used.getDimension(); i++) {
                    validated.setEntry(i, used.getEntry(i));
                }
                return validated;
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
        return Checkers.translate(problem.getConvergenceChecker(), evaluation -> new Fit(evaluation, 0, 0));
    }

    /** Passes the model's looks at a point on to Hipparchus's vector, since they show whether the problem is lazy. */
    @SuppressWarnings("serial")
    private static final class Relay extends org.apache.commons.math3.linear.ArrayRealVector {
        private final RealVector original;

        Relay(double[] entries, RealVector original) {
            super(entries);
            this.original = original;
        }

        @Override
        public Relay copy() {
            return new Relay(getDataRef(), original);
        }

        @Override
        public double[] toArray() {
            original.toArray();
            return super.toArray();
        }
    }
}
