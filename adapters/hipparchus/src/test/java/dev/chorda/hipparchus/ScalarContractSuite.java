package dev.chorda.hipparchus;

import static org.hipparchus.optim.nonlinear.scalar.GoalType.MAXIMIZE;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import org.hipparchus.exception.MathIllegalStateException;
import org.hipparchus.optim.ConvergenceChecker;
import org.hipparchus.optim.InitialGuess;
import org.hipparchus.optim.MaxEval;
import org.hipparchus.optim.PointValuePair;
import org.hipparchus.optim.nonlinear.scalar.GoalType;
import org.hipparchus.optim.nonlinear.scalar.MultiStartMultivariateOptimizer;
import org.hipparchus.optim.nonlinear.scalar.MultivariateOptimizer;
import org.hipparchus.optim.nonlinear.scalar.ObjectiveFunction;
import org.junit.jupiter.api.Test;

/** What a {@link MultivariateOptimizer} must do beyond the common contract. */
abstract class ScalarContractSuite extends ContractSuite {
    @Override
    abstract MultivariateOptimizer create();

    abstract MultivariateOptimizer create(ConvergenceChecker<PointValuePair> checker);

    @Test
    void asksForAGoal() {
        assertRefused("GoalType", new ObjectiveFunction(x -> 0), new InitialGuess(of(1, 1)), new MaxEval(9));
    }

    @Test
    void throwsWithoutMaxEvalAsTheStockClassesDo() {
        var thrown = assertThrows(
                MathIllegalStateException.class,
                () -> create().optimize(new ObjectiveFunction(x -> 0), new InitialGuess(of(1, 1)), GoalType.MINIMIZE));
        assertArrayEquals(new Object[] {0}, thrown.getParts());
    }

    @Test
    void obeysACheckerAndShowsItTheUsersOwnValuesInOrder() {
        List<PointValuePair> seen = new ArrayList<>();
        MultivariateOptimizer optimizer = create((iteration, previous, current) -> {
            assertEquals(-rosenbrock(current.getPoint()), current.getValue());
            assertTrue(current.getValue() > previous.getValue());
            seen.add(current);
            return seen.size() == 3;
        });
        PointValuePair answer = optimizer.optimize(data(x -> -rosenbrock(x), VALLEY_START, 9999, MAXIMIZE));
        assertEquals(3, seen.size());
        assertArrayEquals(seen.get(2).getPoint(), answer.getPoint());
    }

    @Test
    void worksInsideMultiStart() {
        Watched f = new Watched(x -> square(x[0] * x[0] - 1) + 0.3 * x[0] + square(x[1]));
        Random random = new Random(5);
        var multiStart = new MultiStartMultivariateOptimizer(
                create(), 6, () -> of(4 * random.nextDouble() - 2, random.nextDouble()));
        PointValuePair answer = multiStart.optimize(data(f, of(1, 1), 1_000_000));
        assertEquals(-1.03558, answer.getPoint()[0], 1e-4);
        assertEquals(6, multiStart.getOptima().length);
        assertEquals(f.calls, multiStart.getEvaluations());
    }
}
