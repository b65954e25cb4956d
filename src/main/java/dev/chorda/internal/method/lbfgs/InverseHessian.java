package dev.chorda.internal.method.lbfgs;

import dev.chorda.internal.numerics.linalg.Vectors;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * The limited-memory BFGS matrix: a diagonal one, updated by the latest pairs of a step s and the change y in the
 * gradient over it. Invariant: it is positive definite, on any subset of the coordinates too.
 */
final class InverseHessian {
    /** Of the angle between s and y: below it, the sign of the curvature may be rounding. */
    private static final double LEAST_COSINE = 1e-10;

    private record Pair(double[] step, double[] change) {}

    private final int memory;
    private final List<Pair> pairs = new ArrayList<>();
    private final double[] diagonal;
    private final boolean keepsProportions;
    private boolean scaled;

    /** Keeps the array, whose entries need only have the right proportions. */
    InverseHessian(int memory, double[] diagonal) {
        this(memory, diagonal, false);
    }

    /** The same, with a diagonal that may change only by the textbook's common factor s·y / y·y. */
    InverseHessian(int memory, double[] diagonal, boolean keepsProportions) {
        this.keepsProportions = keepsProportions;
        this.memory = memory;
        this.diagonal = diagonal;
    }

    /** Returns whether it has seen any curvature, so that its steps have a meaningful length. */
    boolean isScaled() {
        return scaled;
    }

    /** Returns the diagonal matrix from which the updates start; nobody else writes to it. */
    double[] diagonal() {
        return diagonal;
    }

    /** Forgets all but the proportions of the diagonal. */
    void reset() {
        pairs.clear();
        scaled = false;
    }

    void forgetPairs() {
        pairs.clear();
    }

    /** Takes measured second derivatives as the diagonal. Where one is NaN or zero, the old proportions hold. */
    void useCurvatures(double[] curvatures) {
        double logRatios = 0;
        int measured = 0;
        for (int i = 0; i < diagonal.length; i++) {
            if (Math.abs(curvatures[i]) > 0) {
                logRatios -= StrictMath.log(Math.abs(curvatures[i]) * diagonal[i]);
                measured++;
            }
        }
        if (measured > 0 && !keepsProportions) {
            double ratio = StrictMath.exp(logRatios / measured);
            Arrays.setAll(
                    diagonal, i -> Math.abs(curvatures[i]) > 0 ? 1 / Math.abs(curvatures[i]) : ratio * diagonal[i]);
            scaled = true;
        }
    }

    /** Adds a pair, unless it shows no positive curvature. It keeps the arrays. */
    void add(double[] step, double[] change) {
        double curvature = Vectors.dot(step, change);
        double stepSquare = 0;
        double changeSquare = 0;
        for (int i = 0; i < step.length; i++) {
            stepSquare += step[i] * step[i] / diagonal[i];
            changeSquare += step[i] == 0 ? 0 : change[i] * change[i] * diagonal[i];
        }
        if (!(curvature > LEAST_COSINE * Math.sqrt(stepSquare) * Math.sqrt(changeSquare))) {
            return;
        }
        if (pairs.size() == memory) {
            pairs.remove(0);
        }
        pairs.add(new Pair(step, change));
        scaled = true;
        if (keepsProportions) {
            Vectors.scale(curvature / changeSquare, diagonal);
            return;
        }
        // The geometric mean of Barzilai and Borwein's two step lengths gives s and y the same length in the metric.
        double factor = Math.sqrt(stepSquare) / Math.sqrt(changeSquare);
        Vectors.scale(factor, diagonal);
        updateDiagonal(step, change, curvature, stepSquare / factor);
    }

    /** Takes the diagonal of the BFGS update of the diagonal Hessian (Gilbert and Lemaréchal, 1989). */
    private void updateDiagonal(double[] step, double[] change, double curvature, double stepSquare) {
        for (int i = 0; i < step.length; i++) {
            double old = 1 / diagonal[i];
            double updated = old + change[i] * (change[i] / curvature) - Vectors.square(step[i] * old) / stepSquare;
            diagonal[i] = updated > 0 && step[i] != 0 ? 1 / updated : diagonal[i];
        }
    }

    /** Returns -Hg by the two-loop recursion, in the free coordinates alone; the rest of it is zero. */
    double[] direction(double[] gradient, boolean[] free) {
        boolean allFree = true;
        for (boolean isFree : free) {
            allFree &= isFree;
        }
        double[] direction = new double[gradient.length];
        Arrays.setAll(direction, i -> free[i] ? -gradient[i] : 0);
        double[] curvatures = new double[pairs.size()];
        double[] shares = new double[pairs.size()];
        for (int k = pairs.size() - 1; k >= 0; k--) {
            Pair pair = pairs.get(k);
            curvatures[k] = allFree ? Vectors.dot(pair.step(), pair.change()) : freeCurvature(pair, free);
            if (curvatures[k] > 0) {
                shares[k] = Vectors.dot(pair.step(), direction) / curvatures[k];
                addToFree(-shares[k], pair.change(), direction, free, allFree);
            }
        }
        Arrays.setAll(direction, i -> direction[i] * diagonal[i]);
        for (int k = 0; k < pairs.size(); k++) {
            Pair pair = pairs.get(k);
            if (curvatures[k] > 0) {
                double share = shares[k] - Vectors.dot(pair.change(), direction) / curvatures[k];
                addToFree(share, pair.step(), direction, free, allFree);
            }
        }
        return direction;
    }

    /** Returns s·y over the free coordinates, or 0 if the others moved enough to account for much of it. */
    private static double freeCurvature(Pair pair, boolean[] free) {
        double inside = 0;
        double outside = 0;
        for (int i = 0; i < free.length; i++) {
            double term = pair.step()[i] * pair.change()[i];
            inside += free[i] ? term : 0;
            outside += free[i] ? 0 : Math.abs(term);
        }
        return inside > outside ? inside : 0;
    }

    private static void addToFree(double factor, double[] x, double[] y, boolean[] free, boolean allFree) {
        Vectors.addScaled(factor, x, y);
        for (int i = 0; !allFree && i < y.length; i++) {
            y[i] = free[i] ? y[i] : 0;
        }
    }
}
