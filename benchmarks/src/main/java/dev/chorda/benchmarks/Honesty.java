package dev.chorda.benchmarks;

import dev.chorda.Problem;
import dev.chorda.Result;
import dev.chorda.RunOptions;
import dev.chorda.Solver;
import dev.chorda.Solvers;
import dev.chorda.StartFailedException;
import dev.chorda.Termination;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.function.Predicate;

/**
 * Whether endings can be trusted, on every {@link Family} in every {@link Disguise}. A claim of convergence is false if
 * more than a thousandth of the start's gap is left, and ten times the noise. Every problem is feasible.
 */
public final class Honesty {
    private static final int BUDGET_FACTOR = 1000;

    /** One run. */
    record Trial(Family family, Disguise.Kind kind, long seed, String form, boolean solved, Result result) {
        boolean converged() {
            return result.termination() == Termination.CONVERGED;
        }

        /** A run that spent its budget "after it had converged" makes the claim too. */
        boolean isFalse() {
            return result.hasConverged() && !solved;
        }

        boolean isFalselyInfeasible() {
            return result.termination() == Termination.INFEASIBLE;
        }

        boolean isSolvable() {
            return kind != Disguise.Kind.OUTAGE;
        }

        /** Whether nothing is in the way of a claim: no kink, and no wall at the minimum. */
        boolean isSolvedAndSmooth() {
            return solved && isSolvable() && family.isSmooth() && kind != Disguise.Kind.PENALIZED;
        }
    }

    private Honesty() {}

    /**
     * Takes a count of seeds or a range such as 101-110, the methods with commas, and "list" to print what went wrong.
     */
    public static void main(String[] arguments) {
        String[] seeds = (arguments.length > 0 ? arguments[0] : "10").split("-", 2);
        int first = seeds.length > 1 ? Integer.parseInt(seeds[0]) : 1;
        int last = Integer.parseInt(seeds[seeds.length - 1]);
        List<String> methods = arguments.length > 1 ? List.of(arguments[1].split(",")) : Solvers.names();
        System.out.println(
                "method          runs  false  infeasible  solved  smooth and solved that say so  evaluations/n");
        for (String method : methods) {
            List<Trial> trials = trials(Solvers.named(method), first, last);
            if (trials.isEmpty()) {
                continue;
            }
            System.out.printf(
                    Locale.ROOT,
                    "%-13s %6d %6d %11d %6.1f%% %29.1f%% %14.0f%n",
                    method,
                    trials.size(),
                    trials.stream().filter(Trial::isFalse).count(),
                    trials.stream().filter(Trial::isFalselyInfeasible).count(),
                    100 * share(trials, Trial::isSolvable, Trial::solved),
                    100 * share(trials, Trial::isSolvedAndSmooth, Trial::converged),
                    StrictMath.exp(trials.stream()
                            .mapToDouble(t ->
                                    StrictMath.log(1.0 * Math.max(1, t.result.evaluations()) / t.result.point().length))
                            .average()
                            .orElseThrow()));
            trials.stream()
                    .filter(t -> arguments.length > 2
                            && (t.isFalse()
                                    || (t.isSolvable() && !t.solved)
                                    || (t.isSolvedAndSmooth() && !t.converged())))
                    .forEach(
                            t -> System.out.println("  " + (t.isFalse() ? "FALSE " : t.solved ? "modest " : "unsolved ")
                                    + t.family + " " + t.kind + " " + t.seed + " " + t.form + " after "
                                    + t.result.evaluations() + ": " + t.result.message()));
        }
    }

    static double share(List<Trial> trials, Predicate<Trial> among, Predicate<Trial> counted) {
        return (double) trials.stream().filter(among.and(counted)).count()
                / (double) trials.stream().filter(among).count();
    }

    /**
     * Runs a solver on every problem that it takes: a fit with and without its residuals, and both kinds of constraint.
     */
    static List<Trial> trials(Solver solver, int firstSeed, int lastSeed) {
        List<Trial> trials = new ArrayList<>();
        for (int seed = firstSeed; seed <= lastSeed; seed++) {
            for (Family family : Family.values()) {
                for (Disguise.Kind kind : Disguise.Kind.values()) {
                    trial(solver, family, kind, seed, false).ifPresent(trials::add);
                    if (family.isFit() || family.isConstrained()) {
                        trial(solver, family, kind, seed, true).ifPresent(trials::add);
                    }
                }
            }
        }
        return trials;
    }

    /** Gives nothing if the solver refuses the problem, or has a start without a value and so makes no claim. */
    static Optional<Trial> trial(Solver solver, Family family, Disguise.Kind kind, int seed, boolean inParts) {
        Disguise disguise = new Disguise(family, kind, seed);
        Problem problem = disguise.problem(inParts, inParts);
        if (!takes(solver, problem)) {
            return Optional.empty();
        }
        RunOptions options = RunOptions.builder()
                .seed(seed)
                .maxEvaluations((long) BUDGET_FACTOR * disguise.dimension())
                .build();
        try {
            Result result = solver.minimize(problem, options);
            boolean solved = result.isFeasible() && disguise.gap(result.point()) <= disguise.allowedGap();
            String form = !inParts ? "simulated" : family.isFit() ? "residuals" : "cheap";
            return Optional.of(new Trial(family, kind, seed, form, solved, result));
        } catch (StartFailedException repairedIntoTheWall) {
            return Optional.empty();
        }
    }

    private static boolean takes(Solver solver, Problem problem) {
        try {
            solver.check(problem);
            return true;
        } catch (IllegalArgumentException refused) {
            return false;
        }
    }
}
