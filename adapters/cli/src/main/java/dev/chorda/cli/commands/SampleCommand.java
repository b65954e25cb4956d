package dev.chorda.cli.commands;

import dev.chorda.SpaceFilling;
import dev.chorda.cli.problemfile.ProblemFile;
import dev.chorda.cli.study.Study;
import java.io.IOException;
import java.nio.file.Path;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** {@code chorda sample}. */
@Command(
        name = "sample",
        description = "Run designs that fill the bounds evenly. Later runs and the report use them.",
        exitCodeListHeading = "%nExit status:%n",
        exitCodeList = {"0:some design was evaluated", "1:none was", "2:bad input"})
@SuppressWarnings("NullAway.Init") // picocli sets the fields.
public final class SampleCommand implements Callable<Integer> {
    @Spec
    private CommandSpec command;

    @Parameters(paramLabel = "FILE.toml", description = "The problem file.")
    private Path path;

    @Option(
            names = "--count",
            required = true,
            paramLabel = "N",
            description =
                    "The number of designs. A higher count goes on with a sample that was the journal's last run.")
    private long count;

    @Option(names = "--json", description = "Print the best design as one JSON object.")
    private boolean json;

    @Option(names = "--warm-start", description = Session.WARM_START)
    private boolean warmStart;

    @Option(names = "--trust", description = Session.TRUST)
    private boolean trusts;

    @Override
    public Integer call() throws IOException {
        if (count < 1) {
            throw new IllegalArgumentException("--count must be at least 1");
        }
        ProblemFile file = new ProblemFile(path);
        Study study = new Study(file, warmStart);
        file.simulator.notes().forEach(command.commandLine().getErr()::println);
        return new Session(study, command.commandLine(), json, trusts)
                .run(SpaceFilling.create(), file.run.commonOptions().maxEvaluations(count), count);
    }
}
