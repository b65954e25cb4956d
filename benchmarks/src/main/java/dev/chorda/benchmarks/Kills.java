package dev.chorda.benchmarks;

import dev.chorda.Constraint;
import dev.chorda.Journal;
import dev.chorda.Problem;
import dev.chorda.RunOptions;
import dev.chorda.Solver;
import dev.chorda.Solvers;
import java.io.BufferedReader;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.ThreadLocalRandom;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;

/**
 * Kills journaled runs at random moments, with every method, serial and in rounds, and compares them with unbroken
 * runs. A run that keeps its workers busy has no such twin, so it must be the one run that its own journal replays.
 */
public final class Kills {
    private static final int BUDGET = 120;
    private static final int WORKERS = 4;
    private static final String BUSY = "busy";
    private static final String READY = "ready";
    private static final String CALL = "call";

    private final Random random = new Random(1);
    private int kills;
    private int runs;
    private int differing;
    private int killsThatLostWork;

    private Kills() {}

    /** Takes the number of kills, 200 by default, and then perhaps "busy". With a method, a mode and a journal, it is a victim. */
    public static void main(String[] arguments) throws IOException, InterruptedException {
        if (arguments.length == 3) {
            runVictim(arguments[0], arguments[1], Path.of(arguments[2]));
            return;
        }
        Kills tally = new Kills();
        List<String> methods = Solvers.names();
        List<String> modes = arguments.length == 2 ? List.of(BUSY) : List.of("1", Integer.toString(WORKERS));
        for (int k = 0; tally.kills < (arguments.length == 0 ? 200 : Integer.parseInt(arguments[0])); k++) {
            tally.harass(methods.get(k / modes.size() % methods.size()), modes.get(k % modes.size()));
        }
        System.out.println(
                tally.kills + " kills in " + tally.runs + " runs of " + methods + ", with the workers " + modes);
        System.out.println(tally.differing + " results differ from the unbroken run's");
        System.out.println(tally.killsThatLostWork + " kills lost more than the evaluations in flight");
    }

    /** Rosenbrock's residuals, which fail in a slab, in the form that suits the method. */
    private static Problem problem(String method, Runnable onCall) {
        Function<double[], double[]> residuals = x -> {
            onCall.run();
            return IntStream.range(0, 10)
                    .mapToDouble(i -> x[2] < -1.5
                            ? Double.NaN
                            : i % 2 == 0 ? 10 * (x[i / 2 + 1] - x[i / 2] * x[i / 2]) : 1 - x[i / 2])
                    .toArray();
        };
        ToDoubleFunction<double[]> value =
                x -> Arrays.stream(residuals.apply(x)).map(r -> r * r).sum();
        Problem.Builder problem = Problem.builder().start(-1.2, 1, -1.2, 1, -1.2, 1);
        return (switch (method) {
                    case "fd-lm", "gauss-newton" -> problem.residuals(residuals);
                    case "fibo" -> problem.objective(value).constraint(Constraint.atMost(x -> x[0] * x[1], 0.5));
                    case "bayes" ->
                        problem.objective(value)
                                .bounds(new double[] {-3, -3, -3, -3, -3, -3}, new double[] {3, 3, 3, 3, 3, 3});
                    case "pareto" ->
                        problem.objectives(2, x -> new double[] {value.applyAsDouble(x), x[0] * x[0] + x[1] * x[1]});
                    case "fd-sqp", "model-sqp" ->
                        problem.simulation(
                                x -> new double[] {value.applyAsDouble(x), x[0] * x[1]},
                                new double[] {-9},
                                new double[] {0.5});
                    default -> problem.objective(value);
                })
                .build();
    }

    private static Solver solver(String method, String mode) {
        return Solvers.named(method, mode.equals(BUSY) ? 1 : Integer.parseInt(mode));
    }

    private static RunOptions.Builder options(String mode) {
        RunOptions.Builder options = RunOptions.builder().maxEvaluations(BUDGET);
        return mode.equals(BUSY) ? options.keepBusy(WORKERS) : options;
    }

    private static void runVictim(String method, String mode, Path journal) {
        Problem problem = problem(method, () -> {
            System.out.println(CALL);
            LockSupport.parkNanos(ThreadLocalRandom.current().nextInt(4_000_000));
        });
        ExecutorService pool = Executors.newFixedThreadPool(WORKERS);
        RunOptions.Builder options = options(mode).journal(journal);
        System.out.println(READY);
        System.out.println(
                solver(method, mode).minimize(problem, (mode.equals("1") ? options : options.parallel(pool)).build()));
        pool.shutdown();
    }

    private static String unbroken(String method, String mode, Path journal) {
        Problem problem = problem(method, () -> {});
        if (!mode.equals(BUSY)) {
            return solver(method, mode).minimize(problem, options(mode).build()).toString();
        }
        Set<Integer> runs = new HashSet<>();
        Journal.at(journal).forEach(entry -> runs.add(entry.run()));
        return runs.size() == 1
                ? solver(method, mode)
                        .recall(problem, options(mode).journal(journal).build())
                        .toString()
                : "several runs";
    }

    private void harass(String method, String mode) throws IOException, InterruptedException {
        int workers = mode.equals("1") ? 1 : WORKERS;
        Path journal = Files.createTempFile("kills", ".journal");
        String java = Path.of(System.getProperty("java.home"), "bin", "java").toString();
        while (true) {
            long before = entries(journal);
            Process victim = new ProcessBuilder(
                            java,
                            "-XX:TieredStopAtLevel=1",
                            "-XX:+UseSerialGC",
                            "-XX:-UsePerfData",
                            "-cp",
                            System.getProperty("java.class.path"),
                            Kills.class.getName(),
                            method,
                            mode,
                            journal.toString())
                    .redirectError(ProcessBuilder.Redirect.INHERIT)
                    .start();
            List<String> lines = new ArrayList<>();
            try (BufferedReader out = victim.inputReader()) {
                if (!READY.equals(out.readLine())) {
                    throw new IllegalStateException("the victim did not start");
                }
                // A random count of calls and then a random delay, so that even a slow machine gets on between kills.
                out.lines().limit(random.nextInt(25)).forEach(lines::add);
                LockSupport.parkNanos(random.nextInt(4_000_000));
                if (lines.stream().allMatch(CALL::equals)) {
                    victim.toHandle()
                            .destroyForcibly(); // SIGKILL. Unlike Process's own method, this leaves the pipe open.
                }
                out.lines().forEach(lines::add);
            }
            int status = victim.waitFor();
            if (status != 128 + 9) {
                runs++;
                differing += status == 0 && lines.contains(unbroken(method, mode, journal)) ? 0 : 1;
                Files.delete(journal);
                return;
            }
            kills++;
            long checks = before > 0 ? 1 : 0; // The best old design is run again, and is no new entry.
            long begun = lines.stream().filter(CALL::equals).count() - checks;
            killsThatLostWork += begun - (entries(journal) - before) > workers ? 1 : 0;
        }
    }

    private static long entries(Path journal) {
        AtomicLong count = new AtomicLong();
        Journal.at(journal).forEach(entry -> count.incrementAndGet());
        return count.get();
    }
}
