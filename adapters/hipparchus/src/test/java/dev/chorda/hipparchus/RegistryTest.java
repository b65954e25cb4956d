package dev.chorda.hipparchus;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.chorda.NlpSolvers;
import dev.chorda.Result;
import java.util.Random;
import org.hipparchus.optim.InitialGuess;
import org.hipparchus.optim.MaxEval;
import org.hipparchus.optim.nonlinear.scalar.GoalType;
import org.hipparchus.optim.nonlinear.scalar.MultivariateOptimizer;
import org.hipparchus.optim.nonlinear.scalar.ObjectiveFunction;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** FIBO's forms, and those of the dissertation, by name. */
class RegistryTest {
    private static Result valley(String name, double noise, long seed) {
        Random random = new Random(seed);
        ScalarOptimizer optimizer = Optimizers.create(name, ScalarOptimizer.class);
        optimizer.optimize(
                new ObjectiveFunction(x -> ContractSuite.rosenbrock(x) + noise * random.nextGaussian()),
                new InitialGuess(new double[] {-1.2, 1}),
                GoalType.MINIMIZE,
                OnBudget.RETURN_BEST,
                new MaxEval(5000));
        return optimizer.getResult();
    }

    @ParameterizedTest
    @ValueSource(strings = {"fibo", "fibo-hipparchus", "xuan-fibo"})
    void fiboIsAMultivariateOptimizerToo(String name) {
        double[] best = Optimizers.create(name, MultivariateOptimizer.class)
                .optimize(
                        new ObjectiveFunction(x -> x[0] + x[1]),
                        LambdaConstraint.atMost(x -> x[0] * x[0] + x[1] * x[1], 8),
                        new InitialGuess(new double[] {1, 0}),
                        GoalType.MAXIMIZE,
                        new MaxEval(200))
                .getPoint();
        assertArrayEquals(new double[] {2, 2}, best, 1e-5);
    }

    @Test
    void subproblemSolversHaveNames() {
        assertTrue(NlpSolvers.named("hipparchus") instanceof HipparchusNlpSolver);
        assertTrue(assertThrows(IllegalArgumentException.class, () -> NlpSolvers.named("ipopt"))
                .getMessage()
                .contains("[hipparchus]"));
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "xuan-fd-lbfgs",
                "xuan-cd-lbfgs",
                "xuan-newuoa",
                "xuan-newuoa-restarts",
                "xuan-newuoa-relaxed",
                "xuan-cma-es",
                "xuan-fibo"
            })
    void aPublishedFormSolvesAnExactValleyAndEndsUnderNoise(String name) {
        assertArrayEquals(new double[] {1, 1}, valley(name, 0, 1).point(), 1e-4);
        Result noisy = valley(name, 1e-3, 1);
        assertTrue(noisy.evaluations() < 5000 && ContractSuite.rosenbrock(noisy.point()) < 5, noisy::toString);
        assertEquals(1, noisy.stages().size());
    }

    /** Section 6.3: NEWUOA stalls under noise, and plain restarts take it further. */
    @Test
    void restartsAndTheRelaxedRatioChangeANoisyRun() {
        double plain = 0;
        double restarted = 0;
        for (int seed = 1; seed <= 5; seed++) {
            Result stalled = valley("xuan-newuoa", 1e-2, seed);
            plain += ContractSuite.rosenbrock(stalled.point());
            restarted += ContractSuite.rosenbrock(
                    valley("xuan-newuoa-restarts", 1e-2, seed).point());
            assertTrue(valley("xuan-newuoa-relaxed", 1e-2, seed).evaluations() > stalled.evaluations());
        }
        assertTrue(restarted < plain / 2, restarted + " and " + plain);
    }
}
