package dev.chorda.cli.simulator;

import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * One worker's own copy of the directory in which a program runs, so that programs which run at once never write to the
 * same file. What a program writes is carried back after each evaluation, as if it had run there alone.
 *
 * <p>The directories above it are links, so that a path such as ../data still holds. So is whatever is too large to copy.
 */
final class Mirror {
    private static final int LEVELS_ABOVE = 3;
    private static final int MOST_ENTRIES = 5000;
    private static final long LARGEST_FILE = 16 << 20;
    private static final long MOST_BYTES = 256 << 20;

    /** Chorda's own files, which no program needs. */
    private static final Pattern OWN = Pattern.compile(".*\\.(?:runs|journal(?:\\.lock|\\.holder)*)");

    private final Path original;

    /** The highest directory that is mirrored, and its image. */
    private final Path top;

    private final Path image;
    private final Map<Path, Version> copies = new HashMap<>();
    private final List<Path> linked = new ArrayList<>();
    private int entriesLeft = MOST_ENTRIES;
    private long bytesLeft = MOST_BYTES;

    /** Fills an empty directory. */
    Mirror(Path directory, Path empty) throws IOException {
        original = directory.toRealPath();
        image = empty;
        Path highest = original;
        for (int level = 0; level < LEVELS_ABOVE; level++) {
            highest = Objects.requireNonNullElse(highest.getParent(), highest);
        }
        top = highest;
        copyEntriesOf(original);
        for (Path above = original.getParent(); above != null && above.startsWith(top); above = above.getParent()) {
            for (Path entry : Files.isReadable(above)
                    ? entriesOf(above).stream().limit(MOST_ENTRIES).toList()
                    : List.<Path>of()) {
                if (!original.startsWith(entry)) {
                    link(entry);
                }
            }
        }
    }

    /** Where the program runs. */
    Path directory() {
        return imageOf(original);
    }

    /** The copy of a file, if it is within the directory; otherwise the file itself. */
    Path ownCopyOf(Path file) throws IOException {
        Path real = Objects.requireNonNull(file.getParent()).toRealPath().resolve(file.getFileName());
        return real.startsWith(original) ? imageOf(real) : file;
    }

    /** What all workers share after all, because it is a link. */
    List<Path> shared() {
        return linked;
    }

    private Path imageOf(Path path) {
        return image.resolve(top.relativize(path));
    }

    private static List<Path> entriesOf(Path directory) throws IOException {
        try (Stream<Path> entries = Files.list(directory)) {
            return entries.filter(entry ->
                            !OWN.matcher(String.valueOf(entry.getFileName())).matches())
                    .sorted(Comparator.<Path, Boolean>comparing(Files::isDirectory)
                            .thenComparing(Comparator.naturalOrder()))
                    .toList();
        }
    }

    private void copyEntriesOf(Path directory) throws IOException {
        Files.createDirectories(imageOf(directory));
        for (Path entry : entriesOf(directory)) {
            if (!isAffordable(entry) && link(entry)) {
                if (!Files.isHidden(entry)) {
                    linked.add(entry);
                }
            } else if (Files.isDirectory(entry)) {
                entriesLeft--;
                copyEntriesOf(entry);
            } else if (Files.isReadable(entry)) {
                copy(entry);
            }
        }
    }

    /** A hidden directory is a tool's, such as Git's, and is large. */
    private boolean isAffordable(Path entry) throws IOException {
        if (Files.isRegularFile(entry, LinkOption.NOFOLLOW_LINKS)) {
            return entriesLeft > 0 && Files.size(entry) <= Math.min(LARGEST_FILE, bytesLeft);
        }
        if (!Files.isDirectory(entry, LinkOption.NOFOLLOW_LINKS) || Files.isHidden(entry) || entriesLeft <= 0) {
            return false;
        }
        try (Stream<Path> tree = Files.walk(entry)) {
            return tree.limit(entriesLeft).count() < entriesLeft;
        } catch (AccessDeniedException | UncheckedIOException unreadable) {
            return false;
        }
    }

    private void copy(Path file) throws IOException {
        Path copy = Files.copy(file, imageOf(file), StandardCopyOption.COPY_ATTRIBUTES);
        copies.put(copy, Version.of(copy));
        entriesLeft--;
        bytesLeft -= Files.size(copy);
    }

    /** Returns false where links need a right that the user lacks, as on Windows. */
    private boolean link(Path entry) throws IOException {
        try {
            Files.createSymbolicLink(imageOf(entry), entry);
            return true;
        } catch (FileSystemException | UnsupportedOperationException refused) {
            return false;
        }
    }

    /** Carries back what the program has written. What it has added to a file, as to a log, is added to the original. */
    void writeBack() throws IOException {
        List<Path> files;
        try (Stream<Path> tree = Files.walk(image)) {
            files = tree.filter(file -> Files.isRegularFile(file, LinkOption.NOFOLLOW_LINKS))
                    .toList();
        }
        for (Path file : files) {
            Version before = copies.getOrDefault(file, Version.NONE);
            if (!before.isStill(file)) {
                Path target = top.resolve(image.relativize(file));
                Files.createDirectories(Objects.requireNonNull(target.getParent()));
                if (Files.exists(target) && before.hasGrownInto(file)) {
                    append(file, before.size(), target);
                } else {
                    Files.copy(file, target, StandardCopyOption.REPLACE_EXISTING);
                }
                copies.put(file, Version.of(file));
            }
        }
    }

    private static void append(Path file, long from, Path target) throws IOException {
        try (InputStream in = Files.newInputStream(file);
                OutputStream out = Files.newOutputStream(target, StandardOpenOption.APPEND)) {
            in.skipNBytes(from);
            in.transferTo(out);
        }
    }
}
