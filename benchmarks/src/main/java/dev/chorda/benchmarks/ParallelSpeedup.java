package dev.chorda.benchmarks;

import dev.chorda.Problem;
import dev.chorda.Result;
import dev.chorda.RunOptions;
import dev.chorda.Solver;
import dev.chorda.Solvers;
import dev.chorda.Termination;
import java.util.List;
import java.util.Locale;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.stream.DoubleStream;

/** The wall time to a value of 1e-6 on Broyden's tridiagonal function, n = 32, when each evaluation sleeps 50 ms. */
public final class ParallelSpeedup {
    private static final int N = 32;
    private static final int WORKERS = 16;

    private ParallelSpeedup() {}

    /** Takes the methods; fd-lbfgs, cma-es and newuoa by default. */
    public static void main(String[] arguments) {
        ExecutorService workers = Executors.newFixedThreadPool(WORKERS);
        for (String method : arguments.length > 0 ? List.of(arguments) : List.of("fd-lbfgs", "cma-es", "newuoa")) {
            double serial = seconds(method + ", serial", Solvers.named(method), RunOptions.builder());
            double parallel = seconds(
                    method + ", " + WORKERS + " workers",
                    Solvers.named(method, WORKERS),
                    RunOptions.builder().parallel(workers));
            System.out.printf(Locale.ROOT, "%s is %.1f times faster%n", method, serial / parallel);
        }
        workers.shutdown();
    }

    private static double seconds(String label, Solver solver, RunOptions.Builder options) {
        Problem problem = Problem.builder()
                .objective(ParallelSpeedup::slowBroyden)
                .start(DoubleStream.generate(() -> -1).limit(N).toArray())
                .build();
        long start = System.nanoTime();
        Result result = solver.minimize(problem, options.targetValue(1e-6).build());
        double seconds = (System.nanoTime() - start) / 1e9;
        System.out.printf(
                Locale.ROOT,
                "  %s: %.1f s, %d evaluations, %s%n",
                label,
                seconds,
                result.evaluations(),
                result.message());
        return result.termination() == Termination.TARGET_REACHED ? seconds : Double.NaN;
    }

    private static double slowBroyden(double[] x) {
        try {
            Thread.sleep(50);
        } catch (InterruptedException e) {
            throw new IllegalStateException(e);
        }
        double sum = 0;
        for (int i = 0; i < N; i++) {
            double residual = (3 - 2 * x[i]) * x[i] + 1 - (i > 0 ? x[i - 1] : 0) - 2 * (i + 1 < N ? x[i + 1] : 0);
            sum += residual * residual;
        }
        return sum;
    }
}
