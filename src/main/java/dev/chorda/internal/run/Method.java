package dev.chorda.internal.run;

import dev.chorda.Termination;

/** An algorithm, for one run. It minimizes in the evaluator's variables, of which there is at least one. */
public interface Method {
    /** Runs until the method's own tests end it. The evaluator ends it otherwise, by throwing {@link Stop}. */
    Termination minimize(Evaluator evaluator);

    /** Refuses, before any evaluation, a problem that the method cannot take. By default it takes only bounds. */
    default void check(String name, Evaluator evaluator) {
        requireUnconstrained(name, evaluator);
        requireContinuous(name, evaluator);
    }

    static void requireUnconstrained(String name, Evaluator evaluator) {
        Checks.require(
                !evaluator.isConstrained(),
                "%s takes bounds but no other constraints; use auto, fibo (cheap constraints) or fd-sqp (black-box ones)",
                name);
    }

    static void requireContinuous(String name, Evaluator evaluator) {
        Checks.require(
                !evaluator.space().hasDiscrete(),
                "%s takes no integer, stepped or listed variables; use auto, or cma-es if there are no constraints",
                name);
    }
}
