package dev.chorda.cli.study;

import dev.chorda.Evaluation;
import dev.chorda.Journal;
import dev.chorda.cli.problemfile.Chance;
import dev.chorda.cli.problemfile.ProblemFile;
import dev.chorda.cli.simulator.Folder;
import dev.chorda.cli.simulator.Simulator;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.BiConsumer;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** One pass over a study's evaluations. It counts them all, and keeps an even selection that fits in memory. */
public final class History {
    /** An evaluation, with its place among all of the study's, from 1. Its times are NaN if they are not known. */
    public record Row(
            long place, Evaluation evaluation, String failure, boolean feasible, double began, double seconds) {}

    /** A browser draws this many points at ease. */
    private static final int MOST_ROWS = 4000;

    /** With long vectors there are fewer rows, so that each selection stays within some tens of megabytes. */
    private static final int MOST_NUMBERS = 2_000_000;

    private static final int FEWEST_ROWS = 16;

    /** What a variable may lose on its way through a logarithm and back. */
    private static final double ROUNDING = 1e-13;

    private final ProblemFile file;
    private final Selection all;
    private final Selection improvements;
    private final Selection failures;
    private @Nullable Map<String, String> oldReasons;
    private double best = Double.POSITIVE_INFINITY;
    private int latestRun;
    private Causes causes = new Causes();
    private @Nullable Evaluation first;
    private @Nullable Evaluation start;

    private History(Study study) {
        file = study.file;
        long width = file.variables.size()
                + study.shape().lengths().values().stream()
                        .mapToLong(length -> length)
                        .sum();
        int rows = (int) Math.max(FEWEST_ROWS, Math.min(MOST_ROWS, MOST_NUMBERS / width));
        all = new Selection(rows);
        improvements = new Selection(rows / 2);
        failures = new Selection(rows / 2);
    }

    /** Also shows each evaluation to an observer. */
    public static History read(Study study, BiConsumer<Journal.Entry, Row> observer) {
        History history = new History(study);
        study.forEach((entry, evaluation) -> observer.accept(entry, history.add(entry, evaluation)));
        return history;
    }

    public boolean isFeasible(Evaluation evaluation) {
        double[] x = evaluation.point();
        return IntStream.range(0, x.length)
                        .allMatch(j -> file.chance.scatters(j)
                                || (file.variables.get(j).lower() <= x[j]
                                        && x[j] <= file.variables.get(j).upper()))
                && file.limits.stream()
                        .allMatch(limit -> Arrays.stream(evaluation.limit(limit.name()))
                                .allMatch(value -> limit.excess(value) <= limit.tolerance(file.run)));
    }

    private Row add(Journal.Entry entry, Evaluation evaluation) {
        if (entry.run() != latestRun) {
            latestRun = entry.run();
            causes = new Causes();
        }
        boolean failed = evaluation.failed();
        String failure = !failed || !entry.failure().isEmpty() ? entry.failure() : reasonFor(entry);
        boolean feasible = !failed && isFeasible(evaluation);
        Row row = new Row(
                all.count + 1,
                evaluation,
                failure,
                feasible,
                entry.began().map(instant -> instant.toEpochMilli() / 1e3).orElse(Double.NaN),
                entry.duration().map(duration -> duration.toMillis() / 1e3).orElse(Double.NaN));
        all.offer(row);
        if (failed) {
            failures.offer(row);
            causes.count(failure);
            return row;
        }
        first = first == null ? evaluation : first;
        start = start == null && isStart(entry, evaluation) ? evaluation : start;
        double value = file.goals.get(0).maximize() ? -evaluation.value() : evaluation.value();
        if (feasible && value < best) {
            best = value;
            improvements.offer(row);
        }
        return row;
    }

    /** A failure whose reason the journal lacks may still have it beside its files. */
    private String reasonFor(Journal.Entry entry) {
        if (entry.outputs().length > 0) {
            return Driver.NO_FINITE_VALUE;
        }
        oldReasons = oldReasons == null ? Folder.accounts(file.runsPath()) : oldReasons;
        return oldReasons.getOrDefault(
                Simulator.input(file.nested(Chance.call(entry.point(), entry.seed()))), "failed");
    }

    /** A start that is left to Chorda is known by its place: a method, or a sample, begins with it. */
    private boolean isStart(Journal.Entry entry, Evaluation evaluation) {
        boolean begins = evaluation.equals(first)
                && entry.number() == 1
                && !entry.method().equals("import");
        double[] x = entry.point();
        return IntStream.range(0, x.length).allMatch(j -> {
            double given = file.variables.get(j).start();
            return Double.isNaN(given) ? begins : Math.abs(x[j] - given) <= ROUNDING * Math.abs(given);
        });
    }

    public long count() {
        return all.count;
    }

    public long failureCount() {
        return failures.count;
    }

    public List<Row> rows() {
        return all.rows();
    }

    /** The commonest reason for a failure in the latest run. */
    public Optional<String> usualCause() {
        return causes.usual();
    }

    /** Those that were the best feasible one so far. */
    public List<Row> improvements() {
        return improvements.rows();
    }

    public List<Row> failures() {
        return failures.rows();
    }

    /** The evaluation at the file's start. A run that begins from earlier evaluations makes none. */
    public Optional<Evaluation> start() {
        return Optional.ofNullable(start);
    }

    /** The first that did not fail. */
    public Optional<Evaluation> first() {
        return Optional.ofNullable(first);
    }

    /** Every k-th row and the last, where k doubles whenever there are too many. */
    private static final class Selection {
        private final int capacity;
        private List<Row> kept = new ArrayList<>();
        private @Nullable Row unkeptLast;
        private long stride = 1;
        private long count;

        Selection(int capacity) {
            this.capacity = capacity / 2 * 2;
        }

        void offer(Row row) {
            boolean due = count++ % stride == 0;
            unkeptLast = due ? null : row;
            if (due && kept.size() == capacity) {
                kept = IntStream.range(0, capacity / 2)
                        .mapToObj(k -> kept.get(2 * k))
                        .collect(Collectors.toCollection(ArrayList::new));
                stride *= 2;
            }
            if (due) {
                kept.add(row);
            }
        }

        List<Row> rows() {
            return Stream.concat(kept.stream(), Stream.ofNullable(unkeptLast)).toList();
        }
    }
}
