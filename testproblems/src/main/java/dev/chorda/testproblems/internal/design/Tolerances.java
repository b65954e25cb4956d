package dev.chorda.testproblems.internal.design;

import dev.chorda.Problem;
import dev.chorda.Result;
import dev.chorda.RunOptions;
import dev.chorda.Solver;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;

/**
 * One of the eight {@link Designs}, made to tolerances. Each limit must hold with the probability 0.99.
 *
 * @param bestCost the least mean cost that does so, by SLSQP on the quantiles of 16,384 Sobol points
 * @param deviations 1% of each variable's value at the best exact design, or of its range if that is less
 */
public record Tolerances(String id, double bestCost, double... deviations) implements Gamble {
    private static final int BUDGET_FACTOR = 30;

    /** An answer is safe if each limit holds for this share of the parts. */
    private static final double SAFE = 0.98;

    private static final int PARTS = 20_000;

    public static List<Tolerances> all() {
        return List.of(
                new Tolerances("welded-beam", 1.80084, 0.0021, 0.035, 0.09, 0.0021),
                new Tolerances("spring", 0.0157564, 0.00052, 0.0036, 0.11),
                new Tolerances("speed-reducer", 3019.02, 0.01, 0.001, 0.11, 0.01, 0.01, 0.01, 0.005),
                new Tolerances("vessel", 6446.65, 0.0078, 0.0038, 0.4, 1.9),
                new Tolerances("ten-bars", 5116.33, 0.31, 0.001, 0.23, 0.15, 0.001, 0.0055, 0.075, 0.21, 0.22, 0.001),
                new Tolerances(
                        "stepped-beam", 64891.4, 0.031, 0.028, 0.025, 0.022, 0.017, 0.35, 0.35, 0.35, 0.35, 0.35),
                new Tolerances("exchangers", 8883.25, 5.8, 14.0, 51.0, 1.8, 3.0, 2.2, 2.9, 4.0),
                new Tolerances("ladder-filter", 0.00859499, 0.017, 0.012, 0.026, 0.012, 0.017));
    }

    @Override
    public String mode() {
        return "tolerances";
    }

    @Override
    public int dimension() {
        return deviations.length;
    }

    /** Odd runs begin at the design's feasible start, and even ones at its infeasible one. */
    @Override
    public double[] play(Solver solver, int run) {
        Design design = Designs.all().stream()
                .filter(each -> each.id().equals(id))
                .findFirst()
                .orElseThrow();
        Problem.Builder problem = new Study(design, Condition.PRINTED, 2 - run % 2).builder();
        IntStream.range(0, dimension()).forEach(j -> problem.deviation(j, deviations[j]));
        Result result = solver.minimize(
                problem.build(),
                RunOptions.builder()
                        .maxEvaluations(BUDGET_FACTOR * (dimension() + 1L))
                        .seed(run)
                        .build());
        SplittableRandom random = new SplittableRandom(0);
        double cost = 0;
        int[] breaks = new int[design.limits().size()];
        double[] normals = new double[dimension()];
        for (int part = 0; part < PARTS; part++) {
            boolean mirrors = part % 2 == 1; // Opposite pairs take nearly all the error out of the mean.
            Arrays.setAll(normals, j -> mirrors ? -normals[j] : random.nextGaussian());
            double[] x = result.point();
            Arrays.setAll(x, j -> x[j] + deviations[j] * normals[j]);
            double[] outputs = design.simulator().apply(x);
            cost += outputs[0] / PARTS;
            for (int k = 0; k < breaks.length; k++) {
                Design.Limit limit = design.limits().get(k);
                breaks[k] += limit.lower() <= outputs[1 + k] && outputs[1 + k] <= limit.upper() ? 0 : 1;
            }
        }
        return Gamble.measures(
                result,
                cost,
                bestCost,
                Arrays.stream(breaks).allMatch(count -> count <= (1 - SAFE) * PARTS),
                dimension());
    }
}
