package dev.chorda.benchmarks;

import dev.chorda.support.internal.Commands;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.Callable;
import java.util.function.ToDoubleFunction;
import org.openjdk.jmh.results.RunResult;
import org.openjdk.jmh.runner.Runner;
import org.openjdk.jmh.runner.RunnerException;
import org.openjdk.jmh.runner.options.OptionsBuilder;
import org.openjdk.jmh.runner.options.TimeValue;
import org.openjdk.jmh.runner.options.VerboseMode;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/** Runs {@link OwnTimeBenchmark}, and sets each solver's time beside that of the stock class that it replaces. */
@Command(name = "OwnTime", mixinStandardHelpOptions = true, showDefaultValues = true)
public final class OwnTime implements Callable<Integer> {
    private static final Map<String, String> REPLACES =
            Map.of("newuoa", "hipparchus-bobyqa", "cma-es", "hipparchus-cmaes", "fd-lbfgs", "hipparchus-powell");

    @Option(names = "--solvers", split = ",")
    private List<String> solvers =
            List.of("hipparchus-bobyqa", "newuoa", "hipparchus-cmaes", "cma-es", "hipparchus-powell", "fd-lbfgs");

    @Option(names = "--n", split = ",")
    private int[] dimensions = {10, 30, 100, 300};

    @Option(names = "--window", description = "Evaluations that are timed.")
    private int window = 1000;

    @Option(
            names = "--skip-factor",
            description = "For long runs: the window opens after 2n + 1 + this times n evaluations.")
    private int skipFactor;

    @Option(names = "--warm-up", description = "Seconds. Stock BOBYQA needs about 20 to reach its speed.")
    private int warmUp = 20;

    @Option(names = "--iterations", description = "Of a second, or of one run if that is longer.")
    private int iterations = 3;

    /** Runs the benchmark. */
    public static void main(String[] arguments) {
        System.exit(Commands.configured(new OwnTime()).execute(arguments));
    }

    @Override
    public Integer call() throws RunnerException {
        System.out.printf("%-20s %6s %16s %10s%n", "solver", "n", "us an evaluation", "over stock");
        for (int n : dimensions) {
            Map<String, Double> times = new HashMap<>();
            for (String solver : solvers) {
                double time = microseconds(solver, n);
                times.put(solver, time);
                Double stock = times.get(REPLACES.getOrDefault(solver, ""));
                System.out.printf(
                        Locale.ROOT,
                        "%-20s %6d %16.3f %10s%n",
                        solver,
                        n,
                        time,
                        stock == null ? "" : String.format(Locale.ROOT, "%.4f", time / stock));
            }
        }
        return 0;
    }

    private double microseconds(String solver, int n) throws RunnerException {
        RunResult result = new Runner(new OptionsBuilder()
                        .include(OwnTimeBenchmark.class.getName())
                        .param("solver", solver)
                        .param("n", "" + n)
                        .param("window", "" + window)
                        .param("skipFactor", "" + skipFactor)
                        .param("warmUp", "" + warmUp)
                        .forks(1)
                        .jvmArgsAppend("-XX:+UseSerialGC") // So that no collector works unseen on another core.
                        .warmupIterations(0)
                        .measurementIterations(iterations)
                        .measurementTime(TimeValue.seconds(1))
                        .timeout(TimeValue.hours(1))
                        .shouldFailOnError(true)
                        .verbosity(VerboseMode.SILENT)
                        .build())
                .runSingle();
        ToDoubleFunction<String> total =
                counter -> Objects.requireNonNull(result.getSecondaryResults().get(counter))
                        .getScore();
        return total.applyAsDouble("nanos") / total.applyAsDouble("evaluations") / 1000;
    }
}
