package dev.chorda.internal.strategy.bayes;

import dev.chorda.internal.method.bayes.Advisor;
import dev.chorda.internal.method.bayes.Rounds;
import dev.chorda.internal.problem.Sample;
import dev.chorda.internal.stage.Context;
import java.util.BitSet;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Chooses each point for one exact objective. Local steps go on while they gain. Between them come Bayesian steps: in a
 * close-up while the best basin still yields, and ever further afield once it does not.
 */
final class Alternation implements Rounds.Source {
    /** For each variable: the evaluations before the first local step. */
    private static final int FIRST_LOCAL = 2;

    /** For each variable: within these evaluations a miss costs the local steps several turns, and after them one. */
    private static final int EARLY = 5;

    private static final int EARLY_PENALTY = 3;

    /** Of the gain that the processes expect: a local step is surer, and is taken for this much. */
    private static final double SURER = 0.01;

    /** Of the fall from the typical value: a gain that is notable, one that is slight, and the least that is any. */
    private static final double NOTABLE = 1e-2;

    private static final double SLIGHT = 1e-3;
    private static final double LEAST = 1e-12;

    /** In spreads of the objective: how the ambition grows for each n + 1 evaluations without a notable gain, up to 1. */
    private static final double GROWING_AMBITION = 0.25;

    /** Local models of more outputs than this take longer than a descent's own. */
    private static final int MOST_OUTPUTS = 2000;

    private final Context context;
    private final Advisor advisor;
    private final @Nullable LocalSteps local;
    private final double size;
    private final double typical;
    private Sample notable;
    private long notableAt;
    private int penalty;
    private int turn;
    private int idleMisses;
    private boolean rests;

    Alternation(Context context) {
        this.context = context;
        advisor = new Advisor(context, new BitSet());
        notable = context.archive().best();
        notableAt = context.evaluator().count();
        local = notable.outputs().length <= MOST_OUTPUTS && context.space().hasContinuous()
                ? new LocalSteps(context)
                : null;
        size = context.dimension() + 1;
        double[] values = context.archive().since(0).stream()
                .filter(sample -> !sample.failed())
                .mapToDouble(Sample::value)
                .sorted()
                .toArray();
        typical = values[values.length / 2];
    }

    private double fall() {
        return Math.abs(typical - context.archive().best().value());
    }

    @Override
    public double @Nullable [] next(List<double[]> running) {
        if (local != null
                && !local.isRunning()
                && penalty <= 0
                && context.archive().size() >= FIRST_LOCAL * size) {
            double least = local.keptPromise() ? 0 : SURER * Math.min(fall(), advisor.promise());
            double[] step = local.propose(Math.max(LEAST * fall(), least));
            rests = step == null;
            if (step != null) {
                return step;
            }
        }
        penalty--;
        double stale = (double) (context.evaluator().count() - notableAt) / size - 1;
        turn++;
        if (stale > 0 && turn % 2 == 0) {
            return advisor.improving(running, Math.min(1, GROWING_AMBITION * stale));
        }
        double[] point =
                !rests && stale < 3 && turn % 4 != 3 ? advisor.closeUp().improving(running, 0) : null;
        return point != null && context.archive().at(point) == null ? point : advisor.improving(running, 0);
    }

    /** Takes note of the results that have come. */
    void review() {
        Sample best = context.archive().best();
        if (context.shortfall(best) < context.shortfall(notable) || notable.value() - best.value() > NOTABLE * fall()) {
            notable = best;
            notableAt = context.evaluator().count();
            idleMisses = 0;
        }
        LocalSteps.Result result = local == null ? LocalSteps.Result.NONE : local.review();
        if (result == LocalSteps.Result.MISS) {
            penalty = context.archive().size() < EARLY * size ? EARLY_PENALTY : 1;
            idleMisses += advisor.promise() < SLIGHT * fall() ? 1 : 0;
        } else if (result == LocalSteps.Result.GAIN) {
            penalty = 0;
        }
    }

    /**
     * Returns whether a descent would do better for now: the processes expect next to nothing elsewhere, and the local
     * steps see a way down that they keep missing, as in a narrow valley.
     */
    boolean needsDescent() {
        return idleMisses >= 2;
    }
}
