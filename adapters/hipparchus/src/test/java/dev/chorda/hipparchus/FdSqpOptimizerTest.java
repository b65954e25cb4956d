package dev.chorda.hipparchus;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.Locale;
import java.util.Random;
import org.hipparchus.analysis.MultivariateFunction;
import org.hipparchus.optim.InitialGuess;
import org.hipparchus.optim.SimpleBounds;
import org.hipparchus.optim.nonlinear.scalar.ObjectiveFunction;
import org.hipparchus.optim.nonlinear.vector.constrained.ConstraintOptimizer;
import org.hipparchus.optim.nonlinear.vector.constrained.LagrangeSolution;
import org.junit.jupiter.api.Test;

class FdSqpOptimizerTest extends ConstrainedContractSuite {
    private int simulations;

    @Override
    ConstraintOptimizer create() {
        return new FdSqpOptimizer();
    }

    /** Without constraints it is FD-L-BFGS. */
    @Override
    boolean isDense() {
        return false;
    }

    @Test
    void refusesAHugeSizeUnderConstraints() {
        assertRefused("fd-lbfgs", data(x -> x[0], new double[200_000], 3, LambdaConstraint.atMost(x -> x[1], 1)));
    }

    /** Returns the section's area and the stress in a beam of this width and height. */
    private double[] simulate(double[] x) {
        simulations++;
        return of(x[0] * x[1], 6000 / (x[0] * x[1] * x[1]));
    }

    @Test
    void oneSimulationServesTheObjectiveAndTheConstraints() {
        double[][] outputs = new double[1][];
        FdSqpOptimizer optimizer = new FdSqpOptimizer();
        LagrangeSolution best = optimizer.optimize(
                new ObjectiveFunction(x -> {
                    outputs[0] = simulate(x);
                    return outputs[0][0];
                }),
                LambdaConstraint.atMost(x -> outputs[0][1], 187.5),
                LambdaConstraint.atMost(x -> x[1] / x[0], 2),
                new SimpleBounds(new double[] {0.1, 0.1}, new double[] {10, 10}),
                new InitialGuess(new double[] {5, 5}));
        assertSolution(of(2, 4), of(-16 / 562.5, -4.0 / 3), best);
        assertEquals(simulations, optimizer.getEvaluations());
    }

    @Test
    void followsACurvedValleyUnderAConstraintThatNeverBinds() {
        LambdaConstraint far = LambdaConstraint.atMost(ConstrainedContractSuite::squares, 1e3);
        for (MultivariateFunction f : new MultivariateFunction[] {
            ContractSuite::rosenbrock, x -> 1e-12 * rosenbrock(x), x -> (float) (1 + rosenbrock(x))
        }) {
            assertEquals(0, rosenbrock(optimum(f, VALLEY_START, far).getX().toArray()), 1e-6);
        }
    }

    @Test
    void seesThroughAConstraintPrintedWithSevenDigits() {
        MultivariateFunction sag = h -> {
            double sum = 37 / cube(h[0]) + 19 / cube(h[1]) + 7 / cube(h[2]) + 1 / cube(h[3]);
            return Double.parseDouble(String.format(Locale.ROOT, "%.6e", 7440.476 * sum));
        };
        LagrangeSolution best = create().optimize(data(
                h -> 0.03925 * (h[0] + h[1] + h[2] + h[3]),
                of(50, 50, 50, 50),
                200,
                LambdaConstraint.atMost(sag, 5),
                new SimpleBounds(of(10, 10, 10, 10), of(100, 100, 100, 100)),
                OnBudget.RETURN_BEST));
        double roots = Math.sqrt(Math.sqrt(37)) + Math.sqrt(Math.sqrt(19)) + Math.sqrt(Math.sqrt(7)) + 1;
        assertEquals(0.03925 * roots * StrictMath.cbrt(7440.476 * roots / 5), best.getValue(), 1e-5);
    }

    @Test
    void seesThroughAnObjectiveWithFewerDigitsThanItsConstraints() {
        LagrangeSolution best = create().optimize(data(
                x -> Math.rint(100 * (x[0] + 2 * x[1])) / 100,
                of(3, 3),
                2000,
                LambdaConstraint.atLeast(x -> x[0] * x[1], 2),
                LambdaConstraint.atMost(x -> (float) (x[0] * x[0] + x[1]), 50),
                new SimpleBounds(of(0.1, 0.1), of(10, 10))));
        assertEquals(4, best.getX().getEntry(0) + 2 * best.getX().getEntry(1), 5e-3);
    }

    @Test
    void aPrintedConstraintEndsWithinItsLimit() {
        MultivariateFunction stress = x -> Math.rint(200 / (x[0] * x[1])) / 100;
        for (int start = 2; start < 10; start++) {
            LagrangeSolution best = create().optimize(data(
                    x -> x[0] + 2 * x[1],
                    of(start, 3),
                    5000,
                    LambdaConstraint.atMost(stress, 1),
                    new SimpleBounds(of(0.1, 0.1), of(10, 10))));
            assertEquals(1, stress.value(best.getX().toArray()));
            assertEquals(4, best.getValue(), 0.03);
        }
    }

    private static double cube(double x) {
        return x * x * x;
    }

    @Test
    void noiseInAnActiveConstraintIsNoInfeasibility() {
        for (int seed = 0; seed < 10; seed++) {
            Random random = new Random(seed);
            ConstraintOptimizer optimizer = create();
            double[] x = optimizer
                    .optimize(
                            new ObjectiveFunction(y -> beyondTheDisc(y) + 1e-3 * random.nextGaussian()),
                            LambdaConstraint.equalTo(y -> squares(y) + 1e-3 * random.nextGaussian(), 2),
                            new InitialGuess(of(-1, 0.5)))
                    .getX()
                    .toArray();
            assertEquals(2, beyondTheDisc(x), 1e-3);
            assertEquals(2, squares(x), 1e-3);
            assertTrue(optimizer.getEvaluations() < 3000);
        }
    }
}
