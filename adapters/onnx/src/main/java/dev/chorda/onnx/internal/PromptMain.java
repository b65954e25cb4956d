package dev.chorda.onnx.internal;

import dev.chorda.support.internal.Commands;
import picocli.CommandLine;
import picocli.CommandLine.Command;

/** The part of the {@code chorda} command that needs ONNX Runtime. */
@Command(
        name = "chorda",
        mixinStandardHelpOptions = true,
        scope = CommandLine.ScopeType.INHERIT,
        versionProvider = Commands.Version.class,
        subcommands = {TuneCommand.class, ClassifyCommand.class})
public final class PromptMain {
    private PromptMain() {}

    /** Runs the command and exits with its status. */
    public static void main(String[] arguments) {
        System.setProperty(
                "slf4j.internal.verbosity", "ERROR"); // DJL's logging would otherwise announce that it has no output.
        System.exit(commandLine().execute(arguments));
    }

    static CommandLine commandLine() {
        return Commands.configured(new PromptMain());
    }
}
