package dev.chorda;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.chorda.internal.numerics.linalg.Vectors;
import dev.chorda.internal.numerics.subproblem.Sqp;
import dev.chorda.spi.NlpSolution;
import java.math.BigDecimal;
import java.math.MathContext;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

@Timeout(120)
class ModelSqpTest {
    private static final double INFINITY = Double.POSITIVE_INFINITY;
    private static final Solver AUTO = Auto.builder().build();
    private static final Solver MODELS = ModelSqp.builder().build();

    /** The least value within the ball of radius 3. */
    private static final double IN_BALL = 1 + StrictMath.pow(Math.sqrt(14) - 3, 2);

    @TempDir
    Path directory;

    static double[] printed(int digits, double... values) {
        return Arrays.stream(values)
                .map(value ->
                        new BigDecimal(value).round(new MathContext(digits)).doubleValue())
                .toArray();
    }

    private static double distance(double[] x) {
        return 1 + StrictMath.pow(x[0] - 3, 2) + StrictMath.pow(x[1] - 2, 2) + StrictMath.pow(x[2] - 1, 2);
    }

    private static double squares(double[] x) {
        return Arrays.stream(x).map(t -> t * t).sum();
    }

    private static Problem ball(int digits, double limit, double upper) {
        return Problem.builder()
                .simulation(
                        x -> printed(digits, distance(x), squares(x)), new double[] {-INFINITY}, new double[] {limit})
                .bounds(new double[] {-5, -5, -5}, new double[] {upper, 5, 5})
                .start(1, 1, 1)
                .build();
    }

    /** A cantilever of five boxes: its mass, then its stress at each, in kilograms and pascals. */
    static double[] cantilever(double[] x) {
        double[] outputs = new double[1 + x.length];
        for (int i = 0; i < x.length; i++) {
            outputs[0] += 7850 * x[i] * x[i];
            outputs[1 + i] = 6e3 * (x.length - i) / StrictMath.pow(x[i], 3);
        }
        return outputs;
    }

    private static double lightest(int n) {
        return IntStream.range(0, n)
                .mapToDouble(i -> 7850 * StrictMath.pow(6e3 * (n - i) / 2e8, 2.0 / 3))
                .sum();
    }

    private static Problem.Builder beam(int n) {
        return Problem.builder()
                .bounds(Vectors.filled(n, 0.01), Vectors.filled(n, 0.2))
                .start(Vectors.filled(n, 0.1));
    }

    private static Problem.Builder beam(int n, Function<double[], double[]> simulation) {
        return beam(n).simulation(simulation, Vectors.filled(n, -INFINITY), Vectors.filled(n, 2e8));
    }

    @Test
    void printedOutputsCostLittle() {
        List<Evaluation> seen = new ArrayList<>();
        Result result = AUTO.minimize(
                ball(5, 9, 5), RunOptions.builder().onEvaluation(seen::add).build());
        assertTrue(result.hasConverged() && result.evaluations() <= 60, result::toString);
        assertEquals(IN_BALL, distance(result.point()), 3e-4);
        assertTrue(seen.stream()
                .limit(24)
                .map(Evaluation::point)
                .anyMatch(x -> distance(x) < 1.001 * IN_BALL && squares(x) < 9.009));
        assertEquals(1 - Math.sqrt(14) / 3, result.multipliers().orElseThrow()[0], 0.01);
    }

    @Test
    void anOpenGoalDoesNotLureTheSearchAwayFromTheLimits() {
        Result result = AUTO.minimize(Problem.builder()
                .simulation(
                        x -> new double[] {x[0], x[1] - StrictMath.sin(x[0]), StrictMath.sin(x[0]) + 1e-4 * x[0] - x[1]
                        },
                        new double[2],
                        new double[] {INFINITY, INFINITY})
                .start(1, 5)
                .build());
        assertTrue(result.isFeasible(), result::toString);
        assertEquals(0, result.value(), 0.02); // The band closes at 0, and the tolerance reaches a little beyond.
    }

    @Test
    void aChangedStudyIsShort() {
        RunOptions options =
                RunOptions.builder().journal(directory.resolve("ball.journal")).build();
        int[] calls = {0};
        Function<double[], Result> study = limits -> {
            calls[0] = 0;
            return AUTO.minimize(
                    Problem.builder()
                            .simulation(
                                    x -> {
                                        calls[0]++;
                                        return printed(5, distance(x), squares(x));
                                    },
                                    new double[] {-INFINITY},
                                    new double[] {limits[0]})
                            .bounds(new double[] {-5, -5, -5}, new double[] {limits[1], 5, 5})
                            .start(1, 1, 1)
                            .build(),
                    options);
        };
        study.apply(new double[] {9, 5});
        Result wider = study.apply(new double[] {9, 6});
        // One of the calls checks the old values.
        assertTrue(wider.hasConverged() && calls[0] <= 1 + 12, () -> calls[0] + " " + wider);
        Result looser = study.apply(new double[] {9.27, 6});
        assertTrue(looser.hasConverged() && calls[0] <= 24, () -> calls[0] + " " + looser);
        assertEquals(1 + StrictMath.pow(Math.sqrt(14) - Math.sqrt(9.27), 2), distance(looser.point()), 1e-3);
    }

    @Test
    void exactOutputsEndAtSixDigits() {
        Result result = AUTO.minimize(ball(17, 9, 5));
        assertTrue(result.hasConverged(), result::toString);
        assertEquals(IN_BALL, result.value(), 1e-6);
    }

    @Test
    void unitsDoNotMatter() {
        double[] units = {1e-9, 1, 1e5};
        Result result = MODELS.minimize(Problem.builder()
                .simulation(
                        x -> {
                            double[] y = Vectors.of(3, i -> x[i] / units[i]);
                            return printed(6, 1e-7 * distance(y), 1e9 * squares(y));
                        },
                        new double[] {-INFINITY},
                        new double[] {9e9})
                .bounds(Vectors.of(3, i -> -5 * units[i]), Vectors.of(3, i -> 5 * units[i]))
                .start(units)
                .build());
        assertEquals(IN_BALL, result.value() / 1e-7, 1e-3);
        assertTrue(result.evaluations() < 80, result::toString);
    }

    @Test
    void takesEqualitiesOpenVariablesResidualsAndAnInfeasibleStart() {
        Result result = MODELS.minimize(Problem.builder()
                .residuals(
                        x -> new double[] {x[0] - 3, x[1] - 2, x[2] - 1, squares(x)}, new double[] {9}, new double[] {9
                        })
                .constraint(Constraint.atMost(x -> x[2], 5))
                .start(-4, 6, 7)
                .build());
        assertTrue(result.hasConverged(), result::toString);
        assertEquals(IN_BALL - 1, result.value(), 1e-6);
    }

    @Test
    void takesThousandsOfLimits() {
        int count = 3000;
        Result result = MODELS.minimize(Problem.builder()
                .simulation(
                        x -> printed(
                                6,
                                Vectors.of(
                                        1 + count,
                                        k -> k == 0
                                                ? 9 - x[0] - 2 * x[1]
                                                : x[0] * StrictMath.cos(k * 1e-3) + x[1] * StrictMath.sin(k * 1e-3))),
                        Vectors.filled(count, -INFINITY),
                        Vectors.filled(count, 1))
                .bounds(new double[] {-2, -2}, new double[] {2, 2})
                .start(0, 0)
                .build());
        assertEquals(9 - Math.sqrt(5), result.value(), 1e-4);
        assertTrue(result.evaluations() < 80, result::toString);
    }

    @Test
    void endsAtAWallOfFailuresAndRepeatsOnlyAFewToProveIt() {
        List<List<Double>> failed = new ArrayList<>();
        Result result = AUTO.minimize(
                Problem.builder()
                        .simulation(
                                x -> {
                                    if (x[0] + x[1] > 4) {
                                        failed.add(List.of(x[0], x[1], x[2]));
                                        return new double[0];
                                    }
                                    return printed(6, distance(x), squares(x));
                                },
                                new double[] {-INFINITY},
                                new double[] {20})
                        .bounds(Vectors.filled(3, -5), Vectors.filled(3, 5))
                        .start(1, 1, 1)
                        .build(),
                RunOptions.builder().maxEvaluations(200).build());
        assertEquals(1.5, result.value(), 0.015, result::toString);
        assertTrue(failed.size() - new HashSet<>(failed).size() <= 10);
    }

    @Test
    void batchesFillTheWorkers() {
        List<Integer> sizes = new ArrayList<>();
        Problem problem = beam(5, x -> printed(5, cantilever(x))).build();
        try (AskTell run = AskTell.start(Auto.builder().batchSize(8).build(), problem, RunOptions.defaults())) {
            while (!run.isDone()) {
                var trials = run.ask();
                sizes.add(trials.size());
                trials.forEach(trial -> run.tell(trial, printed(5, cantilever(trial.point()))));
            }
            assertEquals(1, run.result().value() / lightest(5), 1e-3);
        }
        assertTrue(sizes.size() <= 20 && sizes.stream().limit(5).allMatch(size -> size >= 8), sizes::toString);
    }

    @Test
    void aStatedMaximumCostsWhatItsPartsDo() {
        Result parts = AUTO.minimize(beam(5, x -> printed(5, cantilever(x))).build());
        Result whole = AUTO.minimize(beam(5).names("a", "b", "c", "d", "e")
                .outputs(x -> printed(5, cantilever(x)))
                .output("mass")
                .output("stress", 5)
                .minimize("mass")
                .limit("strong", "max(stress)", -INFINITY, 2e8)
                .build());
        assertEquals(parts.evaluations(), whole.evaluations());
        assertEquals(1, whole.value() / lightest(5), 1e-3);
    }

    @Test
    void minimizesTheWorstOfKnownParts() {
        Result result = AUTO.minimize(beam(5).names("a", "b", "c", "d", "e")
                .outputs(x -> printed(6, cantilever(x)))
                .output("mass")
                .output("stress", 5)
                .minimize("max(stress)")
                .limit("light", "mass", -INFINITY, lightest(5))
                .build());
        assertEquals(1, result.value() / 2e8, 1e-3);
        assertTrue(result.hasConverged() && result.evaluations() <= 120, result::toString);
    }

    @Test
    void aHiddenMaximumIsNoticed() {
        Result result = AUTO.minimize(
                beam(5).simulation(
                                x -> {
                                    double[] outputs = cantilever(x);
                                    return printed(
                                            7,
                                            outputs[0],
                                            Arrays.stream(outputs).skip(1).max().orElseThrow());
                                },
                                new double[] {-INFINITY},
                                new double[] {2e8})
                        .build(),
                RunOptions.builder().maxEvaluations(300).build());
        assertEquals(1, result.value() / lightest(5), 1e-3, result::toString);
    }

    @Test
    void triesEveryMaterialAndNeighbouringSize() {
        double[] density = {7850, 2700, 4500};
        double[] strength = {2e8, 1e8, 2.2e8};
        double[] sizes = {0.01, 0.02, 0.03, 0.04, 0.05, 0.06, 0.08};
        // The mass and the stress ratio of a bar of some width and a catalogue height.
        Function<double[], double[]> bar = x -> printed(
                7, density[(int) x[2]] * x[0] * x[1], 6e3 / (x[0] * x[1] * x[1]) / strength[(int) x[2]], x[1] / x[0]);
        double best = INFINITY;
        for (int material = 0; material < 3; material++) {
            for (double height : sizes) {
                best = Math.min(
                        best,
                        density[material]
                                * height
                                * Math.max(height / 3, 6e3 / (height * height * strength[material])));
            }
        }
        Result result = AUTO.minimize(Problem.builder()
                .simulation(bar, new double[] {-INFINITY, -INFINITY}, new double[] {1, 3})
                .bounds(new double[] {0.002, 0.01, 0}, new double[] {0.2, 0.08, 2})
                .allowedValues(1, sizes)
                .categorical(2, 3)
                .start(0.1, 0.03, 0)
                .build());
        assertEquals(1, result.value() / best, 1e-3, result::toString);
        assertTrue(result.evaluations() <= 100, result::toString);
    }

    @Test
    void threeDigitsAreEnoughForHalfAPercent() {
        for (int k = 0; k < 5; k++) {
            Result result = AUTO.minimize(beam(4, x -> printed(3, cantilever(x)))
                    .start(Vectors.filled(4, 0.06 + 0.03 * k))
                    .build());
            assertTrue(result.hasConverged() && result.evaluations() < 100, result::toString);
            assertEquals(1, cantilever(result.point())[0] / lightest(4), 0.005);
        }
    }

    @Test
    void aBestChoiceThatFailsOnceIsTriedAgain() {
        boolean[] hasFailed = {false};
        Result result = AUTO.minimize(Problem.builder()
                .objective(x -> {
                    boolean fails = x[0] == 3 && x[1] == 2 && x[2] == 1 && !hasFailed[0];
                    hasFailed[0] |= fails;
                    return fails ? Double.NaN : distance(x);
                })
                .bounds(Vectors.filled(3, 0), Vectors.filled(3, 6))
                .integer(0)
                .integer(1)
                .integer(2)
                .start(5, 5, 5)
                .build());
        assertTrue(hasFailed[0]);
        assertEquals(1, result.value());
    }

    @Test
    void takesAnOutsideSolverAndSurvivesABadOne() {
        Result served = ModelSqp.builder().subproblemSolver(Sqp::solve).build().minimize(ball(6, 9, 5));
        assertTrue(served.subproblems() > 2 * served.subproblemFallbacks(), served::toString);
        Result deserted = ModelSqp.builder()
                .subproblemSolver(nlp -> NlpSolution.of(NlpSolution.Status.FAILED, nlp.start(), new double[0]))
                .build()
                .minimize(ball(6, 9, 5));
        assertEquals(deserted.subproblems(), deserted.subproblemFallbacks());
        assertEquals(IN_BALL, served.value(), 1e-4);
        assertEquals(IN_BALL, deserted.value(), 1e-4);
    }
}
