package dev.chorda.testproblems.internal.design;

import dev.chorda.Result;
import dev.chorda.Solver;
import java.util.List;

/** A problem under chance whose answers can be scored by a large sample that no solver sees. */
public interface Gamble {
    /** The columns of a {@link #play}. */
    List<String> MEASURES = List.of("returned", "unsafe", "covered", "gap", "spent");

    /** An answer scores the share of these gaps, relative to the best mean cost, that it is within. */
    List<Double> TARGETS = List.of(0.2, 0.1, 0.05, 0.02, 0.01);

    String id();

    /** Returns how the problem is put to the solver. */
    String mode();

    int dimension();

    /** Solves it once, and returns the {@link #MEASURES}. Runs differ in the solver's seed and in the random streams. */
    double[] play(Solver solver, int run);

    /** Returns the measures of an answer, given its true mean cost and whether it is truly safe. */
    static double[] measures(Result result, double cost, double bestCost, boolean isSafe, int dimension) {
        double gap = cost / bestCost - 1;
        double error = Math.abs(result.estimatedValue().orElse(Double.NaN) - cost);
        return new double[] {
            result.isFeasible() && isSafe
                    ? (double) TARGETS.stream().filter(target -> gap <= target).count() / TARGETS.size()
                    : 0,
            result.isFeasible() && !isSafe ? 1 : 0,
            error <= 2 * result.standardError().orElse(Double.NaN) + 1e-5 * Math.abs(cost) ? 1 : 0,
            100 * gap,
            result.evaluations() / (dimension + 1.0)
        };
    }
}
