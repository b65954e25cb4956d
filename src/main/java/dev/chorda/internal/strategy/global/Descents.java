package dev.chorda.internal.strategy.global;

import dev.chorda.internal.numerics.design.SearchBox;
import dev.chorda.internal.evaluation.Evaluator;
import dev.chorda.internal.evaluation.Incumbent;
import dev.chorda.internal.evaluation.Part;
import dev.chorda.internal.evaluation.Settings;
import dev.chorda.internal.method.fdsqp.DifferenceSqp;
import dev.chorda.internal.diagnosis.noise.NoiseTracker;
import dev.chorda.internal.problem.Sample;
import dev.chorda.internal.stage.Ending;
import dev.chorda.internal.stage.Handover;
import dev.chorda.internal.stage.Outcome;
import dev.chorda.internal.stage.Plan;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** Makes the local runs of a search, each as a part of the whole, and enters their ends among the {@link Minima}. */
final class Descents {
    /** A descent may always spend this much for each variable, which a long curved valley takes. */
    private static final int LEAST_ALLOWANCE = 150;

    /**
     * Models of simulated constraints take one evaluation a step, and what they have not gained by then comes slowly.
     */
    private static final int LEAST_ALLOWANCE_ON_MODELS = 20;

    /** Later it may spend this share of the run so far, so that it cannot crowd out the other searches. */
    private static final double ALLOWED_SHARE = 0.25;

    /** Of the region: the first steps from a point that is already near its minimum. */
    private static final double LAST_STEP = 0.01;

    /** Of the region: the same under noise, which would drown shorter ones. */
    private static final double LAST_STEP_UNDER_NOISE = 0.05;

    private static final Plan DIFFERENCES = Plan.of(DifferenceSqp.DEFAULT);

    /** Of the region: the size of a variable, from which differences take their intervals. */
    private static final double POLISHING_SCALE = 0.1;

    /** In margins: a smaller gain is another search creeping into the minimum that has been polished. */
    private static final double WORTH_POLISHING = 100;

    private final Evaluator evaluator;
    private final Plan plan;
    private final SearchBox region;
    private final Minima minima;
    private final NoiseTracker noise;
    private @Nullable Outcome outcome;
    private @Nullable Sample refined;
    private @Nullable Sample polished;
    private boolean hasRun;

    /** Takes the whole run's tracker, which knows only of random noise. */
    Descents(Evaluator evaluator, Plan plan, SearchBox region, Minima minima, NoiseTracker noise) {
        this.evaluator = evaluator;
        this.plan = plan;
        this.region = region;
        this.minima = minima;
        this.noise = noise;
    }

    /** Descends for as long as that may find the best minimum, and returns where it ended. */
    Sample explore(Sample start, double[] sizes) {
        Pace pace = new Pace(evaluator, minima);
        return run(plan, start, sizes, false, allowance().or(pace::leadsNowhere));
    }

    /** Descends from the best candidate, to find out whether it is a minimum. */
    void confirm() {
        run(plan, minima.takeCandidate(), lastSteps(), false, allowance());
    }

    /** Returns whether the answer lies under simulated constraints, and differences have not yet been tried on it. */
    boolean mayPolish() {
        Sample answer = evaluator.incumbent().sample();
        return evaluator.outputs().constraintCount() > 0
                && !evaluator.space().hasDiscrete()
                && !noise.isPresent()
                && !answer.failed()
                && (polished == null || minima.isAhead(answer, polished, WORTH_POLISHING * minima.margin(polished)));
    }

    /** Models leave the last digits of a constrained minimum, which steps on differences gain. */
    void polish() {
        run(
                DIFFERENCES,
                evaluator.incumbent().sample(),
                region.widths(POLISHING_SCALE),
                false,
                allowance(LEAST_ALLOWANCE).or(new Pace(evaluator, minima)::leadsNowhere));
        polished = evaluator.incumbent().sample();
    }

    /** Returns whether there is random noise, and the answer has not yet been taken below it. */
    boolean mayRefine() {
        Sample answer = evaluator.incumbent().sample();
        return noise.isRandom()
                && noise.refines(answer)
                && (refined == null || minima.isAhead(answer, refined, minima.margin(refined)));
    }

    void refine() {
        Sample end = run(plan, evaluator.incumbent().sample(), lastSteps(), true, allowance());
        refined = outcome == null ? null : end;
    }

    /** Descends from the answer to the very end, and returns how that ended; null if it could not. */
    @Nullable
    Outcome complete() {
        refined = run(plan, evaluator.incumbent().sample(), lastSteps(), noise.isRandom(), end -> false);
        return outcome;
    }

    private double[] lastSteps() {
        return region.widths(noise.isRandom() ? LAST_STEP_UNDER_NOISE : LAST_STEP);
    }

    private Predicate<Sample> allowance() {
        return allowance(evaluator.outputs().constraintCount() > 0 ? LEAST_ALLOWANCE_ON_MODELS : LEAST_ALLOWANCE);
    }

    private Predicate<Sample> allowance(int least) {
        long spent = evaluator.ledger().evaluations();
        double limit = spent + Math.max(least * evaluator.dimension(), ALLOWED_SHARE * spent);
        return end -> evaluator.ledger().evaluations() > limit;
    }

    private Sample run(Plan method, Sample start, double[] sizes, boolean refines, Predicate<Sample> givesUp) {
        Settings settings =
                refines ? evaluator.settings() : evaluator.settings().rough(0);
        Part part = new Part(evaluator, evaluator.space().around(start.point(), sizes), settings, givesUp);
        Evaluator own = part.evaluator();
        own.archive().keepAll(method.readsArchive(own));
        if (!hasRun) { // Only the first goes on from earlier runs; the others are to find something else.
            evaluator.archive().since(0).stream()
                    .filter(sample -> sample.number() < 0 && sample.number() != start.number())
                    .forEach(part::adopt);
        }
        hasRun = true;
        Handover from = Handover.first(own, false).at(part.adopt(start));
        Incumbent.Estimate before = evaluator.incumbent().answer();
        outcome = null;
        Sample end;
        try {
            end = part.run(() -> outcome = method.run(own, from));
            part.offerAnswer();
        } finally {
            if (!refines) {
                overruleDoubts(before);
            }
        }
        boolean converged =
                outcome != null && (outcome.ending().claimsMinimum() || outcome.ending() == Ending.COMPLETE);
        if (converged && !end.failed() && own.ranking().mayHold(own.incumbent().sample())) {
            minima.confirm(end);
        } else if (start.failed() || (outcome == null && minima.isAhead(end, start, minima.margin(start)))) {
            minima.suspect(end);
        }
        return end;
    }

    /**
     * A descent's view of the noise holds only where it ended. Under random noise its answer must not displace an
     * averaged one that it merely ties with. Otherwise the lowest value is the answer, however rough the function was
     * there.
     */
    private void overruleDoubts(Incumbent.Estimate before) {
        Incumbent incumbent = evaluator.incumbent();
        if (noise.isRandom() && !before.sample().failed()) {
            noise.moveTo(before.sample());
            if (refined != null
                    && !minima.isAhead(incumbent.sample(), before.sample(), minima.margin(before.sample()))) {
                incumbent.propose(before.sample(), before.value(), before.standardError());
            }
        } else if (!evaluator.isConstrained()) {
            incumbent.allowFor(Incumbent.Doubt.NONE);
            incumbent.withdraw();
        }
    }
}
