package dev.chorda.hipparchus;

import static org.junit.jupiter.api.Assertions.assertEquals;

import org.hipparchus.optim.InitialGuess;
import org.hipparchus.optim.SimpleBounds;
import org.hipparchus.optim.nonlinear.scalar.ObjectiveFunction;
import org.hipparchus.optim.nonlinear.vector.constrained.ConstraintOptimizer;
import org.hipparchus.optim.nonlinear.vector.constrained.LagrangeSolution;
import org.junit.jupiter.api.Test;

class ModelSqpOptimizerTest extends ConstrainedContractSuite {
    private int simulations;

    @Override
    ConstraintOptimizer create() {
        return new ModelSqpOptimizer();
    }

    /** Returns the section's area and the stress in a beam of this width and height. */
    private double[] simulate(double[] x) {
        simulations++;
        return of(x[0] * x[1], 6000 / (x[0] * x[1] * x[1]));
    }

    @Test
    void oneSimulationServesTheObjectiveAndTheConstraints() {
        // sample: model-sqp-beam
        double[][] outputs = new double[1][];
        ModelSqpOptimizer optimizer = new ModelSqpOptimizer();
        LagrangeSolution best = optimizer.optimize(
                new ObjectiveFunction(x -> {
                    outputs[0] = simulate(x);
                    return outputs[0][0];
                }),
                LambdaConstraint.atMost(x -> outputs[0][1], 187.5),
                LambdaConstraint.atMost(x -> x[1] / x[0], 2),
                new SimpleBounds(new double[] {0.1, 0.1}, new double[] {10, 10}),
                new InitialGuess(new double[] {5, 5}));
        // end sample
        assertSolution(of(2, 4), of(-16 / 562.5, -4.0 / 3), best);
        assertEquals(simulations, optimizer.getEvaluations());
    }
}
