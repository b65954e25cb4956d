package dev.chorda.internal.strategy.bayes;

import dev.chorda.internal.method.Condition;
import dev.chorda.internal.method.Handover;
import dev.chorda.internal.method.bayes.Advisor;
import dev.chorda.internal.method.bayes.Cube;
import dev.chorda.internal.method.bayes.FirstLook;
import dev.chorda.internal.method.bayes.NoisySearch;
import dev.chorda.internal.method.bayes.Rounds;
import dev.chorda.internal.problem.Sample;
import dev.chorda.internal.stage.Context;
import java.util.BitSet;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/**
 * The Bayesian search with which a run in a box begins. It ends by the count of evaluations and never by the budget, so
 * its answer is the same wherever the run is cut.
 */
public final class Campaign {
    /** Holds where a method may begin with it unasked. With more variables a few hundred points say little of a box. */
    public static final Condition SUITS = (context, from) -> context.dimension() <= 20
            && context.space().isBounded()
            && Cube.openCoordinates(context.space()).length == 0;

    /** For each variable: the evaluations after which other searches gain as much, in far less time. */
    private static final int ALLOWANCE = 22;

    /** The same for a front, whose gaps local models fill more exactly. */
    private static final int ALLOWANCE_FOR_FRONT = 12;

    /** Earlier runs count towards the allowance, but leave at least this much for each variable. */
    private static final int LEAST_ALLOWANCE = 4;

    /** The processes' time grows with the square of the count. */
    private static final int MOST_ALLOWANCE = 300;

    /** One in this many points for a front explores, since processes that fit one of its pieces may rule out the others. */
    private static final int FRONT_TURNS = 6;

    private final Context context;
    private final Handover from;
    private final int batchSize;
    private final long allowance;
    private @Nullable Alternation alternation;
    private int turn;

    public Campaign(Context context, Handover from, int batchSize) {
        this.context = context;
        this.from = from;
        this.batchSize = batchSize;
        long size = context.dimension() + 1L;
        long earlier = context.archive().since(0).stream()
                .filter(sample -> sample.number() < 0)
                .count();
        long whole = Math.min(MOST_ALLOWANCE, (hasFront() ? ALLOWANCE_FOR_FRONT : ALLOWANCE) * size);
        allowance = Math.max(whole - earlier, LEAST_ALLOWANCE * size);
    }

    private boolean hasFront() {
        return context.outputs().objectiveCount() > 1;
    }

    private boolean hasAllowance() {
        return context.evaluator().count() < allowance;
    }

    /**
     * Searches until its allowance is spent, or a descent would do better. Returns the leader, or the start if nothing
     * had a value.
     */
    public Sample open() {
        FirstLook look = new FirstLook(context, batchSize);
        if (!hasAllowance() || !look.coversBox(from.centre())) {
            return context.leader().failed() ? from.centre() : context.leader();
        }
        context.start(
                from.centre().failed()
                        ? context.archive().since(0).stream()
                                .filter(sample -> !sample.failed())
                                .findFirst()
                                .orElseThrow()
                        : from.centre());
        BitSet random = look.randomResponses();
        if (hasFront()) {
            Advisor advisor = new Advisor(context, random);
            while (hasAllowance()
                    && Rounds.play(
                            context,
                            batchSize,
                            running -> ++turn % FRONT_TURNS == 0
                                    ? advisor.exploring(running)
                                    : advisor.improving(running, 0))) {
                context.finishIteration();
            }
        } else if (random.isEmpty()) {
            alternation = new Alternation(context);
            alternate(alternation, alternation::needsDescent);
        } else {
            return new NoisySearch(context, from.noise(), random).run(batchSize);
        }
        return context.leader();
    }

    /** Spends what is left of the allowance, and returns whether that has found a better point. */
    public boolean resume() {
        Sample before = context.archive().best();
        if (alternation != null) {
            alternate(alternation, () -> false);
        }
        return context.archive().best().number() != before.number();
    }

    private void alternate(Alternation steps, BooleanSupplier pauses) {
        steps.review();
        while (hasAllowance() && !pauses.getAsBoolean() && Rounds.play(context, batchSize, steps)) {
            steps.review();
            context.finishIteration();
        }
    }
}
