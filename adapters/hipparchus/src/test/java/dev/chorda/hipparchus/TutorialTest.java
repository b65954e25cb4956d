package dev.chorda.hipparchus;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.chorda.Result;
import java.time.Duration;
import java.util.Random;
import org.hipparchus.analysis.MultivariateFunction;
import org.hipparchus.optim.InitialGuess;
import org.hipparchus.optim.MaxEval;
import org.hipparchus.optim.PointValuePair;
import org.hipparchus.optim.SimpleBounds;
import org.hipparchus.optim.nonlinear.scalar.GoalType;
import org.hipparchus.optim.nonlinear.scalar.ObjectiveFunction;
import org.hipparchus.optim.nonlinear.scalar.noderiv.BOBYQAOptimizer;
import org.junit.jupiter.api.Test;

class TutorialTest {
    private final MultivariateFunction forecastError = x -> {
        Random random = new Random(1);
        double truth = 12;
        double level = x[1];
        double sum = 0;
        for (int t = 0; t < 200; t++) {
            double shock = random.nextGaussian();
            double error = truth + shock - level;
            truth += 0.3 * shock;
            level += x[0] * error;
            sum += error * error;
        }
        return sum;
    };

    @Test
    void everyStepFindsWhatTheStockClassFinds() {
        // sample: tutorial-swap
        NewuoaOptimizer optimizer = new NewuoaOptimizer(5, 0.2, 1e-6); // was: new BOBYQAOptimizer(5, 0.2, 1e-6)
        PointValuePair best = optimizer.optimize(
                new ObjectiveFunction(forecastError),
                new InitialGuess(new double[] {0.5, 10}),
                new SimpleBounds(new double[] {0, 0}, new double[] {1, 100}),
                GoalType.MINIMIZE,
                new MaxEval(1000));
        // end sample
        // sample: tutorial-result
        Result result = optimizer.getResult();
        System.out.println(result.termination() + " after " + result.evaluations() + ": " + result.message());
        // end sample
        // sample: tutorial-auto
        MultivariateFunction fragile = x -> x[0] > 0.9 ? Double.NaN : forecastError.value(x);
        PointValuePair found = new AutoOptimizer()
                .optimize(
                        new ObjectiveFunction(fragile),
                        new InitialGuess(new double[] {0.8, 10}),
                        new SimpleBounds(new double[] {0, 0}, new double[] {1, 100}),
                        GoalType.MINIMIZE,
                        new MaxEval(1000),
                        OnBudget.RETURN_BEST,
                        new RunSetup(run -> run.timeLimit(Duration.ofMinutes(10))));
        // end sample
        BOBYQAOptimizer stock = new BOBYQAOptimizer(5, 0.2, 1e-6);
        double[] expected = stock.optimize(
                        new ObjectiveFunction(forecastError),
                        new InitialGuess(new double[] {0.5, 10}),
                        new SimpleBounds(new double[] {0, 0}, new double[] {1, 100}),
                        GoalType.MINIMIZE,
                        new MaxEval(1000))
                .getPoint();
        assertArrayEquals(expected, best.getPoint(), 1e-3);
        assertArrayEquals(expected, found.getPoint(), 1e-3);
        assertTrue(result.hasConverged() && result.evaluations() < stock.getEvaluations(), result::toString);
    }
}
