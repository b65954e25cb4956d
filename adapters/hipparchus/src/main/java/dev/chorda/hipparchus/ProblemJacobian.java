package dev.chorda.hipparchus;

import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Deque;
import org.hipparchus.linear.ArrayRealVector;
import org.hipparchus.linear.RealMatrix;
import org.hipparchus.optim.nonlinear.vector.leastsquares.LeastSquaresProblem;
import org.hipparchus.optim.nonlinear.vector.leastsquares.LeastSquaresProblem.Evaluation;
import org.jspecify.annotations.Nullable;

/** Evaluates a stock problem, and keeps its latest evaluations so that their Jacobians can be read without another. */
final class ProblemJacobian {
    /** An iterate is one of the last two points: a step, and the same step bent. */
    private static final int KEPT = 2;

    /** The residuals, and the point at which a validator let the model make them. */
    record Values(double[] point, double[] residuals) {}

    private record Call(double[] asked, Evaluation evaluation) {}

    /** Counts the model's looks at it. A problem does not say whether it is lazy, but a lazy one looks late. */
    @SuppressWarnings("serial")
    private static final class Watched extends ArrayRealVector {
        private int looks;

        Watched(double[] entries) {
            super(entries);
        }

        @Override
        public Watched copy() {
            return new Watched(getDataRef());
        }

        @Override
        public double[] toArray() {
            looks++;
            return super.toArray();
        }
    }

    private final LeastSquaresProblem problem;
    private final Deque<Call> latest = new ArrayDeque<>();
    private boolean isEager;

    ProblemJacobian(LeastSquaresProblem problem) {
        this.problem = problem;
    }

    /** Calls the model once. */
    Values evaluate(double[] x) {
        Evaluation evaluation = problem.evaluate(new Watched(x));
        Watched seen = evaluation.getPoint() instanceof Watched watched ? watched : null;
        int looks = seen == null ? 0 : seen.looks;
        double[] residuals = evaluation.getResiduals().toArray();
        keep(new Call(x.clone(), evaluation), seen != null && seen.looks == looks);
        return new Values(evaluation.getPoint().toArray(), residuals);
    }

    private synchronized void keep(Call call, boolean wasEager) {
        isEager = wasEager;
        latest.addFirst(call);
        if (latest.size() > KEPT) {
            latest.removeLast();
        }
    }

    /** Returns whether the problem is known to make its Jacobian with every value, whether or not that is read. */
    synchronized boolean isEager() {
        return isEager;
    }

    /** Returns the residuals' Jacobian, which is the model's negated; null if the problem has none. */
    synchronized double @Nullable [][] rowsAt(double[] x) {
        Evaluation evaluation = latest.stream()
                .filter(call -> Arrays.equals(call.asked, x))
                .map(Call::evaluation)
                .findFirst()
                .orElseGet(() -> problem.evaluate(new ArrayRealVector(x)));
        try {
            RealMatrix jacobian = evaluation.getJacobian();
            return jacobian == null ? null : jacobian.scalarMultiply(-1).getData();
        } catch (RuntimeException noneOrPlaceholder) { // Weights applied to a null Jacobian throw too.
            return null;
        }
    }
}
