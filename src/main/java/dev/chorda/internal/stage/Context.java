package dev.chorda.internal.stage;

import dev.chorda.internal.evaluation.Archive;
import dev.chorda.internal.evaluation.Evaluator;
import dev.chorda.internal.numerics.linalg.RandomSource;
import dev.chorda.internal.problem.CheapConstraints;
import dev.chorda.internal.problem.OutputMap;
import dev.chorda.internal.problem.Ranking;
import dev.chorda.internal.problem.Sample;
import dev.chorda.internal.problem.Settings;
import dev.chorda.internal.problem.Space;
import org.jspecify.annotations.Nullable;

/**
 * A run as one of its stages sees it. A stage reads the problem, asks the evaluator for values, and makes {@link Claim
 * claims}. It never holds the answer.
 */
public interface Context {
    /** Of a value, and of its fall from the start: what rounding leaves in a sum of a few hundred terms. */
    double LAST_DIGITS = 1e-13;

    Evaluator evaluator();

    /** Returns the run's one source of random numbers. */
    RandomSource random();

    Findings findings();

    /** Returns where a stage begins: this sample if it has a value, or else its point evaluated, with several tries. */
    Sample start(Sample centre);

    void claim(Claim claim);

    /**
     * Ends an iteration. It returns if the stage may go on, and otherwise throws {@link Stop}.
     *
     * @param stepWasFree whether the step went to the minimum of a model that proved right
     */
    void finishIteration(boolean stepWasFree);

    default void finishIteration() {
        finishIteration(true);
    }

    /** Returns the best that is known, by the claims and the samples so far. */
    Sample leader();

    /** Returns the latest multipliers, if any have been claimed. */
    double @Nullable [] multipliers();

    /** Returns how far below its true standing luck can put a sample, in the objective and through its constraints. */
    double luck();

    /** Returns whether a second look has confirmed a test at the leader, or at one that was much the same. */
    boolean isSettled();

    /** Returns how far a sample lies below the first start. */
    double gainAt(Sample sample);

    /** Returns a change from a sample's value that is no more than the rounding of a long sum. */
    default double lastDigits(Sample sample) {
        return Math.max(Math.ulp(sample.value()), LAST_DIGITS * Math.min(Math.abs(sample.value()), gainAt(sample)));
    }

    default Archive archive() {
        return evaluator().archive();
    }

    default Space space() {
        return evaluator().task().space();
    }

    default OutputMap outputs() {
        return evaluator().task().outputs();
    }

    default CheapConstraints constraints() {
        return evaluator().task().constraints();
    }

    default Ranking ranking() {
        return evaluator().task().ranking();
    }

    default Settings settings() {
        return evaluator().task().settings();
    }

    default int dimension() {
        return space().dimension();
    }

    default boolean isConstrained() {
        return ranking().count() > 0;
    }

    /** Returns a sample's place in the {@link Ranking}: 0 if it is feasible. */
    default double shortfall(Sample sample) {
        return isConstrained() ? ranking().shortfall(ranking().values(sample)) : 0;
    }
}
