package dev.chorda.internal.strategy.bayes;

import dev.chorda.internal.Checks;
import dev.chorda.internal.method.Handover;
import dev.chorda.internal.method.Outcome;
import dev.chorda.internal.method.Stage;
import dev.chorda.internal.method.bayes.Cube;
import dev.chorda.internal.problem.Sample;
import dev.chorda.internal.stage.Context;
import dev.chorda.internal.stage.Ending;

/** The stage behind {@code bayes}: a whole {@link Campaign}, which leaves the last digits to the stages after it. */
public record BayesSearch(int batchSize) implements Stage<Context> {
    /** Beyond this the few hundred points of a process leave most variables unseen. */
    private static final int MOST_VARIABLES = 60;

    @Override
    public String name() {
        return "bayes";
    }

    @Override
    public void check(String name, Context context) {
        int[] open = Cube.openCoordinates(context.space());
        String other = context.outputs().objectiveCount() > 1 ? "pareto" : "global or auto";
        Checks.require(
                open.length == 0,
                "%s searches between bounds, and there are no two within reach for %s; give bounds that you believe, or use %s",
                name,
                context.space().names(open),
                other);
        Checks.require(
                context.dimension() <= MOST_VARIABLES,
                "%s takes at most %d variables, and the problem has %d; use %s",
                name,
                MOST_VARIABLES,
                context.dimension(),
                other);
    }

    @Override
    public Outcome run(Context context, Handover from) {
        context.findings().recordStage(name(), "asked for");
        Campaign campaign = new Campaign(context, from, batchSize);
        Sample leader = campaign.open();
        return from.at(campaign.resume() ? context.leader() : leader).ending(Ending.DESCENT, Outcome.DESCENT);
    }
}
