import dev.chorda.hipparchus.AutoOptimizer;
import dev.chorda.hipparchus.FdSqpOptimizer;
import dev.chorda.hipparchus.FiboOptimizer;
import dev.chorda.hipparchus.ModelSqpOptimizer;
import java.util.List;
import org.hipparchus.linear.ArrayRealVector;
import org.hipparchus.linear.RealMatrix;
import org.hipparchus.linear.RealVector;
import org.hipparchus.optim.InitialGuess;
import org.hipparchus.optim.OptimizationData;
import org.hipparchus.optim.SimpleBounds;
import org.hipparchus.optim.nonlinear.scalar.ObjectiveFunction;
import org.hipparchus.optim.nonlinear.vector.constrained.ConstraintOptimizer;
import org.hipparchus.optim.nonlinear.vector.constrained.LagrangeSolution;
import org.hipparchus.optim.nonlinear.vector.constrained.LinearInequalityConstraint;
import org.hipparchus.optim.nonlinear.vector.constrained.QuadraticFunction;
import org.hipparchus.optim.nonlinear.vector.constrained.SQPOptimizerS2;
import org.hipparchus.optim.nonlinear.vector.constrained.SQPProblem;

/** Hipparchus 5.0's SQPProblem: |x|² with x₀ = 1, x₁ ≥ 2 and the bound x₂ ≥ 3, from a start outside that bound. */
public final class WholeSqpProblem implements SQPProblem {
    public static void main(String[] arguments) {
        InitialGuess start = new InitialGuess(new double[] {4, 4, 1});
        ObjectiveFunction shifted = new ObjectiveFunction(x -> x[0] + Math.pow(x[1] - 5, 2) + x[2]);
        LagrangeSolution stock = new SQPOptimizerS2().optimize(new WholeSqpProblem(), start);
        expect(stock, 1, 2, 3);
        double far = Double.POSITIVE_INFINITY;
        OptimizationData[] boxed = {
            new ObjectiveFunction(new QuadraticFunction(new double[][] {{2, 0, 0}, {0, 2, 0}, {0, 0, 2}}, new double[3], 0)),
            new LinearInequalityConstraint(new double[][] {{1, 0, 0}}, new double[] {1}),
            new SimpleBounds(new double[] {-far, -9, 3}, new double[] {far, -4, far}),
            new InitialGuess(new double[] {4, -5, 6})
        };
        expectMultipliers(new SQPOptimizerS2().optimize(boxed), new FiboOptimizer().optimize(boxed), 2, 0, 8, 6);
        for (ConstraintOptimizer ours : List.of(new FiboOptimizer(), new FdSqpOptimizer(), new ModelSqpOptimizer(), AutoOptimizer.constrained())) {
            expect(ours.optimize(new WholeSqpProblem(), start), 1, 2, 3);
            expectMultipliers(stock, ours.optimize(new WholeSqpProblem(), start), 2, 4, 0, 0, 0, 0, 6, 0);
            expect(ours.optimize(new WholeSqpProblem(), shifted, start), 1, 5, 3);
            expect(ours.optimize(shifted, new WholeSqpProblem(), start), 1, 2, 3);
        }
        System.out.println("Hipparchus 5.0's SQPProblem is solved as by the stock class");
    }

    /** The stock class has the same entries above 0, though it may return those of its step before the last. */
    private static void expectMultipliers(LagrangeSolution stock, LagrangeSolution ours, double... exact) {
        RealVector expected = new ArrayRealVector(exact);
        if (!(ours.getLambda().getDistance(expected) < 1e-3)
                || stock.getLambda().map(Math::signum).getDistance(expected.map(Math::signum)) > 0) {
            throw new AssertionError(stock.getLambda() + " and " + ours.getLambda());
        }
    }

    private static void expect(LagrangeSolution solution, double... point) {
        if (!(solution.getX().getDistance(new ArrayRealVector(point)) < 1e-4)) {
            throw new AssertionError(solution.getX());
        }
    }

    @Override
    public int getdim() {
        return 3;
    }

    @Override
    public boolean hasBounds() {
        return true;
    }

    @Override
    public double[] getBoundsLB() {
        return new double[] {-9, -9, 3};
    }

    @Override
    public double[] getBoundsUB() {
        return new double[] {9, 9, 9};
    }

    @Override
    public double getObjectiveEvaluation(RealVector x) {
        return x.dotProduct(x);
    }

    @Override
    public RealVector getObjectiveGradient(RealVector x) {
        return null;
    }

    @Override
    public boolean hasEquality() {
        return true;
    }

    @Override
    public RealVector getEqConstraintEvaluation(RealVector x) {
        return x.getSubVector(0, 1);
    }

    @Override
    public RealMatrix getEqConstraintJacobian(RealVector x) {
        return null;
    }

    @Override
    public RealVector getEqConstraintLB() {
        return new ArrayRealVector(1, 1.0);
    }

    @Override
    public boolean hasInequality() {
        return true;
    }

    @Override
    public RealVector getIneqConstraintEvaluation(RealVector x) {
        return x.getSubVector(1, 1);
    }

    @Override
    public RealMatrix getIneqConstraintJacobian(RealVector x) {
        return null;
    }

    @Override
    public RealVector getIneqConstraintLB() {
        return new ArrayRealVector(1, 2.0);
    }
}
