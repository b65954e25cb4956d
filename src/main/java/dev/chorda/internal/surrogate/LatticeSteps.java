package dev.chorda.internal.surrogate;

import dev.chorda.internal.numerics.linalg.Vectors;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.function.IntPredicate;
import java.util.function.Predicate;
import java.util.stream.IntStream;

/**
 * Steps whose discrete variables take their own values: branch and bound on the models. It follows the nearer branch
 * first, so the first choice that it reaches is a good one, and it stops after a fixed amount of work.
 */
public final class LatticeSteps {
    /** For each discrete variable: the solves that may follow the first choice. */
    private static final int SOLVES = 3;

    /** More discrete variables than this get no more solves, and none if there are no continuous ones. */
    private static final int FEW = 6;

    private final ModelProblem problem;
    private final Cloud cloud;
    private final Predicate<double[]> isExcluded;
    private final List<Forecast> found = new ArrayList<>();
    private final int wanted;
    private int solvesLeft;

    private LatticeSteps(ModelProblem problem, Predicate<double[]> isExcluded, int wanted) {
        this.problem = problem;
        this.cloud = problem.locality.cloud;
        this.isExcluded = isExcluded;
        this.wanted = wanted;
    }

    /**
     * Returns the best steps, each with other discrete values, the best first.
     *
     * @param region holds each discrete variable at one value
     * @param free the discrete variables that may leave it
     * @param reach how far they may go along their axes
     * @param stride the longest single step that they may take beyond that; a change of category is one
     */
    public static List<Forecast> best(
            ModelProblem problem,
            Region region,
            IntPredicate free,
            double reach,
            double stride,
            Predicate<double[]> isExcluded,
            int wanted) {
        LatticeSteps search = new LatticeSteps(problem, isExcluded, wanted);
        double[] x = problem.locality.centre.x;
        Region open = region;
        for (int i = 0; i < x.length; i++) {
            Axis axis = search.cloud.axis(i);
            if (axis.isStepped() && free.test(i)) {
                open = open.with(i, axis.furthest(x[i], -1, reach, stride), axis.furthest(x[i], 1, reach, stride));
            }
        }
        search.explore(open);
        for (int i = 0; i < x.length && stride >= Cloud.CATEGORY_GAP; i++) {
            if (search.cloud.axis(i).isCategorical() && free.test(i)) {
                for (double category : search.cloud.axis(i).variable().neighbours(x[i])) {
                    search.explore(open.with(i, category, category));
                }
            }
        }
        return search.found;
    }

    private void explore(Region region) {
        long open = IntStream.range(0, cloud.dimension())
                .filter(i -> cloud.axis(i).isStepped() && region.lower()[i] < region.upper()[i])
                .count();
        if (open > FEW && !cloud.context.space().hasContinuous()) {
            Exchanges.best(problem, region, isExcluded, wanted).forEach(this::keep);
            return;
        }
        solvesLeft = (int) (Math.min(open, FEW) + 1) * (1 + SOLVES + wanted);
        branch(region, problem.locality.centre.x);
    }

    private void branch(Region region, double[] from) {
        if (solvesLeft-- <= 0 && !found.isEmpty()) {
            return;
        }
        Forecast relaxed = problem.solve(region, from);
        if (found.size() == wanted && relaxed.rank() >= found.get(wanted - 1).rank()) {
            return;
        }
        double[] x = relaxed.x();
        int fractional = furthestFromAValue(x);
        if (fractional >= 0) {
            Axis axis = cloud.axis(fractional);
            Region below = region.with(fractional, region.lower()[fractional], axis.reached(x[fractional], -1));
            Region above = region.with(fractional, axis.reached(x[fractional], 1), region.upper()[fractional]);
            boolean down = axis.nearest(x[fractional]) < x[fractional];
            branch(down ? below : above, x);
            branch(down ? above : below, x);
            return;
        }
        if (!isExcluded.test(x)) {
            keep(relaxed);
        }
        if (found.size() < wanted || relaxed.rank() < found.get(wanted - 1).rank()) {
            branchAround(region, x);
        }
    }

    private void keep(Forecast choice) {
        found.add(choice);
        found.sort(Comparator.comparingDouble(Forecast::rank));
        found.subList(Math.min(wanted, found.size()), found.size()).clear();
    }

    /** Searches a region without one of its choices: by the first variable in which another choice differs. */
    private void branchAround(Region region, double[] x) {
        Region rest = region;
        for (int i = 0; i < x.length; i++) {
            Axis axis = cloud.axis(i);
            if (axis.isStepped()) {
                if (x[i] > rest.lower()[i]) {
                    branch(rest.with(i, rest.lower()[i], axis.variable().neighbour(x[i], -1)), x);
                }
                if (x[i] < rest.upper()[i]) {
                    branch(rest.with(i, axis.variable().neighbour(x[i], 1), rest.upper()[i]), x);
                }
                rest = rest.with(i, x[i], x[i]);
            }
        }
    }

    private int furthestFromAValue(double[] x) {
        double[] distances = Vectors.of(x.length, i -> {
            double nearest = cloud.axis(i).nearest(x[i]);
            return nearest == x[i] ? -1 : Math.abs(cloud.axis(i).distance(x[i], nearest));
        });
        int furthest = Vectors.indexOfLargest(distances);
        return distances[furthest] < 0 ? -1 : furthest;
    }
}
