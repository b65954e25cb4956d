package dev.chorda;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.chorda.internal.numerics.linalg.Vectors;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import java.util.zip.CRC32;
import org.junit.jupiter.api.Test;

/**
 * Every method visits the same points, bit for bit, on every JVM. After changing a method on purpose, raise its
 * {@link Solver#revision()} and record anew with {@code mvn test -Dquick -pl src -Dtest=TrajectoryTest -Drecord}.
 */
class TrajectoryTest {
    private static final Path RECORD =
            Path.of(System.getProperty("chorda.root"), "src/test/resources/trajectories.txt");

    /** Rosenbrock's residuals in four variables. Noise and failures depend on the point alone. */
    private static Problem.Builder problem(String method, double noise) {
        Function<double[], double[]> residuals = x -> {
            Random random = new Random(Arrays.hashCode(x) * 0x9E3779B97F4A7C15L);
            boolean fails = noise > 0 && x[0] != -1.2 && random.nextInt(30) == 0;
            return IntStream.range(0, 6)
                    .mapToDouble(i -> i % 2 == 0 ? 10 * (x[i / 2 + 1] - x[i / 2] * x[i / 2]) : 1.5 - x[i / 2])
                    .map(r -> fails ? Double.NaN : r + noise * (random.nextDouble() - 0.5))
                    .toArray();
        };
        ToDoubleFunction<double[]> value =
                x -> Arrays.stream(residuals.apply(x)).map(r -> r * r).reduce(0, Double::sum);
        Problem.Builder problem = Problem.builder()
                .start(-1.2, 1, 0.5, 1)
                .bounds(new double[] {-3, -3, -3, -3}, new double[] {3, 3, 1.2, 30});
        return switch (method) {
            case "fd-lm", "gauss-newton" -> problem.residuals(residuals);
            case "fd-sqp", "model-sqp" ->
                problem.simulation(
                        x -> new double[] {value.applyAsDouble(x), x[0] * x[1]}, new double[] {-9}, new double[] {0.5});
            case "pareto" -> problem.objectives(2, x -> new double[] {value.applyAsDouble(x), x[0] + x[3]});
            case "fibo" -> problem.objective(value).constraint(Constraint.atMost(x -> x[0] * x[1], 0.5));
            default -> problem.objective(value);
        };
    }

    private static String trajectory(String method, String variant, Problem.Builder problem) {
        return trajectory(Solvers.named(method), variant, problem);
    }

    /** Has a problem fail the test unless this class asks for one of its points. */
    private static String through(String caller, Solver solver, Function<Runnable, Problem.Builder> problem) {
        boolean[] reached = {false};
        String line = trajectory(
                solver,
                caller,
                problem.apply(() -> reached[0] |= StackWalker.getInstance()
                        .walk(frames ->
                                frames.anyMatch(frame -> frame.getClassName().endsWith("." + caller)))));
        assertTrue(reached[0], caller + " is not reached");
        return line;
    }

    private static String trajectory(Solver solver, String variant, Problem.Builder problem) {
        CRC32 checksum = new CRC32();
        Result result = solver.minimize(
                problem.build(),
                RunOptions.builder()
                        .maxEvaluations(1500)
                        .onEvaluation(evaluation -> {
                            for (double x : evaluation.point()) {
                                checksum.update(ByteBuffer.allocate(Double.BYTES)
                                        .putDouble(x)
                                        .array());
                            }
                        })
                        .build());
        return solver.name() + " revision " + solver.revision() + " " + variant + ": " + result.evaluations()
                + " points with checksum " + checksum.getValue() + ", ending at " + Double.toHexString(result.value())
                + "\n";
    }

    @Test
    void everyMethodFollowsItsRecord() throws IOException {
        StringBuilder now = new StringBuilder();
        for (String method : Solvers.names()) {
            now.append(trajectory(method, "smooth", problem(method, 0)))
                    .append(trajectory(method, "noisy", problem(method, 1e-2)));
        }
        for (String method : List.of("auto", "cma-es")) {
            now.append(trajectory(
                    method,
                    "mixed",
                    problem(method, 0)
                            .logScale(3)
                            .bounds(new double[] {-3, -3, -3, 0.1}, new double[] {3, 3, 3, 30})
                            .integer(1)));
        }
        for (String method : List.of("auto", "fibo", "fd-sqp")) {
            now.append(trajectory(method, "active-cheap", onActiveLimits(true)));
        }
        for (String method : List.of("auto", "fd-sqp")) {
            now.append(trajectory(method, "active-simulated", onActiveLimits(false)));
        }
        now.append(trajectory("auto", "many-smooth", manyVariables(0)))
                .append(trajectory("auto", "many-noisy", manyVariables(1e-3)));
        now.append(rareWays());
        assertEquals(
                List.of(),
                changedWithoutRevision(Files.readString(RECORD), now.toString()),
                "Journals of the recorded revision would no longer replay. Raise the method's revision.");
        if (Boolean.getBoolean("record")) {
            Files.writeString(RECORD, now);
        }
        assertEquals(Files.readString(RECORD), now.toString(), "Record anew as this class says.");
    }

    /** Runs that reach the parts which ordinary problems do not. */
    private static String rareWays() {
        return through(
                        "CoarseDescent",
                        FdLbfgs.builder().valueTolerances(1e-2, 1e-2).build(),
                        note -> Problem.builder().start(3, -2, 1).objective(x -> {
                            note.run();
                            return Printed.all(
                                    4,
                                    1
                                            + Vectors.square(x[0] - 1)
                                            + 3 * Vectors.square(x[1] - x[0])
                                            + Vectors.square(x[2] + x[1]))[0];
                        }))
                + through(
                        "FeasibilityLook",
                        Solvers.named("fd-sqp"),
                        note -> Problem.builder()
                                .start(1.8, 1)
                                .simulation(
                                        x -> {
                                            note.run();
                                            return new double[] {
                                                x[0] * x[0] + x[1] * x[1],
                                                Math.max(0, x[0] - 3.5) * Math.max(0, x[1] - 3.5)
                                            };
                                        },
                                        new double[] {1},
                                        new double[] {99}))
                + through(
                        "DirectSearch",
                        Solvers.named("fd-lbfgs"),
                        note -> Problem.builder().start(2, 1).objective(x -> {
                            note.run();
                            return x[0] + x[1] / 2 < 1 ? Double.NaN : x[0] * x[0] + 3 * x[1] * x[1];
                        }))
                + through(
                        "SpaceFillingDesign",
                        SpaceFilling.create(),
                        note -> onActiveLimits(true)
                                .bounds(new double[] {-2, -2, -2}, new double[] {2, 2, 2})
                                .integer(0)
                                .objective(x -> {
                                    note.run();
                                    return x[0] + x[1];
                                }));
    }

    @Test
    void aChangeNeedsANewRevision() {
        String recorded = "m revision 1 smooth: 5 points\n";
        assertEquals(
                List.of("m revision 1 smooth: 6 points"),
                changedWithoutRevision(recorded, "m revision 1 smooth: 6 points\n"));
        assertEquals(List.of(), changedWithoutRevision(recorded, "m revision 2 smooth: 6 points\n"));
    }

    private static List<String> changedWithoutRevision(String recorded, String now) {
        return now.lines()
                .filter(line -> recorded.lines()
                        .anyMatch(old -> old.startsWith(line.substring(0, line.indexOf(':') + 1)) && !old.equals(line)))
                .toList();
    }

    /** The nearest point to (3, 2, 1) on a ball and a plane, both of which bind. */
    private static Problem.Builder onActiveLimits(boolean cheap) {
        Function<double[], double[]> outputs = x -> new double[] {
            (x[0] - 3) * (x[0] - 3) + (x[1] - 2) * (x[1] - 2) + (x[2] - 1) * (x[2] - 1),
            x[0] * x[0] + x[1] * x[1] + x[2] * x[2],
            x[0] - x[2]
        };
        Problem.Builder problem = Problem.builder().start(1, 1, 1);
        return cheap
                ? problem.objective(x -> outputs.apply(x)[0])
                        .constraint(Constraint.atMost(x -> outputs.apply(x)[1], 9))
                        .constraint(Constraint.atMost(x -> outputs.apply(x)[2], 1))
                : problem.simulation(outputs, new double[] {0, -9}, new double[] {9, 1});
    }

    /** Enough variables for {@code auto} to begin with L-BFGS. */
    private static Problem.Builder manyVariables(double noise) {
        return Problem.builder().start(1, 2, 1, 2, 1, 2, 1, 2).objective(x -> {
            double sum = noise * new Random(Arrays.hashCode(x) * 0x9E3779B97F4A7C15L).nextDouble();
            for (int i = 1; i < x.length; i++) {
                sum += i * (x[i] - x[i - 1] * x[i - 1]) * (x[i] - x[i - 1] * x[i - 1]) + (x[i] - 0.5) * (x[i] - 0.5);
            }
            return sum;
        });
    }
}
