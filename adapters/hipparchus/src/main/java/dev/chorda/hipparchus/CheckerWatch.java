package dev.chorda.hipparchus;

import dev.chorda.Evaluation;
import dev.chorda.Progress;
import dev.chorda.RunOptions;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.function.Function;
import java.util.function.IntSupplier;
import org.hipparchus.optim.AbstractConvergenceChecker;
import org.hipparchus.optim.ConvergenceChecker;

/**
 * Makes a caller's checker the run's test of convergence. The stock checkers also say yes at a limit on iterations,
 * which stops the run and is no convergence.
 *
 * @param <P> what the checker compares
 */
final class CheckerWatch<P> {
    private final ConvergenceChecker<P> checker;
    private final Function<Evaluation, P> translation;
    private final int steps;
    private final Deque<Evaluation> origins = new ArrayDeque<>();
    private boolean saidStop;

    /** Takes how many steps lie between the two answers that the checker compares. */
    CheckerWatch(ConvergenceChecker<P> checker, Function<Evaluation, P> translation, int steps) {
        this.checker = checker;
        this.translation = translation;
        this.steps = steps;
    }

    void attach(RunOptions.Builder options, IntSupplier iteration) {
        options.convergeWhen((before, after) -> isSatisfied(iteration.getAsInt(), before, after))
                .stopWhen(progress -> saidStop);
    }

    /** Returns whether the checker has ended the run, for either reason. */
    boolean saidStop() {
        return saidStop;
    }

    boolean isSatisfied(int iteration, Progress before, Progress after) {
        origins.add(before.best());
        P previous = translation.apply(origins.size() < steps ? origins.getFirst() : origins.removeFirst());
        P current = translation.apply(after.best());
        saidStop = checker.converged(iteration, previous, current);
        return saidStop && (!isStock() || checker.converged(0, previous, current));
    }

    /** Returns whether it is one of the checkers that keep no state, and so can be asked again without their limit. */
    private boolean isStock() {
        return checker instanceof AbstractConvergenceChecker
                || checker.getClass().getPackageName().startsWith("org.hipparchus.");
    }
}
