package dev.chorda.cli.commands;

import dev.chorda.Auto;
import dev.chorda.Result;
import dev.chorda.RunOptions;
import dev.chorda.StartFailedException;
import dev.chorda.cli.problemfile.ProblemFile;
import dev.chorda.cli.reading.Reading;
import dev.chorda.cli.report.Listing;
import dev.chorda.cli.study.Driver;
import dev.chorda.cli.study.Study;
import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.concurrent.Callable;
import java.util.regex.Pattern;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** {@code chorda check}. */
@Command(
        name = "check",
        description = "Validate a problem file, run its start once, and show what was read.",
        exitCodeListHeading = "%nExit status:%n",
        exitCodeList = {"0:the start was evaluated", "1:it failed", "2:bad input"})
@SuppressWarnings("NullAway.Init") // picocli sets the fields.
public final class CheckCommand implements Callable<Integer> {
    /** What could be a unit or a suffix, such as the k of 1.5k, or the rest of a number with blanks in it. */
    private static final Pattern TELLING_REST = Pattern.compile("(?!\\h*$|\\h{2}|\\h[-+]?\\d*\\.\\d).*");

    /** The start twice with one seed, and then with two others, show whether the program heeds its seed. */
    private static final int RUNS_WITH_SEEDS = 4;

    @Spec
    private CommandSpec command;

    @Parameters(paramLabel = "FILE.toml", description = "The problem file.")
    private Path path;

    @Override
    public Integer call() throws IOException {
        ProblemFile file = new ProblemFile(path);
        Study study = Study.withoutPast(file);
        file.run.check(study.problem(), file.chance);
        PrintWriter out = command.commandLine().getOut();
        out.println(path + " is valid: method " + file.run.solver.name() + ", budget " + file.run.budget + ", workers "
                + file.run.workers);
        file.vocabulary.notes.forEach(out::println);
        file.simulator.notes().forEach(out::println);
        file.simulator.notesOnBraces().forEach(out::println);
        file.run.noteOnWorkers().ifPresent(out::println);
        if (!file.simulator.hasCommand()) {
            out.println("It has no command, so its points are for 'chorda ask' and 'chorda tell'.");
            return 0;
        }
        try (Interruption interruption = new Interruption()) {
            Driver driver = new Driver(study);
            try {
                return runStart(study, driver, interruption);
            } finally {
                Thread.interrupted();
                driver.close();
                out.flush();
            }
        }
    }

    private int runStart(Study study, Driver driver, Interruption interruption) throws IOException {
        PrintWriter err = command.commandLine().getErr();
        long started = System.nanoTime();
        Result result;
        try { // A run of one evaluation finds the start as solve does, also within the cheap constraints.
            result = driver.minimize(
                    Auto.builder().build(),
                    () -> RunOptions.builder()
                            .maxEvaluations(study.file.chance.isSeeded ? RUNS_WITH_SEEDS : 1)
                            .build());
        } catch (StartFailedException e) {
            err.print(
                    interruption.happened()
                            ? "chorda: interrupted\n"
                            : "chorda: the start failed.\n" + driver.whyNoValue());
            err.flush();
            return 1;
        }
        Reading reading = driver.first();
        if (reading == null) {
            err.println("chorda: the start was not run: " + result.message());
            return 1;
        }
        PrintWriter out = command.commandLine().getOut();
        out.println(String.format(
                Locale.ROOT,
                "The start took %.2f s, and gave:",
                (System.nanoTime() - started) / 1e9 / (double) result.evaluations()));
        out.print(new Listing(study, List.of(result.answer())).asRead().text());
        if (result.answer().residuals().length > 0) {
            out.println("The objective is the sum of the squares of "
                    + result.answer().residuals().length + " residuals.");
        }
        study.shape()
                .series()
                .names
                .forEach(name -> out.println(name + " has " + Objects.requireNonNull(reading.values.get(name)).length
                        + " entries, and may have another number each time."));
        reading.rests().forEach((name, rest) -> {
            if (TELLING_REST.matcher(rest).matches()) {
                out.println("note: the number read for " + name + " is followed by '"
                        + rest.replaceAll("\\p{Cntrl}", " ") + "'");
            }
        });
        return 0;
    }
}
