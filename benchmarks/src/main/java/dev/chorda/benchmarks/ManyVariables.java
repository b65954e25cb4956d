package dev.chorda.benchmarks;

import dev.chorda.Auto;
import dev.chorda.Problem;
import dev.chorda.Result;
import dev.chorda.RunOptions;
import dev.chorda.testproblems.internal.design.Condition;
import dev.chorda.testproblems.internal.design.LargeDesigns;
import dev.chorda.testproblems.internal.design.Study;
import java.lang.management.ManagementFactory;
import java.lang.management.ThreadMXBean;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/**
 * {@code auto} on designs with many variables. It prints the mean score of the answers of runs that are cut at 3, 5 and
 * 10 times n + 1 evaluations, and then the processor time of an evaluation at several sizes, less the function's own.
 */
public final class ManyVariables {
    private static final int[] BUDGETS = {3, 5, 10};
    private static final int[][] SIZES = {{50, 500}, {100, 200}, {100, 1000}, {200, 2000}, {500, 5000}};
    private static final ThreadMXBean CLOCK = ManagementFactory.getThreadMXBean();

    private ManyVariables() {}

    /** Takes "scores" or "times" for one table alone. */
    public static void main(String[] arguments) {
        if (!List.of(arguments).contains("times")) {
            System.out.println("condition   3(n+1)  5(n+1) 10(n+1)");
            for (Condition condition : List.of(Condition.EXACT, Condition.PRINTED, Condition.MESH, Condition.CRASH)) {
                System.out.printf("%-10s", condition);
                Arrays.stream(BUDGETS)
                        .forEach(budget -> System.out.printf(Locale.ROOT, "%8.2f", score(condition, budget)));
                System.out.println();
            }
        }
        if (!List.of(arguments).contains("scores")) {
            milliseconds(100, 200, 100);
            System.out.println("variables limits   dense ms  banded ms");
            for (int[] size : SIZES) {
                System.out.printf(
                        Locale.ROOT,
                        "%9d %6d %10.1f %10.1f%n",
                        size[0],
                        size[1],
                        milliseconds(size[0], size[1], size[0]),
                        milliseconds(size[0], size[1], 5));
            }
        }
    }

    private static double score(Condition condition, int budget) {
        return LargeDesigns.all().stream()
                .flatMap(design -> IntStream.of(1, 2).mapToObj(start -> new Study(design, condition, start)))
                .mapToDouble(study -> {
                    Result result = solve(study.problem(), budget);
                    return result.isFeasible() ? study.score(result.point()) : 0;
                })
                .average()
                .orElseThrow();
    }

    private static Result solve(Problem problem, int budget) {
        return Auto.builder()
                .build()
                .minimize(
                        problem,
                        RunOptions.builder()
                                .maxEvaluations(budget * (problem.dimension() + 1L))
                                .build());
    }

    /** Each limit is a sum of reciprocals within a band, whose weights fall off from its own place. No model fits it exactly. */
    private static double milliseconds(int n, int limits, int band) {
        double[][] weights = new double[limits][];
        Arrays.setAll(
                weights,
                j -> IntStream.range(0, n)
                        .mapToDouble(i -> i - (double) j * n / limits)
                        .map(distance -> Math.abs(distance) > band
                                ? 0
                                : (1 + 0.3 * StrictMath.sin(j)) / (1 + 4 * distance * distance))
                        .toArray());
        long[] simulating = {0};
        Problem problem = Problem.builder()
                .simulation(
                        x -> {
                            long begun = CLOCK.getCurrentThreadCpuTime();
                            double[] outputs = new double[1 + limits];
                            outputs[0] = IntStream.range(0, n)
                                    .mapToDouble(i -> (1 + i % 3) * x[i])
                                    .sum();
                            double[] reciprocals = IntStream.range(0, n)
                                    .mapToDouble(i -> 1 / (x[i] + 0.3 * StrictMath.hypot(1, x[(i + 1) % n])))
                                    .toArray();
                            for (int j = 0; j < limits; j++) {
                                for (int i = 0; i < n; i++) {
                                    outputs[1 + j] += weights[j][i] * reciprocals[i];
                                }
                            }
                            simulating[0] += CLOCK.getCurrentThreadCpuTime() - begun;
                            return outputs;
                        },
                        copies(limits, Double.NEGATIVE_INFINITY),
                        copies(limits, 1))
                .start(copies(n, 5))
                .bounds(copies(n, 0.2), copies(n, 20))
                .build();
        long begun = CLOCK.getCurrentThreadCpuTime();
        long evaluations = solve(problem, 5).evaluations();
        return (CLOCK.getCurrentThreadCpuTime() - begun - simulating[0]) / 1e6 / evaluations;
    }

    private static double[] copies(int count, double value) {
        return DoubleStream.generate(() -> value).limit(count).toArray();
    }
}
