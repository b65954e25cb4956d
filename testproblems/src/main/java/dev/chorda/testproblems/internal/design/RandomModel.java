package dev.chorda.testproblems.internal.design;

import dev.chorda.Problem;
import dev.chorda.Result;
import dev.chorda.RunOptions;
import dev.chorda.Solver;
import java.util.SplittableRandom;
import java.util.function.BiFunction;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;

/**
 * A random simulator that gives a cost and one output whose mean is limited.
 *
 * @param bestCost the least mean cost within the limit, by SLSQP on the means of 4,000 streams
 * @param isSeeded whether the solver chooses the seeds, or each call has a stream of its own
 */
public record RandomModel(
        String id,
        double[] lower,
        double[] upper,
        double[] start,
        BiFunction<double[], RandomGenerator, double[]> simulator,
        Design.Limit limit,
        double bestCost,
        boolean isSeeded)
        implements Gamble {
    private static final int BUDGET_FACTOR = 100;

    /** An answer is safe if its true mean is within this share of the limit. */
    private static final double SAFE = 0.02;

    private static final int STREAMS = 4000;

    RandomModel blind() {
        return new RandomModel(id, lower, upper, start, simulator, limit, bestCost, false);
    }

    @Override
    public String mode() {
        return isSeeded ? "seeded" : "blind";
    }

    @Override
    public int dimension() {
        return start.length;
    }

    @Override
    public double[] play(Solver solver, int run) {
        Problem.Builder problem = Problem.builder()
                .names(IntStream.range(0, dimension()).mapToObj(j -> "x" + j).toArray(String[]::new))
                .start(start)
                .bounds(lower, upper);
        SplittableRandom streams = new SplittableRandom(run);
        if (isSeeded) {
            problem.seededOutputs(
                    (x, seed) -> simulator.apply(x, new SplittableRandom(((long) run << Integer.SIZE) + seed)));
        } else {
            problem.outputs(x -> simulator.apply(x, streams.split()));
        }
        problem.output("cost")
                .output("limited")
                .minimize("cost")
                .limit("service", "limited", limit.lower(), limit.upper());
        Result result = solver.minimize(
                problem.build(),
                RunOptions.builder()
                        .maxEvaluations(BUDGET_FACTOR * (dimension() + 1L))
                        .seed(run)
                        .build());
        SplittableRandom unseen = new SplittableRandom(-1);
        double cost = 0;
        double limited = 0;
        for (int k = 0; k < STREAMS; k++) {
            double[] outputs = simulator.apply(result.point(), unseen.split());
            cost += outputs[0] / STREAMS;
            limited += outputs[1] / STREAMS;
        }
        return Gamble.measures(
                result,
                cost,
                bestCost,
                (limited / limit.value() - 1) * (limit.isCeiling() ? 1 : -1) <= SAFE,
                dimension());
    }
}
