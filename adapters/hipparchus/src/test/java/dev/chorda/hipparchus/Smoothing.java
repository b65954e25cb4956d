package dev.chorda.hipparchus;

import dev.chorda.Result;
import org.hipparchus.optim.InitialGuess;
import org.hipparchus.optim.MaxEval;
import org.hipparchus.optim.PointValuePair;
import org.hipparchus.optim.SimpleBounds;
import org.hipparchus.optim.nonlinear.scalar.GoalType;
import org.hipparchus.optim.nonlinear.scalar.ObjectiveFunction;

// sample: tutorial-swap
public final class Smoothing {
    private static final double[] SALES = {12, 14, 11, 15, 16, 13, 17, 15, 19, 16, 20, 18};

    static double forecastError(double[] x) {
        double level = x[1];
        double sum = 0;
        for (double sold : SALES) {
            sum += (sold - level) * (sold - level);
            level += x[0] * (sold - level);
        }
        return sum;
    }

    public static void main(String[] args) {
        NewuoaOptimizer optimizer = new NewuoaOptimizer(5, 0.2, 1e-6); // was: new BOBYQAOptimizer(5, 0.2, 1e-6)
        PointValuePair best = optimizer.optimize(
                new ObjectiveFunction(Smoothing::forecastError),
                new InitialGuess(new double[] {0.5, 10}),
                new SimpleBounds(new double[] {0, 0}, new double[] {1, 100}),
                GoalType.MINIMIZE,
                new MaxEval(1000));
        Result result = optimizer.getResult();
        System.out.printf("weight %.2f, %s%n", best.getPoint()[0], result.termination());
    }
}
// end sample
