package dev.chorda.optaplanner.internal;

import dev.chorda.optaplanner.internal.ChoicePlan.Choice;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import java.util.Random;
import java.util.stream.Stream;
import org.optaplanner.core.api.score.director.ScoreDirector;
import org.optaplanner.core.impl.heuristic.move.AbstractMove;
import org.optaplanner.core.impl.heuristic.selector.move.factory.MoveIteratorFactory;

/**
 * Moves that know the order of a catalogue: mostly to a neighbouring value, sometimes far, and often of two choices at
 * once, since constraints tie them together. OptaPlanner's own change move draws any value with equal chance.
 */
public class Neighbours implements MoveIteratorFactory<ChoicePlan, Neighbours.Jump> {
    private int[] previous = {};

    /** For OptaPlanner. */
    public Neighbours() {}

    @Override
    public long getSize(ScoreDirector<ChoicePlan> director) {
        return director.getWorkingSolution().choices.stream()
                .mapToLong(choice -> choice.size)
                .sum();
    }

    @Override
    public Iterator<Jump> createOriginalMoveIterator(ScoreDirector<ChoicePlan> director) {
        throw new UnsupportedOperationException("these moves are only drawn at random");
    }

    @Override
    public Iterator<Jump> createRandomMoveIterator(ScoreDirector<ChoicePlan> director, Random random) {
        // OptaPlanner seeds its generator anew for each solve, and rounds should differ.
        Random draws = new Random(random.nextLong()
                + Arrays.hashCode(director.getWorkingSolution().picks()));
        ChoicePlan plan = director.getWorkingSolution();
        return Stream.concat(Stream.of(onwards(plan)), Stream.generate(() -> draw(plan, draws)))
                .iterator();
    }

    /** Each step first tries the way that the last one went, which follows a slope or a constraint at little cost. */
    private Jump onwards(ChoicePlan plan) {
        int[] picks = plan.picks();
        for (int k = 0; k < previous.length; k++) {
            Choice choice = plan.choices.get(k);
            picks[k] = choice.ordered ? Math.max(0, Math.min(choice.size - 1, 2 * picks[k] - previous[k])) : picks[k];
        }
        previous = plan.picks();
        return new Jump(picks);
    }

    @Override
    public void phaseStarted(ScoreDirector<ChoicePlan> director) {
        previous = new int[0];
    }

    private static Jump draw(ChoicePlan plan, Random random) {
        List<Choice> choices = plan.choices;
        int[] picks = plan.picks();
        do {
            int k = random.nextInt(picks.length);
            int size = choices.get(k).size;
            double share = random.nextDouble();
            int stride = (int) StrictMath.pow(size, share * share);
            picks[k] = choices.get(k).ordered
                    ? Math.max(0, Math.min(size - 1, picks[k] + (random.nextBoolean() ? stride : -stride)))
                    : random.nextInt(size);
        } while (random.nextBoolean());
        return new Jump(picks);
    }

    /** A move to a given combination. */
    public static final class Jump extends AbstractMove<ChoicePlan> {
        private final int[] picks;

        Jump(int[] picks) {
            this.picks = picks;
        }

        @Override
        public boolean isMoveDoable(ScoreDirector<ChoicePlan> director) {
            return !Arrays.equals(picks, director.getWorkingSolution().picks());
        }

        @Override
        protected Jump createUndoMove(ScoreDirector<ChoicePlan> director) {
            return new Jump(director.getWorkingSolution().picks());
        }

        @Override
        protected void doMoveOnGenuineVariables(ScoreDirector<ChoicePlan> director) {
            for (int k = 0; k < picks.length; k++) {
                Choice choice = director.getWorkingSolution().choices.get(k);
                director.beforeVariableChanged(choice, "pick");
                choice.pick = picks[k];
                director.afterVariableChanged(choice, "pick");
            }
        }
    }
}
