package dev.chorda.internal.strategy.global;

import dev.chorda.internal.method.Handover;
import dev.chorda.internal.method.Outcome;
import dev.chorda.internal.method.Stage;
import dev.chorda.internal.method.cmaes.Cma;
import dev.chorda.internal.method.cmaes.CmaSettings;
import dev.chorda.internal.run.Course;
import dev.chorda.internal.run.Plan;

/**
 * The stage behind {@code global}: a descent from the start, and then a table of searches that take turns. No one of
 * them is best on every function, or at every budget.
 *
 * @param local the plan of each descent
 * @param spendsBudget whether it goes on past diminishing returns, if the run has a limit that will end it
 */
public record GlobalSearch(Plan local, int batchSize, boolean spendsBudget) implements Stage<Course> {
    @Override
    public String name() {
        return "global";
    }

    @Override
    public void check(String name, Course course) {
        Stage.requireOneObjective(name, course);
        local.check(name, course);
        new Cma(CmaSettings.DEFAULTS).check(name, course);
    }

    @Override
    public boolean readsArchive() {
        return true;
    }

    @Override
    public Outcome run(Course course, Handover from) {
        return new Searcher(course, this, from).run();
    }
}
