package dev.chorda.internal.method.pareto;

import dev.chorda.internal.evaluation.Archive;
import dev.chorda.internal.evaluation.Evaluator;
import dev.chorda.internal.formula.Node;
import dev.chorda.internal.method.cmaes.Cma;
import dev.chorda.internal.method.cmaes.CmaSettings;
import dev.chorda.internal.model.Locality;
import dev.chorda.internal.model.Modeller;
import dev.chorda.internal.problem.Checks;
import dev.chorda.internal.problem.Sample;
import dev.chorda.internal.stage.Ending;
import dev.chorda.internal.stage.Handover;
import dev.chorda.internal.stage.Outcome;
import dev.chorda.internal.stage.Plan;
import dev.chorda.internal.stage.Stage;
import dev.chorda.internal.subproblem.FeasibleStart;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.function.Supplier;

/**
 * Finds a front's ends, and then lets several {@link Move moves} take turns. The next is whichever has lately gained the most
 * hypervolume for each evaluation, unless another has fallen below its least share.
 *
 * @param local makes the plan for one objective
 */
public record FrontSearch(Supplier<Plan> local, int batchSize) implements Stage {
    /** Of the open volume: the gain over the latter half of a run at which it ends. */
    private static final double TOLERANCE = 1e-3;

    /** Outputs with few digits come from a costly simulator, and their front is read from a plot. */
    private static final double TOLERANCE_IF_ROUGH = 1e-2;

    /** For each variable: the evaluations before which a lack of gains says nothing. */
    private static final int LEAST_EFFORT = 50;

    /** A turn adds at most this fraction of the front, so that surveys cost O(log k) for each evaluation. */
    private static final int TURNS = 12;

    /** The weight of a move's earlier turns after each new one. */
    private static final double MEMORY = 0.6;

    /** A move, with what it has cost and lately gained. */
    private static final class Player {
        final Move move;
        final double leastShare;
        double effort;
        double recentGain;
        double recentEffort;

        Player(Move move, double leastShare) {
            this.move = move;
            this.leastShare = leastShare;
        }

        double rate() {
            return recentEffort == 0 ? 0 : recentGain / recentEffort;
        }

        void record(double gain, double cost) {
            effort += cost;
            recentGain = MEMORY * recentGain + gain;
            recentEffort = MEMORY * recentEffort + cost;
        }
    }

    @Override
    public String name() {
        return "pareto";
    }

    @Override
    public boolean readsArchive() {
        return true;
    }

    @Override
    public void check(String name, Evaluator evaluator) {
        Checks.require(
                evaluator.outputs().objectiveCount() > 1, "%s takes two or three objectives; for one, use auto", name);
        Modeller.checkSize(name, evaluator);
    }

    @Override
    public Outcome run(Evaluator evaluator, Handover from) {
        Modeller modeller =
                new Modeller(evaluator, from.at(FeasibleStart.repaired(evaluator, from.centre())), batchSize, null);
        List<Node> objectives = evaluator
                .outputs()
                .nodes(evaluator.outputs().width())
                .subList(0, evaluator.outputs().objectiveCount());
        Dives dives = new Dives(modeller, objectives, local.get().withoutSecondLook());
        findEnds(modeller, objectives, dives);
        if (!evaluator.archive().hasFeasible()) {
            return from.at(evaluator.archive().best()).ending(Ending.INFEASIBLE, Outcome.INFEASIBLE);
        }
        Guesses guesses = new Guesses(modeller);
        Plan evolution = Plan.of(new Cma(CmaSettings.DEFAULTS.withRestarts(0))).withoutSecondLook();
        play(
                modeller,
                List.of(
                        new Player(new Filling(modeller, new ModelAim(modeller, objectives)), 0.1),
                        new Player(new Filling(modeller, guesses::between), 0.1),
                        new Player(guesses::scatter, 0.03),
                        new Player(dives::deepen, 0.08),
                        new Player(
                                (survey, count) ->
                                        dives.explore(survey, local.get().withoutSecondLook(), guesses.anywhere()),
                                0.04),
                        new Player(
                                (survey, count) -> dives.explore(
                                        survey,
                                        evolution,
                                        modeller.cloud.site(survey.members.get(
                                                        evaluator.random().below(survey.members.size())))
                                                .x),
                                0.01)));
        return from.at(evaluator.incumbent().sample()).ending(Ending.COMPLETE, "the front has stopped improving");
    }

    private static void findEnds(Modeller modeller, List<Node> objectives, Dives dives) {
        modeller.design(modeller.start, Modeller.FIRST_RADIUS);
        Locality first = modeller.around(modeller.start, Modeller.FIRST_RADIUS);
        double[] slopes = objectives.stream().mapToDouble(first::slope).toArray();
        for (int k = 0; k < slopes.length; k++) {
            int objective = k;
            Archive archive = modeller.evaluator.archive();
            Sample start = archive.front().members().stream()
                    .min(Comparator.comparingDouble(member -> member.responses()[objective]))
                    .orElse(k == 0 ? modeller.start.sample : archive.best());
            dives.toEnd(k, start, slopes, Modeller.FIRST_RADIUS);
        }
    }

    private void play(Modeller modeller, List<Player> players) {
        Evaluator evaluator = modeller.evaluator;
        int size = evaluator.dimension() + 1;
        Survey survey = new Survey(evaluator.archive().front());
        Survey halfway = survey;
        double effort = 0;
        double nextReview = LEAST_EFFORT * size;
        while (true) {
            double total = effort;
            Player player = players.stream()
                    .filter(each -> each.effort <= each.leastShare * total)
                    .findFirst()
                    .orElse(Collections.max(players, Comparator.comparingDouble(Player::rate)));
            long before = evaluator.ledger().evaluations();
            player.move.make(survey, batchSize * Math.max(1, survey.members.size() / (TURNS * batchSize)));
            Survey next = new Survey(evaluator.archive().front());
            // A move that finds nothing to try still counts, so that a front with no gaps ends.
            double cost = Math.max(1, evaluator.ledger().evaluations() - before);
            player.record(next.gainSince(survey), cost);
            effort += cost;
            survey = next;
            evaluator.finishIteration();
            if (effort >= nextReview) {
                double own = modeller.roughness.isAbsent(modeller.start) ? TOLERANCE : TOLERANCE_IF_ROUGH;
                if (survey.gainSince(halfway)
                        < Math.max(own, evaluator.settings().relativeTolerance())) {
                    return;
                }
                halfway = survey;
                nextReview = 2 * effort;
            }
        }
    }
}
