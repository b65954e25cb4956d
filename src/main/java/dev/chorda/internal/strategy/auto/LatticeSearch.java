package dev.chorda.internal.strategy.auto;

import dev.chorda.internal.evaluation.Evaluator;
import dev.chorda.internal.stage.Ending;
import dev.chorda.internal.stage.Handover;
import dev.chorda.internal.stage.Outcome;
import dev.chorda.internal.stage.Plan;
import dev.chorda.internal.stage.Stage;
import java.util.function.Supplier;

/** The stage that searches discrete values one choice at a time, each with a solve by another plan. */
record LatticeSearch(Supplier<Plan> inner) implements Stage {
    @Override
    public String name() {
        return "lattice search";
    }

    @Override
    public void check(String name, Evaluator evaluator) {
        Stage.requireOneObjective(name, evaluator);
    }

    @Override
    public Outcome run(Evaluator evaluator, Handover from) {
        return from.at(new LatticeWalk(evaluator, inner.get()).search(from))
                .ending(Ending.COMPLETE, "no neighbouring choice is better");
    }
}
