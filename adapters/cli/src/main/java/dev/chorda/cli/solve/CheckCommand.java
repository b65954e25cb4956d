package dev.chorda.cli.solve;

import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.Locale;
import java.util.Optional;
import java.util.concurrent.Callable;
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
    @Spec
    private CommandSpec command;

    @Parameters(paramLabel = "FILE.toml", description = "The problem file.")
    private Path path;

    @Override
    public Integer call() throws IOException {
        ProblemFile file = new ProblemFile(path);
        file.checkMethod();
        PrintWriter out = command.commandLine().getOut();
        out.println(path + " is valid: method " + file.run.solver.name() + ", budget " + file.run.budget + ", workers "
                + file.run.workers);
        file.program.notes().forEach(out::println);
        Simulator simulator = new Simulator(file);
        long started = System.nanoTime();
        try (Interruption interruption = new Interruption()) {
            Optional<Simulator.Reading> reading = simulator.run(file.start());
            if (reading.isEmpty()) {
                command.commandLine()
                        .getErr()
                        .println(
                                interruption.happened()
                                        ? "chorda: interrupted"
                                        : "chorda: the start failed.\n"
                                                + simulator.lastFailure().stripTrailing());
                return 1;
            }
            out.println(String.format(
                    Locale.ROOT, "The start took %.2f s, and gave:", (System.nanoTime() - started) / 1e9));
            show(file, reading.get(), simulator.objectiveAndConstraints(reading.get()), out);
            return 0;
        } finally {
            Folder.tidy(file.runsPath());
        }
    }

    private static void show(ProblemFile file, Simulator.Reading reading, double[] results, PrintWriter out) {
        out.print(Listing.of(file, file.start(), reading.objective(), results));
        for (int k = 0; k < file.outputs.size(); k++) {
            out.print((k == 0 ? "outputs\n" : "")
                    + Listing.row("  " + file.outputs.get(k).name(), reading.values()[file.variables.size() + k], ""));
        }
        reading.rests().forEach((name, rest) -> {
            if (!rest.isBlank()) {
                out.println("note: the number read for " + name + " is followed by '"
                        + rest.replaceAll("\\p{Cntrl}", " ") + "'");
            }
        });
        if (reading.residuals().length > 0) {
            out.println("The objective is the sum of the squares of " + reading.residuals().length + " residuals.");
        }
        out.flush();
    }
}
