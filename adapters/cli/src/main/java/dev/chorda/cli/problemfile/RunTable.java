package dev.chorda.cli.problemfile;

import dev.chorda.Fibo;
import dev.chorda.NlpSolvers;
import dev.chorda.Problem;
import dev.chorda.RunOptions;
import dev.chorda.Solver;
import dev.chorda.Solvers;
import dev.chorda.SpaceFilling;
import dev.chorda.support.internal.Suggestions;
import java.time.Duration;
import java.util.List;
import java.util.Locale;
import java.util.Optional;

/** The {@code [run]} table. */
public final class RunTable {
    static final double USUAL_FEASIBILITY_TOLERANCE = 1e-6;

    public static final String SAMPLE = "sample";

    private static final int MAX_WORKERS = 1024;

    public final Solver solver;
    public final long budget;
    public final int workers;
    public final double timeLimit;
    public final double feasibilityTolerance;
    private final Settings table;
    private final int batchSize;
    private final int dimension;
    private final double tolerance;
    private final long seed;
    private final long maxFailures;
    private final double target;
    private final double noiseLevel;

    RunTable(Settings table, int dimension) {
        this.table = table.allowing(
                "method",
                "subproblem_solver",
                "budget",
                "workers",
                "batch_size",
                "seed",
                "time_limit",
                "target",
                "tolerance",
                "max_failures",
                "noise_level",
                "feasibility_tolerance");
        String method = table.text("method")
                .orElse(table.has("subproblem_solver") ? "fibo" : "auto")
                .strip()
                .toLowerCase(Locale.ROOT)
                .replaceAll("[ _]", "-");
        this.dimension = dimension;
        batchSize = (int) table.whole("batch_size", 1, MAX_WORKERS, 1);
        if (!Solvers.names().contains(method) && !method.equals(SAMPLE)) {
            throw table.error(
                    "method", "there is no method '" + method + "'; " + Suggestions.among(method, Solvers.names()));
        }
        solver = table.has("subproblem_solver")
                ? overOutsideSolver(method)
                : method.equals(SAMPLE) ? SpaceFilling.create() : Solvers.named(method, batchSize);
        budget = table.whole("budget", 1, 1L << 50, 500L * dimension);
        workers = (int) table.whole("workers", 1, MAX_WORKERS, 1);
        seed = table.whole("seed", Long.MIN_VALUE, Long.MAX_VALUE, 1);
        timeLimit = table.positive("time_limit", Double.POSITIVE_INFINITY);
        target = table.number("target", Double.NaN);
        tolerance = table.number("tolerance", 0) == 0 ? 0 : table.positive("tolerance", 0);
        // One whole stencil or generation may fail without anything being broken.
        maxFailures = table.whole("max_failures", 1, 1L << 50, 25L + 2L * dimension);
        noiseLevel = table.number("noise_level", 1) == 0 ? 0 : table.positive("noise_level", Double.NaN);
        feasibilityTolerance = table.positive("feasibility_tolerance", USUAL_FEASIBILITY_TOLERANCE);
    }

    private Solver overOutsideSolver(String method) {
        String key = "subproblem_solver";
        if (!method.equals("fibo")) {
            throw table.error(key, key + " is for the method fibo; remove it, or the method");
        }
        String name = table.text(key).orElseThrow().strip().toLowerCase(Locale.ROOT);
        try {
            return Fibo.builder()
                    .batchSize(batchSize)
                    .subproblemSolver(NlpSolvers.named(name))
                    .build();
        } catch (IllegalArgumentException | IllegalStateException unknownOrUnavailable) {
            throw table.error(key, String.valueOf(unknownOrUnavailable.getMessage()));
        }
    }

    /** Refuses, at the method's line, a problem that the method cannot take. */
    public void check(Problem problem, Chance chance) {
        try {
            solver.check(problem, options().build());
        } catch (IllegalArgumentException e) {
            IllegalArgumentException placed = chance.withLine(e);
            throw placed.equals(e) ? table.error("method", String.valueOf(e.getMessage())) : placed;
        }
    }

    /** Whether each worker gets a point as soon as it is free. A sample knows all of its points, so it needs no such queue. */
    public boolean keepsBusy() {
        return workers > 1 && !table.has("batch_size") && !solver.name().equals(SAMPLE);
    }

    boolean takesDiscrete() {
        return List.of("auto", "global", "bayes", "pareto", "model-sqp", "cma-es", SAMPLE)
                .contains(solver.name());
    }

    boolean needsResiduals() {
        return List.of("fd-lm", "gauss-newton").contains(solver.name());
    }

    /** Says so if most rounds of the method would leave workers idle. */
    public Optional<String> noteOnWorkers() {
        String name = solver.name();
        int width =
                switch (name) {
                    case SAMPLE -> workers;
                    case "fd-lbfgs", "fd-sqp", "fd-lm" -> dimension;
                    case "cd-lbfgs" -> 2 * dimension;
                    case "cma-es" -> 4 + (int) (3 * StrictMath.log(dimension));
                    default -> 0;
                };
        if (keepsBusy() || workers <= (width > 0 ? width : batchSize)) {
            return Optional.empty();
        }
        return Optional.of("note: workers = " + workers + ", but in rounds " + name
                + (width > 0 ? " has about " + width + " points" : " mostly has batch_size = " + batchSize)
                + " at a time; remove batch_size to keep them all busy");
    }

    public RunOptions.Builder options() {
        RunOptions.Builder options = keepsBusy() ? commonOptions().keepBusy(workers) : commonOptions();
        return Double.isNaN(target) ? options : options.targetValue(target);
    }

    /** Those that a sample takes too. */
    public RunOptions.Builder commonOptions() {
        RunOptions.Builder options = RunOptions.builder()
                .maxEvaluations(budget)
                .seed(seed)
                .maxFailuresInARow(maxFailures)
                .feasibilityTolerance(feasibilityTolerance);
        if (Double.isFinite(timeLimit)) {
            options.timeLimit(Duration.ofMillis((long) (1000 * timeLimit)));
        }
        if (tolerance > 0) {
            options.tolerance(tolerance, 0);
        }
        return Double.isNaN(noiseLevel) ? options : options.noiseLevel(noiseLevel);
    }
}
