package dev.chorda.internal.strategy.global;

import dev.chorda.internal.evaluation.Evaluator;
import dev.chorda.internal.method.cmaes.Cma;
import dev.chorda.internal.method.cmaes.CmaSettings;
import dev.chorda.internal.stage.Handover;
import dev.chorda.internal.stage.Outcome;
import dev.chorda.internal.stage.Plan;
import dev.chorda.internal.stage.Stage;

/**
 * The stage behind {@code global}: a descent from the start, and then a table of searches that take turns. No one of
 * them is best on every function, or at every budget.
 *
 * @param local the plan of each descent
 * @param spendsBudget whether it goes on past diminishing returns, if the run has a limit that will end it
 */
public record GlobalSearch(Plan local, int batchSize, boolean spendsBudget) implements Stage {
    @Override
    public String name() {
        return "global";
    }

    @Override
    public void check(String name, Evaluator evaluator) {
        Stage.requireOneObjective(name, evaluator);
        local.check(name, evaluator);
        new Cma(CmaSettings.DEFAULTS).check(name, evaluator);
    }

    @Override
    public boolean readsArchive() {
        return true;
    }

    @Override
    public Outcome run(Evaluator evaluator, Handover from) {
        return new Searcher(evaluator, this, from).run();
    }
}
