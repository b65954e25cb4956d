package dev.chorda.benchmarks;

import dev.chorda.Auto;
import dev.chorda.Constraint;
import dev.chorda.Problem;
import dev.chorda.Result;
import dev.chorda.RunOptions;
import dev.chorda.Termination;
import dev.chorda.testproblems.Engineering;
import dev.chorda.testproblems.TestProblem;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Random;
import java.util.function.Function;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/** {@code auto} on four classic designs with discrete variables and cheap constraints, each from ten random starts. */
public final class DiscreteDesigns {
    private static final int SEEDS = 10;
    private static final double[] WIRES = {
        0.009, 0.0095, 0.0104, 0.0118, 0.0128, 0.0132, 0.014, 0.015, 0.0162, 0.0173, 0.018, 0.02, 0.023, 0.025, 0.028,
                0.032, 0.035, 0.041, 0.047, 0.054, 0.063,
        0.072, 0.08, 0.092, 0.105, 0.12, 0.135, 0.148, 0.162, 0.177, 0.192, 0.207, 0.225, 0.244, 0.263, 0.283, 0.307,
                0.331, 0.362, 0.394, 0.4375, 0.5
    };

    private DiscreteDesigns() {}

    /** Prints, for each design, the seeds that reach its published best to 1e-6 relative, and what that cost. */
    public static void main(String[] arguments) {
        TestProblem vessel = Engineering.problems().get(3);
        TestProblem reducer = Engineering.problems().get(2);
        run(
                "pressure vessel",
                6059.714335,
                2000,
                random -> constrained(vessel)
                        .stepped(0, 0.0625)
                        .stepped(1, 0.0625)
                        .start(
                                0.0625 * (1 + random.nextInt(99)),
                                0.0625 * (1 + random.nextInt(99)),
                                10 + 190 * random.nextDouble(),
                                10 + 190 * random.nextDouble()));
        run(
                "speed reducer",
                2994.471066,
                20_000,
                random -> constrained(reducer)
                        .integer(2)
                        .start(IntStream.range(0, 7)
                                .mapToDouble(j -> j == 2
                                        ? 17 + random.nextInt(12)
                                        : reducer.lower()[j]
                                                + random.nextDouble() * (reducer.upper()[j] - reducer.lower()[j]))
                                .toArray()));
        run(
                "coil spring",
                2.658559,
                20_000,
                random -> Problem.builder()
                        .objective(x -> Math.PI * Math.PI * x[1] * x[2] * x[2] * (x[0] + 2) / 4)
                        .constraint(Constraint.between(
                                DiscreteDesigns::springLimits,
                                DoubleStream.generate(() -> Double.NEGATIVE_INFINITY)
                                        .limit(6)
                                        .toArray(),
                                new double[6]))
                        .bounds(new double[] {1, 0.6, 0.009}, new double[] {70, 3, 0.5})
                        .integer(0)
                        .allowedValues(2, WIRES)
                        .start(
                                1 + random.nextInt(70),
                                0.6 + 2.4 * random.nextDouble(),
                                WIRES[random.nextInt(WIRES.length)]));
        run(
                "gear train",
                2.700857e-12,
                20_000,
                random -> Problem.builder()
                        .objective(x -> StrictMath.pow(1 / 6.931 - x[0] * x[1] / (x[2] * x[3]), 2))
                        .bounds(new double[] {12, 12, 12, 12}, new double[] {60, 60, 60, 60})
                        .integer(0)
                        .integer(1)
                        .integer(2)
                        .integer(3)
                        .start(random.ints(4, 12, 61).asDoubleStream().toArray()));
    }

    private static Problem.Builder constrained(TestProblem design) {
        return Problem.builder()
                .objective(design::value)
                .bounds(design.lower(), design.upper())
                .constraint(
                        Constraint.between(design::constraints, design.constraintLower(), design.constraintUpper()));
    }

    /** Sandgren's spring, in coils, coil diameter and wire: shear, free length, wire, index, and two deflections. */
    private static double[] springLimits(double[] x) {
        double index = x[1] / x[2];
        double stiffness = 11.5e6 * x[2] / (8 * x[0] * index * index * index);
        double shear = 8000 * ((4 * index - 1) / (4 * index - 4) + 0.615 / index) * index / (Math.PI * x[2] * x[2]);
        double freeLength = 1000 / stiffness + 1.05 * (x[0] + 2) * x[2];
        return new double[] {
            shear / 189_000 - 1,
            freeLength / 14 - 1,
            1 - x[2] / 0.2,
            1 - index / 3,
            300 / stiffness / 6 - 1,
            1 - 700 / stiffness / 1.25
        };
    }

    private static void run(String name, double best, int budget, Function<Random, Problem.Builder> design) {
        List<Long> costs = new ArrayList<>();
        List<String> misses = new ArrayList<>();
        for (int seed = 1; seed <= SEEDS; seed++) {
            Result result = Auto.builder()
                    .build()
                    .minimize(
                            design.apply(new Random(seed * 0x9E3779B97F4A7C15L)).build(),
                            RunOptions.builder()
                                    .seed(seed)
                                    .maxEvaluations(budget)
                                    .targetValue(best * (1 + 1e-6))
                                    .build());
            if (result.termination() == Termination.TARGET_REACHED) {
                costs.add(result.evaluations());
            } else {
                misses.add(String.format(
                        Locale.ROOT, "%.7g (%s after %d)", result.value(), result.termination(), result.evaluations()));
            }
        }
        System.out.println(name + ": " + costs.size() + " of " + SEEDS + " in "
                + costs.stream().sorted().toList() + " evaluations"
                + (misses.isEmpty() ? "" : "; the others end at " + misses));
    }
}
