package dev.chorda.internal.evaluation;

import dev.chorda.Termination;
import dev.chorda.internal.problem.OutputMap;
import dev.chorda.internal.problem.Sample;
import dev.chorda.internal.problem.Space;
import java.util.function.Predicate;

/**
 * A part of a run, such as the solve for one discrete choice or one of many local searches. It has its own evaluator,
 * coordinates and answer, on the run's one ledger, and the run hears of each of its samples.
 */
public final class Part implements Evaluator.Listener {
    private final Evaluator whole;
    private final Evaluator evaluator;
    private final Predicate<Sample> givesUp;
    private boolean gaveUp;

    /**
     * Takes a space from {@link Space#around}.
     *
     * @param givesUp is asked after each iteration, with the part's answer in the coordinates of the whole
     */
    public Part(Evaluator whole, Space space, Settings settings, Predicate<Sample> givesUp) {
        this(whole, space, whole.outputs(), settings, givesUp);
    }

    /** Takes an objective of its own, from {@link OutputMap#aimingAt}. */
    public Part(Evaluator whole, Space space, OutputMap aim, Settings settings, Predicate<Sample> givesUp) {
        this.whole = whole;
        this.givesUp = givesUp;
        evaluator = whole.part(space, aim, settings, this);
    }

    public Evaluator evaluator() {
        return evaluator;
    }

    /** Gives the part one of the whole's samples, and returns it in the part's coordinates. */
    public Sample adopt(Sample sample) {
        Sample own = evaluator.translated(sample, whole);
        if (sample.number() != 0) {
            evaluator.adopt(own);
        }
        return own;
    }

    /** Runs the work, and returns the part's answer in the coordinates of the whole. */
    public Sample run(Runnable work) {
        try {
            work.run();
        } catch (Stop stop) {
            // One part that cannot be started, or that breaks its method, does not end the search among the others.
            if (stop.termination() == Termination.TOO_MANY_FAILURES
                    && !whole.ledger().failsTooOften()) {
                whole.requireService();
            } else if (stop.termination() != Termination.STALLED && !gaveUp) {
                offerAnswer();
                throw stop;
            }
        }
        return lifted(evaluator.incumbent().sample());
    }

    /**
     * Makes the part's answer that of the whole, with what it learned there, if the two rank alike within the noise.
     */
    public void offerAnswer() {
        Incumbent own = evaluator.incumbent();
        Incumbent.Estimate answer = own.answer();
        Sample current = whole.incumbent().sample();
        // Noise that was found elsewhere casts no doubt on an answer that has had its own look.
        double luck = whole.incumbent().isSettled()
                ? Math.min(own.luck(), whole.incumbent().luck())
                : own.luck();
        if (answer.sample().failed()
                || !evaluator.ranking().mayHold(answer.sample())
                || (answer.sample().value() > current.value() + luck
                        && whole.ranking().mayHold(current)
                        && !isOwn(current))) {
            return;
        }
        whole.incumbent().allowFor(own.doubt());
        whole.incumbent().propose(lifted(answer.sample()), answer.value(), answer.standardError());
        double[] multipliers = own.multipliers();
        if (multipliers != null) {
            whole.incumbent().price(multipliers);
        }
        whole.findings().takeDerivativesFrom(evaluator.findings());
    }

    private boolean isOwn(Sample sample) {
        return sample.number() == evaluator.archive().best().number();
    }

    /** Returns whether it was given up before its own end. */
    public boolean gaveUp() {
        return gaveUp;
    }

    private Sample lifted(Sample sample) {
        return whole.translated(sample, evaluator);
    }

    @Override
    public boolean observesEvaluations() {
        return true;
    }

    @Override
    public void evaluated(Sample sample) {
        whole.record(lifted(sample));
    }

    @Override
    public void iterated(boolean stepWasFree) {
        if (!whole.archive().best().failed()) {
            whole.listener().iterated(stepWasFree);
        }
        if (givesUp.test(lifted(evaluator.incumbent().sample()))) {
            gaveUp = true;
            throw new Stop(Termination.STOPPED);
        }
    }

    @Override
    public boolean wantsStop() {
        return whole.listener().wantsStop();
    }
}
