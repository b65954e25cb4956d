package dev.chorda.optaplanner;

import static org.junit.jupiter.api.Assertions.assertTrue;

import java.time.Duration;
import java.util.Locale;
import org.junit.jupiter.api.Test;
import org.optaplanner.core.api.solver.Solver;
import org.optaplanner.core.api.solver.SolverFactory;
import org.optaplanner.core.config.localsearch.LocalSearchPhaseConfig;
import org.optaplanner.core.config.localsearch.LocalSearchType;
import org.optaplanner.core.config.phase.PhaseConfig;
import org.optaplanner.core.config.solver.SolverConfig;
import org.optaplanner.core.config.solver.termination.TerminationConfig;

/** OptaPlanner alone, and with the continuous phase in the same time. Its name keeps it out of the ordinary test run. */
class DepotBenchmark {
    private static final long MILLISECONDS = 3000;

    private static LocalSearchPhaseConfig localSearch(long milliseconds) {
        LocalSearchPhaseConfig phase = new LocalSearchPhaseConfig();
        phase.setTerminationConfig(new TerminationConfig().withMillisecondsSpentLimit(milliseconds));
        return phase;
    }

    private static LocalSearchPhaseConfig climbing(long milliseconds) {
        return localSearch(milliseconds).withLocalSearchType(LocalSearchType.HILL_CLIMBING);
    }

    private static double distance(long seed, PhaseConfig<?>... phases) {
        SolverConfig config = Depots.config().withRandomSeed(seed).withPhases(phases);
        Solver<Depots> solver = SolverFactory.<Depots>create(config).buildSolver();
        long began = System.nanoTime();
        Depots plan = solver.solve(Depots.scattered(5, seed));
        assertTrue(plan.score.isFeasible());
        double distance = -plan.score.softScore().doubleValue();
        System.out.printf(Locale.ROOT, "  %9.3f in %.2f s", distance, (System.nanoTime() - began) / 1e9);
        return distance;
    }

    @Test
    void fiveDepotsAndSixtyCustomers() {
        System.out.println("distances: the default local search, hill climbing and the phase, and hill climbing alone");
        int wins = 0;
        int winsOverClimbing = 0;
        for (int seed = 0; seed <= 10; seed++) {
            System.out.print(seed == 0 ? "warm-up:" : "seed " + seed + ":");
            double alone = distance(seed, localSearch(MILLISECONDS));
            ContinuousPhase<Depots> phase =
                    new ContinuousPhase<Depots>().withTimeLimit(Duration.ofMillis(MILLISECONDS / 5));
            double together = distance(seed, climbing(4 * MILLISECONDS / 5), phase.toPhaseConfig());
            double climbing = distance(seed, climbing(MILLISECONDS));
            System.out.println();
            wins += seed > 0 && together < alone ? 1 : 0;
            winsOverClimbing += seed > 0 && together < climbing ? 1 : 0;
        }
        System.out.println(
                "of 10 seeds, the phase beats the default on " + wins + " and hill climbing on " + winsOverClimbing);
    }
}
