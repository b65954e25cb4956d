package dev.chorda.internal.strategy.global;

import dev.chorda.internal.diagnosis.noise.NoiseTracker;
import dev.chorda.internal.method.Handover;
import dev.chorda.internal.method.Outcome;
import dev.chorda.internal.method.fdsqp.DifferenceSqp;
import dev.chorda.internal.numerics.design.SearchBox;
import dev.chorda.internal.problem.Sample;
import dev.chorda.internal.problem.Settings;
import dev.chorda.internal.run.Course;
import dev.chorda.internal.run.Part;
import dev.chorda.internal.run.Plan;
import dev.chorda.internal.stage.Claim;
import dev.chorda.internal.stage.Ending;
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

    private final Course course;
    private final Plan plan;
    private final SearchBox region;
    private final Minima minima;
    private final NoiseTracker noise;
    private @Nullable Outcome outcome;
    private @Nullable Sample refined;
    private @Nullable Sample polished;
    private boolean hasRun;

    /** Takes the whole run's tracker, which knows only of random noise. */
    Descents(Course course, Plan plan, SearchBox region, Minima minima, NoiseTracker noise) {
        this.course = course;
        this.plan = plan;
        this.region = region;
        this.minima = minima;
        this.noise = noise;
    }

    /** Descends for as long as that may find the best minimum, and returns where it ended. */
    Sample explore(Sample start, double[] sizes) {
        Pace pace = new Pace(course, minima);
        return run(plan, start, sizes, false, allowance().or(pace::leadsNowhere));
    }

    /** Descends from the best candidate, to find out whether it is a minimum. */
    void confirm() {
        run(plan, minima.takeCandidate(), lastSteps(), false, allowance());
    }

    /** Returns whether the answer lies under simulated constraints, and differences have not yet been tried on it. */
    boolean mayPolish() {
        Sample answer = course.leader();
        return course.outputs().constraintCount() > 0
                && !course.space().hasDiscrete()
                && !noise.isPresent()
                && !answer.failed()
                && (polished == null || minima.isAhead(answer, polished, WORTH_POLISHING * minima.margin(polished)));
    }

    /** Models leave the last digits of a constrained minimum, which steps on differences gain. */
    void polish() {
        run(
                DIFFERENCES,
                course.leader(),
                region.widths(POLISHING_SCALE),
                false,
                allowance(LEAST_ALLOWANCE).or(new Pace(course, minima)::leadsNowhere));
        polished = course.leader();
    }

    /** Returns whether there is random noise, and the answer has not yet been taken below it. */
    boolean mayRefine() {
        Sample answer = course.leader();
        return noise.isRandom()
                && noise.refines(answer)
                && (refined == null || minima.isAhead(answer, refined, minima.margin(refined)));
    }

    void refine() {
        Sample end = run(plan, course.leader(), lastSteps(), true, allowance());
        refined = outcome == null ? null : end;
    }

    /** Descends from the answer to the very end, and returns how that ended; null if it could not. */
    @Nullable
    Outcome complete() {
        refined = run(plan, course.leader(), lastSteps(), noise.isRandom(), end -> false);
        return outcome;
    }

    private double[] lastSteps() {
        return region.widths(noise.isRandom() ? LAST_STEP_UNDER_NOISE : LAST_STEP);
    }

    private Predicate<Sample> allowance() {
        return allowance(course.outputs().constraintCount() > 0 ? LEAST_ALLOWANCE_ON_MODELS : LEAST_ALLOWANCE);
    }

    private Predicate<Sample> allowance(int least) {
        long spent = course.evaluator().count();
        double limit = spent + Math.max(least * course.dimension(), ALLOWED_SHARE * spent);
        return end -> course.evaluator().count() > limit;
    }

    private Sample run(Plan method, Sample start, double[] sizes, boolean refines, Predicate<Sample> givesUp) {
        Settings settings = refines ? course.settings() : course.settings().rough(0);
        Part part = new Part(course, course.space().around(start.point(), sizes), settings, givesUp);
        Course own = part.course();
        own.archive().keepAll(method.readsArchive(own));
        if (!hasRun) { // Only the first goes on from what is known; the others are to find something else.
            course.archive().since(0).stream()
                    .filter(sample -> sample.number() != start.number())
                    .forEach(part::adopt);
        }
        hasRun = true;
        Handover from = own.beginning(false).at(part.adopt(start));
        Sample leader = course.leader();
        Claim before = course.standing();
        outcome = null;
        Sample end;
        try {
            end = part.run(() -> outcome = method.run(own, from));
            part.offerLeader();
        } finally {
            if (!refines) {
                overruleDoubts(leader, before);
            }
        }
        boolean converged =
                outcome != null && (outcome.ending().claimsMinimum() || outcome.ending() == Ending.COMPLETE);
        if (converged && !end.failed() && own.ranking().mayHold(own.leader())) {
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
    private void overruleDoubts(Sample leader, Claim before) {
        if (noise.isRandom() && !leader.failed()) {
            noise.moveTo(leader);
            if (refined != null && !minima.isAhead(course.leader(), leader, minima.margin(leader))) {
                course.claim(before);
            }
        } else if (!course.isConstrained()) {
            course.forgetDoubts();
        }
    }
}
