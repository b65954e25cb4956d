package dev.chorda.internal.diagnosis;

import org.jspecify.annotations.Nullable;

/** A look that a run takes from time to time while a stage is going. */
public interface Checkup {
    /** Follows an iteration, and may evaluate. Returns why the stage must end, or null if it may go on. */
    @Nullable
    Verdict afterIteration();
}
