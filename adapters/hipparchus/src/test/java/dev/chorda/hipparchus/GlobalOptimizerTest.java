package dev.chorda.hipparchus;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import org.hipparchus.optim.InitialGuess;
import org.hipparchus.optim.MaxEval;
import org.hipparchus.optim.OptimizationData;
import org.hipparchus.optim.SimpleBounds;
import org.hipparchus.optim.nonlinear.scalar.GoalType;
import org.hipparchus.optim.nonlinear.scalar.ObjectiveFunction;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

@Timeout(60)
class GlobalOptimizerTest {
    private final GlobalOptimizer optimizer = new GlobalOptimizer();

    /** Climbs peaks of height 0, 100 and 50, from the lowest. */
    private double highest(MaxEval budget, OptimizationData more) {
        return optimizer
                .optimize(
                        new ObjectiveFunction(x -> Math.max(
                                -x[0] * x[0],
                                Math.max(100 - StrictMath.pow(x[0] - 60, 2), 50 - StrictMath.pow(x[0] + 70, 2)))),
                        new InitialGuess(new double[] {1}),
                        new SimpleBounds(new double[] {-100}, new double[] {100}),
                        GoalType.MAXIMIZE,
                        budget,
                        more)
                .getValue();
    }

    @Test
    void spendsItsBudgetAndReturns() {
        assertEquals(100, highest(new MaxEval(400), RunSetup.NONE), 1e-9);
        assertEquals(400, optimizer.getEvaluations());
        assertEquals(50, optimizer.getResult().minima().get(1).value(), 1e-6);
    }

    @Test
    void endsByItselfWithoutALimit() {
        assertEquals(100, highest(MaxEval.unlimited(), RunSetup.NONE), 1e-9);
        assertTrue(optimizer.getResult().hasConverged());
    }

    @Test
    void takesConstraints() {
        assertEquals(50, highest(new MaxEval(400), LambdaConstraint.atMost(x -> x[0], 30)), 1e-6);
    }
}
