package dev.chorda.hipparchus;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.chorda.Fibo;
import dev.chorda.Result;
import dev.chorda.spi.NlpSolution;
import dev.chorda.spi.NlpSolver;
import java.util.List;
import java.util.Random;
import org.hipparchus.analysis.MultivariateFunction;
import org.hipparchus.exception.MathIllegalStateException;
import org.hipparchus.optim.InitialGuess;
import org.hipparchus.optim.OptimizationData;
import org.hipparchus.optim.SimpleBounds;
import org.hipparchus.optim.nonlinear.scalar.ObjectiveFunction;
import org.hipparchus.optim.nonlinear.vector.constrained.ConstraintOptimizer;
import org.hipparchus.optim.nonlinear.vector.constrained.LagrangeSolution;
import org.junit.jupiter.api.Nested;
import org.junit.jupiter.api.Test;

class FiboOptimizerTest extends ConstrainedContractSuite {
    private static final MultivariateFunction DISC = x -> x[0] * x[0] + x[1] * x[1];

    @Override
    ConstraintOptimizer create() {
        return new FiboOptimizer();
    }

    private static Result solveWith(
            Fibo.Builder method, MultivariateFunction f, double[] start, OptimizationData... more) {
        FiboOptimizer optimizer = new FiboOptimizer(method.build());
        optimizer.optimize(data(f, start, 3000, more));
        return optimizer.getResult();
    }

    @Test
    void solvesADesignWithACheapConstraint() {
        MultivariateFunction drag = x -> x[0] + 2 * x[1];

        LagrangeSolution best = new FiboOptimizer()
                .optimize(
                        new ObjectiveFunction(drag),
                        LambdaConstraint.atLeast(x -> x[0] * x[1], 8),
                        new SimpleBounds(new double[] {0.1, 0.1}, new double[] {10, 10}),
                        new InitialGuess(new double[] {1, 1}));
        assertArrayEquals(of(4, 2), best.getX().toArray(), 1e-5);
        assertEquals(0.5, best.getLambda().getEntry(0), 1e-5);
    }

    @Test
    void designsTheLightestSpring() {
        // sample: spring
        // x[0] is the wire's diameter, x[1] the coil's, and x[2] the number of turns.
        FiboOptimizer optimizer = new FiboOptimizer();
        LagrangeSolution spring = optimizer.optimize(
                new ObjectiveFunction(x -> (x[2] + 2) * x[1] * square(x[0])),
                LambdaConstraint.atLeast(x -> x[2] * x[1] * square(x[1]) / (71785 * square(square(x[0]))), 1)
                        .named("deflection"),
                LambdaConstraint.atMost(x -> shear(x[0], x[1]), 1).named("shear"),
                LambdaConstraint.atLeast(x -> 140.45 * x[0] / (square(x[1]) * x[2]), 1)
                        .named("surge"),
                LambdaConstraint.atMost(x -> x[0] + x[1], 1.5).named("diameter"),
                new SimpleBounds(new double[] {0.05, 0.25, 2}, new double[] {2, 1.3, 15}),
                new InitialGuess(new double[] {0.1, 0.5, 8}));
        // end sample
        assertEquals(0.0126652, spring.getValue(), 1e-7);
        assertArrayEquals(of(0.05169, 0.3567, 11.29), spring.getX().toArray(), 5e-3);
        assertArrayEquals(of(0.0108, -0.0244, 0, 0), spring.getLambda().toArray(), 1e-4);
        assertTrue(optimizer.getEvaluations() < 100);
    }

    private static double shear(double wire, double coil) {
        return (4 * square(coil) - wire * coil) / (12566 * wire * square(wire) * (coil - wire))
                + 1 / (5108 * square(wire));
    }

    @Test
    void neverLeavesAThinBandWhenAsked() {
        MultivariateFunction f = x -> {
            assertTrue(0 <= x[1] - x[0] && x[1] - x[0] <= 0.05);
            return square(x[0] - 0.8) + square(x[1] - 0.2);
        };
        Result result = solveWith(
                Fibo.builder().feasibleOnly(),
                f,
                of(0.49, 0.491),
                LambdaConstraint.between(x -> x[1] - x[0], 0, 0.05),
                new SimpleBounds(of(0, 0), of(1, 1)));
        assertEquals(0.18, result.value(), 1e-7);
    }

    @Test
    void neverLeavesACurvedRegionFromAnInfeasibleStartOrUnderAnEquality() {
        MultivariateFunction f = x -> {
            assertTrue(DISC.value(x) <= 2);
            return x[0] + x[1] + x[2] * x[2];
        };
        Result result = solveWith(
                Fibo.builder().feasibleOnly(),
                f,
                of(3, 3, 3),
                LambdaConstraint.atMost(DISC, 2),
                LambdaConstraint.equalTo(x -> x[2] - x[0] + x[1], 0));
        assertEquals(-2, result.value(), 1e-6);
    }

    @Test
    void solvesAnObjectiveThatFailsOutsideTheConstraintsUnasked() {
        MultivariateFunction f = x -> x[0] + x[1] + StrictMath.pow(2 - DISC.value(x), 2.5);
        Result result = solveWith(Fibo.builder(), f, of(0.9, -0.9), LambdaConstraint.atMost(DISC, 2));
        assertTrue(result.failures() > 0);
        assertEquals(-2, result.value(), 1e-8);
        assertEquals(result.point()[0], result.point()[1], 1e-4);
    }

    @Test
    void namesTheWorstConstraintWithoutCallingTheObjective() {
        Watched f = new Watched(DISC);
        var thrown = assertThrows(
                MathIllegalStateException.class,
                () -> solveWith(
                        Fibo.builder(),
                        f,
                        of(1, 1),
                        LambdaConstraint.atMost(x -> x[0], 5),
                        LambdaConstraint.atMost(DISC, -1)));
        assertSays("constraint 1", thrown);
        assertEquals(0, f.calls);
    }

    @Test
    void fallsBackFromASolverThatFailsLiesOrGivesUp() {
        List<NlpSolver> bad = List.of(
                nlp -> NlpSolution.of(NlpSolution.Status.FAILED, nlp.start(), nlp.startMultipliers()),
                nlp -> NlpSolution.of(NlpSolution.Status.SOLVED, nlp.start(), nlp.startMultipliers()),
                nlp -> NlpSolution.of(NlpSolution.Status.SOLVED, nlp.lower(), nlp.startMultipliers()));
        for (NlpSolver solver : bad) {
            Result result = solveWith(
                    Fibo.builder().subproblemSolver(solver),
                    x -> x[0] + x[1],
                    of(1, 0),
                    LambdaConstraint.atMost(DISC, 2));
            assertEquals(-2, result.value(), 1e-6);
            assertTrue(result.subproblemFallbacks() > 0);
        }
    }

    @Test
    void asksASolverThatKeepsFailingLessOften() {
        int[] calls = {0};
        Result result = solveWith(
                Fibo.builder().subproblemSolver(nlp -> {
                    calls[0]++;
                    return NlpSolution.of(NlpSolution.Status.FAILED, nlp.start(), nlp.startMultipliers());
                }),
                ContractSuite::rosenbrock,
                of(-1.2, 1),
                LambdaConstraint.atMost(DISC, 9));
        assertEquals(0, result.value(), 1e-6);
        assertEquals(result.subproblems(), result.subproblemFallbacks());
        assertTrue(calls[0] > 8 && calls[0] < result.subproblems() / 4, calls[0] + " of " + result.subproblems());
    }

    @Test
    void takesHipparchusAsItsSubproblemSolver() {
        Result result = solveWith(
                Fibo.builder().subproblemSolver(new HipparchusNlpSolver()),
                ContractSuite::rosenbrock,
                of(0, 0),
                LambdaConstraint.atMost(DISC, 1));
        assertEquals(0.0456748, result.value(), 1e-6);
        assertTrue(result.subproblemFallbacks() < result.subproblems());
    }

    @Test
    void goesBelowTheNoiseWithFeasibleIterates() {
        Random random = new Random(3);
        RunSetup watch = new RunSetup(run -> run.onIteration(
                progress -> assertTrue(DISC.value(progress.best().point()) <= 2 + 1e-6)));
        Result result = solveWith(
                Fibo.builder(),
                x -> x[0] + x[1] + 1e-2 * random.nextGaussian(),
                of(1, 0.5),
                LambdaConstraint.atMost(DISC, 2),
                watch);
        assertEquals(-2, result.point()[0] + result.point()[1], 1e-4);
        assertEquals(1e-2, result.noiseLevel().orElseThrow(), 5e-3);
    }

    /** Without any constraint FIBO is NEWUOA, so the contract is run again with one that never binds. */
    @Nested
    class UnderASlackConstraint extends ContractSuite {
        @Override
        ConstraintOptimizer create() {
            return new FiboOptimizer();
        }

        @Override
        Result solve(MultivariateFunction f, double[] start, double[] lower, double[] upper, int budget) {
            FiboOptimizer optimizer = new FiboOptimizer();
            SimpleBounds bounds = lower == null ? null : new SimpleBounds(lower, upper);
            LambdaConstraint slack = LambdaConstraint.atMost(x -> StrictMath.atan(x[0]), 2);
            boolean comparesWithUnconstrained = budget <= 40;
            optimizer.optimize(data(
                    new Watched(f, lower, upper),
                    start,
                    budget,
                    bounds,
                    comparesWithUnconstrained ? null : slack,
                    OnBudget.RETURN_BEST));
            return optimizer.getResult();
        }
    }
}
