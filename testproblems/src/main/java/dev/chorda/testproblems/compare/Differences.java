package dev.chorda.testproblems.compare;

import java.util.Arrays;
import java.util.function.UnaryOperator;

/** The plain differences with which a user would feed a solver that demands derivatives. A row is an output. */
final class Differences {
    private static final double FORWARD_STEP = 0x1p-26;
    private static final double CENTRAL_STEP = 0x1p-18;

    private Differences() {}

    static double[][] forward(UnaryOperator<double[]> function, double[] x, double[] valuesAtX) {
        double[][] jacobian = new double[valuesAtX.length][x.length];
        for (int j = 0; j < x.length; j++) {
            double[] ahead = moved(x, j, FORWARD_STEP);
            setColumn(jacobian, j, function.apply(ahead), valuesAtX, ahead[j] - x[j]);
        }
        return jacobian;
    }

    /** Central differences, or one-sided ones where the function is undefined on the other side. */
    static double[][] central(UnaryOperator<double[]> function, double[] x, int outputs) {
        double[][] jacobian = new double[outputs][x.length];
        for (int j = 0; j < x.length; j++) {
            double[] ahead = moved(x, j, CENTRAL_STEP);
            double[] behind = moved(x, j, -CENTRAL_STEP);
            double[] high = function.apply(ahead);
            double[] low = function.apply(behind);
            if (!Arrays.stream(low).allMatch(Double::isFinite)) {
                setColumn(jacobian, j, high, function.apply(x), ahead[j] - x[j]);
            } else if (!Arrays.stream(high).allMatch(Double::isFinite)) {
                setColumn(jacobian, j, function.apply(x), low, x[j] - behind[j]);
            } else {
                setColumn(jacobian, j, high, low, ahead[j] - behind[j]);
            }
        }
        return jacobian;
    }

    private static double[] moved(double[] x, int j, double relativeStep) {
        double[] moved = x.clone();
        moved[j] += relativeStep * (x[j] == 0 ? 1 : Math.max(Math.abs(x[j]), 1e-2));
        return moved;
    }

    private static void setColumn(double[][] jacobian, int j, double[] high, double[] low, double distance) {
        for (int i = 0; i < jacobian.length; i++) {
            jacobian[i][j] = (high[i] - low[i]) / distance;
        }
    }
}
