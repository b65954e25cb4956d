package dev.chorda.benchmarks;

import dev.chorda.benchmarks.Pairing.Trace;
import dev.chorda.support.internal.Commands;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Random;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/** What the swap costs until the run stops by itself, on jobs that programs give to Hipparchus's optimizers. */
@Command(name = "Uses", mixinStandardHelpOptions = true, showDefaultValues = true)
public final class Uses implements Runnable {
    /** Values that agree to six digits are the same. */
    private static final double TIE = 1e-6;

    /** The groups of jobs, each with its own medians. */
    enum Group {
        SMOOTH,
        ROUGH,
        LOPSIDED,
        MILD
    }

    @Option(names = "--groups", split = ",", description = "Of ${COMPLETION-CANDIDATES}.")
    private List<Group> groups = List.of(Group.values());

    @Option(names = "--pairs", split = ",", description = "Of ${COMPLETION-CANDIDATES}.")
    private List<Pairing> pairings = List.of(Pairing.values());

    @Option(names = "--only", description = "A part of the names of the jobs to run.")
    private String only = "";

    @Option(names = "--seeds", description = "Data sets for each smooth and rough job.")
    private int seeds = 7;

    @Option(names = "--n", split = ",", description = "The sizes of the mildly conditioned jobs.")
    private int[] dimensions = {25, 40, 50, 100};

    private final List<Race> races = new ArrayList<>();

    private record Race(Pairing pairing, Trace stock, Trace ours) {
        double ratio() {
            return (double) ours.values().size() / stock.values().size();
        }

        /** Returns the value that ties with the worse answer. */
        double target() {
            double worse = Math.max(stock.answer(), ours.answer());
            return worse + TIE * Math.abs(worse);
        }

        boolean beats(Trace first, Trace second) {
            return !Double.isNaN(first.answer())
                    && !(second.answer() <= first.answer() + TIE * Math.abs(first.answer()));
        }
    }

    /** Runs the benchmark. */
    public static void main(String[] arguments) {
        System.exit(Commands.configured(new Uses())
                .setCaseInsensitiveEnumValuesAllowed(true)
                .execute(arguments));
    }

    @Override
    public void run() {
        System.out.println(
                "Medians of the evaluations until the stop, and until the worse of the two answers was reached.");
        for (Group group : groups) {
            System.out.printf(
                    "%n%-22s %-13s %7s %7s %6s %8s %8s %6s %5s %14s %14s%n",
                    group,
                    "pair",
                    "stock",
                    "Chorda",
                    "ratio",
                    "stock to",
                    "ours to",
                    "better",
                    "worse",
                    "stock's value",
                    "Chorda's value");
            races.clear();
            race(group);
            for (Pairing pairing : pairings) {
                print(
                        "all",
                        pairing.name(),
                        races.stream().filter(race -> race.pairing == pairing).toList(),
                        false);
            }
            print(
                    "all",
                    "same arguments",
                    races.stream()
                            .filter(race -> race.pairing.hasSameArguments())
                            .toList(),
                    false);
        }
    }

    private void race(Group group) {
        switch (group) {
            case SMOOTH -> {
                race("ARMA", SmoothUses::arma, seeds, pairings);
                race("Holt-Winters", SmoothUses::holtWinters, seeds, pairings);
                race("GARCH", SmoothUses::garch, seeds, pairings);
                race("factor model", SmoothUses::factorModel, seeds, pairings);
                race("SABR", SmoothUses::sabr, seeds, pairings);
            }
            case ROUGH -> {
                race("spectrum", RoughUses::spectrum, seeds, pairings);
                race("registration", RoughUses::registration, seeds, pairings);
                race("transfer", Transfer::use, seeds, pairings);
            }
            case LOPSIDED -> {
                for (double tolerance : new double[] {0.5, 0.01, 1e-10}) {
                    race(
                            "tolerance " + tolerance,
                            random -> RoughUses.lopsided(tolerance),
                            1,
                            List.of(Pairing.POWELL, Pairing.SIMPLEX));
                }
            }
            case MILD -> {
                List<Pairing> both = List.of(Pairing.BOBYQA, Pairing.PLAIN_NEWUOA);
                for (int n : dimensions) {
                    race("condition 10, " + n, random -> MildUses.quadratic(n, 10, random), 1, both);
                    race("condition 100, " + n, random -> MildUses.quadratic(n, 100, random), 1, both);
                    race("log-sum-exp, " + n, random -> MildUses.logSumExp(n, random), 1, both);
                    race("logistic, " + n, random -> MildUses.logistic(n, random), 1, both);
                }
            }
        }
    }

    private void race(String name, Function<Random, Use> job, int dataSets, List<Pairing> wanted) {
        for (Pairing pairing : wanted) {
            List<Race> row = new ArrayList<>();
            for (int seed = 1; seed <= dataSets && name.contains(only) && pairings.contains(pairing); seed++) {
                Use use = job.apply(new Random(new Random(seed).nextLong())); // Near seeds begin alike.
                if (pairing.suits(use)) {
                    row.add(new Race(pairing, pairing.run(use, true), pairing.run(use, false)));
                }
            }
            print(name, pairing.name(), row, true);
            races.addAll(row);
        }
    }

    private static void print(String name, String pair, List<Race> row, boolean withValues) {
        if (row.isEmpty()) {
            return;
        }
        System.out.printf(
                Locale.ROOT,
                "%-22s %-14s%7.0f %7.0f %6.2f %8.0f %8.0f %6d %5d",
                name,
                pair.toLowerCase(Locale.ROOT),
                median(row, race -> race.stock.values().size()),
                median(row, race -> race.ours.values().size()),
                median(row, Race::ratio),
                median(row, race -> race.stock.countTo(race.target())),
                median(row, race -> race.ours.countTo(race.target())),
                row.stream().filter(race -> race.beats(race.ours, race.stock)).count(),
                row.stream().filter(race -> race.beats(race.stock, race.ours)).count());
        if (withValues) {
            System.out.printf(
                    Locale.ROOT,
                    " %14.8g %14.8g",
                    median(row, race -> race.stock.answer()),
                    median(row, race -> race.ours.answer()));
        }
        System.out.println();
    }

    private static double median(List<Race> row, ToDoubleFunction<Race> measure) {
        double[] sorted = row.stream().mapToDouble(measure).sorted().toArray();
        return (sorted[sorted.length / 2] + sorted[(sorted.length - 1) / 2]) / 2;
    }
}
