package dev.chorda.cli.commands;

import dev.chorda.cli.problemfile.ProblemFile;
import dev.chorda.cli.study.Import;
import dev.chorda.cli.study.Study;
import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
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
    @Spec
    private CommandSpec command;

    @Parameters(paramLabel = "FILE.toml", description = "The problem file.")
    private Path path;

    @Option(names = "--json", description = "Print the answer as one JSON object.")
    private boolean json;

    @Option(names = "--warm-start", description = Session.WARM_START)
    private boolean warmStart;

    @Option(names = "--trust", description = Session.TRUST)
    private boolean trusts;

    @Option(names = "--import", paramLabel = "CSV", description = "First add a table of earlier runs to the journal.")
    private List<Path> tables = new ArrayList<>();

    @Override
    public Integer call() throws IOException {
        ProblemFile file = new ProblemFile(path);
        Study study = new Study(file, warmStart);
        file.run.check(study.problem(), file.chance);
        PrintWriter err = command.commandLine().getErr();
        file.simulator.notes().forEach(err::println);
        file.run.noteOnWorkers().ifPresent(err::println);
        Import.into(study, tables, notice -> err.println("chorda: " + notice));
        return new Session(study, command.commandLine(), json, trusts)
                .run(file.run.solver, file.run.options(), file.run.budget);
    }
}
