package dev.chorda.testproblems.internal.design;

import dev.chorda.Problem;
import dev.chorda.testproblems.internal.design.Design.Limit;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;

/** A design under one condition, from one of its starts: what the solver is shown, and what a point is truly worth. */
public record Study(Design design, Condition condition, int startNumber) {
    /** A point scores the share of these gaps, relative to the best cost, that it is within. */
    private static final double[] TARGETS = {0.1, 0.03, 0.01, 0.003, 0.001};

    /** A point may exceed a limit by this fraction, and by three times it where the mesh's error is as large. */
    private static final double SLACK = 1e-3;

    private static final double MESH_ERROR = 1e-3;
    private static final double CRASH_CHANCE = 0.1;
    private static final double CRASH_EXCESS = 0.3;
    private static final int CATALOGUES = 4;
    private static final int SIZES = 20;

    int dimension() {
        return design.lower().length;
    }

    /** As a user would state it: raw units, bounds and a start. */
    public Problem problem() {
        return builder().build();
    }

    Problem.Builder builder() {
        List<Limit> limits = condition == Condition.WORST ? List.of(Limit.atMost(1)) : design.limits();
        Problem.Builder problem = Problem.builder()
                .start(start())
                .bounds(design.lower(), design.upper())
                .simulation(
                        this::simulate,
                        limits.stream().mapToDouble(Limit::lower).toArray(),
                        limits.stream().mapToDouble(Limit::upper).toArray());
        catalogued().forEach(j -> problem.allowedValues(j, sizes(j)));
        return problem;
    }

    private IntStream catalogued() {
        return IntStream.iterate(0, j -> j < dimension(), j -> j + 2)
                .limit(condition == Condition.CATALOGUE ? CATALOGUES : 0);
    }

    private double[] sizes(int j) {
        double lower = design.lower()[j];
        double upper = design.upper()[j];
        return IntStream.range(0, SIZES)
                .mapToDouble(k -> Math.min(upper, lower + (upper - lower) * k / (SIZES - 1)))
                .toArray();
    }

    double[] start() {
        double[] x = design.starts().get(startNumber - 1).clone();
        catalogued()
                .forEach(j -> x[j] = Arrays.stream(sizes(j))
                        .boxed()
                        .min(Comparator.comparingDouble(size -> Math.abs(size - x[j])))
                        .orElseThrow());
        return x;
    }

    /** Empty after a crash. */
    double[] simulate(double[] x) {
        double[] outputs = design.simulator().apply(x);
        double excess = design.excess(outputs);
        SplittableRandom chance = chanceAt(x);
        return switch (condition) {
            case EXACT -> outputs;
            case PRINTED -> printed(outputs, 5);
            case MESH ->
                printed(
                        Arrays.stream(outputs)
                                .map(value -> value * (1 + MESH_ERROR * (2 * chance.nextDouble() - 1)))
                                .toArray(),
                        7);
            case CRASH ->
                (excess > CRASH_EXCESS || chance.nextDouble() < CRASH_CHANCE) && !isStart(x)
                        ? new double[0]
                        : printed(outputs, 7);
            case WORST -> printed(new double[] {outputs[0], 1 + excess}, 7);
            case CATALOGUE -> printed(outputs, 7);
        };
    }

    /** A solver's own scaling may change the last bits of the start, which never crashes. */
    private boolean isStart(double[] x) {
        double[] start = start();
        return IntStream.range(0, x.length).allMatch(j -> Math.abs(x[j] - start[j]) <= 16 * Math.ulp(start[j]));
    }

    private static SplittableRandom chanceAt(double[] x) {
        long seed = 0;
        for (double coordinate : x) {
            seed = new SplittableRandom(seed ^ Double.doubleToLongBits(coordinate)).nextLong();
        }
        return new SplittableRandom(seed);
    }

    private static double[] printed(double[] outputs, int digits) {
        return Arrays.stream(outputs)
                .map(value -> Double.isFinite(value)
                        ? new BigDecimal(value).round(new MathContext(digits)).doubleValue()
                        : value)
                .toArray();
    }

    /** From 0 to 1, by the true outputs. */
    public double score(double[] x) {
        double[] outputs = design.simulator().apply(x);
        if (!(design.excess(outputs) <= (condition == Condition.MESH ? 3 * SLACK : SLACK))) {
            return 0;
        }
        double best = condition == Condition.CATALOGUE ? design.bestCatalogueCost() : design.bestCost();
        return (double) Arrays.stream(TARGETS)
                        .filter(gap -> outputs[0] <= best * (1 + gap))
                        .count()
                / TARGETS.length;
    }
}
