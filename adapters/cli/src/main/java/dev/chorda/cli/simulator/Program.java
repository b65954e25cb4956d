package dev.chorda.cli.simulator;

import dev.chorda.cli.problemfile.Settings;
import dev.chorda.cli.reading.EvaluationFailure;
import dev.chorda.cli.reading.Numbers;
import dev.chorda.support.internal.TextFile;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.FileVisitOption;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.concurrent.TimeUnit;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import java.util.zip.CRC32C;
import java.util.zip.CheckedInputStream;
import org.tomlj.TomlTable;

/** The simulator's command and its input files, as the {@code [objective]} table gives them. */
public final class Program {
    private static final long POLL_MILLIS = 250;

    private static final Pattern REDIRECTION = Pattern.compile(">\\s*[\"']?([^\\s<>;&|\"']+)");

    /** Whether each evaluation runs in a directory of its own. */
    final boolean isolated;

    /** In seconds. */
    public final double timeout;

    private final Settings table;
    private final Path home;
    private final Path directory;
    private final List<String> command;
    private final Set<String> outputFiles;

    /** By the name that each gets in an evaluation's directory. */
    private final Map<String, Template> templates = new LinkedHashMap<>();

    private final List<String> copies = new ArrayList<>();

    /** The file that goes to standard input in place of the variables' JSON; empty for none. */
    private final String stdin;

    /** The variables that are in no placeholder. */
    private final List<String> unused;

    private final int variableCount;

    public Program(Settings table, Path home, Set<String> outputFiles, List<String> variables) throws IOException {
        this.table = table;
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
            if (templates.put(target, Template.read(table, source)) != null) {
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
        stdin = table.text("stdin")
                .map(name -> insideDirectory(table, "stdin", name))
                .orElse("");
        if (!stdin.isEmpty()
                && !templates.containsKey(stdin)
                && copies.stream().noneMatch(Path.of(stdin)::startsWith)) {
            throw table.error("stdin", "stdin names " + stdin + ", so list that under templates or files too");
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
        if (table.has("command")) {
            requireCommand();
        }
        command.forEach(argument -> table.blaming("command", () -> Launch.requirePassable(argument)));
        variableCount = variables.size();
        Set<String> used = Stream.concat(
                        command.stream(), templates.values().stream().map(Template::text))
                .flatMap(Placeholders::names)
                .collect(Collectors.toSet());
        unused = variables.stream().filter(name -> !used.contains(name)).toList();
        checkPlaceholders(table, variables);
    }

    /** A study that is driven by {@code ask} and {@code tell} needs none. */
    public boolean hasCommand() {
        return !command.isEmpty() && !command.get(0).isBlank();
    }

    void requireCommand() {
        if (!hasCommand()) {
            throw table.error("command", "[objective] needs a command, such as command = [\"python3\", \"beam.py\"]");
        }
    }

    private void checkPlaceholders(Settings table, List<String> variables) {
        Placeholders.mistake(String.join("\n", command), variables, unused).ifPresent(mistake -> {
            throw table.error("command", mistake);
        });
        templates.forEach((name, template) -> Placeholders.mistake(template.text(), variables, unused)
                .ifPresent(mistake -> {
                    throw table.error("templates", "in " + name + ", " + mistake);
                }));
    }

    private Path existing(Settings table, String key, String name) {
        Path path = table.blaming(key, () -> home.resolve(portable(name)).normalize());
        if (!Files.exists(path)) {
            throw table.error(key, path + " does not exist; paths are relative to the problem file");
        }
        return path;
    }

    /** A problem file may come from a system with the other kind of slash. */
    private static Path portable(String name) {
        return Path.of(Launch.requirePassable(name).replace('\\', '/')).normalize();
    }

    /** Checks that a name stays within an evaluation's directory. */
    public static String insideDirectory(Settings table, String key, String name) {
        Path path = table.blaming(key, () -> portable(name));
        if (path.getRoot() != null || path.startsWith("..") || path.toString().isEmpty()) {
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
    void run(Map<String, Object> point, Folder folder) throws IOException, EvaluationFailure, InterruptedException {
        if (isolated) {
            prepare(point, folder.work());
        }
        Path place = isolated ? folder.work() : directory;
        List<String> arguments = new ArrayList<>();
        for (String argument : command) {
            String filled = Launch.requirePassable(Placeholders.filled(argument, point));
            arguments.add(arguments.isEmpty() ? executable(filled, place) : isolated ? located(filled) : filled);
        }
        Process process;
        try {
            process = Launch.start(arguments, place, stdin.isEmpty() ? folder.input() : place.resolve(stdin), folder);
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
        await(process, folder);
    }

    private void prepare(Map<String, Object> point, Path work) throws IOException, EvaluationFailure {
        for (String name : copies) {
            for (Path file : filesUnder(home.resolve(name))) {
                Files.copy(
                        file,
                        withParents(work.resolve(home.relativize(file))),
                        StandardCopyOption.COPY_ATTRIBUTES,
                        StandardCopyOption.REPLACE_EXISTING);
            }
        }
        for (Map.Entry<String, Template> template : templates.entrySet()) {
            template.getValue().write(withParents(work.resolve(template.getKey())), point);
        }
    }

    private static Path withParents(Path file) throws IOException {
        Files.createDirectories(Objects.requireNonNull(file.getParent()));
        return file;
    }

    /** A bare name is left to the PATH. Any other is made absolute, since Windows would look in our own directory. */
    private String executable(String program, Path place) {
        if (!program.contains("/") && !program.contains("\\")) {
            return program;
        }
        Path name = portable(program);
        boolean besideProblem = !isOwn(name) && (isolated || Files.isRegularFile(home.resolve(name)));
        return (besideProblem ? home : place).resolve(name).toString();
    }

    /** An argument that names a file beside the problem file still does so in an evaluation's own directory. */
    private String located(String argument) {
        return besideProblem(argument, home)
                .filter(file -> !isOwn(portable(argument)))
                .map(Path::toString)
                .orElse(argument);
    }

    private static Optional<Path> besideProblem(String argument, Path base) {
        try {
            return Optional.of(base.resolve(portable(argument))).filter(Files::isRegularFile);
        } catch (InvalidPathException notAPath) {
            return Optional.empty();
        }
    }

    /** Whether each evaluation has this file of its own. */
    private boolean isOwn(Path name) {
        return Stream.of(templates.keySet(), copies, outputFiles)
                .flatMap(Collection::stream)
                .anyMatch(name::startsWith);
    }

    private void await(Process process, Folder folder) throws IOException, EvaluationFailure, InterruptedException {
        long started = System.nanoTime();
        ProcessTree tree = new ProcessTree(process, folder.streams());
        boolean succeeded = false;
        try {
            while (!process.waitFor((long) Math.min(POLL_MILLIS, Math.ceil(1000 * timeout)), TimeUnit.MILLISECONDS)) {
                tree.noteChildren();
                if ((System.nanoTime() - started) / 1e9 >= timeout) {
                    throw new EvaluationFailure(
                            "the program ran past its timeout of " + Numbers.brief(timeout) + " s", timeout);
                }
                if (Math.max(Files.size(folder.output()), Files.size(folder.errors())) > TextFile.MAX_BYTES) {
                    throw new EvaluationFailure(
                            "the program printed more than the limit of " + (TextFile.MAX_BYTES >> 20) + " MB");
                }
            }
            int status = process.exitValue();
            if (status != 0) {
                // Ctrl-C reaches the program before it reaches us, and must not be recorded as this point's failure.
                Thread.sleep(status == 129 || status == 130 || status == 143 ? 1000 : 50);
                throw new EvaluationFailure("the program ended with status " + status);
            }
            succeeded = true;
        } finally {
            if (!succeeded) { // After a success, what is left may be a server for the next evaluations.
                tree.end();
            }
        }
    }

    /** The checksum of each file that the command names or that is copied, such as its script, by name. */
    public Map<String, String> fingerprints() throws IOException {
        Set<Path> files = new TreeSet<>();
        namesInCommand()
                .flatMap(name -> Stream.of(home, directory).flatMap(base -> besideProblem(name, base).stream()))
                .filter(file -> outputFiles.stream().map(home::resolve).noneMatch(file::equals))
                .forEach(files::add);
        for (String name : copies) {
            files.addAll(filesUnder(home.resolve(name)));
        }
        Map<String, String> fingerprints = new LinkedHashMap<>();
        for (Path file : files.stream().filter(Files::isReadable).toList()) {
            try (CheckedInputStream in = new CheckedInputStream(Files.newInputStream(file), new CRC32C())) {
                long size = in.transferTo(OutputStream.nullOutputStream());
                fingerprints.put(
                        nameOf(file),
                        size + ":" + Long.toHexString(in.getChecksum().getValue()));
            }
        }
        return fingerprints;
    }

    /** A file may be an argument, the value of an option, or a word of a shell's line that is not where output goes. */
    private Stream<String> namesInCommand() {
        List<String> names = new ArrayList<>();
        for (int k = 0; k < command.size(); k++) {
            String argument = command.get(k);
            names.add(argument.replaceFirst("^-[\\w-]*=", ""));
            if (k > 0 && command.get(k - 1).matches("(?i)[-/]l?c")) {
                List<String> written = REDIRECTION
                        .matcher(argument)
                        .results()
                        .map(match -> match.group(1))
                        .toList();
                Stream.of(argument.split("[\\s<>;&|\"']+"))
                        .filter(word -> !written.contains(word))
                        .forEach(names::add);
            }
        }
        return names.stream();
    }

    /** The same on every system, and after the study has been moved. */
    private String nameOf(Path path) {
        Path normal = path.normalize();
        boolean near = normal.startsWith(Objects.requireNonNullElse(home.getParent(), home));
        return (near ? home.relativize(normal) : normal).toString().replace('\\', '/');
    }

    private static List<Path> filesUnder(Path path) throws IOException {
        try (Stream<Path> tree = Files.walk(path, FileVisitOption.FOLLOW_LINKS)) {
            return tree.filter(Files::isRegularFile).toList();
        }
    }

    /** Remarks on variables that the program may never see, as when a placeholder is misspelt. */
    public List<String> notes() {
        boolean readsOnlyInput = templates.isEmpty() && stdin.isEmpty() && unused.size() == variableCount;
        return readsOnlyInput
                ? List.of()
                : unused.stream()
                        .map(name -> "note: {" + name + "} is in no argument or template, so "
                                + (stdin.isEmpty() ? "it is on standard input only" : "the program never sees it"))
                        .toList();
    }

    /** What the journal must know. */
    public List<String> facts() {
        List<String> facts = new ArrayList<>(List.of("command " + String.join(" ", command)));
        if (!directory.equals(home)) {
            facts.add("directory " + nameOf(directory));
        }
        templates.forEach((name, template) -> facts.add("template " + name + " with hash " + template.hash()));
        if (!stdin.isEmpty()) {
            facts.add("stdin " + stdin);
        }
        return facts;
    }
}
