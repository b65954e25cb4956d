package dev.chorda.benchmarks;

import dev.chorda.support.internal.Table;
import dev.chorda.testproblems.ProblemFileException;
import dev.chorda.testproblems.SifFile;
import dev.chorda.testproblems.TestProblem;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.lang.management.ThreadMXBean;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Collectors;

/** Times the SIF reader on the problems of set files, and at ten times their size, in processor time once warm. */
public final class SifLoading {
    private record Instance(String id, Path file, Map<String, String> parameters) {}

    /** The size is what the work is proportional to if a problem is sparse: the number of variables and constraints. */
    private record Timing(String id, int size, double loadMillis, double evaluationMicros) {}

    private SifLoading() {}

    /** Takes the paths of the set files. */
    public static void main(String[] sets) throws IOException {
        Map<String, Instance> instances = new LinkedHashMap<>();
        for (String set : sets) {
            for (Table.Row row :
                    Table.read(Path.of(set), "id", "file", "parameters").rows()) {
                Map<String, String> parameters = Arrays.stream(
                                row.text("parameters").split(";"))
                        .filter(setting -> setting.contains("="))
                        .collect(Collectors.toMap(
                                setting -> setting.split("=", 2)[0], setting -> setting.split("=", 2)[1]));
                instances.put(
                        row.text("id"),
                        new Instance(row.text("id"), Path.of(set).resolveSibling(row.text("file")), parameters));
            }
        }
        List<Timing> timings = new ArrayList<>();
        for (int pass = 0; pass < 2; pass++) { // The first pass warms up.
            timings.clear();
            for (Instance instance : instances.values()) {
                time(instance).ifPresent(timings::add);
            }
        }
        System.out.println(timings.size() + " of " + instances.size() + " instances load; the others need Fortran");
        System.out.println(
                "slowest to load: " + Collections.max(timings, Comparator.comparingDouble(Timing::loadMillis)));
        System.out.println("slowest to evaluate: "
                + Collections.max(timings, Comparator.comparingDouble(Timing::evaluationMicros)));
        System.out.println(
                "at ten times N, the factor by which the size, the time to load and the time to evaluate grow:");
        for (Timing small : timings) {
            Instance instance = Objects.requireNonNull(instances.get(small.id));
            if (instance.parameters.equals(Map.of("N", "100"))) {
                Timing large = time(new Instance(small.id, instance.file, Map.of("N", "1000")))
                        .orElseThrow();
                System.out.printf(
                        Locale.ROOT,
                        "  %-14s %5.1f %6.1f %6.1f%n",
                        small.id,
                        (double) large.size / small.size,
                        large.loadMillis / small.loadMillis,
                        large.evaluationMicros / small.evaluationMicros);
            }
        }
    }

    private static Optional<Timing> time(Instance instance) throws IOException {
        ThreadMXBean clock = ManagementFactory.getThreadMXBean();
        long before = clock.getCurrentThreadCpuTime();
        TestProblem problem;
        try {
            problem = SifFile.read(instance.file, instance.parameters);
        } catch (ProblemFileException e) {
            if (e.needsFortran()) {
                return Optional.empty();
            }
            throw e;
        }
        long loaded = clock.getCurrentThreadCpuTime();
        double[] x = problem.start();
        int repeats = 50;
        for (int k = 0; k < repeats; k++) {
            problem.value(x);
            problem.constraints(x);
        }
        return Optional.of(new Timing(
                instance.id,
                problem.dimension() + problem.constraintCount(),
                (loaded - before) / 1e6,
                (clock.getCurrentThreadCpuTime() - loaded) / 1e3 / repeats));
    }
}
