package dev.chorda.cli.simulator;

import java.io.File;
import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Starts a process in the user's own locale, with its arguments intact. */
public final class Launch {
    /** The launcher replaces an ASCII locale for Java's sake, and passes the user's LC_ALL in this property. */
    private static final String USERS_LOCALE = "chorda.lcAll";

    private Launch() {}

    static Process start(List<String> arguments, Path directory, Path input, Folder folder) throws IOException {
        List<String> words = new ArrayList<>(arguments);
        if (File.separatorChar == '\\') {
            // A batch file's arguments pass through cmd.exe, and only with this does Java quote them for it.
            System.setProperty("jdk.lang.Process.allowAmbiguousCommands", "false");
            words.set(0, withExtension(words.get(0), System.getenv("PATH"), System.getenv("PATHEXT")));
        }
        ProcessBuilder builder = new ProcessBuilder(words)
                .directory(directory.toFile())
                .redirectInput(input.toFile())
                .redirectOutput(ProcessBuilder.Redirect.appendTo(folder.output().toFile()))
                .redirectError(ProcessBuilder.Redirect.appendTo(folder.errors().toFile()));
        String locale = System.getProperty(USERS_LOCALE);
        if (locale != null) {
            builder.environment().compute("LC_ALL", (name, ours) -> locale.isEmpty() ? null : locale);
        }
        return builder.start();
    }

    /** Finds a program as Windows does, which tries each extension of PATHEXT. Java itself tries only .exe. */
    static String withExtension(String program, @Nullable String path, @Nullable String extensions) {
        List<String> endings = List.of(Objects.requireNonNullElse(extensions, ".COM;.EXE;.BAT;.CMD")
                .toLowerCase(Locale.ROOT)
                .split(";"));
        boolean isWhole = endings.stream().anyMatch(program.toLowerCase(Locale.ROOT)::endsWith);
        Stream<File> places = new File(program).isAbsolute()
                ? Stream.of(new File(program))
                : Stream.of(Objects.requireNonNullElse(path, "").split(";"))
                        .filter(directory -> !directory.isBlank())
                        .map(directory -> new File(directory.replace("\"", ""), program));
        return places.flatMap(
                        place -> isWhole ? Stream.of(place) : endings.stream().map(ending -> new File(place + ending)))
                .filter(File::isFile)
                .findFirst()
                .map(File::getPath)
                .orElse(program);
    }

    /** In an ASCII locale Java would pass question marks for all else, in arguments and in the names of files. */
    public static String requirePassable(String text) {
        Charset system = Charset.forName(System.getProperty("sun.jnu.encoding", "UTF-8"));
        if (system.equals(StandardCharsets.US_ASCII) && !system.newEncoder().canEncode(text)) {
            throw new IllegalArgumentException("Java cannot pass '" + text
                    + "' to the system in an ASCII locale; use the chorda launcher, or set LC_ALL=C.UTF-8");
        }
        return text;
    }
}
