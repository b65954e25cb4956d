package dev.chorda.benchmarks;

import dev.chorda.Constraint;
import dev.chorda.Problem;
import dev.chorda.Result;
import dev.chorda.RunOptions;
import dev.chorda.Solvers;
import dev.chorda.Termination;
import dev.chorda.testproblems.Engineering;
import dev.chorda.testproblems.MoreWild;
import dev.chorda.testproblems.TestProblem;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Locale;
import java.util.Random;
import java.util.function.UnaryOperator;
import java.util.stream.DoubleStream;

/**
 * What it costs when a fifth of all calls fail at random. Each method runs on the Moré-Wild problems that it solves
 * without failures (the engineering set for constrained methods), and gets twice the budget with them.
 */
public final class RandomFailures {
    private RandomFailures() {}

    /** Takes the methods; by default, all for one objective that need no bounds. */
    public static void main(String[] arguments) {
        System.out.printf(
                "%-14s %7s %13s %13s %15s%n", "method", "solved", "also failing", "within twice", "geometric mean");
        List<String> all = Solvers.names().stream()
                .filter(name -> !List.of("pareto", "bayes").contains(name))
                .toList();
        for (String method : arguments.length > 0 ? List.of(arguments) : all) {
            List<Double> ratios = new ArrayList<>();
            for (TestProblem problem : List.of("fibo", "fd-sqp", "model-sqp").contains(method)
                    ? Engineering.problems()
                    : MoreWild.problems()) {
                double clean = cost(method, problem, 0, 500);
                if (Double.isFinite(clean)) {
                    ratios.add(cost(method, problem, 0.2, 1000) / clean);
                }
            }
            DoubleSummaryStatistics logs = ratios.stream()
                    .filter(Double::isFinite)
                    .mapToDouble(StrictMath::log)
                    .summaryStatistics();
            System.out.printf(
                    Locale.ROOT,
                    "%-14s %7d %13d %13d %15.2f%n",
                    method,
                    ratios.size(),
                    logs.getCount(),
                    ratios.stream().filter(ratio -> ratio <= 2).count(),
                    StrictMath.exp(logs.getAverage()));
        }
    }

    /** The evaluations to the target, failed ones included. */
    private static double cost(String method, TestProblem test, double failureRate, int budgetFactor) {
        Random random = new Random(test.id().hashCode() * 0x9E3779B97F4A7C15L);
        UnaryOperator<double[]> flaky = outputs -> random.nextDouble() < failureRate ? new double[0] : outputs;
        Problem.Builder problem = Problem.builder().start(test.start()).bounds(test.lower(), test.upper());
        if (List.of("fd-lm", "gauss-newton").contains(method)) {
            problem.residuals(x -> flaky.apply(test.residuals(x)));
        } else if (method.equals("fibo")) {
            problem.simulation(x -> flaky.apply(new double[] {test.value(x)}), new double[0], new double[0])
                    .constraint(Constraint.between(test::constraints, test.constraintLower(), test.constraintUpper()));
        } else {
            problem.simulation(
                    x -> flaky.apply(
                            DoubleStream.concat(DoubleStream.of(test.value(x)), Arrays.stream(test.constraints(x)))
                                    .toArray()),
                    test.constraintLower(),
                    test.constraintUpper());
        }
        double optimum = test.optimalValue().orElseThrow();
        Result result = Solvers.named(method)
                .minimize(
                        problem.build(),
                        RunOptions.builder()
                                .maxEvaluations(
                                        (long) budgetFactor * Math.max(test.dimension(), test.constraintCount()))
                                .targetValue(optimum + 1e-6 * Math.max(1, Math.abs(optimum)))
                                .build());
        return result.termination() == Termination.TARGET_REACHED ? result.evaluations() : Double.POSITIVE_INFINITY;
    }
}
