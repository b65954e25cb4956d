package dev.chorda.cli.commands;

import dev.chorda.cli.problemfile.Draft;
import dev.chorda.support.internal.OutputFile;
import java.io.IOException;
import java.io.InputStream;
import java.io.PrintWriter;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** {@code chorda init}. */
@Command(
        name = "init",
        description = "Write a commented problem file for a command, with a variable for each placeholder.",
        footer = "%nFor example: chorda init beam.toml --template beam.inp -- ccx beam")
@SuppressWarnings("NullAway.Init") // picocli sets the fields.
public final class InitCommand implements Callable<Integer> {
    private static final String SCHEMA = "chorda.schema.json";

    @Spec
    private CommandSpec spec;

    @Parameters(index = "0", paramLabel = "FILE.toml", description = "The problem file to write.")
    private Path path;

    @Parameters(
            index = "1..*",
            arity = "1..*",
            paramLabel = "WORD",
            description = "The program and its arguments, after --.")
    private List<String> command;

    @Option(
            names = "--template",
            paramLabel = "FILE",
            description = "An input file with placeholders, such as {width}.")
    private List<Path> templates = new ArrayList<>();

    @Override
    public Integer call() throws IOException {
        if (!path.toString().toLowerCase(Locale.ROOT).endsWith(".toml")
                || Files.exists(path, LinkOption.NOFOLLOW_LINKS)) {
            throw new IOException(path + (Files.exists(path) ? " exists already" : " is no name for a problem file")
                    + "; give a new one that ends in .toml, and then the command");
        }
        OutputFile.requireWritable(path);
        Path home = path.toAbsolutePath().resolveSibling(".").normalize();
        Draft draft = new Draft(
                home,
                command,
                templates.stream()
                        .map(file -> home.relativize(file.toAbsolutePath().normalize())
                                .toString()
                                .replace('\\', '/'))
                        .toList());
        try (InputStream schema = Objects.requireNonNull(Draft.class.getResourceAsStream(SCHEMA))) {
            OutputFile.write(home.resolve(SCHEMA), new String(schema.readAllBytes(), StandardCharsets.UTF_8));
        }
        OutputFile.write(path, draft.text(SCHEMA));
        PrintWriter out = spec.commandLine().getOut();
        out.println("wrote " + path + ", and " + SCHEMA + " for your editor. Now give a start or bounds to "
                + String.join(", ", draft.variables()) + ", and run 'chorda check " + path + "'.");
        out.flush();
        return 0;
    }
}
