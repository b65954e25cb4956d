package dev.chorda.internal.strategy.global;

import dev.chorda.internal.method.Handover;
import dev.chorda.internal.method.Outcome;
import dev.chorda.internal.numerics.design.SearchBox;
import dev.chorda.internal.numerics.linalg.Vectors;
import dev.chorda.internal.problem.Sample;
import dev.chorda.internal.problem.Space;
import dev.chorda.internal.run.Course;
import dev.chorda.internal.stage.Ending;
import dev.chorda.internal.strategy.bayes.Campaign;
import java.util.stream.IntStream;

/** One run of {@link GlobalSearch}. */
final class Searcher {
    /** Of the region: the first steps of the first descent, long enough to see past small dips. */
    private static final double FIRST_STEP = 0.3;

    /** Of the region: the same where the basin has been chosen already. */
    private static final double STEP_IN_BASIN = 0.1;

    /** Returns have diminished after this many evaluations for each variable without a gain. */
    private static final int PATIENCE = 500;

    /** They must also be this many times what it took to make the last gain. */
    private static final int PATIENCE_FACTOR = 2;

    private final Course course;
    private final GlobalSearch settings;
    private final Handover from;
    private final SearchBox region;
    private final Minima minima;
    private final Descents descents;

    Searcher(Course course, GlobalSearch settings, Handover from) {
        this.course = course;
        this.settings = settings;
        this.from = from;
        region = new SearchBox(course.space());
        minima = new Minima(course, region);
        descents = new Descents(course, settings.local(), region, minima, from.noise());
    }

    Outcome run() {
        Schedule schedule = begin();
        Lattice lattice = new Lattice(course);
        boolean endsByItself =
                !settings.spendsBudget() || !course.evaluator().ledger().isLimited();
        while (true) {
            while (!hasDiminished(schedule)) {
                if (lattice.isWithinReach() && !from.noise().isRandom()) {
                    return exhaust(lattice);
                }
                takeTurn(schedule);
            }
            // This is done under a limit too, so that a limit changes no step.
            Outcome outcome = conclude();
            if (endsByItself) {
                return outcome;
            }
            schedule.renew();
        }
    }

    /** Makes the first descent, and returns the table of what follows. */
    private Schedule begin() {
        Space space = course.space();
        Sample start =
                course.constraints().count() == 0 && !(course.isConstrained() && Campaign.SUITS.holds(course, from))
                        ? from.start(course)
                        : from.centre();
        Scans scans = new Scans(
                course,
                region,
                minima,
                Math.max(settings.batchSize(), course.evaluator().workers()));
        // Scans reach a sum's lowest minimum as soon as a descent reaches its nearest, but only within bounds.
        boolean scansLead = scans.isSeparable()
                && space.dimension() > 1
                && IntStream.range(0, space.dimension()).allMatch(region::isClosed)
                && !course.outputs().residuals();
        if (!scansLead) {
            open(start);
            minima.suspect(course.leader());
            Sample answer = course.start(course.leader());
            from.noise().moveTo(answer);
            from.noise().findsRandomNoise(answer);
        }
        return table(scans);
    }

    /** In a box the first descent is from the best that a Bayesian search finds. A fit's own steps are too good to wait. */
    private void open(Sample start) {
        boolean hasBox = Campaign.SUITS.holds(course, from);
        if (!hasBox || course.outputs().residuals()) {
            descend(start, FIRST_STEP, "the first descent is from the start");
        }
        if (hasBox) {
            Campaign campaign = new Campaign(
                    course, from.at(course.leader().failed() ? start : course.leader()), settings.batchSize());
            course.findings().recordStage("bayes", "the variables have a box");
            Sample leader = campaign.open();
            if (descents.mayRefine()) {
                course.findings().recordStage("auto", "the best minimum is noisy");
                descents.refine();
            } else {
                descend(leader, STEP_IN_BASIN, "the best basin needs a descent");
            }
            course.findings().recordStage("bayes", "the variables have a box");
            if (campaign.resume()) {
                descend(course.leader(), STEP_IN_BASIN, "the best basin needs a descent");
            }
        }
    }

    private void descend(Sample start, double share, String reason) {
        Space space = course.space();
        course.findings().recordStage("auto", reason);
        descents.explore(
                start,
                Vectors.of(
                        space.dimension(),
                        i -> region.isClosed(i) && !space.hasGivenScale(i) ? share * region.width(i) : Double.NaN));
    }

    /**
     * Each row has a share, and the evaluations for each variable that it waits. Evolutions get most, as they need most
     * to gain anything. Searches that only polish wait until the others have had time to find a better basin.
     */
    private Schedule table(Scans scans) {
        int batchSize = settings.batchSize();
        Search wide = new Evolutions(course, region, minima, batchSize, true);
        Search narrow = new Evolutions(course, region, minima, batchSize, false);
        Search far = new Restarts(course, region, descents, false);
        Search near = new Restarts(course, region, descents, true);
        Schedule schedule = new Schedule(course, minima);
        return (scans.isSeparable()
                        ? schedule.add(scans, 1, -80, "the function is a sum over its variables")
                        : schedule.add(scans, 0.05, 100, "one variable may have a better range"))
                .add(wide, 0.5, 0, "the minima may lie in a funnel")
                .add(far, 0.15, 0, "a lower minimum may lie far away")
                .add(near, 0.1, 20, "a lower minimum may lie near the best")
                .add(narrow, 0.15, 50, "the function may be rugged near the best")
                .add(
                        Search.of("auto", minima::hasCandidate, descents::confirm),
                        0.05,
                        30,
                        "a search ended at what may be a minimum")
                .add(
                        Search.of("fd-sqp", descents::mayPolish, descents::polish),
                        0.5,
                        -1,
                        "differences gain the last digits")
                .add(Search.of("auto", descents::mayRefine, descents::refine), 0.5, 50, "the best minimum is noisy");
    }

    private boolean hasDiminished(Schedule schedule) {
        return schedule.sinceGain()
                > Math.max((long) PATIENCE * course.dimension(), PATIENCE_FACTOR * schedule.untilGain());
    }

    private void takeTurn(Schedule schedule) {
        try {
            judgeAnswer();
            if (from.noise().isRandom()) {
                from.noise().follow(course.leader());
            }
            schedule.takeTurn();
        } finally { // The run may stop within a turn.
            judgeAnswer();
        }
    }

    /** Notes whether the answer is a confirmed minimum. If it is not, the derivatives are those of another. */
    private void judgeAnswer() {
        boolean isMinimum = minima.holds(course.leader());
        course.settle(isMinimum);
        if (!isMinimum) {
            course.forgetDerivatives();
        }
    }

    private Outcome exhaust(Lattice lattice) {
        course.findings().recordStage("enumeration", "few choices are left");
        lattice.exhaust();
        Sample answer = course.leader();
        if (course.ranking().mayHold(answer)) {
            minima.confirm(answer);
        }
        return from.at(answer).ending(Ending.COMPLETE, "every choice has been tried");
    }

    /** Gives the runners-up and the answer their last descents, if they need them, and says how the search ends. */
    private Outcome conclude() {
        for (int k = 0; k < Minima.WANTED && minima.hasCandidate(); k++) {
            descents.confirm();
        }
        judgeAnswer();
        boolean isMinimum = minima.holds(course.leader()) && !descents.mayRefine();
        Outcome last = isMinimum ? null : descents.complete();
        Handover end = from.at(course.leader());
        if (minima.holds(end.centre())) {
            return end.ending(
                    Ending.COMPLETE, "a long search has found no lower minimum; a budget would make it go on");
        }
        return end.ending(
                Ending.BREAKDOWN,
                "a long search has found no lower point, but this one is not confirmed as a minimum"
                        + (last == null ? "" : ": " + last.account()));
    }
}
