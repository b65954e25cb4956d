package dev.chorda.internal.method;

import dev.chorda.internal.stage.Context;

/** Decides whether a stage suits a problem, from what is known so far. */
@FunctionalInterface
public interface Condition {
    Condition ALWAYS = (context, from) -> true;

    /** Holds if the noise is worth going below. */
    Condition REFINING = (context, from) -> from.noise().refines(from.centre());

    boolean holds(Context context, Handover from);

    default Condition negate() {
        return (context, from) -> !holds(context, from);
    }

    default Condition or(Condition other) {
        return (context, from) -> holds(context, from) || other.holds(context, from);
    }

    default Condition and(Condition other) {
        return (context, from) -> holds(context, from) && other.holds(context, from);
    }
}
