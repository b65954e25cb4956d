package dev.chorda.optaplanner.internal;

import java.util.List;
import java.util.Random;
import org.optaplanner.core.api.score.buildin.hardsoftbigdecimal.HardSoftBigDecimalScore;
import org.optaplanner.core.api.solver.Solver;
import org.optaplanner.core.api.solver.SolverFactory;
import org.optaplanner.core.config.heuristic.selector.move.factory.MoveIteratorFactoryConfig;
import org.optaplanner.core.config.localsearch.LocalSearchPhaseConfig;
import org.optaplanner.core.config.localsearch.decider.acceptor.LocalSearchAcceptorConfig;
import org.optaplanner.core.config.localsearch.decider.forager.LocalSearchForagerConfig;
import org.optaplanner.core.config.solver.SolverConfig;

/** The outer half of the nested search: OptaPlanner's late acceptance over the choices, restarted at random. */
public final class ChoiceSearch {
    /** A choice among this many values. */
    public record Axis(int size, boolean ordered) {}

    /** Scores combinations of choices. */
    public interface Judge {
        /** It may keep the array. */
        HardSoftBigDecimalScore score(int[] choices);

        boolean isExhausted();
    }

    /** A round ends when this many moves for each choice have not improved on its best. */
    private static final int IDLE_MOVES_PER_CHOICE = 50;

    private final List<Axis> axes;
    private final Judge judge;
    private final Solver<ChoicePlan> solver;
    private HardSoftBigDecimalScore roundsBest = HardSoftBigDecimalScore.ZERO;
    private int idleMoves;

    private ChoiceSearch(List<Axis> axes, Judge judge, long seed) {
        this.axes = axes;
        this.judge = judge;
        // The usual memory of 400 steps suits scores that cost microseconds. Here each costs a whole solve.
        LocalSearchPhaseConfig phase = new LocalSearchPhaseConfig()
                .withMoveSelectorConfig(new MoveIteratorFactoryConfig().withMoveIteratorFactoryClass(Neighbours.class))
                .withAcceptorConfig(new LocalSearchAcceptorConfig().withLateAcceptanceSize(axes.size()))
                .withForagerConfig(new LocalSearchForagerConfig().withAcceptedCountLimit(1));
        solver = SolverFactory.<ChoicePlan>create(new SolverConfig()
                        .withSolutionClass(ChoicePlan.class)
                        .withEntityClasses(ChoicePlan.Choice.class)
                        .withEasyScoreCalculatorClass(ChoicePlan.Calculator.class)
                        .withRandomSeed(seed)
                        .withPhases(phase))
                .buildSolver();
    }

    /** Scores at least one combination, and goes on until this many rounds in a row have found nothing better. */
    public static void run(List<Axis> axes, Judge judge, int patience, long seed) {
        int[] start = axes.stream().mapToInt(axis -> axis.size() / 2).toArray();
        HardSoftBigDecimalScore best = judge.score(start);
        if (axes.stream().allMatch(axis -> axis.size() == 1)) {
            return;
        }
        ChoiceSearch search = new ChoiceSearch(axes, judge, seed);
        Random random = new Random(seed);
        for (long idleRounds = 0; idleRounds <= patience && !judge.isExhausted(); ) {
            HardSoftBigDecimalScore reached = search.round(start);
            boolean improved = reached.compareTo(best) > 0;
            best = improved ? reached : best;
            idleRounds = improved ? 1 : idleRounds + 1;
            start = axes.stream().mapToInt(axis -> random.nextInt(axis.size())).toArray();
        }
    }

    private HardSoftBigDecimalScore round(int[] start) {
        roundsBest = judge.score(start);
        idleMoves = 0;
        solver.solve(new ChoicePlan(axes, start, this::score));
        return roundsBest;
    }

    private HardSoftBigDecimalScore score(int[] choices) {
        HardSoftBigDecimalScore score = judge.score(choices);
        if (score.compareTo(roundsBest) > 0) {
            roundsBest = score;
            idleMoves = 0;
        }
        if (++idleMoves > IDLE_MOVES_PER_CHOICE * axes.size() || judge.isExhausted()) {
            solver.terminateEarly();
        }
        return score;
    }
}
