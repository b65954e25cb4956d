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
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.TimeUnit;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.tomlj.TomlTable;

/** The simulator's command and its input files, as the {@code [objective]} table gives them. */
final class Program {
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

    /** The variables that are in no placeholder. */
    private final List<String> unused;

    private final int variableCount;

    Program(Settings table, Path home, Set<String> outputFiles, List<String> variables) throws IOException {
        this.home = home;
        this.outputFiles = outputFiles;
        timeout = table.positive("timeout", Double.POSITIVE_INFINITY);
        Settings renamed = table.is("templates", TomlTable.class) ? table.table("templates") : null;
        for (String name : renamed != null ? renamed.keys() : table.texts("templates")) {
            Path source = existing(
                    table, "templates", renamed != null ? renamed.text(name).orElseThrow() : name);

            String target = renamed != null
                    ? insideDirectory(table, "templates", name)
                    : source.getFileName().toString();
            if (templates.put(target, template(table, source)) != null) {
                throw table.error(
                        "templates",
                        "two templates would both become " + target + "; rename them, as in templates = { \"a/" + target
                                + "\" = \"" + target + "\" }");
            }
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
        if (!Files.isDirectory(directory)) {
            throw table.error("directory", directory + " is a file; give a directory");
        }
        command = table.texts("command");
        if (command.isEmpty() || command.get(0).isBlank()) {
            throw table.error("command", "[objective] needs a command, such as command = [\"python3\", \"beam.py\"]");
        }
        variableCount = variables.size();
        Set<String> used = Stream.concat(
                        command.stream(), templates.values().stream().map(Program::decoded))
                .flatMap(Placeholders::names)
                .collect(Collectors.toSet());
        unused = variables.stream().filter(name -> !used.contains(name)).toList();
        checkPlaceholders(table, variables);
    }

    private static String template(Settings table, Path source) throws IOException {
        if (!Files.isRegularFile(source) || Files.size(source) > TextFile.MAX_BYTES) {
            throw table.error(
                    "templates", source + " is not a file, or is larger than " + (TextFile.MAX_BYTES >> 20) + " MB");
        }
        String bytes = Files.readString(source, StandardCharsets.ISO_8859_1);
        if (bytes.startsWith("\u00FF\u00FE") || bytes.startsWith("\u00FE\u00FF")) {
            throw table.error(
                    "templates", source + " is saved as UTF-16, in which no placeholder is found; save it as UTF-8");
        }
        return bytes.replaceFirst("^\u00EF\u00BB\u00BF", "");
    }

    private static String decoded(String template) {
        return new String(template.getBytes(StandardCharsets.ISO_8859_1), StandardCharsets.UTF_8);
    }

    private void checkPlaceholders(Settings table, List<String> variables) {
        Placeholders.mistake(String.join("\n", command), variables, unused).ifPresent(mistake -> {
            throw table.error("command", mistake);
        });
        templates.forEach((name, text) -> Placeholders.mistake(decoded(text), variables, unused)
                .ifPresent(mistake -> {
                    throw table.error("templates", "in " + name + ", " + mistake);
                }));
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
        command.forEach(argument -> arguments.add(located(Placeholders.filled(argument, point), arguments.isEmpty())));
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
                    Placeholders.filled(template.getValue(), byBytes),
                    StandardCharsets.ISO_8859_1);
        }
    }

    private static Path withParents(Path file) throws IOException {
        Files.createDirectories(Objects.requireNonNull(file.getParent()));
        return file;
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

    /** Remarks on variables that the program may never see, as when a placeholder is misspelt. */
    List<String> notes() {
        boolean readsOnlyInput = templates.isEmpty() && unused.size() == variableCount;
        return readsOnlyInput
                ? List.of()
                : unused.stream()
                        .map(name ->
                                "note: {" + name + "} is in no argument or template, so it is on standard input only")
                        .toList();
    }

    /** What the journal must know. */
    List<String> facts() {
        List<String> facts = new ArrayList<>(List.of("command " + String.join(" ", command)));
        templates.forEach((name, text) -> facts.add(
                "template " + name + " with hash " + text.replace("\r", "").hashCode()));
        return facts;
    }
}
