package dev.chorda.hipparchus;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.chorda.CmaEs;
import dev.chorda.Journal;
import java.lang.invoke.MethodHandles;
import java.lang.reflect.Method;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.hipparchus.exception.MathIllegalStateException;
import org.hipparchus.exception.MathRuntimeException;
import org.hipparchus.optim.InitialGuess;
import org.hipparchus.optim.MaxEval;
import org.hipparchus.optim.MaxIter;
import org.hipparchus.optim.OptimizationData;
import org.hipparchus.optim.PointValuePair;
import org.hipparchus.optim.SimpleBounds;
import org.hipparchus.optim.SimpleValueChecker;
import org.hipparchus.optim.linear.LinearConstraintSet;
import org.hipparchus.optim.linear.NonNegativeConstraint;
import org.hipparchus.optim.nonlinear.scalar.GoalType;
import org.hipparchus.optim.nonlinear.scalar.ObjectiveFunction;
import org.hipparchus.optim.nonlinear.scalar.noderiv.NelderMeadSimplex;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.function.Executable;
import org.junit.jupiter.api.io.TempDir;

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
        assertRefused("SimpleBounds", () -> new FiboOptimizer().optimize(BOWL, START, new LinearConstraintSet()));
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

    @Test
    void aNonNegativeConstraintIsIgnoredAsByTheReplacedClasses() {
        ObjectiveFunction left = new ObjectiveFunction(x -> StrictMath.cosh(x[0] + 1) + x[1] * x[1]);
        OptimizationData[] data = {left, START, new NonNegativeConstraint(true), GoalType.MINIMIZE, new MaxEval(999)};
        assertEquals(-1, new NewuoaOptimizer().optimize(data).getPoint()[0], 1e-5);
        assertEquals(-1, new AutoOptimizer().optimize(data).getPoint()[0], 1e-5);
        assertEquals(-1, new FiboOptimizer().optimize(data).getX().getEntry(0), 1e-5);
    }

    @Test
    void aSigmaOfZeroKeepsItsVariableAtTheStart() {
        CmaEsOptimizer optimizer = new CmaEsOptimizer();
        PointValuePair best = optimizer.optimize(
                BOWL, START, new CmaEsOptimizer.Sigma(new double[] {1, 0}), GoalType.MINIMIZE, new MaxEval(2000));
        assertArrayEquals(new double[] {0, 3}, best.getPoint(), 1e-5);
        assertArrayEquals(
                new double[] {3, 3},
                optimizer.optimize(new CmaEsOptimizer.Sigma(new double[2])).getPoint());
    }

    @Test
    void aSimplexGivesTheFirstSteps() {
        List<double[]> points = new ArrayList<>();
        ObjectiveFunction watched = new ObjectiveFunction(x -> {
            points.add(x.clone());
            return BOWL.getObjectiveFunction().value(x);
        });
        NelderMeadSimplex simplex = new NelderMeadSimplex(new double[] {1 / 64.0, -0.5});
        PointValuePair best =
                new AutoOptimizer(1e-12, -1).optimize(watched, START, simplex, GoalType.MINIMIZE, new MaxEval(999));
        assertEquals(1, best.getValue(), 1e-9);
        for (int i = 0; i < 2; i++) {
            int variable = i;
            double reach = points.stream()
                    .limit(4)
                    .mapToDouble(x -> Math.abs(x[variable] - 3))
                    .max()
                    .orElseThrow();
            assertEquals(i == 0 ? 1 / 64.0 : 0.5, reach, 1e-9);
        }
        AutoOptimizer rough = new AutoOptimizer(new SimpleValueChecker(0.1, -1));
        rough.optimize(BOWL, START, simplex, GoalType.MINIMIZE, new MaxEval(999));
        assertTrue(rough.getEvaluations() < points.size());
    }

    @Test
    void aReplayThatIsGivenUpDoesNotCountTowardsTheBudget(@TempDir Path folder) {
        RunSetup journal = new RunSetup(
                run -> run.journal(Journal.at(folder.resolve("run.journal")).allowingWarmStart()));
        ObjectiveFunction valley = new ObjectiveFunction(ContractSuite::rosenbrock);
        OptimizationData[] data = {valley, START, journal, GoalType.MINIMIZE, new MaxEval(40), OnBudget.RETURN_BEST};
        double before = new NewuoaOptimizer(5, 1, 1e-8).optimize(data).getValue();
        NewuoaOptimizer changed = new NewuoaOptimizer(6, 1, 1e-8); // Its first five points are the same.
        assertTrue(changed.optimize(data).getValue() <= before);
        assertEquals(changed.getResult().evaluations(), changed.getEvaluations());
    }
}
