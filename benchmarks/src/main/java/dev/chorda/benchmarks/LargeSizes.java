package dev.chorda.benchmarks;

import com.sun.management.ThreadMXBean;
import dev.chorda.FdLbfgs;
import dev.chorda.FdLevenbergMarquardt;
import dev.chorda.Problem;
import dev.chorda.Result;
import dev.chorda.RunOptions;
import dev.chorda.Solver;
import java.lang.management.ManagementFactory;
import java.util.Arrays;
import java.util.Locale;

/**
 * FD-L-BFGS on 10,000 variables until its memory is full, and FD-LM on up to 100,000 residuals. Give it a small heap.
 */
public final class LargeSizes {
    private LargeSizes() {}

    /** Takes no arguments. */
    public static void main(String[] arguments) {
        System.out.println("heap: " + (Runtime.getRuntime().maxMemory() >> 20) + " MB");
        for (int residuals : new int[] {100_000, 1000, 10_000, 100_000}) { // The first warms up.
            Problem fit = Problem.builder()
                    .residuals(p -> misfits(p, residuals))
                    .start(new double[20])
                    .build();
            report(
                    "fd-lm, 20 variables, " + residuals + " residuals",
                    FdLevenbergMarquardt.builder().build(),
                    fit,
                    RunOptions.defaults());
        }
        Problem chain = Problem.builder()
                .objective(LargeSizes::chain)
                .start(new double[10_000])
                .build();
        report(
                "fd-lbfgs, 10000 variables",
                FdLbfgs.builder().build(),
                chain,
                RunOptions.builder().maxIterations(105).build());
    }

    private static void report(String name, Solver solver, Problem problem, RunOptions options) {
        ThreadMXBean clock = (ThreadMXBean) ManagementFactory.getThreadMXBean();
        long time = clock.getCurrentThreadCpuTime();
        long bytes = clock.getCurrentThreadAllocatedBytes();
        Result result = solver.minimize(problem, options);
        System.out.printf(
                Locale.ROOT,
                "%s: %s after %d evaluations; %.1f µs and %.0f kB allocated an evaluation%n",
                name,
                result.message(),
                result.evaluations(),
                (clock.getCurrentThreadCpuTime() - time) / 1e3 / result.evaluations(),
                (clock.getCurrentThreadAllocatedBytes() - bytes) / 1e3 / result.evaluations());
    }

    private static double[] misfits(double[] p, int count) {
        double[] misfits = new double[count];
        Arrays.setAll(misfits, j -> p[j % 20] * (1 + 0.1 * p[(j + 1) % 20]) - 1 - (j % 7) / 70.0);
        return misfits;
    }

    private static double chain(double[] x) {
        double sum = 0;
        double previous = 1;
        for (double next : x) {
            sum += (next - previous) * (next - previous);
            previous = next;
        }
        return sum;
    }
}
