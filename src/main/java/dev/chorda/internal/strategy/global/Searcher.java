package dev.chorda.internal.strategy.global;

import dev.chorda.internal.numerics.design.SearchBox;
import dev.chorda.internal.evaluation.Evaluator;
import dev.chorda.internal.evaluation.Incumbent;
import dev.chorda.internal.numerics.linalg.Vectors;
import dev.chorda.internal.problem.Sample;
import dev.chorda.internal.problem.Space;
import dev.chorda.internal.stage.Ending;
import dev.chorda.internal.stage.Handover;
import dev.chorda.internal.stage.Outcome;
import java.util.stream.IntStream;

/** One run of {@link GlobalSearch}. */
final class Searcher {
    /** Of the region: the first steps of the first descent, long enough to see past small dips. */
    private static final double FIRST_STEP = 0.3;

    /** Returns have diminished after this many evaluations for each variable without a gain. */
    private static final int PATIENCE = 500;

    /** They must also be this many times what it took to make the last gain. */
    private static final int PATIENCE_FACTOR = 2;

    private final Evaluator evaluator;
    private final GlobalSearch settings;
    private final Handover from;
    private final SearchBox region;
    private final Minima minima;
    private final Descents descents;

    Searcher(Evaluator evaluator, GlobalSearch settings, Handover from) {
        this.evaluator = evaluator;
        this.settings = settings;
        this.from = from;
        region = new SearchBox(evaluator.space());
        minima = new Minima(evaluator, region);
        descents = new Descents(evaluator, settings.local(), region, minima, from.noise());
    }

    Outcome run() {
        Schedule schedule = begin();
        Lattice lattice = new Lattice(evaluator);
        boolean endsByItself = !settings.spendsBudget() || !evaluator.ledger().isLimited();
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
        Space space = evaluator.space();
        Sample start = evaluator.constraints().count() == 0 ? from.start(evaluator) : from.centre();
        Scans scans = new Scans(evaluator, region, minima, settings.batchSize());
        // Scans reach a sum's lowest minimum as soon as a descent reaches its nearest, but only within bounds.
        boolean scansLead = scans.isSeparable()
                && IntStream.range(0, space.dimension()).allMatch(region::isClosed)
                && !evaluator.outputs().residuals();
        if (!scansLead) {
            evaluator.findings().recordStage("auto", "the first descent is from the start");
            descents.explore(
                    start,
                    Vectors.of(
                            space.dimension(),
                            i -> region.isClosed(i) && !space.hasGivenScale(i)
                                    ? FIRST_STEP * region.width(i)
                                    : Double.NaN));
            minima.suspect(evaluator.incumbent().sample());
            Sample answer = evaluator.start(evaluator.incumbent().sample());
            from.noise().moveTo(answer);
            from.noise().findsRandomNoise(answer);
        }
        return table(scans);
    }

    /**
     * Each row has a share, and the evaluations for each variable that it waits. Evolutions get most, as they need most
     * to gain anything. Searches that only polish wait until the others have had time to find a better basin.
     */
    private Schedule table(Scans scans) {
        int batchSize = settings.batchSize();
        Search wide = new Evolutions(evaluator, region, minima, batchSize, true);
        Search narrow = new Evolutions(evaluator, region, minima, batchSize, false);
        Search far = new Restarts(evaluator, region, descents, false);
        Search near = new Restarts(evaluator, region, descents, true);
        Schedule schedule = new Schedule(evaluator, minima);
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
                > Math.max((long) PATIENCE * evaluator.dimension(), PATIENCE_FACTOR * schedule.untilGain());
    }

    private void takeTurn(Schedule schedule) {
        try {
            judgeAnswer();
            if (from.noise().isRandom()) {
                from.noise().follow(evaluator.incumbent().sample());
            }
            schedule.takeTurn();
        } finally { // The run may stop within a turn.
            judgeAnswer();
        }
    }

    /** Notes whether the answer is a confirmed minimum. If it is not, the derivatives are those of another. */
    private void judgeAnswer() {
        Incumbent incumbent = evaluator.incumbent();
        if (minima.holds(incumbent.sample())) {
            incumbent.settle();
        } else {
            incumbent.unsettle();
            evaluator.forgetDerivatives();
        }
    }

    private Outcome exhaust(Lattice lattice) {
        evaluator.findings().recordStage("enumeration", "few choices are left");
        lattice.exhaust();
        Sample answer = evaluator.incumbent().sample();
        if (evaluator.ranking().mayHold(answer)) {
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
        boolean isMinimum = minima.holds(evaluator.incumbent().sample()) && !descents.mayRefine();
        Outcome last = isMinimum ? null : descents.complete();
        Handover end = from.at(evaluator.incumbent().sample());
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
