package dev.chorda.internal.run;

import dev.chorda.internal.diagnosis.FeasibilityLook;
import dev.chorda.internal.diagnosis.Margins;
import dev.chorda.internal.diagnosis.SecondLook;
import dev.chorda.internal.diagnosis.Verdict;
import dev.chorda.internal.evaluation.Outliers;
import dev.chorda.internal.method.Handover;
import dev.chorda.internal.method.Outcome;
import dev.chorda.internal.stage.Ending;

/** What a run does with a claim of a minimum, or of none: which look it takes, and what it then believes. */
final class Review {
    private Review() {}

    /** Returns a stage's last word if it stands, and otherwise what was found instead. */
    static Outcome atEnd(Course course, Outcome claim) {
        Ending ending = claim.ending();
        if (!ending.claimsMinimum() && ending != Ending.BREAKDOWN && ending != Ending.INFEASIBLE) {
            return claim;
        }
        Handover end = claim.end();
        boolean isBeaten = !course.isConstrained()
                && !end.noise().isPresent()
                && course.leader().value() < end.centre().value();
        if (isBeaten || !course.ranking().mayHold(end.centre()) || end.centre().failed()) {
            end = end.at(course.leader());
        }
        if (!course.ranking().mayHold(end.centre())) {
            return course.follow(FeasibilityLook.at(course, end));
        }
        if (end.centre().failed()) {
            return claim;
        }
        if (ending == Ending.SEARCHED && Outliers.isWall(end.centre().value())) {
            return end.ending(Ending.PLATEAU, Outcome.PLATEAU);
        }
        String runOff = course.runOff.account(course.space());
        if (runOff != null) {
            return end.ending(Ending.RUN_OFF, runOff);
        }
        end.noise().moveTo(end.centre());
        if (ending.claimsMinimum() && !end.noise().isPresent() && new Margins(course, end).vanishes(0)) {
            course.settle(true);
            return end.ending(ending, "the residuals vanish");
        }
        course.incumbent.noteTest();
        SecondLook look = new SecondLook(course, end);
        look.claimDerivatives();
        return course.follow(settle(course, look, claim));
    }

    /**
     * For a stage that has met its test, and goes on to refine or to look further. A limit may end the run meanwhile,
     * which then counts as converged only if this look has confirmed the claim. It keeps the scales, so that the stage
     * can go on.
     */
    static void midway(Course course, Outcome claim) {
        course.incumbent.noteTest();
        if (claim.ending().claimsMinimum()
                && !claim.end().centre().failed()
                && course.ranking().mayHold(course.leader())) {
            settle(course, new SecondLook(course, claim.end()), claim);
        }
    }

    private static Verdict settle(Course course, SecondLook look, Outcome claim) {
        Verdict verdict = look.judge(claim);
        course.settle(verdict.outcome().ending().claimsMinimum());
        return verdict;
    }
}
