package example;

import dev.chorda.commonsmath.NewuoaOptimizer;
import org.apache.commons.math3.optim.InitialGuess;
import org.apache.commons.math3.optim.MaxEval;
import org.apache.commons.math3.optim.SimpleBounds;
import org.apache.commons.math3.optim.nonlinear.scalar.GoalType;
import org.apache.commons.math3.optim.nonlinear.scalar.MultivariateOptimizer;
import org.apache.commons.math3.optim.nonlinear.scalar.ObjectiveFunction;
import org.apache.commons.math3.optim.nonlinear.scalar.noderiv.BOBYQAOptimizer;

/** The one-word swap on Commons Math. */
public final class Swap {
    private Swap() {}

    public static void main(String[] arguments) {
        int stock = solve(new BOBYQAOptimizer(5));
        System.out.println(stock + " evaluations before the swap, " + solve(new NewuoaOptimizer(5)) + " after");
    }

    private static int solve(MultivariateOptimizer optimizer) {
        double best = optimizer
                .optimize(
                        new ObjectiveFunction(x -> Math.hypot(1, x[0] - 1) + Math.hypot(1, x[1] - x[0] * x[0])),
                        new InitialGuess(new double[] {-1.2, 1}),
                        SimpleBounds.unbounded(2),
                        GoalType.MINIMIZE,
                        new MaxEval(2000))
                .getValue();
        if (!(best < 2 + 1e-8)) {
            throw new AssertionError(optimizer.getClass() + " ended at " + best);
        }
        return optimizer.getEvaluations();
    }
}
