package dev.chorda.internal.strategy.pareto;

import dev.chorda.internal.method.Handover;
import dev.chorda.internal.numerics.linalg.Vectors;
import dev.chorda.internal.problem.Sample;
import dev.chorda.internal.problem.formula.Node;
import dev.chorda.internal.run.Course;
import dev.chorda.internal.run.Part;
import dev.chorda.internal.run.Plan;
import dev.chorda.internal.surrogate.Modeller;
import dev.chorda.internal.surrogate.Site;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;

/**
 * Local searches on weighted sums of the objectives. They find the front's ends, and carry it forward at single points.
 */
final class Dives {
    /** The weight of the other objectives at an end, which keeps them from growing for next to no gain. */
    private static final double TIE_BREAK = 1e-3;

    /** Of the front's ranges: the gains that a dive does not care for. */
    private static final double TOLERANCE = 1e-5;

    /** For each variable: the evaluations of a dive, unless that is less than a share of the whole run's. */
    private static final int ALLOWANCE = 6;

    private static final int SHARES = 6;

    /** For each variable: how many of the evaluations near its start a dive is told of. */
    private static final int KNOWN = 20;

    private final Modeller modeller;
    private final Course course;
    private final List<Node> objectives;
    private final Plan plan;
    private int turn;

    Dives(Course course, Modeller modeller, List<Node> objectives, Plan plan) {
        this.modeller = modeller;
        this.objectives = objectives;
        this.plan = plan;
        this.course = course;
    }

    /** Minimizes one objective from a start. Takes a typical change of each. */
    void toEnd(int objective, Sample start, double[] ranges, double radius) {
        dive(plan, start, Vectors.of(ranges.length, k -> (k == objective ? 1 : TIE_BREAK) / ranges[k]), radius);
    }

    /** Goes on from a member: from each end in turn, and between them from one of a gap, straight ahead. */
    void deepen(Survey survey, int count) {
        int objective = turn++ % (2 * objectives.size());
        if (objective % 2 == 1 || survey.staircase.gaps.isEmpty()) {
            Sample end = Collections.min(
                    survey.members, Comparator.comparingDouble(member -> member.responses()[objective / 2]));
            toEnd(objective / 2, end, survey.ranges, Modeller.FIRST_RADIUS / 4);
        } else {
            Staircase.Gap gap = anyGap(survey);
            dive(plan, gap.members().get(0), normal(gap, survey), Modeller.FIRST_RADIUS / 4);
        }
    }

    /** Searches from a point, by another plan, towards a random part of the front. */
    void explore(Survey survey, Plan by, double[] x) {
        double[] weights = Vectors.of(
                objectives.size(), k -> -StrictMath.log1p(-course.random().uniform()) / survey.ranges[k]);
        if (modeller.isWorthTrying(x)) {
            modeller.evaluate(List.of(x));
        }
        Site start = modeller.cloud.at(x);
        if (start != null && !start.sample.failed()) {
            dive(by, start.sample, weights, Modeller.FIRST_RADIUS);
        }
    }

    /** Draws a gap with a chance in proportion to its volume. */
    private Staircase.Gap anyGap(Survey survey) {
        List<Staircase.Gap> gaps = survey.staircase.gaps;
        double left = course.random().uniform()
                * Vectors.sum(Vectors.of(gaps.size(), k -> gaps.get(k).volume()));
        int k = 0;
        for (; k < gaps.size() - 1 && left > gaps.get(k).volume(); k++) {
            left -= gaps.get(k).volume();
        }
        return gaps.get(k);
    }

    private static double[] normal(Staircase.Gap gap, Survey survey) {
        double[] weights = Vectors.of(survey.ranges.length, k -> 1 / gap.width(k));
        Vectors.scale(1 / Vectors.dot(weights, survey.ranges), weights);
        return weights;
    }

    /** Returns the evaluations that a dive is allowed early in a run. */
    long leastCost() {
        return ALLOWANCE * (course.dimension() + 1L) * modeller.batchSize;
    }

    private void dive(Plan by, Sample start, double[] weights, double radius) {
        int size = course.dimension() + 1;
        long begun = course.evaluator().count();
        long allowance = Math.max(leastCost(), begun / SHARES);
        // Measured from the start, the sum has no large constant, beside which a relative tolerance would be loose.
        Node goal = Node.affine(-Vectors.dot(weights, start.responses(), weights.length), weights, objectives);
        Part part = new Part(
                course,
                course.space(),
                course.outputs().aimingAt(goal),
                course.settings().rough(TOLERANCE),
                answer -> course.archive().hasFeasible() && course.evaluator().count() - begun >= allowance);
        Course own = part.course();
        own.archive().keepAll(true);
        Site centre = modeller.cloud.site(start);
        modeller.cloud.nearest(centre, KNOWN * size, radius, false).stream()
                .skip(1)
                .forEach(site -> part.adopt(site.sample));
        Handover from = new Handover(part.adopt(start), modeller.cloud.semiAxes(centre.x, radius), null, own.noise());
        part.run(() -> by.run(own, from));
        modeller.cloud.catchUp();
    }
}
