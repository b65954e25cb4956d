package dev.chorda.internal.stage;

import dev.chorda.internal.evaluation.Evaluator;
import dev.chorda.internal.problem.Checks;

/** An algorithm, as one step of a {@link Plan}. It keeps nothing from one run to the next. */
public interface Stage {
    /** Returns its name, as users see it. */
    String name();

    /**
     * Runs until its own tests end it, in the evaluator's coordinates, of which there is at least one. The evaluator
     * may end it at any evaluation, so a stage whose answer is not simply the best sample proposes it to the incumbent
     * as it goes.
     */
    Outcome run(Evaluator evaluator, Handover from);

    /** Refuses, before any evaluation, a problem that it cannot take. By default it takes only bounds. */
    default void check(String name, Evaluator evaluator) {
        requireOneObjective(name, evaluator);
        requireUnconstrained(name, evaluator);
        requireContinuous(name, evaluator);
    }

    /** Returns whether it asks the archive for more than the best. */
    default boolean readsArchive() {
        return false;
    }

    /** Returns whether it creeps if the scales are wrong by decades, since it does not learn them by itself. */
    default boolean needsScales() {
        return false;
    }

    static void requireOneObjective(String name, Evaluator evaluator) {
        Checks.require(
                evaluator.outputs().objectiveCount() == 1,
                "%s takes one objective; for several, use auto or pareto",
                name);
    }

    static void requireUnconstrained(String name, Evaluator evaluator) {
        Checks.require(
                !evaluator.isConstrained(),
                "%s takes bounds but no other constraints; use auto, fibo (cheap constraints), or model-sqp or fd-sqp (black-box ones)",
                name);
    }

    static void requireContinuous(String name, Evaluator evaluator) {
        Checks.require(
                !evaluator.space().hasDiscrete(),
                "%s takes no integer, stepped, listed or categorical variables; use auto, model-sqp or cma-es",
                name);
    }
}
