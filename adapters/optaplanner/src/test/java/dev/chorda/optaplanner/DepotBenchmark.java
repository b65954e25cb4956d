package dev.chorda.optaplanner;

import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.optaplanner.core.config.localsearch.LocalSearchType.HILL_CLIMBING;
import static org.optaplanner.core.config.localsearch.LocalSearchType.LATE_ACCEPTANCE;

import java.time.Duration;
import java.util.Arrays;
import java.util.Locale;
import org.junit.jupiter.api.Test;
import org.optaplanner.core.api.solver.Solver;
import org.optaplanner.core.api.solver.SolverFactory;
import org.optaplanner.core.config.localsearch.LocalSearchPhaseConfig;
import org.optaplanner.core.config.localsearch.LocalSearchType;
import org.optaplanner.core.config.phase.PhaseConfig;
import org.optaplanner.core.config.solver.SolverConfig;
import org.optaplanner.core.config.solver.termination.TerminationConfig;

/**
 * OptaPlanner alone, and with the continuous phase in the same time. Its name keeps it out of the ordinary test run.
 */
class DepotBenchmark {
    private static final long MILLISECONDS = 3000;

    private static LocalSearchPhaseConfig localSearch(LocalSearchType search, long milliseconds) {
        LocalSearchPhaseConfig phase = new LocalSearchPhaseConfig().withLocalSearchType(search);
        phase.setTerminationConfig(new TerminationConfig().withMillisecondsSpentLimit(milliseconds));
        return phase;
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

    /** Runs one search alone, and another schedule whose last fifth of the time goes to the phase. */
    private static void compare(String title, LocalSearchType rival, PhaseConfig<?>... schedule) {
        System.out.println("distances: " + title);
        PhaseConfig<?>[] withPhase = Arrays.copyOf(schedule, schedule.length + 1);
        withPhase[schedule.length] = new ContinuousPhase<Depots>()
                .withTimeLimit(Duration.ofMillis(MILLISECONDS / 5))
                .toPhaseConfig();
        int wins = 0;
        for (int seed = 0; seed <= 10; seed++) {
            System.out.print(seed == 0 ? "warm-up:" : "seed " + seed + ":");
            double alone = distance(seed, localSearch(rival, MILLISECONDS));
            double together = distance(seed, withPhase);
            System.out.println();
            wins += seed > 0 && together < alone ? 1 : 0;
        }
        System.out.println("the second is shorter on " + wins + " of 10 seeds");
    }

    @Test
    void fiveDepotsAndSixtyCustomers() {
        long fifth = MILLISECONDS / 5;
        compare("hill climbing; the same and the phase", HILL_CLIMBING, localSearch(HILL_CLIMBING, 4 * fifth));
        compare("late acceptance; the same and the phase", LATE_ACCEPTANCE, localSearch(LATE_ACCEPTANCE, 4 * fifth));
        compare(
                "late acceptance; the same, hill climbing and the phase",
                LATE_ACCEPTANCE,
                localSearch(LATE_ACCEPTANCE, 3 * fifth),
                localSearch(HILL_CLIMBING, fifth));
    }
}
