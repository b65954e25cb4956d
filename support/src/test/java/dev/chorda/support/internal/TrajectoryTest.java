package dev.chorda.support.internal;

import static org.junit.jupiter.api.Assertions.assertEquals;

import dev.chorda.Constraint;
import dev.chorda.Problem;
import dev.chorda.Result;
import dev.chorda.RunOptions;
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
 * Every method visits the same points, bit for bit, on every JVM. After changing a method on purpose, record anew with
 * {@code mvn test -Dquick -pl support -am -Dtest=TrajectoryTest -Drecord}.
 */
class TrajectoryTest {
    private static final Path RECORD =
            Path.of(System.getProperty("chorda.root"), "support/src/test/resources/trajectories.txt");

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
            case "fd-sqp" ->
                problem.simulation(
                        x -> new double[] {value.applyAsDouble(x), x[0] * x[1]}, new double[] {-9}, new double[] {0.5});
            case "fibo" -> problem.objective(value).constraint(Constraint.atMost(x -> x[0] * x[1], 0.5));
            default -> problem.objective(value);
        };
    }

    private static String trajectory(String method, String variant, Problem.Builder problem) {
        CRC32 checksum = new CRC32();
        Result result = Solvers.named(method)
                .minimize(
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
        return method + " " + variant + ": " + result.evaluations() + " points with checksum " + checksum.getValue()
                + ", ending at " + Double.toHexString(result.value()) + "\n";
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
        if (Boolean.getBoolean("record")) {
            Files.writeString(RECORD, now);
        }
        assertEquals(
                TextFile.read(RECORD),
                now.toString(),
                "If a method changed on purpose, record anew as this class says.");
    }
}
