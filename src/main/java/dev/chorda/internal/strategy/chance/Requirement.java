package dev.chorda.internal.strategy.chance;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** A limit as one smooth condition on the design, and as a test of fresh runs. Both are in the same unit. */
abstract class Requirement {
    /** In standard errors: how far inside the confirming runs must show a limit to be. That is a risk of 5%. */
    static final double SHOWN = 1.645;

    static final double RISK = 0.05;

    /**
     * What confirming runs show, as if all had been made at the present design.
     *
     * @param values each run's columns, or none for a failure
     * @param own how many of them, the last ones, were made at that design and will still count as its own
     * @param total how many there will be in the end
     * @param rest how many of those are still to be made at the last design
     * @param carried the mean change of the terms over which the models have carried the runs
     */
    record Tally(List<double[]> values, int own, int total, int rest, double[] carried) {}

    final Demands.Limit limit;
    final Models models;

    /** What is added to the models' word: their error, as runs have shown it, and a margin of safety. */
    double offset;

    Requirement(Demands.Limit limit, Models models) {
        this.limit = limit;
        this.models = models;
    }

    /** Returns the conditions of all the limits. */
    static List<Requirement> all(Models models, Draws draws) {
        List<Requirement> all = new ArrayList<>();
        for (Demands.Limit limit : models.bench.demands.limits) {
            if (limit.isOnMean()) {
                limit.sides().forEach(side -> all.add(new MeanRequirement(limit, side, models)));
            } else if (models.isRandom && limit.sides().stream().anyMatch(side -> isCoarse(side, models))) {
                all.add(new MeanRequirement(
                        limit, new Demands.Side(limit.column(), 1, 1 - limit.probability(), 0), models));
            } else if (!limit.sides().isEmpty()) {
                all.add(new QuantileRequirement(limit, models, draws));
            }
        }
        return all;
    }

    /** An output that often ends just on its limit, as a shortage does on 0, has no quantile to follow. Its breaks are counted. */
    private static boolean isCoarse(Demands.Side side, Models models) {
        double[] values = models.near().stream()
                .mapToDouble(trial -> trial.values()[side.column()])
                .toArray();
        long distinct = Arrays.stream(values).distinct().count();
        return !models.bench.demands.isCheap(side.column())
                && (5
                                        * Arrays.stream(values)
                                                .filter(value -> value == side.limit())
                                                .count()
                                > values.length
                        || (distinct == 2 && values.length > 10));
    }

    /** Makes {@link #excess} exact on the models at a design, and good near it. */
    void anchorAt(double[] design) {}

    abstract boolean isWithinReach();

    /** Returns whether the design spans the whole step from holding to breaking, which no quadratic follows. */
    boolean isStraddled() {
        return false;
    }

    /** Returns how far the models put a design outside, without the offset; not positive if it holds. */
    abstract double excess(double[] design);

    /** Returns the standard error of the models' word on a change of the terms. */
    abstract double errorOf(double[] change);

    /** Returns the standard error with which this many runs would show the same without the models. */
    abstract double errorOfRuns(int runs);

    /** Adds a multiple of the derivatives of the excess by the columns. */
    abstract void addPrices(double multiplier, double[] design, double[] prices);

    /**
     * Returns how far a design must move inwards to pass its test in the end. With no runs still to come, it has passed
     * if that is not positive: all the runs show that the limit holds, and its own do not say otherwise.
     *
     * @param caution in standard deviations of what the runs to come may change
     */
    abstract double need(Tally tally, double caution);
}
