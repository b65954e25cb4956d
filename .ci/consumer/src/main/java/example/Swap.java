package example;

import dev.chorda.Constraint;
import dev.chorda.Fibo;
import dev.chorda.Problem;
import dev.chorda.Result;
import dev.chorda.hipparchus.BayesOptimizer;
import dev.chorda.hipparchus.HipparchusNlpSolver;
import dev.chorda.hipparchus.NewuoaOptimizer;
import dev.chorda.hipparchus.Optimizers;
import java.util.List;
import org.hipparchus.optim.InitialGuess;
import org.hipparchus.optim.MaxEval;
import org.hipparchus.optim.PointValuePair;
import org.hipparchus.optim.SimpleBounds;
import org.hipparchus.optim.nonlinear.scalar.GoalType;
import org.hipparchus.optim.nonlinear.scalar.MultivariateOptimizer;
import org.hipparchus.optim.nonlinear.scalar.ObjectiveFunction;
import org.hipparchus.optim.nonlinear.scalar.noderiv.BOBYQAOptimizer;

/** The one-word swap, every scalar optimizer of the registry, and FIBO over this version of Hipparchus. */
public final class Swap {
    private Swap() {}

    public static void main(String[] arguments) {
        int stock = solve(new BOBYQAOptimizer(5));
        NewuoaOptimizer ours = new NewuoaOptimizer(5);
        solve(ours);
        List<String> names = Optimizers.names(MultivariateOptimizer.class);
        if (!names.contains("cma-es") || !names.contains("fibo-hipparchus")) {
            throw new AssertionError("the registry has only " + names);
        }
        names.forEach(name -> solve(Optimizers.create(name, MultivariateOptimizer.class)));
        solveSubproblemsWithHipparchus();
        System.out.println(stock + " evaluations before the swap, " + ours.getResult().evaluations() + " after");
    }

    private static int solve(MultivariateOptimizer optimizer) {
        PointValuePair best = optimizer.optimize(
                new ObjectiveFunction(x -> 100 * (x[1] - x[0] * x[0]) * (x[1] - x[0] * x[0]) + (1 - x[0]) * (1 - x[0])),
                new InitialGuess(new double[] {-1.2, 1}),
                optimizer instanceof BayesOptimizer // It alone needs bounds.
                        ? new SimpleBounds(new double[] {-3, -3}, new double[] {3, 3})
                        : SimpleBounds.unbounded(2),
                GoalType.MINIMIZE,
                new MaxEval(20_000));
        if (!(best.getValue() < 1e-8)) {
            throw new AssertionError(optimizer.getClass() + " ended at " + best.getValue());
        }
        return optimizer.getEvaluations();
    }

    private static void solveSubproblemsWithHipparchus() {
        Result result = Fibo.builder()
                .subproblemSolver(new HipparchusNlpSolver())
                .build()
                .minimize(Problem.builder()
                        .objective(x -> Math.exp(x[0]) + Math.exp(x[1]))
                        .constraint(Constraint.atMost(x -> x[0] * x[0] + x[1] * x[1], 2))
                        .start(0.5, 0)
                        .build());
        if (Math.abs(result.value() - 2 / Math.E) > 1e-5 || 10 * result.subproblemFallbacks() > result.subproblems()) {
            throw new AssertionError(result + "; " + result.subproblemFallbacks() + " subproblems fell back");
        }
    }
}
