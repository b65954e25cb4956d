package dev.chorda.hipparchus;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.chorda.CmaEs;
import java.lang.invoke.MethodHandles;
import java.lang.reflect.Method;
import org.hipparchus.exception.MathIllegalStateException;
import org.hipparchus.exception.MathRuntimeException;
import org.hipparchus.optim.InitialGuess;
import org.hipparchus.optim.MaxEval;
import org.hipparchus.optim.MaxIter;
import org.hipparchus.optim.SimpleBounds;
import org.hipparchus.optim.linear.NonNegativeConstraint;
import org.hipparchus.optim.nonlinear.scalar.GoalType;
import org.hipparchus.optim.nonlinear.scalar.ObjectiveFunction;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.function.Executable;

/** Whatever a caller passes is either obeyed or refused. */
class OptimizationDataTest {
    private static final ObjectiveFunction BOWL = new ObjectiveFunction(x -> StrictMath.cosh(x[0]) + x[1] * x[1]);
    private static final InitialGuess START = new InitialGuess(new double[] {3, 3});
    private static final LambdaConstraint RIGHT = LambdaConstraint.atLeast(x -> x[0], 2);

    private static FitProblem.Builder fit() {
        return FitProblem.builder(p -> p, new double[] {5, -5}, new double[] {0, 0});
    }

    private static void assertRefused(String cause, Executable call) {
        String message = assertThrows(MathRuntimeException.class, call).getMessage();
        assertTrue(message.contains(cause), message);
    }

    @Test
    void aConstraintIsNeverIgnored() {
        assertRefused(
                "use AutoOptimizer",
                () -> new NewuoaOptimizer().optimize(BOWL, START, RIGHT, GoalType.MINIMIZE, new MaxEval(99)));
        assertRefused("no other constraints", () -> AutoOptimizer.leastSquares().optimize(fit().build(), RIGHT));
        assertRefused("SimpleBounds", () -> new FiboOptimizer().optimize(BOWL, START, new NonNegativeConstraint(true)));
    }

    @Test
    void aBudgetIsNeverIgnored() {
        assertRefused("takes no MaxEval", () -> AutoOptimizer.leastSquares().optimize(fit().build(), new MaxEval(2)));
        RunSetup five = new RunSetup(run -> run.maxEvaluations(5));
        assertRefused("(5)", () -> new FiboOptimizer().optimize(BOWL, START, five));
        assertRefused("(4)", () -> new FiboOptimizer().optimize(BOWL, START, five, new MaxEval(4)));
    }

    @Test
    void aMissingBudgetNamesTheCureInItsCause() {
        var thrown = assertThrows(
                MathIllegalStateException.class, () -> new AutoOptimizer().optimize(BOWL, START, GoalType.MINIMIZE));
        assertTrue(thrown.getCause().getMessage().contains("pass a MaxEval"));
    }

    @Test
    void theBoundsOfAFitAndThoseOfTheCallBothHold() {
        FitProblem problem =
                fit().bounds(new double[] {-9, -2}, new double[] {9, 9}).build();
        SimpleBounds more = new SimpleBounds(new double[] {-9, -9}, new double[] {1, 9});
        double[] point = new FdLevenbergMarquardtOptimizer()
                .optimize(problem, more)
                .getPoint()
                .toArray();
        assertArrayEquals(new double[] {1, -2}, point, 1e-9);
    }

    @Test
    void aSimulatedConstraintKeepsItsName() {
        LambdaConstraint impossible =
                LambdaConstraint.atMost(x -> x[1] * x[1], -1).named("power");
        assertRefused("in constraint 'power'", () -> new FdSqpOptimizer().optimize(BOWL, START, RIGHT, impossible));
    }

    @Test
    void cmaEsTakesASolverWhoseSettingsItsDataOverride() {
        CmaEsOptimizer optimizer =
                new CmaEsOptimizer(CmaEs.builder().populationSize(20).build());
        optimizer.optimize(BOWL, START, GoalType.MINIMIZE, new MaxEval(999), new MaxIter(3), OnBudget.RETURN_BEST);
        int withTwenty = optimizer.getEvaluations();
        optimizer.optimize(new CmaEsOptimizer.PopulationSize(10));
        assertEquals(3 * (20 - 10), withTwenty - optimizer.getEvaluations());
    }

    /** Groovy, JPype and MATLAB call by reflection, which fails on a method that a hidden superclass declares. */
    @Test
    void everyPublicMethodCanBeCalledByReflection() throws IllegalAccessException {
        for (String name : Optimizers.names()) {
            for (Method method :
                    Optimizers.create(name, Object.class).getClass().getMethods()) {
                assertEquals(
                        method.getDeclaringClass(),
                        MethodHandles.publicLookup().accessClass(method.getDeclaringClass()));
            }
        }
    }
}
