package dev.chorda.internal.method;

import dev.chorda.internal.Checks;
import dev.chorda.internal.stage.Context;

/**
 * An algorithm, as one step of a plan. It keeps nothing from one run to the next.
 *
 * @param <C> what it needs of its run. A method needs only the context, and a strategy that composes methods needs more
 */
public interface Stage<C extends Context> {
    /** Returns its name, as users see it. */
    String name();

    /**
     * Runs until its own tests end it, in the run's coordinates, of which there is at least one. The evaluator
     * may end it at any evaluation, so a stage whose answer is not simply the best sample claims it
     * as it goes.
     */
    Outcome run(C context, Handover from);

    /** Refuses, before any evaluation, a problem that it cannot take. By default it takes only bounds. */
    default void check(String name, C context) {
        requireOneObjective(name, context);
        requireUnconstrained(name, context);
        requireContinuous(name, context);
    }

    /** Returns whether it asks the archive for more than the best. */
    default boolean readsArchive() {
        return false;
    }

    /** Returns whether it creeps if the scales are wrong by decades, since it does not learn them by itself. */
    default boolean needsScales() {
        return false;
    }

    static void requireOneObjective(String name, Context context) {
        Checks.require(
                context.outputs().objectiveCount() == 1,
                "%s takes one objective; for several, use auto or pareto",
                name);
    }

    static void requireUnconstrained(String name, Context context) {
        Checks.require(
                !context.isConstrained(),
                "%s takes bounds but no other constraints; use auto, fibo (cheap constraints), or model-sqp or fd-sqp (black-box ones)",
                name);
    }

    static void requireContinuous(String name, Context context) {
        Checks.require(
                !context.space().hasDiscrete(),
                "%s takes no integer, stepped, listed or categorical variables; use auto, model-sqp or cma-es",
                name);
    }
}
