package dev.chorda.internal.run;

import dev.chorda.Termination;
import dev.chorda.internal.diagnosis.Checkup;
import dev.chorda.internal.diagnosis.KinkWatch;
import dev.chorda.internal.diagnosis.Margins;
import dev.chorda.internal.diagnosis.ScaleLook;
import dev.chorda.internal.diagnosis.Verdict;
import dev.chorda.internal.evaluation.Stop;
import dev.chorda.internal.method.Condition;
import dev.chorda.internal.method.Handover;
import dev.chorda.internal.method.Outcome;
import dev.chorda.internal.method.Stage;
import dev.chorda.internal.method.StartSearch;
import dev.chorda.internal.numerics.subproblem.FeasibleStart;
import dev.chorda.internal.problem.Sample;
import dev.chorda.internal.stage.Claim;
import dev.chorda.internal.stage.Context;
import dev.chorda.internal.stage.Ending;
import java.util.ArrayList;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * A table of stages, and every way from one to the next. The first row that fits the problem begins. Then the first row
 * that fits the ending goes on, until none does. A claim of a minimum that would end the run first gets a second look.
 * It is immutable.
 */
public final class Plan {
    /** A stage that has missed a way down this often cannot follow it. */
    private static final int MAX_RESTARTS = 12;

    /** Wrong scales explain this many. A stage that needs more is taken to be on a ridge that the looks cannot see. */
    private static final int RESTARTS_IF_SMOOTH = 3;

    /** A row with no ending begins a run. Its watch is a look that the run takes while its stage is going. */
    private record Row(
            @Nullable Ending after, Condition when, Stage<? super Course> stage, String reason, Watch watch) {}

    /** Sets up a look for one attempt of a stage. */
    @FunctionalInterface
    public interface Watch {
        Watch NONE = (context, from) -> null;

        /** Returns null if none is worth taking. */
        @Nullable
        Checkup over(Context context, Handover from);
    }

    /** A stage that has the rest of a run to itself, and makes its answer. */
    private record Takeover(Predicate<Course> when, Stage<? super Course> stage, String reason) {}

    private final List<Row> rows;
    private final boolean looksAgain;
    private final @Nullable Takeover takeover;
    private final @Nullable Row opening;

    private Plan(List<Row> rows, boolean looksAgain, @Nullable Takeover takeover, @Nullable Row opening) {
        this.opening = opening;
        this.takeover = takeover;
        this.rows = rows;
        this.looksAgain = looksAgain;
    }

    public static Plan table() {
        return new Plan(List.of(), true, null, null);
    }

    /** Returns the plan that begins with a stage that the user chose. */
    public static Plan of(Stage<? super Course> stage) {
        return table().begin(Condition.ALWAYS, stage, "asked for");
    }

    public Plan begin(Condition when, Stage<? super Course> stage, String reason) {
        return with(rows, new Row(null, when, stage, reason, Watch.NONE));
    }

    public Plan after(Ending ending, Condition when, Stage<? super Course> stage, String reason) {
        return with(rows, new Row(ending, when, stage, reason, Watch.NONE));
    }

    /** Has a {@link KinkWatch} end the last row's stage at a kink, along which it would creep. */
    public Plan watchingForKinks() {
        return watchingForKinks(KinkWatch.FIRST_LOOK);
    }

    /** Does the same, and pays for the first look after this many gradients' worth of evaluations. */
    public Plan watchingForKinks(int gradients) {
        return watching((context, from) ->
                KinkWatch.PAYS.holds(context, from) ? new KinkWatch(context, from, gradients) : null);
    }

    /** Has a look watch over the last row's stage. */
    public Plan watching(Watch watch) {
        Row last = rows.get(rows.size() - 1);
        return with(
                rows.subList(0, rows.size() - 1),
                new Row(last.after(), last.when(), last.stage(), last.reason(), watch));
    }

    private Plan with(List<Row> earlier, Row row) {
        List<Row> all = new ArrayList<>(earlier);
        all.add(row);
        return new Plan(all, looksAgain, takeover, opening);
    }

    /** Returns this plan for a part of a run, whose leader is only ranked, and which makes no claim to the user. */
    public Plan withoutSecondLook() {
        return new Plan(rows, false, takeover, opening);
    }

    /** Has a whole run begin with a stage that only finds the table a start, and that reads the archive. */
    public Plan openingWith(Condition when, Stage<? super Course> stage) {
        return new Plan(rows, looksAgain, takeover, new Row(null, when, stage, "", Watch.NONE));
    }

    /** Returns this plan with a stage that takes a whole run over as soon as a condition holds, even from another stage. */
    public Plan yieldingTo(Predicate<Course> when, Stage<? super Course> stage, String reason) {
        return new Plan(rows, looksAgain, new Takeover(when, stage, reason), opening);
    }

    private boolean yields(Course course) {
        return takeover != null && takeover.when().test(course);
    }

    public void check(String name, Course course) {
        if (opening != null) {
            opening.stage().check(name, course);
        }
        if (takeover != null && yields(course)) {
            takeover.stage().check(name, course);
        } else {
            first(course, course.beginning(false)).stage().check(name, course);
        }
    }

    /** Returns whether the archive should keep every sample, which is so if the first stage reads them. */
    public boolean readsArchive(Course course) {
        return yields(course) || first(course, course.beginning(false)).stage().readsArchive();
    }

    /** Runs a whole problem: from a start that may have no value, and again while the audit sends the leader back. */
    public Outcome solve(Course course, Handover start, @Nullable Audit audit) {
        return withinLinearLimits(course, start, from -> untilTakenOver(course, from, audit));
    }

    private Outcome untilTakenOver(Course course, Handover start, @Nullable Audit audit) {
        Outcome outcome = yields(course) ? start.ending(Ending.NOISE, "") : byTable(course, start, audit);
        if (takeover == null || !yields(course)) {
            return outcome;
        }
        course.leaveToChance();
        course.findings().recordStage(takeover.stage().name(), takeover.reason());
        return course.attempt(takeover.stage(), outcome.end(), List.of());
    }

    private Outcome byTable(Course course, Handover start, @Nullable Audit audit) {
        Outcome outcome = course.dimension() == 0
                ? start.at(start.start(course)).ending(Ending.COMPLETE, "every variable is fixed")
                : runFromOrNear(course, open(course, start));
        if (outcome.ending().claimsMinimum() || outcome.ending() == Ending.COMPLETE) {
            course.incumbent.dropPooled();
        }
        while (audit != null && !yields(course) && audit.sendsBack(outcome.ending()) && !yields(course)) {
            outcome = run(course, start.at(course.leader()));
        }
        return outcome;
    }

    private Handover open(Course course, Handover start) {
        if (opening == null || !opening.when().holds(course, start)) {
            return start;
        }
        course.archive().keepAll(true);
        Handover end = course.attempt(opening.stage(), start, List.of()).end();
        course.archive().keepAll(readsArchive(course));
        return end;
    }

    private Outcome runFromOrNear(Course course, Handover start) {
        try {
            return run(course, start);
        } catch (Stop stop) {
            boolean hasNoValue = stop.termination() == Termination.TOO_MANY_FAILURES
                    && course.archive().best().failed()
                    && !course.evaluator().ledger().failsTooOften();
            if (!hasNoValue || StartSearch.around(course, start.centre().point()) == null) {
                throw stop;
            }
            return run(course, start.at(course.archive().best()));
        }
    }

    public Outcome run(Course course, Handover start) {
        return withinLinearLimits(course, start, from -> new Walk(course).from(from));
    }

    /** Does some work from a start within the limits that every point must meet, or none if there is no such start. */
    private static Outcome withinLinearLimits(Course course, Handover start, Function<Handover, Outcome> work) {
        if (!course.constraints().keepsLinear()) {
            return work.apply(start);
        }
        Sample within = FeasibleStart.withinLinear(course, start.centre());
        if (within == null) {
            course.claim(Claim.at(start.centre()));
            return start.ending(Ending.INFEASIBLE, Outcome.INFEASIBLE);
        }
        return work.apply(start.at(within).shaped(start.axes()));
    }

    private Row first(Course course, Handover from) {
        for (Row row : rows) {
            if (row.after() == null && row.when().holds(course, from)) {
                return row;
            }
        }
        throw new AssertionError("no row of the plan begins");
    }

    /** One way through the table. */
    private final class Walk {
        private final Course course;
        private final IdentityHashMap<Row, Sample> begunAt = new IdentityHashMap<>(4);
        private int restarts;
        private double shortfall = Double.POSITIVE_INFINITY;

        Walk(Course course) {
            this.course = course;
        }

        Outcome from(Handover start) {
            Row row = first(course, start);
            for (Handover from = start; ; ) {
                Outcome claim = attempt(row, from);
                if (yields(course)) {
                    return claim;
                }
                Outcome outcome = looksAgain ? lookAt(claim) : claim;
                Row next = next(row, claim.ending(), outcome);
                boolean isGoingRound = keepsToOneCompromise();
                restarts += begunAt.containsKey(next) ? 1 : 0;
                if (next == null || isGoingRound || restarts > MAX_RESTARTS) {
                    return outcome;
                }
                row = next;
                from = outcome.end();
            }
        }

        private Outcome attempt(Row row, Handover from) {
            begunAt.put(row, from.centre());
            course.findings().recordStage(row.stage().name(), row.reason());
            List<Checkup> looks = new ArrayList<>();
            if (looksAgain && row.stage().needsScales()) {
                looks.add(new ScaleLook(course, from));
            }
            Optional.ofNullable(row.watch().over(course, from)).ifPresent(looks::add);
            if (takeover != null) {
                looks.add(
                        0,
                        () -> yields(course)
                                ? new Verdict(from.at(course.leader()).ending(Ending.NOISE, ""))
                                : null);
            }
            return course.attempt(row.stage(), from, looks);
        }

        /** A last word gets the second look, and a kink a look at the scales, for the stage that takes it on. */
        private Outcome lookAt(Outcome claim) {
            if (following(claim.ending(), claim.end()) == null) {
                return Review.atEnd(course, claim);
            }
            return claim.ending() == Ending.KINK ? course.follow(ScaleLook.after(course, claim)) : claim;
        }

        /** Returns the row that goes on from an outcome, given how its stage itself had ended; null if none does. */
        private @Nullable Row next(Row last, Ending claimed, Outcome outcome) {
            Handover from = outcome.end();
            boolean missedWayDown = outcome.ending() == Ending.DESCENT;
            // A stage that needs no smoothness was chosen for a cause, so it goes on itself.
            boolean needsNoSmoothness = claimed == Ending.SEARCHED;
            if (missedWayDown && needsNoSmoothness && restarts < RESTARTS_IF_SMOOTH) {
                return last;
            }
            Row next = following(outcome.ending(), from);
            if (next == null && missedWayDown && restarts >= RESTARTS_IF_SMOOTH) {
                next = following(Ending.KINK, from);
            }
            if (next == null && (missedWayDown || outcome.ending() == Ending.NOISE)) {
                next = needsNoSmoothness ? last : first(course, from);
            }
            return next;
        }

        /** A row that has run is taken again only from a clearly better point, so that every plan ends. */
        private @Nullable Row following(Ending ending, Handover from) {
            for (Row row : rows) {
                Sample last = begunAt.get(row);
                if (row.after() == ending
                        && (last == null || from.centre().value() < last.value() - new Margins(course, from).notable())
                        && row.when().holds(course, from)) {
                    return row;
                }
            }
            return null;
        }

        /** Notes the leader's shortfall, and returns whether restarts keep ending at the same violations. */
        private boolean keepsToOneCompromise() {
            double earlier = shortfall;
            shortfall = course.shortfall(course.leader());
            return restarts >= RESTARTS_IF_SMOOTH && shortfall > 0 && shortfall >= earlier;
        }
    }
}
