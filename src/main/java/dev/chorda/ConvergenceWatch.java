package dev.chorda;

import java.util.function.BiPredicate;
import org.jspecify.annotations.Nullable;

/**
 * Puts a caller's test of convergence to the steps that can answer it. A step that a radius cut short, or that a poor
 * model chose, is small for a reason that says nothing of the distance to the minimum.
 */
final class ConvergenceWatch {
    private final BiPredicate<Progress, Progress> test;
    private @Nullable Progress latest;

    ConvergenceWatch(BiPredicate<Progress, Progress> test) {
        this.test = test;
    }

    /** Takes the run after each iteration, with whether the method chose that iteration's step freely. */
    boolean isSatisfiedAt(Progress after, boolean stepWasFree) {
        Progress before = latest;
        latest = after;
        return stepWasFree
                && before != null
                && before.best().number() != after.best().number()
                && before.isFeasible()
                && after.isFeasible()
                && test.test(before, after);
    }
}
