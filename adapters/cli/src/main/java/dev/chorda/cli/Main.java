package dev.chorda.cli;

import dev.chorda.cli.commands.AskCommand;
import dev.chorda.cli.commands.CheckCommand;
import dev.chorda.cli.commands.InitCommand;
import dev.chorda.cli.commands.ReportCommand;
import dev.chorda.cli.commands.SampleCommand;
import dev.chorda.cli.commands.SolveCommand;
import dev.chorda.cli.commands.TellCommand;
import dev.chorda.support.internal.Commands;
import picocli.CommandLine;
import picocli.CommandLine.Command;

/** The {@code chorda} command. */
@Command(
        name = "chorda",
        mixinStandardHelpOptions = true,
        scope = CommandLine.ScopeType.INHERIT,
        versionProvider = Commands.Version.class,
        description = "Minimization without derivatives.",
        footer = "%nThe launcher also runs tune-prompt and classify, from a jar of their own.",
        subcommands = {
            InitCommand.class,
            CheckCommand.class,
            SampleCommand.class,
            SolveCommand.class,
            ReportCommand.class,
            AskCommand.class,
            TellCommand.class,
            CompareCommand.class,
            CommandLine.HelpCommand.class
        })
public final class Main {
    private Main() {}

    /** Runs the command and exits with its status. */
    public static void main(String[] arguments) {
        System.exit(commandLine().execute(arguments));
    }

    /** The command, ready to execute. */
    public static CommandLine commandLine() {
        return Commands.configured(new Main());
    }
}
