package dev.chorda.internal.method.marquardt;

import dev.chorda.internal.numerics.linalg.Matrices;
import dev.chorda.internal.numerics.linalg.Vectors;
import dev.chorda.internal.problem.Sample;
import org.jspecify.annotations.Nullable;

/**
 * The term S = Σ rᵢ∇²rᵢ, which Gauss-Newton leaves out of the Hessian, and without which it converges only linearly
 * unless the residuals vanish. It is learned from successive Jacobians by the secant update of Dennis, Gay and Welsch
 * (1981).
 */
final class SecondOrderTerm {
    /**
     * While steps gain more than this share of the sum of squares, the residuals may yet vanish (Fletcher and Xu,
     * 1987).
     */
    private static final double FAST_GAIN = 0.2;

    private final double[][] term;
    private @Nullable Sample last;
    private double[][] lastColumns = {};

    SecondOrderTerm(int n) {
        term = new double[n][n];
    }

    /**
     * Takes the Jacobian at a new iterate, and whether to learn from it. Returns S if it would have improved the last prediction, and otherwise null.
     */
    double @Nullable [][] after(Sample iterate, double[][] columns, boolean learns) {
        Sample before = last;
        double[][] old = lastColumns;
        last = iterate;
        lastColumns = columns;
        if (before == null || !learns) {
            return null;
        }
        double[] step = Vectors.plus(iterate.point(), -1, before.point());
        double[] linear = Vectors.plus(before.responses(), 1, Matrices.transposeTimes(old, step));
        double missed = iterate.value() - Vectors.dot(linear, linear);
        boolean helps = Math.abs(missed - Vectors.dot(step, Matrices.times(term, step))) < Math.abs(missed);
        double[] gradient = Matrices.times(columns, iterate.responses());
        update(
                step,
                Vectors.plus(gradient, -1, Matrices.times(old, iterate.responses())),
                Vectors.plus(gradient, -1, Matrices.times(old, before.responses())));
        return helps && iterate.value() > (1 - FAST_GAIN) * before.value() ? Matrices.copy(term) : null;
    }

    /**
     * Shrinks S as the residuals do, and then makes S·step the wanted vector, by the least change in the Hessian's
     * norm.
     */
    private void update(double[] step, double[] wanted, double[] gradientChange) {
        double along = Vectors.dot(gradientChange, step);
        double[] product = Matrices.times(term, step);
        double had = Math.abs(Vectors.dot(step, product));
        double sizing = had > 0 ? Math.min(1, Math.abs(Vectors.dot(step, wanted)) / had) : 1;
        double[] error = Vectors.plus(wanted, -sizing, product);
        double[] y = Vectors.of(step.length, i -> gradientChange[i] / along);
        double excess = Vectors.dot(error, step);
        if (along > 0 && Vectors.isFinite(y) && Double.isFinite(excess)) {
            for (int i = 0; i < step.length; i++) {
                for (int j = 0; j < step.length; j++) {
                    term[i][j] = sizing * term[i][j] + (error[i] * y[j] + y[i] * error[j]) - excess * (y[i] * y[j]);
                }
            }
        }
    }
}
