package dev.chorda.internal.strategy;

import dev.chorda.internal.method.Handover;
import dev.chorda.internal.method.Outcome;
import dev.chorda.internal.method.Stage;
import dev.chorda.internal.run.Course;
import dev.chorda.internal.run.Plan;
import dev.chorda.internal.stage.Context;
import dev.chorda.internal.stage.Ending;

/** Tries a method that may decline the problem, or fail to vouch for its minimum, and then runs a whole plan. */
public record Fallback(Stage<Context> first, Plan otherwise) implements Stage<Course> {
    @Override
    public String name() {
        return first.name();
    }

    @Override
    public void check(String name, Course course) {
        otherwise.check(name, course);
    }

    @Override
    public boolean readsArchive() {
        return true;
    }

    @Override
    public Outcome run(Course course, Handover from) {
        course.archive().keepAll(otherwise.readsArchive(course));
        Outcome outcome = first.run(course, from);
        if (outcome.ending() == Ending.COMPLETE) {
            return outcome;
        }
        course.forgetDerivatives();
        return otherwise.run(course, outcome.end());
    }
}
