package dev.chorda.cli.simulator;

import dev.chorda.cli.reading.Printout;
import dev.chorda.support.internal.TextFile;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** The files of one evaluation. They are deleted if it succeeds, and kept for inspection if it fails. */
public record Folder(Path path) {
    private static final String RUNNING = "running-";
    private static final String FAILED = "failed-";
    private static final int BLOCK = 4096;
    private static final int LINES_SHOWN = 10;
    private static final int BYTES_SHOWN = 2000;

    static Folder create(Path runs, String input) throws IOException {
        Files.createDirectories(runs);
        Folder folder = new Folder(Files.createTempDirectory(
                runs, RUNNING + ProcessHandle.current().pid() + "-"));
        Files.createDirectory(folder.work());
        Files.writeString(folder.input(), input + "\n");
        return folder;
    }

    /** The account of each failed evaluation whose folder is still there, by the program's input. */
    public static Map<String, String> accounts(Path runs) {
        Map<String, String> accounts = new HashMap<>();
        try {
            for (Folder folder : named(runs, FAILED + "\\d+")) {
                if (Files.exists(folder.input()) && Files.exists(folder.reason())) {
                    accounts.put(
                            TextFile.read(folder.input()).strip(),
                            folder.account(TextFile.read(folder.reason()).strip()));
                }
            }
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        return accounts;
    }

    /** Whether some evaluation seems to be under way. */
    public static boolean isAnyRunning(Path runs) throws IOException {
        return !named(runs, RUNNING + ".*").isEmpty();
    }

    /** Deletes what processes that were killed left behind, and the parent too if nothing else is in it. */
    public static void tidy(Path runs) throws IOException {
        for (Folder folder : named(runs, RUNNING + "\\d{1,18}-\\d+")) {
            if (ProcessHandle.of(
                            Long.parseLong(folder.path.getFileName().toString().split("-", -1)[1]))
                    .isEmpty()) {
                folder.delete();
            }
        }
        if (Files.isDirectory(runs, LinkOption.NOFOLLOW_LINKS)
                && named(runs, ".*").isEmpty()) {
            new Folder(runs).delete();
        }
    }

    /** The folders of failed evaluations, the oldest first. */
    static List<Folder> failed(Path runs) throws IOException {
        return named(runs, FAILED + "\\d{1,9}").stream()
                .sorted(Comparator.comparingInt(Folder::number))
                .toList();
    }

    /** The N of {@code failed-N}. */
    int number() {
        return Integer.parseInt(path.getFileName().toString().substring(FAILED.length()));
    }

    /** The room that it takes on a disk, which gives a block to even the smallest file. */
    long size() throws IOException {
        try (Stream<Path> tree = Files.walk(path)) {
            return tree.mapToLong(file -> BLOCK
                            + (Files.isSymbolicLink(file) ? 0 : file.toFile().length()))
                    .sum();
        }
    }

    /** Deletes the files that are larger than this, but for the ends of the two streams, and says so. */
    void dropFilesOver(long bytes) throws IOException {
        List<Path> large;
        try (Stream<Path> tree = Files.walk(path)) {
            large = tree.filter(file -> Files.isRegularFile(file, LinkOption.NOFOLLOW_LINKS)
                            && file.toFile().length() > bytes)
                    .toList();
        }
        for (Path file : large) {
            if (file.equals(output()) || file.equals(errors())) {
                Files.write(file, tail(file));
            } else {
                Files.delete(file);
            }
            Files.writeString(
                    reason(), "too large to keep: " + path.relativize(file) + "\n", StandardOpenOption.APPEND);
        }
    }

    private static List<Folder> named(Path runs, String pattern) throws IOException {
        if (!Files.isDirectory(runs)) {
            return List.of();
        }
        try (Stream<Path> all = Files.list(runs)) {
            return all.filter(path -> path.getFileName().toString().matches(pattern))
                    .sorted()
                    .map(Folder::new)
                    .toList();
        }
    }

    Path work() {
        return path.resolve("work");
    }

    Path input() {
        return path.resolve("input.json");
    }

    Path output() {
        return path.resolve("stdout.txt");
    }

    Path errors() {
        return path.resolve("stderr.txt");
    }

    /** The real paths of both streams. */
    List<Path> streams() throws IOException {
        return List.of(output().toRealPath(), errors().toRealPath());
    }

    Path reason() {
        return path.resolve("reason.txt");
    }

    /** Renames the folder to the first free {@code failed-N} from this number on. */
    Folder keep(String reason, int firstNumber) throws IOException {
        Files.writeString(reason(), reason + "\n");
        int number = firstNumber;
        while (Files.exists(path.resolveSibling(FAILED + number))) {
            number++;
        }
        Path kept = path.resolveSibling(FAILED + number);
        try {
            Files.move(path, kept);
        } catch (FileSystemException inUse) { // Windows moves no directory in which a file is open.
            copyWhatCanBeRead(kept);
        }
        return new Folder(kept);
    }

    private void copyWhatCanBeRead(Path target) throws IOException {
        List<String> locked = new ArrayList<>();
        try (Stream<Path> tree = Files.walk(path)) {
            for (Path file : tree.toList()) {
                try {
                    Files.copy(file, target.resolve(path.relativize(file)), LinkOption.NOFOLLOW_LINKS);
                } catch (FileSystemException inUse) {
                    locked.add("not kept: " + inUse.getMessage());
                }
            }
        }
        Files.write(new Folder(target).reason(), locked, StandardOpenOption.APPEND);
    }

    /** One line on a failure: the reason, this folder, and the program's own last words. */
    String account(String reason) throws IOException {
        List<String> lines = tail(errors()).isEmpty() ? tail(output()) : tail(errors());
        return reason + " (" + path.getFileName() + ")"
                + (lines.isEmpty()
                        ? ""
                        : ": " + Printout.excerpt(lines.get(lines.size() - 1).strip()));
    }

    /** The last lines of both streams, indented. */
    String lastLines() throws IOException {
        return Stream.concat(tail(output()).stream(), tail(errors()).stream())
                .map(line -> "  | " + line + "\n")
                .collect(Collectors.joining());
    }

    /** Without control characters, which would act on a terminal. */
    private static List<String> tail(Path stream) throws IOException {
        if (!Files.exists(stream)) { // The program was never started.
            return List.of();
        }
        byte[] bytes;
        try (InputStream in = Files.newInputStream(stream)) {
            in.skipNBytes(Math.max(0, Files.size(stream) - BYTES_SHOWN));
            bytes = in.readNBytes(BYTES_SHOWN);
        }
        int start = 0;
        while (bytes.length == BYTES_SHOWN && start < bytes.length && bytes[start] < 0) {
            start++; // The cut may have fallen within a character.
        }
        List<String> lines = Printout.of("", Arrays.copyOfRange(bytes, start, bytes.length))
                .text
                .lines()
                .map(line -> line.replaceAll("\\p{Cntrl}", " "))
                .filter(line -> !line.isBlank())
                .toList();
        return lines.subList(Math.max(0, lines.size() - LINES_SHOWN), lines.size());
    }

    /** Returns false if something stayed, as it may when a child of the program still writes. */
    boolean delete() {
        try (Stream<Path> tree = Files.walk(path)) {
            for (Path file : tree.sorted(Comparator.reverseOrder()).toList()) {
                Files.deleteIfExists(file);
            }
            return true;
        } catch (IOException | UncheckedIOException e) {
            return false;
        }
    }
}
