package dev.chorda.support.internal;

import dev.chorda.JournalException;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.UncheckedIOException;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.AccessDeniedException;
import java.nio.file.InvalidPathException;
import java.nio.file.NoSuchFileException;
import java.util.Objects;
import picocli.CommandLine;

/** The conventions of every Chorda command: bad input gets one message, without a stack trace, and the status 2. */
public final class Commands {
    public static final int BAD_INPUT = 2;

    private Commands() {}

    public static CommandLine configured(Object command) {
        CommandLine configured = new CommandLine(command);
        if (Charset.defaultCharset().equals(StandardCharsets.US_ASCII)) {
            // Without a locale, as under cron, Java 17 would print the user's accents as question marks.
            configured
                    .setOut(new PrintWriter(System.out, true, StandardCharsets.UTF_8))
                    .setErr(new PrintWriter(System.err, true, StandardCharsets.UTF_8));
        }
        return configured
                .setCaseInsensitiveEnumValuesAllowed(true)
                .setExpandAtFiles(false)
                .setUsageHelpWidth(100)
                .setParameterExceptionHandler((error, arguments) -> {
                    CommandLine line = error.getCommandLine();
                    line.getErr().println("chorda: " + error.getMessage());
                    CommandLine.UnmatchedArgumentException.printSuggestions(error, line.getErr());
                    line.getErr().println("See '" + line.getCommandSpec().qualifiedName() + " --help'.");
                    return BAD_INPUT;
                })
                .setExecutionExceptionHandler((error, line, parsed) -> {
                    Exception cause = error instanceof UncheckedIOException wrapper ? wrapper.getCause() : error;
                    if (!(cause instanceof IOException
                            || cause instanceof IllegalArgumentException
                            || cause instanceof JournalException)) {
                        throw error;
                    }
                    line.getErr().println("chorda: " + describe(cause));
                    return BAD_INPUT;
                });
    }

    private static String describe(Exception error) {
        if (error instanceof JournalException) {
            return String.valueOf(error.getMessage()).replace("allow a warm start", "pass --warm-start to go on");
        }
        if (error instanceof NoSuchFileException) {
            return error.getMessage() + ": no such file or directory";
        }
        if (error instanceof InvalidPathException path && path.getReason().contains("unmappable")) {
            return "Java cannot name '" + path.getInput()
                    + "' in this locale; use the chorda launcher, or set LC_ALL=C.UTF-8";
        }
        return error.getMessage() + (error instanceof AccessDeniedException ? ": no permission" : "");
    }

    /** The release, from the jar's manifest. */
    public static final class Version implements CommandLine.IVersionProvider {
        @Override
        public String[] getVersion() {
            return new String[] {
                "chorda "
                        + Objects.requireNonNullElse(
                                Commands.class.getPackage().getImplementationVersion(), "(not from a jar)")
            };
        }
    }
}
