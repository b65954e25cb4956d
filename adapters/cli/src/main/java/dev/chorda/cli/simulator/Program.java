package dev.chorda.cli.simulator;

import java.io.IOException;
import java.nio.file.FileVisitOption;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;

/**
 * The simulator's commands and its input files.
 *
 * @param home the problem file's directory
 * @param directory where it runs, unless each evaluation has a directory of its own
 * @param commands run in turn; none for a study that is driven by {@code ask} and {@code tell}
 * @param templates by the name that each gets in an evaluation's directory
 * @param copies files and folders that go there unchanged
 * @param stdin the one of those that goes to standard input in place of the variables' JSON; empty for none
 * @param isIsolated whether each evaluation runs in a directory of its own
 * @param timeout in seconds
 */
public record Program(
        Path home,
        Path directory,
        List<List<String>> commands,
        Map<String, Template> templates,
        List<String> copies,
        String stdin,
        Set<String> outputFiles,
        boolean isIsolated,
        double timeout) {
    /** A problem file may come from a system with the other kind of slash. */
    public static Path portable(String name) {
        return Path.of(Launch.requirePassable(name).replace('\\', '/')).normalize();
    }

    /** The file that an argument names, if it does. */
    static Optional<Path> fileNamed(String argument, Path base) {
        try {
            return Optional.of(base.resolve(portable(argument))).filter(Files::isRegularFile);
        } catch (InvalidPathException notAPath) {
            return Optional.empty();
        }
    }

    /** Every text in which placeholders are filled. */
    public Stream<String> texts() {
        return Stream.concat(
                commands.stream().flatMap(List::stream),
                templates.values().stream().map(Template::text));
    }

    /** Whether each evaluation has this file of its own. */
    boolean isOwn(Path name) {
        return Stream.of(templates.keySet(), copies, outputFiles)
                .flatMap(Collection::stream)
                .anyMatch(name::startsWith);
    }

    /** The files that are copied. An old result that lies in a folder is not among them, since it could pass for a new one. */
    List<Path> copiedFiles() throws IOException {
        List<Path> files = new ArrayList<>();
        for (String name : copies) {
            Path listed = home.resolve(name);
            try (Stream<Path> tree = Files.walk(listed, FileVisitOption.FOLLOW_LINKS)) {
                tree.filter(Files::isRegularFile)
                        .filter(file -> file.equals(listed)
                                || !outputFiles.contains(home.relativize(file).toString()))
                        .forEach(files::add);
            }
        }
        return files;
    }

    /** What all of a journal's values depend on. */
    public List<String> facts() {
        List<String> facts = new ArrayList<>();
        // A study that has no command is known by that too.
        (commands.isEmpty() ? List.of(List.<String>of()) : commands)
                .forEach(command -> facts.add("command " + String.join(" ", command)));
        if (!directory.equals(home)) {
            facts.add("directory " + nameOf(directory));
        }
        if (!stdin.isEmpty()) {
            facts.add("stdin " + stdin);
        }
        return facts;
    }

    /** The same on every system, and after the study has been moved. */
    String nameOf(Path path) {
        Path normal = path.normalize();
        boolean near = normal.startsWith(Objects.requireNonNullElse(home.getParent(), home));
        return (near ? home.relativize(normal) : normal).toString().replace('\\', '/');
    }
}
