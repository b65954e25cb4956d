import dev.chorda.AskTell;
import dev.chorda.Auto;
import dev.chorda.Constraint;
import dev.chorda.FdSqp;
import dev.chorda.Newuoa;
import dev.chorda.Problem;
import dev.chorda.Result;
import dev.chorda.RunOptions;
import dev.chorda.SqpSolver;
import dev.chorda.difference.Differentiator;
import dev.chorda.hipparchus.AutoOptimizer;
import dev.chorda.hipparchus.CmaEsOptimizer;
import dev.chorda.hipparchus.FdLbfgsOptimizer;
import dev.chorda.hipparchus.FdLevenbergMarquardtOptimizer;
import dev.chorda.hipparchus.FdSqpOptimizer;
import dev.chorda.hipparchus.FiboOptimizer;
import dev.chorda.hipparchus.FitProblem;
import dev.chorda.hipparchus.InterpolationGaussNewtonOptimizer;
import dev.chorda.hipparchus.LambdaConstraint;
import dev.chorda.hipparchus.NewuoaOptimizer;
import dev.chorda.hipparchus.ProblemSetup;
import java.nio.file.Path;
import java.util.List;
import org.hipparchus.optim.InitialGuess;
import org.hipparchus.optim.MaxEval;
import org.hipparchus.optim.OptimizationData;
import org.hipparchus.optim.nonlinear.scalar.GoalType;
import org.hipparchus.optim.nonlinear.scalar.ObjectiveFunction;

/**
 * A user's program from the time of release 0.1.0. It takes the path of a journal. Never adapt it to a later release.
 */
public final class FirstRelease {
    private static final double[] START = {-1.2, 1};

    private static double[] residuals(double[] x) {
        return new double[] {3 * (x[1] - x[0] * x[0]), 1 - x[0]};
    }

    private static double valley(double[] x) {
        return Math.pow(residuals(x)[0], 2) + Math.pow(residuals(x)[1], 2);
    }

    private static void expect(String what, double right, double got) {
        if (!(Math.abs(right - got) < 1e-4)) {
            throw new AssertionError(what + " gave " + got + " instead of " + right);
        }
    }

    public static void main(String[] arguments) {
        throughHipparchus();
        throughTheCore(Path.of(arguments[0]));
        System.out.println("A program of 0.1.0 runs on " + Auto.class.getPackage().getImplementationVersion());
    }

    private static void throughHipparchus() {
        OptimizationData[] data = {
            new ObjectiveFunction(FirstRelease::valley), new InitialGuess(START), GoalType.MINIMIZE, new MaxEval(9999)
        };
        AutoOptimizer auto = new AutoOptimizer();
        for (var optimizer :
                List.of(auto, new NewuoaOptimizer(5, 1, 1e-8), new FdLbfgsOptimizer(1e-10, 1e-12), new CmaEsOptimizer())) {
            expect(optimizer.toString(), 0, optimizer.optimize(data).getValue());
            expect("the count", optimizer.getEvaluations(), optimizer.getResult().evaluations());
        }
        ProblemSetup catalogue = new ProblemSetup(problem -> problem.allowedValues(0, -1.2, 0, 0.5, 2));
        expect("a catalogue", 0.25, auto.optimize(catalogue).getValue());
        for (var optimizer : List.of(new FiboOptimizer(), new FdSqpOptimizer(), AutoOptimizer.constrained())) {
            var best = optimizer.optimize(data[0], data[1], LambdaConstraint.atMost(x -> x[0], 0.5));
            expect(optimizer.toString(), 0.25, best.getValue());
            expect("the multiplier", -0.01, best.getLambda().getEntry(0) / 100);
        }
        FitProblem fit = FitProblem.builder(FirstRelease::residuals, new double[2], START).build();
        for (var optimizer : List.of(new FdLevenbergMarquardtOptimizer(), new InterpolationGaussNewtonOptimizer())) {
            expect(optimizer.toString(), 0.01, optimizer.optimize(fit).getSigma(1e-14).getEntry(0) / 100);
        }
    }

    private static void throughTheCore(Path journal) {
        Problem problem = Problem.builder().objective(FirstRelease::valley).start(START).build();
        RunOptions options = RunOptions.builder()
                .journal(journal)
                .backend(batch -> {
                    for (int k = 0; k < batch.size() && batch.isWanted(); k++) {
                        batch.complete(k, batch.function().apply(batch.point(k)));
                    }
                })
                .build();
        Result result = Auto.builder().build().minimize(problem, options);
        expect("a journaled run", 0, result.hasConverged() ? result.value() : Double.NaN);
        Problem limited = Problem.builder()
                .objective(FirstRelease::valley)
                .constraint(Constraint.atMost(x -> x[0], 0.5))
                .start(START)
                .build();
        FdSqp overOwnSolver = FdSqp.builder().nlpSolver(nlp -> SqpSolver.create().solve(nlp)).build();
        expect("an outside solver", 0.25, overOwnSolver.minimize(limited).value());
        Problem told = Problem.builder().start(START).build();
        try (AskTell run = AskTell.start(Newuoa.builder().build(), told, RunOptions.defaults())) {
            while (!run.isDone()) {
                run.ask().forEach(trial -> run.tell(trial, valley(trial.point())));
            }
            expect("ask and tell", 0, run.result().value());
        }
        expect("a derivative", Math.E, Differentiator.builder().build().derivative(Math::exp, 1).value());
    }
}
