package dev.chorda.internal.run;

import dev.chorda.Termination;
import dev.chorda.internal.diagnosis.Checkup;
import dev.chorda.internal.diagnosis.RunOff;
import dev.chorda.internal.diagnosis.Runaway;
import dev.chorda.internal.diagnosis.Verdict;
import dev.chorda.internal.diagnosis.noise.Doubt;
import dev.chorda.internal.diagnosis.noise.NoiseTracker;
import dev.chorda.internal.evaluation.Evaluator;
import dev.chorda.internal.evaluation.Ledger;
import dev.chorda.internal.evaluation.Seeds;
import dev.chorda.internal.evaluation.Stop;
import dev.chorda.internal.method.Handover;
import dev.chorda.internal.method.Outcome;
import dev.chorda.internal.method.Stage;
import dev.chorda.internal.numerics.linalg.RandomSource;
import dev.chorda.internal.numerics.linalg.Vectors;
import dev.chorda.internal.problem.Sample;
import dev.chorda.internal.problem.Space;
import dev.chorda.internal.problem.Task;
import dev.chorda.internal.problem.Uncertainty;
import dev.chorda.internal.stage.Claim;
import dev.chorda.internal.stage.Context;
import dev.chorda.internal.stage.Ending;
import dev.chorda.internal.stage.Findings;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The state of a run, or of a {@link Part} of one, between its stages and across them: the leader, what is known of the
 * noise, and the coordinates. It takes the stages' claims, asks for the looks, and says whether a stage may go on.
 */
public final class Course implements Context, Evaluator.Listener {
    /** The caller's observers and stopping conditions. */
    public interface Observer {
        boolean observesEvaluations();

        void evaluated(Sample sample);

        void iterated(boolean stepWasFree);

        boolean wantsStop();
    }

    final Incumbent incumbent;
    final Observer observer;
    final RunOff runOff;
    private final Evaluator evaluator;
    private final RandomSource random;
    private final NoiseTracker noise;
    private final Findings findings = new Findings();
    private final Runaway runaway;
    private final boolean isWhole;
    private final List<Checkup> checkups = new ArrayList<>();
    private @Nullable Verdict interruption;
    private double firstValue = Double.NaN;
    private Uncertainty uncertainty = Uncertainty.NONE;
    private @Nullable Confirmed confirmed;
    private boolean isLeftToChance;

    public Course(Ledger ledger, Task task, Observer observer) {
        this(ledger, task, observer, null);
    }

    Course(Ledger ledger, Task task, Observer observer, @Nullable Course whole) {
        this.observer = observer;
        isWhole = whole == null;
        evaluator = new Evaluator(ledger, task, this, whole == null ? null : whole.evaluator);
        random = whole == null ? new RandomSource(task.settings().seed()) : whole.random;
        incumbent = new Incumbent(evaluator.archive(), task.ranking());
        noise = new NoiseTracker(this, incumbent::allowFor);
        runaway = new Runaway(task.space());
        runOff = new RunOff(task.outputs().residuals() ? task.space() : new Space(List.of()));
    }

    /** Returns the start of a run: the archive's most promising sample if wanted, and otherwise the problem's own. */
    public Handover beginning(boolean fromArchive) {
        Space space = space();
        Sample centre = fromArchive ? archive().mostPromising(space) : archive().at(space.start());
        if (centre == null || centre.failed() || !space.contains(centre.point())) {
            centre = Sample.unevaluated(centre == null ? space.start() : centre.point());
            space.clamp(centre.point());
        }
        return new Handover(centre, null, null, noise);
    }

    @Override
    public Sample start(Sample centre) {
        Sample start = evaluator.insist(centre);
        firstValue = Double.isNaN(firstValue) ? start.value() : firstValue;
        return start;
    }

    @Override
    public void claim(Claim claim) {
        incumbent.take(claim);
        Claim.Test test = claim.test();
        if (test != null) {
            Review.midway(this, new Handover(test.at(), null, test.resolution(), noise).ending(test.ending(), ""));
        }
    }

    @Override
    public void finishIteration(boolean stepWasFree) {
        evaluator.ledger().finishIteration();
        observer.iterated(stepWasFree);
        counted();
        evaluator.checkInterruption();
        for (Checkup checkup : checkups) {
            interruption = checkup.afterIteration();
            if (interruption != null) {
                throw new Stop(Termination.STALLED);
            }
        }
    }

    /** Runs a stage to its end, or until one of these looks or a breakdown ends it. */
    Outcome attempt(Stage<? super Course> stage, Handover from, List<Checkup> looks) {
        checkups.addAll(looks);
        evaluator.dropSpares();
        try {
            return stage.run(this, from);
        } catch (Stop stop) {
            if (stop.termination() != Termination.STALLED) {
                throw stop;
            }
            Verdict verdict = interruption;
            interruption = null;
            return verdict != null
                    ? follow(verdict)
                    : from.at(leader())
                            .ending(
                                    Ending.BREAKDOWN,
                                    "the steps of " + stage.name() + " broke down; give scales, or another start");
        } finally {
            checkups.removeAll(looks);
        }
    }

    /** Returns a look's outcome, in the new scales if it has found any. No stage may be running. */
    Outcome follow(Verdict verdict) {
        Outcome outcome = verdict.outcome();
        double[] sizes = verdict.sizes();
        if (Arrays.stream(sizes).noneMatch(size -> size > 0)) {
            return outcome;
        }
        Handover end = outcome.end();
        Task before = evaluator.task();
        Task after = before.movedTo(space().around(
                        end.centre().point(), Vectors.of(sizes.length, i -> sizes[i] > 0 ? sizes[i] : Double.NaN)));
        evaluator.moveTo(after);
        incumbent.convert(sample -> after.translated(sample, before));
        Sample centre = after.translated(end.centre(), before);
        measureLimits(centre.point());
        double[] resolution = end.resolution();
        return end.at(centre)
                .resolving(resolution == null ? null : space().from(before.space(), resolution))
                .ending(outcome.ending(), outcome.account());
    }

    /** Has the tolerances take the constraints' sizes from around a point. A part keeps those of the whole. */
    public void measureLimits(double[] point) {
        if (isWhole && isConstrained()) {
            ranking().limits().measure(constraints(), point);
        }
    }

    @Override
    public boolean hearsAll() {
        return observer.observesEvaluations();
    }

    @Override
    public void took(Sample sample, boolean leads) {
        observer.evaluated(sample);
        Termination ending = leads ? endingAt(sample) : null;
        if (ending != null) {
            incumbent.take(Claim.LOWEST);
            incumbent.dropPooled();
            throw new Stop(ending);
        }
    }

    private @Nullable Termination endingAt(Sample best) {
        // One run under chance may reach a target that the mean does not.
        if (best.value() <= evaluator.ledger().budget().target() && !isLeftToChance) {
            return Termination.TARGET_REACHED;
        }
        if (runaway.isSeenAt(best, space(), firstValue)) {
            return Termination.UNBOUNDED;
        }
        return outputs().residuals() && !isConstrained() && runOff.crawlsTo(best, space()) ? Termination.STALLED : null;
    }

    @Override
    public void counted() {
        if (!archive().best().failed() && observer.wantsStop()) {
            throw new Stop(Termination.STOPPED);
        }
    }

    /** Takes a search's word on whether the leader is a minimum that one of its parts has confirmed. */
    public void settle(boolean isMinimum) {
        if (isMinimum) {
            incumbent.settle();
        } else {
            incumbent.unsettle();
        }
    }

    /** Drops the multipliers and the Jacobian, for a leader that has moved away from where they were found. */
    public void forgetDerivatives() {
        incumbent.take(Claim.UNPRICED);
        findings.takeDerivativesFrom(new Findings());
    }

    /** Makes the lowest sample the leader, whatever noise a part has found where it ended. */
    public void forgetDoubts() {
        incumbent.allowFor(Doubt.NONE);
        incumbent.take(Claim.LOWEST);
    }

    /** Returns whether the leader has fallen so far that the start is lost in its rounding, which stalls any method. */
    public boolean hasOutrunPrecision() {
        return runaway.hasOutrunPrecision(leader(), space(), firstValue);
    }

    /** Returns the leader, with any estimate that came with it. */
    public Claim standing() {
        return incumbent.answer();
    }

    /** Takes what the user has said of chance. A part has none, and solves its problem as if all were certain. */
    public void expect(Uncertainty stated) {
        uncertainty = stated;
        if (stated.isSeeded()) {
            evaluator.ledger().seedFrom(new Seeds(settings().seed()));
        }
    }

    public Uncertainty uncertainty() {
        return uncertainty;
    }

    /** Notes that one stage has taken over the search and its confirmation, and shares the budget between them. */
    void leaveToChance() {
        isLeftToChance = true;
    }

    public boolean isLeftToChance() {
        return isLeftToChance;
    }

    /** Takes that stage's answer. A guess does not take the place of a design that fresh runs have tested. */
    public void answer(Confirmed design) {
        confirmed = design.runs() == 0 && confirmed != null && confirmed.runs() > 0 ? confirmed : design;
    }

    public @Nullable Confirmed confirmed() {
        return confirmed;
    }

    public Doubt doubt() {
        return incumbent.doubt();
    }

    /** Returns whether a test was met at any time, even if a better point then refuted it. */
    public boolean wasEverSettled() {
        return incumbent.wasEverSettled();
    }

    public NoiseTracker noise() {
        return noise;
    }

    @Override
    public Sample leader() {
        return incumbent.sample();
    }

    @Override
    public double @Nullable [] multipliers() {
        return incumbent.multipliers();
    }

    @Override
    public double luck() {
        return incumbent.luck();
    }

    @Override
    public boolean isSettled() {
        return incumbent.isSettled();
    }

    @Override
    public double gainAt(Sample sample) {
        return Math.abs(firstValue - sample.value());
    }

    @Override
    public Evaluator evaluator() {
        return evaluator;
    }

    @Override
    public RandomSource random() {
        return random;
    }

    @Override
    public Findings findings() {
        return findings;
    }
}
