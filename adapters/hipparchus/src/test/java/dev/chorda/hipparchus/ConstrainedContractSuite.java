package dev.chorda.hipparchus;

import static java.lang.Double.NEGATIVE_INFINITY;
import static java.lang.Double.POSITIVE_INFINITY;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.chorda.Termination;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.Function;
import org.hipparchus.analysis.MultivariateFunction;
import org.hipparchus.exception.MathIllegalStateException;
import org.hipparchus.linear.ArrayRealVector;
import org.hipparchus.linear.MatrixUtils;
import org.hipparchus.linear.RealMatrix;
import org.hipparchus.linear.RealVector;
import org.hipparchus.optim.InitialGuess;
import org.hipparchus.optim.OptimizationData;
import org.hipparchus.optim.SimpleBounds;
import org.hipparchus.optim.nonlinear.scalar.GoalType;
import org.hipparchus.optim.nonlinear.scalar.ObjectiveFunction;
import org.hipparchus.optim.nonlinear.vector.constrained.ConstraintOptimizer;
import org.hipparchus.optim.nonlinear.vector.constrained.InequalityConstraint;
import org.hipparchus.optim.nonlinear.vector.constrained.LagrangeSolution;
import org.hipparchus.optim.nonlinear.vector.constrained.LinearBoundedConstraint;
import org.hipparchus.optim.nonlinear.vector.constrained.LinearEqualityConstraint;
import org.hipparchus.optim.nonlinear.vector.constrained.LinearInequalityConstraint;
import org.hipparchus.optim.nonlinear.vector.constrained.QuadraticFunction;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** What a {@link ConstraintOptimizer} must do beyond the common contract. */
abstract class ConstrainedContractSuite extends ContractSuite {
    static final LambdaConstraint DISC = LambdaConstraint.atMost(ConstrainedContractSuite::squares, 2);

    @Override
    abstract ConstraintOptimizer create();

    static double squares(double[] x) {
        return Arrays.stream(x).map(v -> v * v).sum();
    }

    /** Its minimum on the disc is 2, at (1, 1), with the multiplier -1. */
    static double beyondTheDisc(double[] x) {
        return square(x[0] - 2) + square(x[1] - 2);
    }

    static double[][] rows(double[]... rows) {
        return rows;
    }

    LagrangeSolution optimum(MultivariateFunction f, double[] start, OptimizationData... more) {
        return create().optimize(data(f, start, 5000, more));
    }

    static void assertSolution(double[] point, double[] multipliers, LagrangeSolution solution) {
        assertArrayEquals(point, solution.getX().toArray(), 1e-5);
        assertArrayEquals(multipliers, solution.getLambda().toArray(), 1e-3);
    }

    @Test
    void endsAtAFeasibleStartThatIsOptimal() {
        var onAxis = new LinearEqualityConstraint(rows(of(1, 0)), of(0));
        assertSolution(of(0, 0), of(1), optimum(x -> squares(x) / 2 + x[0], of(0, 0), onAxis));
    }

    @Test
    void saysThatNoPointIsFeasibleEvenIfTheBestWouldDo() {
        ConstraintOptimizer optimizer = create();
        var thrown = assertThrows(
                MathIllegalStateException.class,
                () -> optimizer.optimize(data(
                        ConstrainedContractSuite::squares,
                        of(1, 2),
                        5000,
                        LambdaConstraint.equalTo(x -> x[0] + x[1], 1),
                        new LinearInequalityConstraint(rows(of(1, 0)), of(2)),
                        new SimpleBounds(of(0, 0), of(POSITIVE_INFINITY, POSITIVE_INFINITY)),
                        OnBudget.RETURN_BEST)));
        assertSays("no feasible point", thrown);
        assertSays("constraint", thrown);
        assertEquals(Termination.INFEASIBLE, resultOf(optimizer).termination());
        assertFalse(resultOf(optimizer).isFeasible());
        assertTrue(optimizer.getEvaluations() < 500, resultOf(optimizer)::toString);
    }

    @Test
    void takesAnEqualityTwice() {
        for (OptimizationData plane : List.of(
                new LinearEqualityConstraint(rows(of(1, 1, 1)), of(1)),
                LambdaConstraint.equalTo(x -> x[0] + x[1] + x[2], 1))) {
            LagrangeSolution solution = optimum(ConstrainedContractSuite::squares, of(2, 0, 1), plane, plane);
            assertArrayEquals(of(1.0 / 3, 1.0 / 3, 1.0 / 3), solution.getX().toArray(), 1e-6);
            assertEquals(
                    2.0 / 3,
                    solution.getLambda().getEntry(0) + solution.getLambda().getEntry(1),
                    1e-3);
        }
    }

    @Test
    void takesABlackBoxObjectiveWithANonlinearConstraint() {
        MultivariateFunction f = x -> StrictMath.sin(x[0]) / x[0] + StrictMath.sin(x[1]) / x[1];
        assertEquals(1.682942, optimum(f, of(0.5, 0.3), DISC).getValue(), 1e-6);
    }

    @Test
    void keepsAFixedVariableUnderATwoSidedLinearConstraint() {
        LagrangeSolution solution = optimum(
                ConstrainedContractSuite::squares,
                of(-1, 1, 1),
                new SimpleBounds(
                        of(-1, NEGATIVE_INFINITY, NEGATIVE_INFINITY), of(-1, POSITIVE_INFINITY, POSITIVE_INFINITY)),
                new LinearBoundedConstraint(rows(of(1, 1, 1)), of(9), of(15)));
        assertSolution(of(-1, 5, 5), of(10), solution);
    }

    @Test
    void solvesAnObjectiveThatHasNoValueOutsideANarrowBand() {
        MultivariateFunction f =
                x -> x[1] - x[0] < 0 || x[1] - x[0] > 0.05 ? Double.NaN : square(x[0] - 0.8) + square(x[1] - 0.2);
        LagrangeSolution solution = optimum(
                f,
                of(0.49, 0.491),
                new LinearBoundedConstraint(rows(of(-1, 1)), of(0), of(0.05)),
                new SimpleBounds(of(0, 0), of(1, 1)));
        assertEquals(0.18, solution.getValue(), 1e-6);
    }

    @Test
    void listsMultipliersInHipparchussOrderWithItsSigns() {
        LagrangeSolution solution = optimum(
                ConstrainedContractSuite::squares,
                of(3, 3, 3, 3, 3),
                new LinearBoundedConstraint(rows(of(0, 0, 0, 0, 1)), of(-9), of(-4)),
                new LinearInequalityConstraint(rows(of(0, 1, 0, 0, 0), of(0, 0, 1, 0, 0)), of(2, -5)),
                LambdaConstraint.atLeast(x -> x[3], 3),
                LambdaConstraint.equalTo(x -> x[0], -1));
        assertSolution(of(-1, 2, 0, 3, -4), of(-2, 4, 0, 6, -8), solution);
    }

    @Test
    void needsNoGuessGoalOrBudgetForAStockObjective() {
        var objective = new QuadraticFunction(rows(of(2, 0), of(0, 2)), of(-4, -4), 8);
        ConstraintOptimizer optimizer = create();
        assertSolution(of(1, 1), of(-1), optimizer.optimize(new ObjectiveFunction(objective), DISC));
        assertEquals(resultOf(optimizer).evaluations(), optimizer.getEvaluations());
    }

    @Test
    void maximizesWithMultipliersOfTheUsersOwnObjective() {
        LagrangeSolution solution = optimum(x -> -beyondTheDisc(x), of(5, -3), DISC, GoalType.MAXIMIZE);
        assertSolution(of(1, 1), of(1), solution);
        assertEquals(-2, solution.getValue(), 1e-6);
    }

    @Test
    void keepsItsConstraintsUntilOthersAreGiven() {
        ConstraintOptimizer optimizer = create();
        optimizer.optimize(data(ConstrainedContractSuite::beyondTheDisc, of(0, 0), 999, DISC));
        assertSolution(of(1, 1), of(-1), optimizer.optimize(new InitialGuess(of(-1, 0))));
        assertSolution(of(1.5, 2), of(-1), optimizer.optimize(LambdaConstraint.atMost(x -> x[0], 1.5)));
    }

    @Test
    void takesAJacobianOrAnyStubForOne() {
        List<Function<RealVector, RealMatrix>> jacobians = List.of(
                x -> MatrixUtils.createRowRealMatrix(x.mapMultiply(-2).toArray()),
                x -> null,
                x -> MatrixUtils.createRealMatrix(1, 2),
                x -> {
                    throw new UnsupportedOperationException();
                });
        for (Function<RealVector, RealMatrix> jacobian : jacobians) {
            InequalityConstraint disc = new InequalityConstraint(new ArrayRealVector(of(-2))) {
                @Override
                public int dim() {
                    return 2;
                }

                @Override
                public RealVector value(RealVector x) {
                    return new ArrayRealVector(of(-x.dotProduct(x)));
                }

                @Override
                public RealMatrix jacobian(RealVector x) {
                    return jacobian.apply(x);
                }
            };
            assertSolution(of(1, 1), of(1), optimum(ConstrainedContractSuite::beyondTheDisc, of(3, -2), disc));
        }
    }

    @Test
    void reachesACircleFromItsCentre() {
        var circle = LambdaConstraint.equalTo(ConstrainedContractSuite::squares, 2);
        assertSolution(of(1, 1), of(-1), optimum(ConstrainedContractSuite::beyondTheDisc, of(0, 0), circle));
    }

    @ParameterizedTest
    @ValueSource(doubles = {1e-12, 1e12})
    void ignoresTheScaleOfAConstrainedObjective(double factor) {
        LagrangeSolution solution = optimum(x -> factor * beyondTheDisc(x), of(-1, 0.5), DISC);
        assertEquals(2, beyondTheDisc(solution.getX().toArray()), 1e-6);
    }

    @Test
    void ignoresALargeOffsetOfAConstrainedObjective() {
        assertEquals(
                2,
                beyondTheDisc(optimum(x -> 1e9 + beyondTheDisc(x), of(-1, 0.5), DISC)
                        .getX()
                        .toArray()),
                2e-6);
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 2, 3, 4, 5})
    void survivesFailuresUnderConstraints(int seed) {
        Random random = new Random(seed);
        MultivariateFunction f = x -> random.nextDouble() < 0.05 || square(x[0] + 0.2) + square(x[1] + 0.1) < 0.16
                ? Double.NaN
                : beyondTheDisc(x);
        assertEquals(2, optimum(f, of(-1, -0.8), DISC).getValue(), 2e-6);
    }

    @Test
    void findsNoiseUnderConstraints() {
        Random random = new Random(3);
        LagrangeSolution solution = optimum(x -> beyondTheDisc(x) + 1e-3 * random.nextGaussian(), of(-1, 0.5), DISC);
        assertEquals(2, beyondTheDisc(solution.getX().toArray()), 1e-3);
        assertTrue(squares(solution.getX().toArray()) <= 2 + 1e-6);
    }

    @Test
    void namesABadConstraintBeforeAnyEvaluation() {
        Watched f = new Watched(ConstrainedContractSuite::squares);
        assertRefused("columns", data(f, of(1, 1), 99, new LinearEqualityConstraint(rows(of(1, 1, 1)), of(1))));
        assertRefused("crossed", data(f, of(1, 1), 99, new LinearBoundedConstraint(rows(of(1, 1)), of(1), of(0))));
        assertEquals(0, f.calls);
    }

    @Test
    void takesASubclassOfALinearConstraintByItsValue() {
        var disc = new LinearInequalityConstraint(new double[][] {{-1, 0.2}}, of(-1)) {
            @Override
            public RealVector value(RealVector x) {
                return new ArrayRealVector(of(-x.dotProduct(x)));
            }
        };
        LagrangeSolution best = create().optimize(
                        new ObjectiveFunction(x -> squares(of(x[0] - 2, x[1] - 2))),
                        disc,
                        new InitialGuess(of(0.1, 0.2)));
        assertArrayEquals(of(Math.sqrt(0.5), Math.sqrt(0.5)), best.getX().toArray(), 1e-4);
    }

    @Test
    void keepsEachStockKindOfConstraintUntilThatKindOrALambdaIsGiven() {
        var optimizer = create();
        optimizer.optimize(
                new ObjectiveFunction(ConstrainedContractSuite::squares),
                new LinearEqualityConstraint(new double[][] {{1, 0}}, of(1)),
                new LinearInequalityConstraint(new double[][] {{0, 1}}, of(3)),
                new InitialGuess(of(4, 4)));
        var lower = new LinearInequalityConstraint(new double[][] {{0, 1}}, of(2));
        assertArrayEquals(of(1, 2), optimizer.optimize(lower).getX().toArray(), 1e-5);
        var lambda = LambdaConstraint.atLeast(x -> x[0], 3);
        assertArrayEquals(of(3, 0), optimizer.optimize(lambda).getX().toArray(), 1e-5);
        assertArrayEquals(of(0, 2), optimizer.optimize(lower).getX().toArray(), 1e-5);
    }
}
