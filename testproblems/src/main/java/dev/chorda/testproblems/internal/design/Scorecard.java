package dev.chorda.testproblems.internal.design;

import dev.chorda.Result;
import dev.chorda.RunOptions;
import dev.chorda.Solver;
import dev.chorda.Termination;
import dev.chorda.spi.Batch;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.function.Predicate;

/** One solver's run on a study. It counts and scores by itself, so that no figure is the solver's own account. */
public final class Scorecard {
    /** Counts are in units of n + 1. */
    public static final List<String> MEASURES =
            List.of("at10", "at25", "returned", "spent", "false", "converged", "rounds", "third");

    private static final int BUDGET_FACTOR = 50;

    /** The score of a point that is within 1% of the best cost. Convergence on less is false. */
    private static final double ONE_PERCENT = 0.6;

    private record Visit(double[] point, long number, long round, double score) {}

    private final Study study;
    private final int workers;
    private final List<Visit> visits = new ArrayList<>();
    private final Result result;
    private long rounds;

    /** Does the run, as if on this many workers. */
    public Scorecard(Study study, Solver solver, int workers, long seed) {
        this.study = study;
        this.workers = workers;
        this.result = solver.minimize(
                study.problem(),
                RunOptions.builder()
                        .maxEvaluations(BUDGET_FACTOR * (study.dimension() + 1L))
                        .seed(seed)
                        .backend(this::evaluate)
                        .build());
    }

    /** Refuses a solver that cannot take the study. */
    public static void check(Study study, Solver solver) {
        solver.check(study.problem());
    }

    private void evaluate(Batch batch) {
        for (int i = 0; i < batch.size() && batch.isWanted(); i++) {
            rounds += i % workers == 0 ? 1 : 0;
            double[] x = batch.point(i);
            double[] outputs = study.simulate(x);
            visits.add(new Visit(x, visits.size() + 1L, rounds, outputs.length == 0 ? 0 : study.score(x)));
            batch.complete(i, outputs);
        }
    }

    public String termination() {
        return result.termination().name().toLowerCase(Locale.ROOT).replace('_', '-');
    }

    /** In the order of {@link #MEASURES}. */
    public double[] measures() {
        double unit = study.dimension() + 1.0;
        double[] answer = result.point();
        double returned = result.isFeasible() ? best(visit -> Arrays.equals(visit.point, answer)) : 0;
        boolean converged = result.termination() == Termination.CONVERGED;
        return new double[] {
            best(visit -> visit.number <= 10 * unit),
            best(visit -> visit.number <= 25 * unit),
            returned,
            visits.size() / unit,
            converged && returned < ONE_PERCENT ? 1 : 0,
            converged ? 1 : 0,
            rounds / unit,
            best(visit -> 3 * visit.round <= 10 * unit)
        };
    }

    private double best(Predicate<Visit> counts) {
        return visits.stream().filter(counts).mapToDouble(Visit::score).max().orElse(0);
    }
}
