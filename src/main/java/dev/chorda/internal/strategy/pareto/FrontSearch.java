package dev.chorda.internal.strategy.pareto;

import dev.chorda.internal.Checks;
import dev.chorda.internal.evaluation.Archive;
import dev.chorda.internal.method.Handover;
import dev.chorda.internal.method.Outcome;
import dev.chorda.internal.method.Stage;
import dev.chorda.internal.method.cmaes.Cma;
import dev.chorda.internal.method.cmaes.CmaSettings;
import dev.chorda.internal.numerics.subproblem.FeasibleStart;
import dev.chorda.internal.problem.Sample;
import dev.chorda.internal.problem.formula.Node;
import dev.chorda.internal.run.Course;
import dev.chorda.internal.run.Plan;
import dev.chorda.internal.stage.Context;
import dev.chorda.internal.stage.Ending;
import dev.chorda.internal.strategy.bayes.Campaign;
import dev.chorda.internal.surrogate.Locality;
import dev.chorda.internal.surrogate.Modeller;
import java.util.Comparator;
import java.util.List;
import java.util.function.Supplier;

/**
 * Finds a front's ends, and then lets several {@link Move moves} take {@link Turns} until it stops improving.
 *
 * @param local makes the plan for one objective
 */
public record FrontSearch(Supplier<Plan> local, int batchSize) implements Stage<Course> {
    /** Of the open volume: the gain over the latter half of a run at which it ends. */
    private static final double TOLERANCE = 1e-3;

    /** The front of a costly simulator is read from a plot. */
    private static final double TOLERANCE_IF_COSTLY = 1e-2;

    /** For each variable: the evaluations before which a lack of gains says nothing. */
    private static final int LEAST_EFFORT = 50;

    /** A turn adds at most this fraction of the front, so that surveys cost O(log k) for each evaluation. */
    private static final int TURNS = 12;

    /** The least shares of the evaluations. They fall with how seldom a move is the one that a front needs. */
    private static final double SHARE_OF_FILLING = 0.1;

    private static final double SHARE_OF_DEEPENING = 0.08;
    private static final double SHARE_OF_EXPLORING = 0.04;
    private static final double SHARE_OF_SCATTERING = 0.03;
    private static final double SHARE_OF_EVOLVING = 0.01;

    @Override
    public String name() {
        return "pareto";
    }

    @Override
    public boolean readsArchive() {
        return true;
    }

    @Override
    public void check(String name, Course course) {
        Checks.require(
                course.outputs().objectiveCount() > 1, "%s takes two or three objectives; for one, use auto", name);
        Modeller.checkSize(name, course);
    }

    @Override
    public Outcome run(Course course, Handover from) {
        Sample start = from.centre();
        if (Campaign.SUITS.holds(course, from)) {
            course.findings().recordStage("bayes", "the variables have a box");
            start = new Campaign(course, from, batchSize).open();
            course.findings().recordStage(name(), "local models refine the front");
        }
        Modeller modeller = new Modeller(course, from.at(FeasibleStart.repaired(course, start)), batchSize, null);
        List<Node> objectives = course.outputs()
                .nodes(course.outputs().width())
                .subList(0, course.outputs().objectiveCount());
        Dives dives = new Dives(course, modeller, objectives, local.get().withoutSecondLook());
        findEnds(modeller, objectives, dives);
        if (!course.archive().hasFeasible()) {
            return from.at(course.archive().best()).ending(Ending.INFEASIBLE, Outcome.INFEASIBLE);
        }
        play(modeller, moves(modeller, objectives, dives));
        if (!course.archive().hasFeasible()) { // Noise has come to light, and no member is clear of it.
            return from.at(course.archive().best()).ending(Ending.DESCENT, Outcome.DESCENT);
        }
        return from.at(course.leader()).ending(Ending.COMPLETE, "the front has stopped improving");
    }

    private Turns moves(Modeller modeller, List<Node> objectives, Dives dives) {
        Guesses guesses = new Guesses(modeller);
        Plan descent = local.get().withoutSecondLook();
        Plan evolution = Plan.of(new Cma(CmaSettings.DEFAULTS.withRestarts(0))).withoutSecondLook();
        // A costly simulator first gets a whole curve. Its dives wait until single points gain less than they might.
        double stake = isCostly(modeller) ? dives.leastCost() : 0;
        return new Turns()
                .add(new Filling(modeller, new ModelAim(modeller, objectives)), SHARE_OF_FILLING, 0)
                .add(new Filling(modeller, guesses::between), SHARE_OF_FILLING, 0)
                .add(guesses::scatter, SHARE_OF_SCATTERING, 0)
                .add(dives::deepen, SHARE_OF_DEEPENING, stake)
                .add((survey, count) -> dives.explore(survey, descent, guesses.anywhere()), SHARE_OF_EXPLORING, stake)
                .add(
                        (survey, count) -> dives.explore(survey, evolution, guesses.anyMember(survey)),
                        SHARE_OF_EVOLVING,
                        stake);
    }

    /** Outputs with few digits are the mark of a costly simulator. */
    private static boolean isCostly(Modeller modeller) {
        modeller.roughness.follow(modeller.start);
        return !modeller.roughness.isAbsent(modeller.start);
    }

    private static void findEnds(Modeller modeller, List<Node> objectives, Dives dives) {
        modeller.design(modeller.start, Modeller.FIRST_RADIUS);
        Locality first = modeller.around(modeller.start, Modeller.FIRST_RADIUS);
        double[] slopes = objectives.stream().mapToDouble(first::slope).toArray();
        for (int k = 0; k < slopes.length; k++) {
            int objective = k;
            Archive archive = modeller.context.archive();
            Sample start = archive.front().members().stream()
                    .min(Comparator.comparingDouble(member -> member.responses()[objective]))
                    .orElse(k == 0 ? modeller.start.sample : archive.best());
            dives.toEnd(k, start, slopes, Modeller.FIRST_RADIUS);
        }
    }

    private void play(Modeller modeller, Turns turns) {
        Context course = modeller.context;
        int size = course.dimension() + 1;
        int width = modeller.width();
        Guesses guesses = new Guesses(modeller);
        Survey survey = new Survey(course.archive().front());
        Survey halfway = survey;
        double nextReview = LEAST_EFFORT * size;
        while (course.archive().hasFeasible()) {
            Turns.Player player = turns.next();
            long before = course.evaluator().count();
            guesses.fillGaps(survey);
            player.move.make(survey, width * Math.max(1, survey.members.size() / (TURNS * width)));
            if (!course.archive().hasFeasible()) {
                return;
            }
            Survey next = new Survey(course.archive().front());
            // A move that finds nothing to try still counts, so that a front with no gaps ends.
            double cost = Math.max(1, course.evaluator().count() - before);
            turns.record(player, next.gainSince(survey), cost);
            survey = next;
            course.finishIteration();
            if (turns.effort() >= nextReview) {
                double own = isCostly(modeller) ? TOLERANCE_IF_COSTLY : TOLERANCE;
                if (survey.gainSince(halfway) < Math.max(own, course.settings().relativeTolerance())) {
                    return;
                }
                halfway = survey;
                nextReview = 2 * turns.effort();
            }
        }
    }
}
