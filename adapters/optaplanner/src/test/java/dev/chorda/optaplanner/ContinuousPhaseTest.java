package dev.chorda.optaplanner;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.chorda.CmaEs;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.locks.LockSupport;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.optaplanner.core.api.domain.entity.PlanningEntity;
import org.optaplanner.core.api.domain.solution.PlanningEntityProperty;
import org.optaplanner.core.api.domain.solution.PlanningScore;
import org.optaplanner.core.api.domain.solution.PlanningSolution;
import org.optaplanner.core.api.domain.valuerange.ValueRangeProvider;
import org.optaplanner.core.api.domain.variable.PlanningVariable;
import org.optaplanner.core.api.score.buildin.simple.SimpleScore;
import org.optaplanner.core.api.score.calculator.EasyScoreCalculator;
import org.optaplanner.core.api.solver.Solver;
import org.optaplanner.core.api.solver.SolverFactory;
import org.optaplanner.core.config.localsearch.LocalSearchPhaseConfig;
import org.optaplanner.core.config.solver.EnvironmentMode;
import org.optaplanner.core.config.solver.SolverConfig;
import org.optaplanner.core.config.solver.termination.TerminationConfig;

@Timeout(120)
class ContinuousPhaseTest {
    private static Solver<Tank> solver(ContinuousPhase<Tank> phase) {
        SolverConfig config =
                Tank.config().withEnvironmentMode(EnvironmentMode.FULL_ASSERT).withPhases(phase.toPhaseConfig());
        return SolverFactory.<Tank>create(config).buildSolver();
    }

    private static void assertBest(double tolerance, Tank tank) {
        assertTrue(tank.score.isFeasible(), tank.score::toString);
        assertEquals(-Tank.BEST_COST, tank.score.softScore().doubleValue(), tolerance * Tank.BEST_COST);
    }

    @Test
    void placesDepotsUnderConstraintStreamsAndLeavesAPinnedOne() {
        SolverConfig config = Depots.config().withEnvironmentMode(EnvironmentMode.FULL_ASSERT);
        Depots problem = Depots.scattered(3, 1);
        problem.depots.get(0).pinned = true;
        // sample: optaplanner-phase
        LocalSearchPhaseConfig localSearch = new LocalSearchPhaseConfig();
        localSearch.setTerminationConfig(new TerminationConfig().withScoreCalculationCountLimit(2000L));
        config.withPhases(
                localSearch,
                new ContinuousPhase<Depots>().withMaxEvaluations(1000).toPhaseConfig());
        Solver<Depots> solver =
                ContinuousPhase.heed(SolverFactory.<Depots>create(config).buildSolver());
        Depots plan = solver.solve(problem);
        // end sample
        assertTrue(plan.score.isFeasible());
        assertEquals(50, plan.depots.get(0).x);
        for (Depots.Depot depot : plan.depots.subList(1, 3)) {
            for (double[] move : new double[][] {{1e-2, 0}, {-1e-2, 0}, {0, 1e-2}, {0, -1e-2}}) {
                double change = plan.customers.stream()
                        .filter(customer -> customer.depot == depot)
                        .mapToDouble(c -> StrictMath.hypot(c.x - depot.x - move[0], c.y - depot.y - move[1])
                                - StrictMath.hypot(c.x - depot.x, c.y - depot.y))
                        .sum();
                assertTrue(change > 0, "a depot is not at its customers' median");
            }
        }
    }

    @Test
    void signedConstraintsLeadToAStrictlyFeasibleOptimum() {
        Tank tank = solver(new ContinuousPhase<Tank>().withConstraints(new Tank.Limits()))
                .solve(new Tank());
        assertBest(1e-7, tank);
        assertTrue(tank.calculations.get() < 100, "calculations: " + tank.calculations);
    }

    @Test
    void theHardScoreAloneLeadsToAFeasibleSolutionNearIt() {
        assertBest(0.02, solver(new ContinuousPhase<>()).solve(new Tank()));
        assertBest(
                1e-3,
                solver(new ContinuousPhase<Tank>()
                                .withMethod(CmaEs.builder().build())
                                .withMaxEvaluations(4000))
                        .solve(new Tank()));
    }

    @Test
    void isConfiguredInXml() {
        assertBest(
                1e-7,
                SolverFactory.<Tank>createFromXmlResource("tank.xml")
                        .buildSolver()
                        .solve(new Tank()));
    }

    @Test
    void stopsShortOfTheExcludedEndOfARange() {
        Tank problem = new Tank();
        problem.longest = 100; // Too short for the volume, so the hard score pushes the length up.
        assertEquals(100, solver(new ContinuousPhase<>()).solve(problem).shape.length, 1e-6);
    }

    @Test
    void takesEveryRangeAcrossZeroToItsVeryEnd() {
        for (double[] range : new double[][] {{-1, 0.1}, {-90, 3.14}, {-0.7, 0}, {-3, -0.1}}) {
            Tank problem = new Tank();
            problem.shortest = range[0];
            problem.longest = range[1];
            double[] longest = {range[0]};
            ContinuousPhase<Tank> phase = new ContinuousPhase<Tank>().withConstraints(tank -> {
                longest[0] = Math.max(longest[0], tank.shape.length);
                return new double[] {9 - tank.shape.length};
            });
            solver(phase).solve(problem);
            assertEquals(Math.nextDown(range[1]), longest[0], 4 * Math.ulp(range[0]));
        }
    }

    @Test
    void heedsTheSolversOwnTermination() {
        ContinuousPhase<Tank> phase =
                new ContinuousPhase<Tank>().withMethod(CmaEs.builder().build());
        for (TerminationConfig limit : List.of(
                new TerminationConfig().withScoreCalculationCountLimit(10L),
                new TerminationConfig().withMillisecondsSpentLimit(200L))) {
            SolverConfig config =
                    Tank.config().withPhases(phase.toPhaseConfig()).withTerminationConfig(limit);
            Tank problem = new Tank();
            problem.onCalculation = () -> LockSupport.parkNanos(20_000_000);
            Solver<Tank> solver = SolverFactory.<Tank>create(config).buildSolver();
            assertTrue(ContinuousPhase.heed(solver).solve(problem).calculations.get() < 20);
        }
    }

    @Test
    void keepsToItsBudgetAndNeverLeavesAWorseSolution() {
        Tank best = solver(new ContinuousPhase<Tank>().withConstraints(new Tank.Limits()))
                .solve(new Tank());
        double cost = best.score.softScore().doubleValue();
        ContinuousPhase<Tank> phase =
                new ContinuousPhase<Tank>().withMethod(CmaEs.builder().build()).withMaxEvaluations(20);
        // A second phase sees the working solution that the first one left, and not the best one.
        SolverConfig config = Tank.config()
                .withPhases(phase.toPhaseConfig().withCustomPhaseCommands(phase, director -> {
                    assertEquals(
                            cost,
                            new Tank.Calculator()
                                    .calculateScore((Tank) director.getWorkingSolution())
                                    .softScore()
                                    .doubleValue(),
                            1e-3);
                }));
        best.calculations.set(0);
        SolverFactory.<Tank>create(config).buildSolver().solve(best);
        assertTrue(best.calculations.get() <= 20 + 5, "calculations: " + best.calculations);
    }

    @Test
    void heedsEarlyTerminationAndItsOwnTimeLimit() {
        Solver<Tank> solver = ContinuousPhase.heed(
                solver(new ContinuousPhase<Tank>().withMethod(CmaEs.builder().build())));
        Tank problem = new Tank();
        problem.onCalculation = () -> {
            if (problem.calculations.get() == 10) {
                solver.terminateEarly();
            }
        };
        assertTrue(solver.solve(problem).calculations.get() < 15);
        assertTrue(solver(new ContinuousPhase<Tank>().withTimeLimit(Duration.ZERO))
                        .solve(new Tank())
                        .calculations
                        .get()
                < 8);
    }

    @Test
    void aDomainWithNothingContinuousIsRefusedRatherThanLeftAsItIs() {
        SolverConfig config = new SolverConfig()
                .withSolutionClass(Catalogue.class)
                .withEntityClasses(Item.class)
                .withEasyScoreCalculatorClass(Catalogue.class)
                .withPhases(new ContinuousPhase<Catalogue>().toPhaseConfig());
        Solver<Catalogue> solver = SolverFactory.<Catalogue>create(config).buildSolver();

        assertTrue(assertThrows(IllegalArgumentException.class, () -> solver.solve(new Catalogue()))
                .getMessage()
                .contains("createDoubleValueRange"));
    }

    @ParameterizedTest
    @ValueSource(
            strings = {"auto", "newuoa", "fd-lbfgs", "cd-lbfgs", "cma-es", "fibo", "fd-sqp", "model-sqp", "global"})
    void everyScalarMethodCanBeNamed(String name) {
        ContinuousPhase<Tank> phase = new ContinuousPhase<>();
        phase.setMethod(name);
        assertTrue(solver(phase).solve(new Tank()).score.isFeasible());
    }

    @Test
    void namesBadSettings() {
        ContinuousPhase<Tank> phase = new ContinuousPhase<>();
        assertTrue(assertThrows(IllegalArgumentException.class, () -> phase.setMethod("simplex"))
                .getMessage()
                .contains("cma-es"));
        for (String unfit : List.of("fd-lm", "gauss-newton", "pareto")) {
            assertThrows(IllegalArgumentException.class, () -> phase.setMethod(unfit), unfit);
        }
        assertThrows(IllegalArgumentException.class, () -> phase.setConstraintsClass("java.lang.String"));
        assertThrows(IllegalArgumentException.class, () -> phase.setMaxEvaluations(0));
    }

    /** A domain whose one Double comes from a list. */
    @PlanningSolution
    public static class Catalogue implements EasyScoreCalculator<Catalogue, SimpleScore> {
        @PlanningEntityProperty
        Item item = new Item();

        @ValueRangeProvider(id = "sizes")
        List<Double> sizes = List.of(1.0, 2.5);

        @PlanningScore
        SimpleScore score;

        @Override
        public SimpleScore calculateScore(Catalogue catalogue) {
            return SimpleScore.ZERO;
        }
    }

    @PlanningEntity
    public static class Item {
        @PlanningVariable(valueRangeProviderRefs = "sizes")
        Double size = 1.0;
    }
}
