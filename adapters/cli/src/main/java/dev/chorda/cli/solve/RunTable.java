package dev.chorda.cli.solve;

import dev.chorda.Problem;
import dev.chorda.RunOptions;
import dev.chorda.Solver;
import dev.chorda.Solvers;
import dev.chorda.support.internal.Suggestions;
import java.time.Duration;
import java.util.List;

/** The {@code [run]} table. */
final class RunTable {
    private static final int MAX_WORKERS = 1024;

    final Solver solver;
    final long budget;
    final int workers;
    final double timeLimit;
    final double feasibilityTolerance;
    private final Settings table;
    private final long seed;
    private final long maxFailures;
    private final double target;
    private final double noiseLevel;

    RunTable(Settings table, int dimension) {
        this.table = table.allowing(
                "method",
                "budget",
                "workers",
                "batch_size",
                "seed",
                "time_limit",
                "target",
                "max_failures",
                "noise_level",
                "feasibility_tolerance");
        String method = table.text("method").orElse("auto");
        int batchSize = (int) table.whole("batch_size", 1, MAX_WORKERS, 1);
        if (!Solvers.names().contains(method)) {
            throw table.error(
                    "method", "there is no method '" + method + "'; " + Suggestions.among(method, Solvers.names()));
        }
        solver = Solvers.named(method, batchSize);
        budget = table.whole("budget", 1, 1L << 50, 500L * dimension);
        workers = (int) table.whole("workers", 1, MAX_WORKERS, 1);
        seed = table.whole("seed", Long.MIN_VALUE, Long.MAX_VALUE, 1);
        timeLimit = table.positive("time_limit", Double.POSITIVE_INFINITY);
        target = table.number("target", Double.NaN);
        // One whole stencil or generation may fail without anything being broken.
        maxFailures = table.whole("max_failures", 1, 1L << 50, 25L + 2L * dimension);
        noiseLevel = table.number("noise_level", 1) == 0 ? 0 : table.positive("noise_level", Double.NaN);
        feasibilityTolerance = table.positive("feasibility_tolerance", 1e-6);
    }

    /** Refuses, at the method's line, a problem that the method cannot take. */
    void check(Problem problem) {
        table.blaming("method", () -> {
            solver.check(problem);
            return problem;
        });
    }

    boolean needsResiduals() {
        return List.of("fd-lm", "gauss-newton").contains(solver.name());
    }

    RunOptions.Builder options() {
        RunOptions.Builder options = RunOptions.builder()
                .maxEvaluations(budget)
                .seed(seed)
                .maxFailuresInARow(maxFailures)
                .feasibilityTolerance(feasibilityTolerance);
        if (Double.isFinite(timeLimit)) {
            options.timeLimit(Duration.ofMillis((long) (1000 * timeLimit)));
        }
        if (!Double.isNaN(target)) {
            options.targetValue(target);
        }
        return Double.isNaN(noiseLevel) ? options : options.noiseLevel(noiseLevel);
    }
}
