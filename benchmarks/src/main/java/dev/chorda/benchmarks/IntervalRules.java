package dev.chorda.benchmarks;

import dev.chorda.FdLbfgs;
import dev.chorda.Problem;
import dev.chorda.RunOptions;
import dev.chorda.difference.Scheme;
import dev.chorda.support.internal.Table;
import dev.chorda.testproblems.ProblemSet;
import dev.chorda.testproblems.TestProblem;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Random;
import java.util.Set;
import java.util.stream.Collectors;

/**
 * Fixed, Moré-Wild and adaptive intervals in L-BFGS, as in Tables B.11 to B.18 of Xuan (2023): one scheme throughout,
 * memory 10, the noise level given, no refinement. It prints the median log10 of the true gap, ours and the table's.
 */
public final class IntervalRules {
    private IntervalRules() {}

    /** Takes the paths of the set file and of the tables as CSV. */
    public static void main(String[] arguments) throws IOException {
        List<Table.Row> rows = Table.read(Path.of(arguments[1]), "id", "eps", "scheme", "method", "gap")
                .rows();
        Set<String> ids = rows.stream().map(row -> row.text("id")).collect(Collectors.toSet());
        List<TestProblem> problems =
                ProblemSet.read(Path.of(arguments[0]), ids::contains).problems();
        Set<String> read = problems.stream().map(TestProblem::id).collect(Collectors.toSet());
        System.out.println(problems.size() + " problems; noise bounds 1e-1, 1e-3, 1e-5, 1e-7; ours (the table's)");
        for (String rule : List.of("FD fixed", "FD more-wild", "FD adaptive", "CD fixed", "CD adaptive")) {
            System.out.printf("%-13s", rule);
            for (double bound : new double[] {1e-1, 1e-3, 1e-5, 1e-7}) {
                List<Double> theirs = new ArrayList<>();
                for (Table.Row row : rows) {
                    if (rule.equals(row.text("scheme") + " " + row.text("method"))
                            && read.contains(row.text("id"))
                            && row.number("eps").orElseThrow() == bound) {
                        theirs.add(logarithm(row.number("gap").orElse(Double.POSITIVE_INFINITY)));
                    }
                }
                List<Double> ours = problems.stream()
                        .map(problem -> logarithm(gap(problem, rule, bound)))
                        .toList();
                System.out.printf(Locale.ROOT, " %6.2f (%5.2f)", Intervals.median(ours), Intervals.median(theirs));
            }
            System.out.println();
        }
    }

    private static double logarithm(double gap) {
        return StrictMath.log10(Math.max(1e-15, gap));
    }

    private static double gap(TestProblem problem, String rule, double bound) {
        boolean central = rule.startsWith("CD");
        FdLbfgs.Builder method = FdLbfgs.builder().memory(10).scheme(central ? Scheme.CENTRAL : Scheme.FORWARD);
        if (rule.endsWith("fixed")) { // (3.4.5) and (3.4.6)
            double derivative = Math.max(0.1, typicalDerivative(problem, central));
            method.fixedInterval(central ? StrictMath.cbrt(3 * bound / derivative) : 2 * Math.sqrt(bound / derivative));
        } else if (rule.endsWith("more-wild")) {
            method.moreWildIntervals();
        }
        Random random = new Random(problem.id().hashCode());
        Problem noisy = Problem.builder()
                .objective(x -> problem.value(x) + bound * (2 * random.nextDouble() - 1))
                .start(problem.startWithinBounds())
                .bounds(problem.lower(), problem.upper())
                .build();
        RunOptions options = RunOptions.builder()
                .maxEvaluations(500L * problem.dimension())
                .noiseLevel(bound / Math.sqrt(3))
                .noRefinement()
                .build();
        return problem.value(method.build().minimize(noisy, options).point())
                - problem.optimalValue().orElseThrow();
    }

    /** Returns the root mean square of the noise-free second or third derivatives along the axes, at the start. */
    private static double typicalDerivative(TestProblem problem, boolean third) {
        double[] weights = third ? new double[] {-0.5, 1, 0, -1, 0.5} : new double[] {0, 1, -2, 1, 0};
        double squares = 0;
        for (int i = 0; i < problem.dimension(); i++) {
            double[] x = problem.start();
            double centre = x[i];
            double step = 1e-3 * Math.max(1, Math.abs(centre));
            double sum = 0;
            for (int j = 0; j < weights.length; j++) {
                x[i] = centre + (j - 2) * step;
                sum += weights[j] * problem.value(x);
            }
            squares += Double.isFinite(sum) ? StrictMath.pow(sum / StrictMath.pow(step, third ? 3 : 2), 2) : 0;
        }
        return Math.sqrt(squares / problem.dimension());
    }
}
