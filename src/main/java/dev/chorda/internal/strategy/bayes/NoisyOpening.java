package dev.chorda.internal.strategy.bayes;

import dev.chorda.internal.method.Condition;
import dev.chorda.internal.method.Handover;
import dev.chorda.internal.method.Outcome;
import dev.chorda.internal.method.Stage;
import dev.chorda.internal.method.bayes.FirstLook;
import dev.chorda.internal.method.bayes.NoisySearch;
import dev.chorda.internal.problem.Sample;
import dev.chorda.internal.stage.Context;
import dev.chorda.internal.stage.Ending;
import java.util.Arrays;
import java.util.BitSet;

/**
 * How {@code auto} begins in a box: it repeats the start, and searches the whole box if the noise is large. Small steps
 * would then measure little but noise. An exact function costs it one evaluation.
 */
public record NoisyOpening(int batchSize) implements Stage<Context> {
    /** A caller who wants nothing below the noise, or has said that there is none, is spared the repeat. */
    public static final Condition APPLIES = (context, from) -> context.space().isBounded()
            && context.settings().refinement() != Double.POSITIVE_INFINITY
            && !context.settings().stopsAtTolerance()
            && context.settings().noiseLevel() != 0
            && context.outputs().objectiveCount() == 1
            && !context.outputs().residuals()
            && Campaign.SUITS.holds(context, from);

    @Override
    public String name() {
        return "bayes";
    }

    @Override
    public void check(String name, Context context) {
        // It passes by what it cannot take.
    }

    @Override
    public Outcome run(Context context, Handover from) {
        FirstLook look = new FirstLook(context, batchSize);
        Sample start = repeatsStart(context, from) ? repeated(context, from.centre()) : from.centre();
        BitSet random = !start.failed() && look.suspectsNoise() && look.coversBox(start)
                ? look.randomResponses()
                : new BitSet();
        if (!random.isEmpty()) {
            context.start(start);
            context.findings().recordStage(name(), "the function is noisy, and has a box");
            start = new NoisySearch(context, from.noise(), random).run(batchSize);
        }
        return from.at(start).ending(Ending.DESCENT, Outcome.DESCENT);
    }

    /**
     * An earlier run's design has been run again already. And in parallel the models of simulated limits or of discrete
     * variables begin beside the start, so that waiting for it here would cost every run a round.
     */
    private boolean repeatsStart(Context context, Handover from) {
        boolean isParallel = batchSize > 1 || context.evaluator().workers() > 1;
        boolean isModelled = context.outputs().constraintCount() > 0
                || context.space().hasDiscrete()
                || context.outputs().hasKinks();
        return from.centre().number() == 0
                && context.ranking().meetsCheap(from.centre().point())
                && (context.settings().knowsNoise() || !(isParallel && isModelled));
    }

    private static Sample repeated(Context context, Sample start) {
        double[][] points = new double[context.settings().knowsNoise() ? 1 : 2][];
        Arrays.fill(points, start.point());
        return context.evaluator().evaluateAll(points)[0];
    }
}
