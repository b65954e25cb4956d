package dev.chorda.internal.strategy.pareto;

import dev.chorda.internal.evaluation.Dispatch;
import dev.chorda.internal.numerics.linalg.RandomSource;
import dev.chorda.internal.numerics.linalg.Vectors;
import dev.chorda.internal.numerics.subproblem.FeasibleStart;
import dev.chorda.internal.problem.Sample;
import dev.chorda.internal.surrogate.Axis;
import dev.chorda.internal.surrogate.Cloud;
import dev.chorda.internal.surrogate.Modeller;
import dev.chorda.internal.surrogate.Site;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.Iterator;
import java.util.List;

/** Points that need no model: those between the members of a gap, and random ones around members. */
final class Guesses {
    /** Of a range: the shortest random move. */
    private static final double SHORTEST = 1e-3;

    private final Modeller modeller;
    private final Cloud cloud;
    private final RandomSource random;

    Guesses(Modeller modeller) {
        this.modeller = modeller;
        cloud = modeller.cloud;
        random = modeller.context.random();
    }

    /** The designs of a front mostly lie on a smooth curve or surface, and so nearly do the points between them. */
    double[] between(Staircase.Gap gap, Survey survey, int misses) {
        List<Site> sites = gap.members().stream().map(cloud::site).toList();
        double[] from = sites.get(misses % sites.size()).x;
        double[] step = new double[from.length];
        double share = Math.scalb(1.0 / sites.size(), -misses);
        sites.forEach(site -> Vectors.addScaled(share, cloud.offset(from, site.x), step));
        return moved(from, step);
    }

    /** Has free workers take points between the members of the gaps, the largest first. */
    void fillGaps(Survey survey) {
        Dispatch busy = modeller.context.evaluator().dispatch();
        if (busy != null) {
            Iterator<double[]> points = survey.staircase.gaps.stream()
                    .sorted(Comparator.comparingDouble(gap -> -gap.volume()))
                    .map(gap -> between(gap, survey, 0))
                    .filter(modeller::isWorthTrying)
                    .iterator();
            busy.fillFrom(() -> cloud.inSpace(points.hasNext() ? points.next() : alongOneAxis(anyMember(survey))));
        }
    }

    /** Moves members by differences between their neighbours, or moves one variable by any distance. */
    void scatter(Survey survey, int count) {
        List<double[]> points = new ArrayList<>();
        for (int tries = 0; points.size() < count && tries < 4 * count; tries++) {
            int index = random.below(survey.members.size());
            double[] from = member(survey, index);
            double[] x = random.below(2) == 0 && survey.members.size() > 2
                    ? byDifference(survey, index)
                    : alongOneAxis(from);
            if (modeller.isWorthTrying(x) && points.stream().noneMatch(other -> Arrays.equals(x, other))) {
                points.add(x);
            }
        }
        modeller.evaluate(points);
    }

    private double[] byDifference(Survey survey, int index) {
        int reach = 2 + (int) StrictMath.pow(survey.members.size(), random.uniform());
        double[] step = cloud.offset(
                member(survey, index + random.below(reach) - reach / 2),
                member(survey, index + random.below(reach) - reach / 2));
        Vectors.scale(random.uniform(), step);
        return moved(member(survey, index), step);
    }

    private double[] alongOneAxis(double[] from) {
        int i = random.below(from.length);
        Axis axis = cloud.axis(i);
        double[] x = from.clone();
        x[i] = axis.nearest(axis.moved(
                from[i], random.gaussian() * StrictMath.pow(SHORTEST, Vectors.square(random.uniform())) / 3));
        if (axis.isCategorical() || (axis.isStepped() && x[i] == from[i])) {
            double[] others = axis.variable().neighbours(from[i]);
            x[i] = others[random.below(others.length)];
        }
        return withinCheapLimits(x);
    }

    private double[] member(Survey survey, int index) {
        return cloud.site(survey.members.get(Math.max(0, Math.min(survey.members.size() - 1, index)))).x;
    }

    double[] anyMember(Survey survey) {
        return member(survey, random.below(survey.members.size()));
    }

    /** Returns a point anywhere in the box, or around the start where that is open. */
    double[] anywhere() {
        return withinCheapLimits(cloud.spread(modeller.start.x, Vectors.of(cloud.dimension(), i -> random.uniform())));
    }

    private double[] moved(double[] from, double[] step) {
        return withinCheapLimits(Vectors.of(
                from.length, i -> cloud.axis(i).nearest(cloud.axis(i).moved(from[i], step[i]))));
    }

    private double[] withinCheapLimits(double[] x) {
        return modeller.context.constraints().count() == 0
                ? x
                : cloud.site(FeasibleStart.repaired(modeller.context, Sample.unevaluated(cloud.inSpace(x)))).x;
    }
}
