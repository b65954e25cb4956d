package dev.chorda.internal.numerics.difference;

import dev.chorda.internal.numerics.linalg.Vectors;
import java.util.Map;
import java.util.TreeMap;

/**
 * The difference schemes of Xuan (2023), Table 3.1, with the testing ratio (3.3.14) that each one generates. The
 * derivative of order d is Σ wⱼ f(t + h sⱼ) / hᵈ, and the first term that the sum leaves over has order q.
 */
@SuppressWarnings("ImmutableEnumChecker") // Nobody writes to the arrays.
public enum Stencil {
    FORWARD(1, 2, 4, new int[] {0, 1}, -1, 1),
    CENTRAL(1, 3, 3, new int[] {-1, 1}, -0.5, 0.5),
    FORWARD_3_POINT(1, 3, 3, new int[] {0, 1, 2}, -1.5, 2, -0.5),
    FORWARD_4_POINT(1, 4, 3, new int[] {0, 1, 2, 3}, -11.0 / 6, 3, -1.5, 1.0 / 3),
    CENTRAL_4_POINT(1, 5, 2, new int[] {-2, -1, 1, 2}, 1.0 / 12, -2.0 / 3, 2.0 / 3, -1.0 / 12),
    SECOND_CENTRAL(2, 4, 2, new int[] {-1, 0, 1}, 1, -2, 1),
    /** Not in the table: it stands in for the last one at a bound. */
    SECOND_FORWARD(2, 3, 3, new int[] {0, 1, 2}, 1, -2, 1);

    /** Σ weights[j] · f(t + h · shifts[j]). */
    record Combination(int[] shifts, double[] weights) {
        /** Returns the coefficient of hᵏ times the k-th derivative in its Taylor series. */
        double moment(int k) {
            double sum = 0;
            for (int j = 0; j < shifts.length; j++) {
                double term = weights[j];
                for (int factor = 1; factor <= k; factor++) {
                    term *= (double) shifts[j] / factor;
                }
                sum += term;
            }
            return sum;
        }

        double absoluteSum() {
            double sum = 0;
            for (double weight : weights) {
                sum += Math.abs(weight);
            }
            return sum;
        }

        /** Returns the furthest shift. */
        int reach() {
            return shifts[shifts.length - 1];
        }
    }

    final int order;
    final int remainderOrder;

    /** α: the test compares the intervals h and αh. */
    final int dilation;

    final Combination quotient;

    /** The numerator of the testing ratio, with weights whose absolute values sum to 1. */
    final Combination test;

    /** r*: the testing ratio at the interval that minimizes the bound on the error. */
    final double bestRatio;

    Stencil(int order, int remainderOrder, int dilation, int[] shifts, double... weights) {
        this.order = order;
        this.remainderOrder = remainderOrder;
        this.dilation = dilation;
        quotient = new Combination(shifts, weights);
        Map<Integer, Double> terms = new TreeMap<>();
        for (int j = 0; j < shifts.length; j++) {
            terms.merge(shifts[j], weights[j], Double::sum);
            terms.merge(dilation * shifts[j], -weights[j] / StrictMath.pow(dilation, order), Double::sum);
        }
        test = new Combination(
                terms.keySet().stream().mapToInt(Integer::intValue).toArray(),
                terms.values().stream().mapToDouble(Double::doubleValue).toArray());
        Vectors.scale(1 / test.absoluteSum(), test.weights());
        bestRatio = order * quotient.absoluteSum() / ((remainderOrder - order) * truncationPerTest());
    }

    /** Returns |c_q / c_r|: the quotient's truncation error for each unit of the test's numerator. */
    double truncationPerTest() {
        return Math.abs(quotient.moment(remainderOrder) / test.moment(remainderOrder));
    }

    /** Returns r_l of (3.3.15). */
    double lowestRatio() {
        return Math.max(1.1, bestRatio / 2);
    }

    /** Returns r_u of (3.3.15). */
    double highestRatio() {
        return Math.max(3.3, 2 * bestRatio);
    }

    /** Returns (3.3.3), for noise of this bound in a function whose q-th derivative is 1. */
    public double unitInterval(double noiseBound) {
        return root(bestRatio * noiseBound / Math.abs(test.moment(remainderOrder)));
    }

    /** Returns the q-th root. */
    double root(double x) {
        return remainderOrder == 2 ? Math.sqrt(x) : StrictMath.pow(x, 1.0 / remainderOrder);
    }

    public boolean isCentred() {
        return quotient.shifts()[0] < 0;
    }

    /** Returns the scheme that takes this one's place where there is room on one side only. */
    Stencil oneSided() {
        return switch (this) {
            case CENTRAL -> FORWARD_3_POINT;
            case CENTRAL_4_POINT -> FORWARD_4_POINT;
            case SECOND_CENTRAL -> SECOND_FORWARD;
            default -> this;
        };
    }

    /** Returns the next more accurate scheme for a first derivative, or this one if there is none. */
    public Stencil refined() {
        return switch (this) {
            case FORWARD -> CENTRAL;
            case CENTRAL, FORWARD_3_POINT, FORWARD_4_POINT -> CENTRAL_4_POINT;
            default -> this;
        };
    }
}
