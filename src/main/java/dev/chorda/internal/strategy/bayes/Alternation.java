package dev.chorda.internal.strategy.bayes;

import dev.chorda.internal.method.bayes.Advisor;
import dev.chorda.internal.method.bayes.Cube;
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
    private static final int FIRST_LOCAL = 3;

    /** For each variable: within these evaluations a miss costs the local steps several turns, and after them one. */
    private static final int EARLY = 5;

    private static final int EARLY_PENALTY = 3;

    /** Of the gain that the processes expect: a local step is surer, and is taken for this much. */
    private static final double SURER = 0.01;

    /** Of the fall from the typical value: a gain that is notable, one that is slight, and the least that is any. */
    private static final double NOTABLE = 1e-2;

    private static final double SLIGHT = 1e-5;
    private static final double LEAST = 1e-12;

    /** A point that lies this share of a range from the best, and within this share of the fall above it, shows a valley. */
    private static final double VALLEY_LENGTH = 0.05;

    private static final double VALLEY_DEPTH = 3e-3;

    /** For each variable: after this many evaluations without a notable gain, the ambition has reached a whole spread. */
    private static final int STALE = 4;

    /** One in this many Bayesian steps looks at the whole box, however much the close-ups yield. */
    private static final int TURNS = 4;

    /** Local models of more outputs than this take longer than a descent's own. */
    private static final int MOST_OUTPUTS = 2000;

    private final Context context;
    private final Cube cube;
    private final Advisor advisor;
    private final @Nullable LocalSteps local;
    private final double size;
    private final double typical;
    private Sample notable;
    private long notableAt;
    private int penalty;
    private int turn;

    private boolean rests;

    Alternation(Context context) {
        this.context = context;
        cube = new Cube(context.space());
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
        turn++;
        double staleness = (double) (context.evaluator().count() - notableAt) / size;

        if (staleness > 1 && turn % 2 == 0) {
            return advisor.improving(running, Math.min(1, (staleness - 1) / STALE));
        }
        boolean basinYields = !rests && staleness < STALE && turn % TURNS != TURNS - 1;
        double[] close = basinYields ? advisor.closeUp().improving(running, 0) : null;
        return close != null ? close : advisor.improving(running, 0);
    }

    /** Takes note of the results that have come. */
    void review() {
        Sample best = context.archive().best();
        if (context.shortfall(best) < context.shortfall(notable) || notable.value() - best.value() > NOTABLE * fall()) {
            notable = best;
            notableAt = context.evaluator().count();
        }
        LocalSteps.Result result = local == null ? LocalSteps.Result.NONE : local.review();
        if (result == LocalSteps.Result.MISS) {
            penalty = context.archive().size() < EARLY * size ? EARLY_PENALTY : 1;

        } else if (result == LocalSteps.Result.GAIN) {
            penalty = 0;
        }
    }

    /**
     * Returns whether a descent would do better for now. Under limits it gains the last digits in a few steps, once the processes expect next to nothing elsewhere.
     * Without them it learns the shape of a narrow valley, whose floor no process resolves.
     */
    boolean needsDescent() {
        return context.isConstrained() ? advisor.promise() < SLIGHT * fall() : showsValley();
    }

    private boolean showsValley() {
        Sample best = context.archive().best();
        double level = best.value() + VALLEY_DEPTH * fall();
        return context.archive().since(0).stream()
                .anyMatch(sample -> sample.value() < level
                        && Cube.separation(cube.place(sample.point()), cube.place(best.point())) > VALLEY_LENGTH);
    }
}
