package dev.chorda.cli.solve;

import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ObjectNode;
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
import java.util.Locale;
import java.util.Objects;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.TimeUnit;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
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
        file.run.check(file.problem(x -> x, file.run.needsResiduals() && file.mayBeLeastSquares()));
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
        Result result;
        try (live) {
            result = minimize(live);
        } catch (StartFailedException e) {
            err.print("chorda: the start failed on every try, so there is no answer.\n" + simulator.lastFailure());
            if (json) {
                ObjectNode none = new ObjectMapper()
                        .createObjectNode()
                        .putPOJO("point", file.named(file.start()))
                        .putNull("value")
                        .putNull("violation");
                command.commandLine()
                        .getOut()
                        .println(none.put("evaluations", simulator.calls()).put("termination", "start-failed"));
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
        command.commandLine().getOut().print(json ? asJson(result) : asText(result));
        return answered ? 0 : NO_ANSWER;
    }

    private Result minimize(LiveLine live) {
        Objective objective = new Objective(file, simulator);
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
            workers.awaitTermination(10, TimeUnit.SECONDS);
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
    }

    private String asJson(Result result) {
        ObjectNode answer = new ObjectMapper().createObjectNode();
        answer.putPOJO("point", file.named(result.point()));
        answer.put("value", finiteOrNull(result.value())).put("violation", finiteOrNull(result.violation()));
        answer.put("evaluations", result.evaluations()).put("failures", result.failures());
        answer.put(
                        "termination",
                        result.termination().name().toLowerCase(Locale.ROOT).replace('_', '-'))
                .put("message", result.message());
        ObjectNode constraints = answer.putObject("constraints");
        double[] values = file.constraintValues(result.point(), result.outputs());
        IntStream.range(0, values.length)
                .forEach(i -> constraints.put(file.limits.get(i).name(), finiteOrNull(values[i])));
        result.noiseLevel().ifPresent(level -> answer.put("noise_level", level));
        result.estimatedValue().ifPresent(value -> answer.put("estimated_value", value));
        return answer + "\n";
    }

    private static @Nullable Double finiteOrNull(double value) {
        return Double.isFinite(value) ? value : null;
    }

    private String asText(Result result) {
        String message = result.message();
        List<ProblemFile.Limit> blackBoxes = file.limits(false);
        for (int row = blackBoxes.size() - 1; row >= 0; row--) {
            message = message.replace(
                    "black-box constraint " + row, blackBoxes.get(row).name());
        }
        StringBuilder text =
                new StringBuilder(message + "\n" + result.evaluations() + " evaluations (" + result.failures()
                        + " failed, " + Math.max(0, result.evaluations() - simulator.calls()) + " from the journal)\n");
        if (file.run.solver.name().equals("auto")) {
            result.stages().forEach(stage -> text.append("  ").append(stage).append('\n'));
        }
        text.append(Listing.of(file, result.point(), result.value(), result.outputs()));
        result.noiseLevel()
                .ifPresent(level ->
                        text.append("noise level ").append(Numbers.brief(level)).append('\n'));
        result.estimatedValue()
                .ifPresent(value -> text.append("without the noise, the objective is about ")
                        .append(Numbers.brief(value))
                        .append('\n'));
        return text.toString();
    }
}
