package dev.chorda.cli.solve;

import dev.chorda.support.internal.TextFile;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.FileVisitOption;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.TimeUnit;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.tomlj.TomlTable;

/** The simulator's command and its input files, as the {@code [objective]} table gives them. */
final class Program {
    /** A name, and perhaps a format as C's printf takes it: {width} or {width:%10.4f}. */
    private static final Pattern PLACEHOLDER = Pattern.compile(
            "\\{([^{}:\\n]{1,200})(?::(%[-+ 0]{0,3}\\d{0,2}(?:\\.\\d{1,2})?[eEfgG]|%[-+ 0]{0,3}\\d{0,2}d))?}");

    private static final long POLL_MILLIS = 250;

    /** Whether each evaluation runs in a directory of its own. */
    final boolean isolated;

    private final Path home;
    private final Path directory;
    private final List<String> command;
    private final double timeout;
    private final Set<String> outputFiles;

    /** The text of each template, with one character for each byte, so that any encoding survives. */
    private final Map<String, String> templates = new LinkedHashMap<>();

    private final List<String> copies = new ArrayList<>();

    Program(Settings table, Path home, Set<String> outputFiles) throws IOException {
        this.home = home;
        this.outputFiles = outputFiles;
        timeout = table.positive("timeout", Double.POSITIVE_INFINITY);
        Settings renamed = table.is("templates", TomlTable.class) ? table.table("templates") : null;
        for (String name : renamed != null ? renamed.keys() : table.texts("templates")) {
            Path source = existing(
                    table, "templates", renamed != null ? renamed.text(name).orElseThrow() : name);
            if (!Files.isRegularFile(source) || Files.size(source) > TextFile.MAX_BYTES) {
                throw table.error(
                        "templates",
                        source + " is not a file, or is larger than " + (TextFile.MAX_BYTES >> 20) + " MB");
            }
            String target = renamed != null
                    ? insideDirectory(table, "templates", name)
                    : source.getFileName().toString();
            templates.put(
                    target,
                    Files.readString(source, StandardCharsets.ISO_8859_1).replaceFirst("^\u00EF\u00BB\u00BF", ""));
        }
        for (String name : table.texts("files")) {
            existing(table, "files", name);
            copies.add(insideDirectory(table, "files", name));
        }
        isolated = !templates.isEmpty() || !copies.isEmpty() || !outputFiles.isEmpty();
        if (isolated && table.has("directory")) {
            throw table.error(
                    "directory",
                    "with templates, files or output files each evaluation has a directory of its own; remove directory");
        }
        directory = existing(table, "directory", table.text("directory").orElse("."));
        command = table.texts("command");
        if (command.isEmpty() || command.get(0).isBlank()) {
            throw table.error("command", "[objective] needs a command, such as command = [\"python3\", \"beam.py\"]");
        }
    }

    private Path existing(Settings table, String key, String name) {
        Path path =
                table.blaming(key, () -> home.resolve(name.replace('\\', '/')).normalize());
        if (!Files.exists(path)) {
            throw table.error(key, path + " does not exist; paths are relative to the problem file");
        }
        return path;
    }

    /** Checks that a name stays within an evaluation's directory. */
    static String insideDirectory(Settings table, String key, String name) {
        Path path = table.blaming(key, () -> Path.of(name.replace('\\', '/')).normalize());
        if (path.isAbsolute() || path.startsWith("..") || path.toString().isEmpty()) {
            throw table.error(
                    key,
                    "'" + name + "' must lie within the evaluation's own directory; give a relative name without '..'");
        }
        return path.toString();
    }

    /**
     * Runs the program once, with no shell. Its input, output and error streams are files in the folder.
     *
     * @throws IOException if the fault is not this point's: the program is missing, or the disk is full
     */
    void run(Map<String, Number> point, Folder folder) throws IOException, EvaluationFailure, InterruptedException {
        if (isolated) {
            prepare(point, folder.work());
        }
        List<String> arguments = new ArrayList<>();
        command.forEach(argument -> arguments.add(located(filled(argument, point), arguments.isEmpty())));
        Process process;
        try {
            process = new ProcessBuilder(arguments)
                    .directory((isolated ? folder.work() : directory).toFile())
                    .redirectInput(folder.input().toFile())
                    .redirectOutput(folder.output().toFile())
                    .redirectError(folder.errors().toFile())
                    .start();
        } catch (IOException e) {
            String cure = Files.exists(home.resolve(command.get(0)))
                    ? "write it as ./" + Path.of(command.get(0)).normalize() + ", and make it executable"
                    : command.get(0).contains(" ")
                            ? "there is no shell, so give each argument as an item of its own"
                            : "install it, or give its path";
            throw new IOException(
                    "cannot run " + command.get(0) + " ("
                            + Objects.requireNonNullElse(e.getCause(), e).getMessage() + "); " + cure,
                    e);
        }
        int status = await(process, folder);
        if (status != 0) {
            // Ctrl-C reaches the program before it reaches us, and must not be recorded as this point's failure.
            Thread.sleep(status == 129 || status == 130 || status == 143 ? 1000 : 50);
            throw new EvaluationFailure("the program ended with status " + status);
        }
    }

    private void prepare(Map<String, Number> point, Path work) throws IOException {
        for (String name : copies) {
            try (Stream<Path> tree = Files.walk(home.resolve(name), FileVisitOption.FOLLOW_LINKS)) {
                for (Path file : tree.filter(Files::isRegularFile).toList()) {
                    Files.copy(
                            file,
                            withParents(work.resolve(home.relativize(file))),
                            StandardCopyOption.COPY_ATTRIBUTES,
                            StandardCopyOption.REPLACE_EXISTING);
                }
            }
        }
        Map<String, Number> byBytes = new HashMap<>();
        point.forEach((name, value) ->
                byBytes.put(new String(name.getBytes(StandardCharsets.UTF_8), StandardCharsets.ISO_8859_1), value));
        for (Map.Entry<String, String> template : templates.entrySet()) {
            Files.writeString(
                    withParents(work.resolve(template.getKey())),
                    filled(template.getValue(), byBytes),
                    StandardCharsets.ISO_8859_1);
        }
    }

    private static Path withParents(Path file) throws IOException {
        Files.createDirectories(Objects.requireNonNull(file.getParent()));
        return file;
    }

    /** Braces around anything but a variable's name are left alone, since many input languages use them. */
    static String filled(String text, Map<String, Number> point) {
        return PLACEHOLDER.matcher(text).replaceAll(match -> {
            Number value = point.get(match.group(1));
            String format = match.group(2);
            if (value == null || format == null) {
                return Matcher.quoteReplacement(value == null ? match.group() : value.toString());
            }
            return format.endsWith("d")
                    ? String.format(Locale.ROOT, format, Math.round(value.doubleValue()))
                    : String.format(Locale.ROOT, format, value.doubleValue());
        });
    }

    /** Paths are relative to the problem file, also when the program runs somewhere else. */
    private String located(String argument, boolean isProgram) {
        if (argument.indexOf('\0') >= 0
                || argument.length() > 1000
                || (isProgram ? !argument.contains("/") : !isolated)) {
            return argument;
        }
        try {
            Path name = Path.of(argument).normalize();
            boolean own = Stream.of(templates.keySet(), copies, outputFiles)
                    .flatMap(Collection::stream)
                    .anyMatch(name::startsWith);
            return !own && Files.isRegularFile(home.resolve(name))
                    ? home.resolve(name).toString()
                    : argument;
        } catch (InvalidPathException notAPath) {
            return argument;
        }
    }

    private int await(Process process, Folder folder) throws IOException, EvaluationFailure, InterruptedException {
        long started = System.nanoTime();
        // A child whose parent has ended is nobody's descendant, so children are noted while they can be seen.
        Set<ProcessHandle> children = new HashSet<>();
        try {
            while (!process.waitFor((long) Math.min(POLL_MILLIS, Math.ceil(1000 * timeout)), TimeUnit.MILLISECONDS)) {
                children.removeIf(child -> !child.isAlive());
                process.descendants().forEach(children::add);
                if ((System.nanoTime() - started) / 1e9 >= timeout) {
                    throw new EvaluationFailure("the program ran past its timeout of " + Numbers.brief(timeout) + " s");
                }
                if (Math.max(Files.size(folder.output()), Files.size(folder.errors())) > TextFile.MAX_BYTES) {
                    throw new EvaluationFailure(
                            "the program printed more than the limit of " + (TextFile.MAX_BYTES >> 20) + " MB");
                }
            }
            return process.exitValue();
        } finally {
            if (process.isAlive()) {
                process.descendants().forEach(children::add);
                process.destroyForcibly();
                children.forEach(ProcessHandle::destroyForcibly);
            }
        }
    }

    /** The files beside the problem file that the command names or copies, such as its script. */
    List<Path> ownFiles() {
        return Stream.concat(command.stream(), copies.stream())
                .filter(name -> name.matches("[\\w./-]{1,200}"))
                .map(home::resolve)
                .filter(Files::isRegularFile)
                .toList();
    }

    /** The names in braces in the command and the templates. */
    Set<String> placeholders() {
        Stream<String> texts = Stream.concat(
                command.stream(),
                templates.values().stream()
                        .map(text -> new String(text.getBytes(StandardCharsets.ISO_8859_1), StandardCharsets.UTF_8)));
        return texts.flatMap(text -> PLACEHOLDER.matcher(text).results())
                .map(match -> match.group(1))
                .collect(Collectors.toCollection(LinkedHashSet::new));
    }

    /** What the journal must know. */
    List<String> facts() {
        List<String> facts =
                new ArrayList<>(List.of("command " + String.join(" ", command).replaceAll("\\p{Cntrl}", " ")));
        templates.forEach((name, text) -> facts.add(
                "template " + name + " with hash " + text.replace("\r", "").hashCode()));
        return facts;
    }
}
