package dev.chorda.cli.simulator;

import dev.chorda.cli.reading.EvaluationFailure;
import dev.chorda.cli.reading.Numbers;
import dev.chorda.cli.reading.Printout;
import dev.chorda.support.internal.TextFile;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/** One run of a program's commands, with no shell. Its input, output and error streams are files in its folder. */
final class Execution {
    private static final long POLL_MILLIS = 250;

    private final Program program;
    private final Map<String, Object> point;
    private final Folder folder;
    private final @Nullable Mirror mirror;
    private final Path place;
    private long started;

    /** The output files that were there before the program ran, because they are also its input. */
    private final Map<String, Version> preexisting = new HashMap<>();

    /** The files that it was led to, and that others use too, with the times at which they were last written. */
    private final Map<Path, Long> shared = new LinkedHashMap<>();

    Execution(Program program, Map<String, Object> point, Folder folder, @Nullable Mirror mirror) {
        this.program = program;
        this.point = point;
        this.folder = folder;
        this.mirror = mirror;
        place = program.isIsolated() ? folder.work() : mirror == null ? program.directory() : mirror.directory();
    }

    /** Throws an {@link IOException} if the fault is not this point's: the program is missing, or the disk is full. */
    void run() throws IOException, EvaluationFailure, InterruptedException {
        if (program.isIsolated()) {
            prepare();
        }
        if (mirror != null) {
            mirror.shared().forEach(this::watch);
        }
        started = System.nanoTime();
        List<List<String>> commands = program.commands();
        for (int k = 0; k < commands.size(); k++) {
            List<String> command = commands.get(k);
            await(
                    start(command),
                    commands.size() == 1 ? "the program" : "command " + (k + 1) + " (" + command.get(0) + ")");
        }
    }

    private void watch(Path file) {
        shared.putIfAbsent(file, file.toFile().lastModified());
    }

    /** A file that was written while it ran, and that programs which run at once would share. */
    Optional<Path> sharedFileWritten() {
        return shared.keySet().stream()
                .filter(file -> !Objects.equals(shared.get(file), file.toFile().lastModified()))
                .findFirst();
    }

    private void prepare() throws IOException, EvaluationFailure {
        for (Path file : program.copiedFiles()) {
            Files.copy(
                    file,
                    withParents(place.resolve(program.home().relativize(file))),
                    StandardCopyOption.COPY_ATTRIBUTES,
                    StandardCopyOption.REPLACE_EXISTING);
        }
        for (Map.Entry<String, Template> template : program.templates().entrySet()) {
            template.getValue().write(withParents(place.resolve(template.getKey())), point);
        }
        for (String name : program.outputFiles()) {
            if (Files.exists(place.resolve(name))) {
                preexisting.put(name, Version.backdated(place.resolve(name)));
            } else if (Files.exists(program.home().resolve(name))
                    && program.copies().stream().anyMatch(Path.of(name)::startsWith)) {
                withParents(place.resolve(name)); // Its folder may have held nothing else.
            }
        }
    }

    private static Path withParents(Path file) throws IOException {
        Files.createDirectories(Objects.requireNonNull(file.getParent()));
        return file;
    }

    private Process start(List<String> command) throws IOException, EvaluationFailure {
        List<String> arguments = new ArrayList<>();
        for (String argument : command) {
            String filled = Launch.requirePassable(Placeholders.filled(argument, point));
            arguments.add(arguments.isEmpty() ? executable(filled) : program.isIsolated() ? located(filled) : filled);
        }
        try {
            return Launch.start(
                    arguments,
                    place,
                    program.stdin().isEmpty() ? folder.input() : place.resolve(program.stdin()),
                    folder);
        } catch (IOException e) {
            String name = command.get(0);
            String cure = Files.exists(program.home().resolve(name))
                    ? "write it as ./" + Path.of(name).normalize() + ", and make it executable"
                    : name.contains(" ")
                            ? "there is no shell, so give each argument as an item of its own"
                            : "install it, or give its path";
            throw new IOException(
                    "cannot run " + name + " ("
                            + Objects.requireNonNullElse(e.getCause(), e).getMessage() + "); " + cure,
                    e);
        }
    }

    /** A bare name is left to the PATH. Any other is made absolute, since Windows would look in our own directory. */
    private String executable(String word) throws IOException {
        if (!word.contains("/") && !word.contains("\\")) {
            return word;
        }
        Path name = Program.portable(word);
        Path beside = program.home().resolve(name);
        if (program.isIsolated()) {
            return (program.isOwn(name) || Files.exists(place.resolve(name)) ? place.resolve(name) : beside).toString();
        }
        return (!Files.isRegularFile(beside) ? place.resolve(name) : mirror == null ? beside : mirror.ownCopyOf(beside))
                .toString();
    }

    /** An argument that names a file beside the problem file still does so, unless the evaluation has one of its own. */
    private String located(String argument) {
        Optional<Path> beside = Program.fileNamed(argument, program.home())
                .filter(file -> !program.isOwn(Program.portable(argument))
                        && Program.fileNamed(argument, place).isEmpty());
        beside.ifPresent(this::watch);
        return beside.map(Path::toString).orElse(argument);
    }

    private void await(Process process, String name) throws IOException, EvaluationFailure, InterruptedException {
        double timeout = program.timeout();
        ProcessTree tree = new ProcessTree(process, folder.streams());
        boolean succeeded = false;
        try {
            while (!process.waitFor((long) Math.min(POLL_MILLIS, Math.ceil(1000 * timeout)), TimeUnit.MILLISECONDS)) {
                tree.noteChildren();
                if ((System.nanoTime() - started) / 1e9 >= timeout) {
                    throw new EvaluationFailure(
                            name + " ran past its timeout of " + Numbers.brief(timeout) + " s", timeout);
                }
                if (Math.max(Files.size(folder.output()), Files.size(folder.errors())) > TextFile.MAX_BYTES) {
                    throw new EvaluationFailure(
                            name + " printed more than the limit of " + (TextFile.MAX_BYTES >> 20) + " MB");
                }
            }
            int status = process.exitValue();
            if (status != 0) {
                // Ctrl-C reaches the program before it reaches us, and must not be recorded as this point's failure.
                Thread.sleep(status == 129 || status == 130 || status == 143 ? 1000 : 50);
                throw new EvaluationFailure(name + " ended with status " + status);
            }
            succeeded = true;
        } finally {
            if (!succeeded) { // After a success, what is left may be a server for the next evaluations.
                tree.end();
            }
        }
    }

    /** What this run wrote to a file, or for an empty name to standard output. */
    Printout printout(String name) throws EvaluationFailure {
        Path source = name.isEmpty() ? folder.output() : place.resolve(name);
        Version before = preexisting.getOrDefault(name, Version.NONE);
        try {
            if (!Files.isRegularFile(source) || (preexisting.containsKey(name) && before.isStill(source))) {
                throw new EvaluationFailure("the program did not write " + name);
            }
            byte[] bytes = TextFile.bytes(source);
            boolean beginsOld =
                    before.size() > 0 && !program.templates().containsKey(name) && before.hasGrownInto(source);
            return Printout.of(
                    name.isEmpty() ? "the output" : name,
                    beginsOld ? Arrays.copyOfRange(bytes, (int) before.size(), bytes.length) : bytes);
        } catch (IOException e) {
            throw new EvaluationFailure(String.valueOf(e.getMessage()));
        }
    }
}
