package dev.chorda.hipparchus;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import org.hipparchus.exception.MathIllegalArgumentException;
import org.hipparchus.optim.InitialGuess;
import org.hipparchus.optim.MaxEval;
import org.hipparchus.optim.SimpleBounds;
import org.hipparchus.optim.nonlinear.scalar.GoalType;
import org.hipparchus.optim.nonlinear.scalar.ObjectiveFunction;
import org.junit.jupiter.api.Test;

class BayesOptimizerTest {
    private final BayesOptimizer optimizer = new BayesOptimizer();

    /** Climbs peaks of height 0, 100 and 50, from the lowest. */
    private double highest(SimpleBounds bounds) {
        return optimizer
                .optimize(
                        new ObjectiveFunction(x -> Math.max(
                                -x[0] * x[0],
                                Math.max(100 - StrictMath.pow(x[0] - 60, 2), 50 - StrictMath.pow(x[0] + 70, 2)))),
                        new InitialGuess(new double[] {1}),
                        bounds,
                        GoalType.MAXIMIZE,
                        new MaxEval(30))
                .getValue();
    }

    @Test
    void returnsItsBestWhenASmallBudgetIsSpent() {
        assertEquals(100, highest(new SimpleBounds(new double[] {-100}, new double[] {100})), 0.01);
        assertEquals(30, optimizer.getEvaluations());
    }

    @Test
    void refusesAProblemWithoutBounds() {
        String message = assertThrows(MathIllegalArgumentException.class, () -> highest(SimpleBounds.unbounded(1)))
                .getMessage();
        assertTrue(message.contains("use global or auto"), message);
    }
}
