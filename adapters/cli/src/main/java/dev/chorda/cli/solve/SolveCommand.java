package dev.chorda.cli.solve;

import dev.chorda.Evaluation;
import dev.chorda.Journal;
import dev.chorda.JournalException;
import dev.chorda.Result;
import dev.chorda.RunOptions;
import dev.chorda.StartFailedException;
import dev.chorda.Termination;
import dev.chorda.support.internal.Commands;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.TimeUnit;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** {@code chorda solve}. */
@Command(
        name = "solve",
        description = "Optimize a simulator. The same command goes on after a stop.",
        exitCodeListHeading = "%nExit status:%n",
        exitCodeList = {"0:a feasible answer", "1:no feasible answer", "2:bad input"})
@SuppressWarnings("NullAway.Init") // picocli sets the fields.
public final class SolveCommand implements Callable<Integer> {
    private static final int NO_ANSWER = 1;

    @Spec
    private CommandSpec command;

    @Parameters(paramLabel = "FILE.toml", description = "The problem file.")
    private Path path;

    @Option(names = "--json", description = "Print the answer as one JSON object.")
    private boolean json;

    @Option(names = "--warm-start", description = "If the problem has changed, start from the journal's best point.")
    private boolean warmStart;

    private ProblemFile file;
    private Simulator simulator;

    @Override
    public Integer call() throws IOException {
        file = new ProblemFile(path);
        simulator = new Simulator(file);
        file.checkMethod();
        file.program.notes().forEach(command.commandLine().getErr()::println);
        warnOfEditedFiles();
        try (Interruption interruption = new Interruption()) {
            try {
                return solve(interruption);
            } finally {
                Folder.tidy(file.runsPath());
                command.commandLine().getOut().flush();
                command.commandLine().getErr().flush();
            }
        }
    }

    /** An edit may be a mended crash or another model. Only the user knows which, so it is no reason to refuse. */
    private void warnOfEditedFiles() throws IOException {
        Path journal = file.journalPath();
        for (Path own : Files.exists(journal) ? file.program.ownFiles() : List.<Path>of()) {
            if (Files.getLastModifiedTime(own).compareTo(Files.getLastModifiedTime(journal)) > 0) {
                command.commandLine()
                        .getErr()
                        .println("chorda: " + own.getFileName()
                                + " is newer than the journal; if it now gives other values, delete " + journal);
            }
        }
    }

    private int solve(Interruption interruption) throws IOException {
        PrintWriter err = command.commandLine().getErr();
        LiveLine live = new LiveLine(err, file.run, simulator);
        Answer answer = new Answer(file, simulator);
        Result result;
        try (live) {
            result = minimize(live);
        } catch (StartFailedException e) {
            err.print("chorda: the start failed on every try, so there is no answer.\n" + simulator.lastFailure());
            if (json) {
                command.commandLine().getOut().print(answer.asJson(e));
            }
            return NO_ANSWER;
        } catch (JournalException | UncheckedIOException e) {
            boolean midRun = live.progress().isPresent() && e.getCause() != null;
            String message = e instanceof UncheckedIOException wrapper
                    ? Objects.requireNonNull(wrapper.getCause()).getMessage()
                    : e.getMessage();
            err.println(
                    "chorda: " + String.valueOf(message).replace("allow a warm start", "pass --warm-start to go on"));
            if (midRun) {
                Evaluation best = live.progress().orElseThrow().best();
                err.println("The best so far is " + Numbers.brief(best.value()) + " at "
                        + Simulator.input(file.named(best.point())));
            }
            return midRun ? NO_ANSWER : Commands.BAD_INPUT;
        }
        if (result.termination() == Termination.TOO_MANY_FAILURES) {
            err.print("chorda: " + result.message() + "; mend the cause, and run this again.\n"
                    + simulator.lastFailure());
        } else if (interruption.happened()) {
            err.println("chorda: interrupted; run the same command to go on.");
        }
        boolean answered = result.isFeasible() && !Double.isNaN(result.value());
        command.commandLine().getOut().print(json ? answer.asJson(result) : answer.asText(result));
        return answered ? 0 : NO_ANSWER;
    }

    private Result minimize(LiveLine live) {
        Objective objective = new Objective(file, simulator, warmStart);
        Journal journal = file.journal()
                .onWarmStart(notice -> command.commandLine().getErr().println("chorda: " + notice));
        RunOptions.Builder options = file.run
                .options()
                .journal(warmStart ? journal.allowingWarmStart() : journal)
                .stopWhen(live::follow);
        ExecutorService workers = Executors.newFixedThreadPool(file.run.workers);
        try {
            if (file.run.workers > 1) {
                options.parallel(workers);
            }
            return file.run.solver.minimize(file.problem(objective, objective.leastSquares), options.build());
        } finally {
            Thread.interrupted(); // The run has taken note. With the flag set, no file could be read.
            awaitEnd(workers);
        }
    }

    /** An interrupted worker ends its program, which must not outlive us. */
    private static void awaitEnd(ExecutorService workers) {
        workers.shutdownNow();
        try {
            workers.awaitTermination(ProcessTree.LONGEST_END.toSeconds() + 1, TimeUnit.SECONDS);
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
    }
}
