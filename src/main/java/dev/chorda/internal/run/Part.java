package dev.chorda.internal.run;

import dev.chorda.Termination;
import dev.chorda.internal.evaluation.Stop;
import dev.chorda.internal.problem.OutputMap;
import dev.chorda.internal.problem.Sample;
import dev.chorda.internal.problem.Settings;
import dev.chorda.internal.problem.Space;
import dev.chorda.internal.stage.Claim;
import java.util.function.Predicate;

/**
 * A part of a run, such as the solve for one discrete choice or one of many local searches. It has its own archive,
 * coordinates and leader, on the run's one ledger, and the run hears of each of its samples.
 */
public final class Part implements Course.Observer {
    private final Course whole;
    private final Course course;
    private final Predicate<Sample> givesUp;
    private boolean gaveUp;

    /**
     * Takes a space from {@link Space#around}.
     *
     * @param givesUp is asked after each iteration, with the part's leader in the coordinates of the whole
     */
    public Part(Course whole, Space space, Settings settings, Predicate<Sample> givesUp) {
        this(whole, space, whole.outputs(), settings, givesUp);
    }

    /** Takes an objective of its own, from {@link OutputMap#aimingAt}. */
    public Part(Course whole, Space space, OutputMap aim, Settings settings, Predicate<Sample> givesUp) {
        this.whole = whole;
        this.givesUp = givesUp;
        course = new Course(
                whole.evaluator().ledger(), whole.evaluator().task().part(space, aim, settings), this, whole);
    }

    public Course course() {
        return course;
    }

    /** Gives the part one of the whole's samples, and returns it in the part's coordinates. */
    public Sample adopt(Sample sample) {
        Sample own =
                course.evaluator().task().translated(sample, whole.evaluator().task());
        if (sample.number() != 0) {
            course.evaluator().adopt(own);
        }
        return own;
    }

    /** Runs the work, and returns the part's leader in the coordinates of the whole. */
    public Sample run(Runnable work) {
        try {
            work.run();
        } catch (Stop stop) {
            // One part that cannot be started, or that breaks its method, does not end the search among the others.
            if (stop.termination() == Termination.TOO_MANY_FAILURES
                    && !whole.evaluator().ledger().failsTooOften()) {
                whole.evaluator().requireService();
            } else if (stop.termination() != Termination.STALLED && !gaveUp) {
                offerLeader();
                throw stop;
            }
        }
        return lifted(course.leader());
    }

    /** Makes the part's leader that of the whole, with what it learned there, if the two rank alike within the noise. */
    public void offerLeader() {
        Sample own = course.leader();
        Sample current = whole.leader();
        // Noise that was found elsewhere casts no doubt on a leader that has had its own look.
        double luck = whole.isSettled() ? Math.min(course.luck(), whole.luck()) : course.luck();
        boolean isBehind = own.value() > current.value() + luck
                && whole.ranking().mayHold(current)
                && current.number() != course.archive().best().number();
        if (!own.failed() && course.ranking().mayHold(own) && !isBehind) {
            Claim standing = course.standing();
            whole.incumbent.allowFor(course.doubt());
            whole.claim(new Claim(
                    lifted(own), standing.value(), standing.standardError(), course.multipliers(), null, null));
            whole.findings().takeDerivativesFrom(course.findings());
        }
    }

    private Sample lifted(Sample sample) {
        return whole.evaluator().task().translated(sample, course.evaluator().task());
    }

    @Override
    public boolean observesEvaluations() {
        return false;
    }

    @Override
    public void evaluated(Sample sample) {}

    @Override
    public void iterated(boolean stepWasFree) {
        if (!whole.archive().best().failed()) {
            whole.observer.iterated(stepWasFree);
        }
        if (givesUp.test(lifted(course.leader()))) {
            gaveUp = true;
            throw new Stop(Termination.STOPPED);
        }
    }

    @Override
    public boolean wantsStop() {
        return whole.observer.wantsStop();
    }
}
