package dev.chorda;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.function.Function;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Threads, ask/tell and resuming give every method's serial run, on a function that is rough and fails in places. */
@Timeout(120)
class EveryMethodTest {
    private static final int BUDGET = 250;

    @TempDir
    Path directory;

    static List<String> methods() {
        return Solvers.names();
    }

    private static double[] outputs(String method, double[] x) {
        double roughness = 1e-4 * new Random(Arrays.hashCode(x)).nextGaussian();
        double[] residuals = {10 * (x[1] - x[0] * x[0]), 1 - x[0] + roughness, x[1] > 1.05 ? Double.NaN : x[2] - x[1]};
        double value = Arrays.stream(residuals).map(r -> r * r).sum();
        return switch (method) {
            case "fd-lm", "gauss-newton" -> residuals;
            case "fd-sqp", "model-sqp", "pareto" -> new double[] {value, x[0] + x[1]};
            default -> new double[] {value};
        };
    }

    private static Problem problem(String method) {
        Problem.Builder problem = Problem.builder().start(-1.2, 1, 0);
        Function<double[], double[]> function = x -> outputs(method, x);
        return (switch (method) {
                    case "fd-lm", "gauss-newton" -> problem.residuals(function);
                    case "fd-sqp", "model-sqp" -> problem.simulation(function, new double[] {-9}, new double[] {1});
                    case "pareto" ->
                        problem.objectives(2, function).bounds(new double[] {-2, -2, -2}, new double[] {2, 2, 2});
                    case "bayes" ->
                        problem.objective(x -> function.apply(x)[0])
                                .bounds(new double[] {-2, -2, -2}, new double[] {2, 2, 2});
                    case "fibo" ->
                        problem.objective(x -> function.apply(x)[0]).constraint(Constraint.atMost(x -> x[0] + x[1], 1));
                    default -> problem.objective(x -> function.apply(x)[0]);
                })
                .build();
    }

    @ParameterizedTest
    @MethodSource("methods")
    void everyWayOfRunningGivesTheSameBits(String method) {
        Solver solver = Solvers.named(method, 3);
        RunOptions.Builder options = RunOptions.builder().maxEvaluations(BUDGET);
        String serial = solver.minimize(problem(method), options.build()).toString();
        try (AskTell run = AskTell.start(solver, problem(method), options.build())) {
            while (!run.isDone()) {
                run.ask().forEach(trial -> run.tell(trial, outputs(method, trial.point())));
            }
            assertEquals(serial, run.result().toString());
        }
        ExecutorService pool = Executors.newFixedThreadPool(3);
        try {
            options.parallel(pool).journal(directory.resolve("run.journal"));
            for (int budget : new int[] {2, 17, 90}) {
                solver.minimize(problem(method), options.maxEvaluations(budget).build());
            }
            assertEquals(
                    serial,
                    solver.minimize(
                                    problem(method),
                                    options.maxEvaluations(BUDGET).build())
                            .toString());
        } finally {
            pool.shutdown();
        }
    }
}
