package dev.chorda.benchmarks;

import dev.chorda.hipparchus.NewuoaOptimizer;
import dev.chorda.testproblems.MoreWild;
import dev.chorda.testproblems.TestProblem;
import dev.chorda.testproblems.compare.Comparison;
import dev.chorda.testproblems.compare.Contestant;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Locale;
import java.util.stream.IntStream;
import org.hipparchus.analysis.MultivariateFunction;
import org.hipparchus.exception.MathIllegalStateException;
import org.hipparchus.optim.InitialGuess;
import org.hipparchus.optim.MaxEval;
import org.hipparchus.optim.SimpleBounds;
import org.hipparchus.optim.nonlinear.scalar.GoalType;
import org.hipparchus.optim.nonlinear.scalar.MultivariateOptimizer;
import org.hipparchus.optim.nonlinear.scalar.ObjectiveFunction;
import org.hipparchus.optim.nonlinear.scalar.noderiv.BOBYQAOptimizer;

/** What the one-word swap from BOBYQA buys on the Moré-Wild problems, within 500 n evaluations. */
public final class Swap {
    private static final int BUDGET_FACTOR = 500;

    /** The values that a run saw, and whether it stopped by itself. */
    private record Trace(List<Double> values, double[] best, boolean stopped) {
        double lowest() {
            return values.stream().filter(Double::isFinite).min(Double::compare).orElseThrow();
        }

        double costTo(double optimum) {
            return IntStream.range(0, values.size())
                    .filter(k -> values.get(k) - optimum <= 1e-6 * Math.max(1, Math.abs(optimum)))
                    .mapToDouble(k -> k + 1)
                    .findFirst()
                    .orElse(Double.NaN);
        }
    }

    private Swap() {}

    /** Takes the result file to write for the stock constructor's runs, which {@link Beside} sets beside the peers'. */
    public static void main(String[] arguments) throws IOException, InterruptedException {
        System.out.print(Comparison.builder()
                .problems(MoreWild.problems())
                .threads(1)
                .csv(Path.of(arguments[0]))
                .solver(Contestant.scalar("newuoa(2n+1,1,1e-10)", n -> new NewuoaOptimizer(2 * n + 1, 1, 1e-10)))
                .build()
                .run()
                .summary());
        List<double[]> bounded = new ArrayList<>();
        List<double[]> toStop = new ArrayList<>();
        List<double[]> defaultToStop = new ArrayList<>();
        for (TestProblem problem : MoreWild.problems()) {
            int n = problem.dimension();
            double optimum = problem.optimalValue().orElseThrow();
            Trace stock = run(new BOBYQAOptimizer(2 * n + 1, 1, 1e-8), problem);
            Trace swapped = run(new NewuoaOptimizer(2 * n + 1, 1, 1e-8), problem);
            Trace ours = run(new NewuoaOptimizer(), problem);
            toStop.add(new double[] {costToStop(swapped, optimum), costToStop(stock, optimum)});
            defaultToStop.add(new double[] {costToStop(ours, optimum), costToStop(stock, optimum)});
            TestProblem cut = boundedHalfway(problem, ours.lowest() < stock.lowest() ? ours.best : stock.best);
            Trace oursCut = run(new NewuoaOptimizer(), cut);
            Trace stockCut = run(new BOBYQAOptimizer(2 * n + 1, 1, 1e-10), cut);
            double best = Math.min(oursCut.lowest(), stockCut.lowest());
            bounded.add(new double[] {oursCut.costTo(best), stockCut.costTo(best)});
        }
        print("to the best value that either finds, with a bound halfway on every second variable", bounded);
        print("until each stops by itself on target, both built with (2n+1, 1, 1e-8)", toStop);
        print("the same, with our default constructor", defaultToStop);
    }

    private static double costToStop(Trace trace, double optimum) {
        return trace.stopped && !Double.isNaN(trace.costTo(optimum)) ? trace.values.size() : Double.NaN;
    }

    static TestProblem boundedHalfway(TestProblem problem, double[] solution) {
        double[] start = problem.start();
        double[] lower = problem.lower();
        double[] upper = problem.upper();
        for (int j = 0; j < start.length; j += 2) {
            (solution[j] > start[j] ? upper : lower)[j] = (start[j] + solution[j]) / 2;
        }
        return problem.toBuilder().bounds(lower, upper).build();
    }

    private static Trace run(MultivariateOptimizer optimizer, TestProblem problem) {
        List<Double> values = new ArrayList<>();
        double[] best = problem.start();
        double[] lowest = {Double.POSITIVE_INFINITY};
        int budget = BUDGET_FACTOR * problem.dimension();
        MultivariateFunction watched = x -> {
            double value = problem.value(x);
            values.add(value);
            if (value < lowest[0]) {
                lowest[0] = value;
                System.arraycopy(x, 0, best, 0, x.length);
            }
            return value;
        };
        try {
            optimizer.optimize(
                    new ObjectiveFunction(watched),
                    new InitialGuess(problem.start()),
                    new SimpleBounds(problem.lower(), problem.upper()),
                    GoalType.MINIMIZE,
                    new MaxEval(budget));
            return new Trace(values, best, values.size() < budget);
        } catch (MathIllegalStateException spentOrFailed) {
            return new Trace(values, best, false);
        }
    }

    private static void print(String what, List<double[]> costs) {
        DoubleSummaryStatistics logs = costs.stream()
                .mapToDouble(pair -> StrictMath.log(pair[0] / pair[1]))
                .filter(Double::isFinite)
                .summaryStatistics();
        System.out.printf(
                Locale.ROOT,
                "%s: ours %d, stock %d; %.3f of stock's evaluations on the %d of both%n",
                what,
                costs.stream().filter(pair -> pair[0] > 0).count(),
                costs.stream().filter(pair -> pair[1] > 0).count(),
                StrictMath.exp(logs.getAverage()),
                logs.getCount());
    }
}
