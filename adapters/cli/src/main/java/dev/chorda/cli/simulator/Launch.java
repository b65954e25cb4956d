package dev.chorda.cli.simulator;

import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.List;

/** Starts a process in the user's own locale, with its arguments intact. */
final class Launch {
    /** The launcher replaces an ASCII locale for Java's sake, and passes the user's LC_ALL in this property. */
    private static final String USERS_LOCALE = "chorda.lcAll";

    private Launch() {}

    static Process start(List<String> arguments, Path directory, Path input, Folder folder) throws IOException {
        ProcessBuilder builder = new ProcessBuilder(arguments)
                .directory(directory.toFile())
                .redirectInput(input.toFile())
                .redirectOutput(folder.output().toFile())
                .redirectError(folder.errors().toFile());
        String locale = System.getProperty(USERS_LOCALE);
        if (locale != null) {
            builder.environment().compute("LC_ALL", (name, ours) -> locale.isEmpty() ? null : locale);
        }
        return builder.start();
    }

    /** In an ASCII locale Java would pass question marks for all else, in arguments and in the names of files. */
    static String requirePassable(String text) {
        Charset system = Charset.forName(System.getProperty("sun.jnu.encoding", "UTF-8"));
        if (system.equals(StandardCharsets.US_ASCII) && !system.newEncoder().canEncode(text)) {
            throw new IllegalArgumentException("Java cannot pass '" + text
                    + "' to the system in an ASCII locale; use the chorda launcher, or set LC_ALL=C.UTF-8");
        }
        return text;
    }
}
