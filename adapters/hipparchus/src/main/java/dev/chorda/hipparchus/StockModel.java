package dev.chorda.hipparchus;

import java.util.Arrays;
import org.hipparchus.linear.ArrayRealVector;
import org.hipparchus.linear.RealMatrix;
import org.hipparchus.optim.nonlinear.vector.leastsquares.LeastSquaresProblem;
import org.hipparchus.optim.nonlinear.vector.leastsquares.LeastSquaresProblem.Evaluation;
import org.jspecify.annotations.Nullable;

/**
 * Evaluates a stock problem, and keeps its last two evaluations so that their Jacobians can be read without another. An
 * iterate is one of those: a step, or the same step bent. Evaluations may come from several threads.
 */
final class StockModel {
    /** The residuals, and the point at which a validator let the model make them. */
    record Values(double[] point, double[] residuals) {}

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

    /** One evaluation, whose Jacobian is read at most once. */
    private static final class Call {
        private final double[] asked;
        private final boolean isLazy;
        private @Nullable Evaluation unread;
        private double @Nullable [][] rows;

        Call(double[] asked, Evaluation evaluation, boolean isLazy) {
            this.asked = asked;
            this.isLazy = isLazy;
            unread = evaluation instanceof Estimate ? null : evaluation; // Its Jacobian would come from differences.
        }

        double @Nullable [][] rows() {
            if (unread != null) {
                rows = negatedJacobian(unread);
                unread = null;
            }
            return rows;
        }

        private static double @Nullable [][] negatedJacobian(Evaluation evaluation) {
            try {
                RealMatrix jacobian = evaluation.getJacobian();
                double[][] entries = jacobian == null ? null : jacobian.getData();
                for (int j = 0; entries != null && j < entries.length; j++) {
                    for (int i = 0; i < entries[j].length; i++) {
                        entries[j][i] = -entries[j][i];
                    }
                }
                return entries;
            } catch (RuntimeException noneOrPlaceholder) { // Weights applied to a null Jacobian throw too.
                return null;
            }
        }
    }

    private final LeastSquaresProblem problem;
    private @Nullable Call latest;
    private @Nullable Call before;
    private boolean isBeingRead;

    StockModel(LeastSquaresProblem problem) {
        this.problem = problem;
    }

    /** Calls the model once. */
    Values evaluate(double[] x) {
        saveLatest();
        Evaluation evaluation = problem.evaluate(new Watched(x));
        Watched seen = evaluation.getPoint() instanceof Watched watched ? watched : null;
        int looks = seen == null ? 0 : seen.looks;
        double[] residuals = evaluation.getResiduals().toArray();
        // Hipparchus's own problems are eager by default, but a caller's class may make its Jacobian at any time.
        boolean isLazy = seen == null
                ? !evaluation.getClass().getPackageName().startsWith("org.hipparchus.")
                : seen.looks > looks;
        keep(new Call(x.clone(), evaluation, isLazy));
        return new Values(evaluation.getPoint().toArray(), residuals);
    }

    /** A model may write each Jacobian into the same matrix, as Orekit's does. */
    private synchronized void saveLatest() {
        if (isBeingRead && latest != null && !latest.isLazy) {
            latest.rows();
        }
    }

    private synchronized void keep(Call call) {
        before = latest;
        latest = call;
    }

    /** Returns whether the model was last called at this point. */
    synchronized boolean isAt(double[] x) {
        return latest != null && Arrays.equals(latest.asked, x);
    }

    /**
     * Returns the residuals' Jacobian, which is the model's negated; null if the problem has none.
     *
     * @param evenIfLazy whether to have a Jacobian made that the problem would not make anyway
     */
    synchronized double @Nullable [][] rowsAt(double[] x, boolean evenIfLazy) {
        Call call = isAt(x) ? latest : before != null && Arrays.equals(before.asked, x) ? before : null;
        if (call == null) { // A journal has given the residuals.
            evaluate(x);
            return rowsAt(x, evenIfLazy);
        }
        double[][] rows = call.isLazy && !evenIfLazy ? null : call.rows();
        isBeingRead = rows != null;
        return rows;
    }
}
