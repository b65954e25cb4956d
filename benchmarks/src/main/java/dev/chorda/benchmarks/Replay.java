package dev.chorda.benchmarks;

import dev.chorda.Evaluation;
import dev.chorda.FdLbfgs;
import dev.chorda.Journal;
import dev.chorda.Problem;
import dev.chorda.Result;
import dev.chorda.RunOptions;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.lang.management.ThreadMXBean;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Locale;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Consumer;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;

/** The processor time and the live heap of replaying journals of growing length: fd-lbfgs on Rosenbrock, n = 200. */
public final class Replay {
    private static final int N = 200;

    private Replay() {}

    /**
     * Takes a directory with room for 500 MB. One in memory, such as /dev/shm, saves waiting for the disk while
     * recording.
     */
    public static void main(String[] arguments) throws IOException {
        Path journal = Files.createTempFile(Path.of(arguments[0]), "replay", ".journal");
        ThreadMXBean clock = ManagementFactory.getThreadMXBean();
        try {
            for (int length = 12_500; length <= 100_000; length *= 2) {
                run(journal, length, Replay::rosenbrock, evaluation -> {});
                AtomicLong heap = new AtomicLong();
                long last = length;
                long start = clock.getCurrentThreadCpuTime();
                Result result = run(
                        journal,
                        length,
                        x -> {
                            throw new IllegalStateException("a replay must not evaluate");
                        },
                        evaluation -> {
                            if (evaluation.number() == last) {
                                System.gc();
                                heap.set(ManagementFactory.getMemoryMXBean()
                                        .getHeapMemoryUsage()
                                        .getUsed());
                            }
                        });
                System.out.printf(
                        Locale.ROOT,
                        "%7d evaluations, a file of %3.0f MB: %5.2f s, %.1f MB of live heap%n",
                        result.evaluations(),
                        Files.size(journal) / 1e6,
                        (clock.getCurrentThreadCpuTime() - start) / 1e9,
                        heap.get() / 1e6);
            }
        } finally {
            Files.delete(journal);
        }
    }

    private static Result run(
            Path journal, int budget, ToDoubleFunction<double[]> objective, Consumer<Evaluation> observer) {
        Problem problem = Problem.builder()
                .objective(objective)
                .start(IntStream.range(0, N)
                        .mapToDouble(j -> j % 2 == 0 ? -1.2 : 1)
                        .toArray())
                .build();
        return FdLbfgs.builder()
                .build()
                .minimize(
                        problem,
                        RunOptions.builder()
                                .maxEvaluations(budget)
                                .journal(Journal.at(journal).trusting())
                                .onEvaluation(observer)
                                .build());
    }

    private static double rosenbrock(double[] x) {
        return IntStream.range(1, N)
                .mapToDouble(j -> 100 * (x[j] - x[j - 1] * x[j - 1]) * (x[j] - x[j - 1] * x[j - 1])
                        + (1 - x[j - 1]) * (1 - x[j - 1]))
                .sum();
    }
}
