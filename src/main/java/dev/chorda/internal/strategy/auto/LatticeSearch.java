package dev.chorda.internal.strategy.auto;

import dev.chorda.internal.method.Handover;
import dev.chorda.internal.method.Outcome;
import dev.chorda.internal.method.Stage;
import dev.chorda.internal.run.Course;
import dev.chorda.internal.run.Plan;
import dev.chorda.internal.stage.Ending;
import java.util.function.Supplier;

/** The stage that searches discrete values one choice at a time, each with a solve by another plan. */
record LatticeSearch(Supplier<Plan> inner) implements Stage<Course> {
    @Override
    public String name() {
        return "lattice search";
    }

    @Override
    public void check(String name, Course course) {
        Stage.requireOneObjective(name, course);
    }

    @Override
    public Outcome run(Course course, Handover from) {
        return from.at(new LatticeWalk(course, inner.get()).search(from))
                .ending(Ending.COMPLETE, "no neighbouring choice is better");
    }
}
