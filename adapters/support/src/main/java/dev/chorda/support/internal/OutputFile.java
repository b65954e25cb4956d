package dev.chorda.support.internal;

import java.io.IOException;
import java.io.Writer;
import java.nio.file.AccessDeniedException;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;

/** Writes whole files so that a failure never leaves half of one in place of an older one. */
public final class OutputFile {
    private OutputFile() {}

    /** Fails at once if {@link #write} could not succeed, so that long work is not lost at its end. */
    public static void requireWritable(Path file) throws IOException {
        Path directory = file.toAbsolutePath().getParent();
        if (directory == null || Files.isDirectory(file)) {
            throw new IOException("cannot write " + file + ": it is a directory; give a file's name");
        }
        if (!Files.isDirectory(directory)) {
            throw new IOException("cannot write " + file + ": the directory " + directory + " does not exist");
        }
        if (!Files.isWritable(Files.exists(file) ? file : directory)) {
            throw new IOException("cannot write " + file + ": no permission");
        }
    }

    /** Fails if writing this file would destroy one of those. */
    public static void requireDistinct(Path file, Path... others) throws IOException {
        for (Path other : others) {
            boolean bothExist = Files.exists(file) && Files.exists(other);
            if (bothExist
                    ? Files.isSameFile(file, other)
                    : file.toAbsolutePath()
                            .normalize()
                            .equals(other.toAbsolutePath().normalize())) {
                throw new IOException(
                        "writing " + file + " would overwrite another of this command's files; choose another name");
            }
        }
    }

    /** Replaces a file by this text, in UTF-8. */
    public static void write(Path file, String text) throws IOException {
        write(file, out -> out.append(text));
    }

    /** Writes a file's text, and returns what it has learned on the way. */
    public interface Content<T> {
        T writeTo(Writer out) throws IOException;
    }

    /** Replaces a file by a text that need not fit in memory. */
    public static <T> T write(Path file, Content<T> content) throws IOException {
        requireWritable(file);
        if (Files.exists(file, LinkOption.NOFOLLOW_LINKS) && !Files.isRegularFile(file, LinkOption.NOFOLLOW_LINKS)) {
            return writeDirectly(file, content); // A link, a pipe or a device must stay what it is.
        }
        Path draft = file.resolveSibling(
                "." + file.getFileName() + "." + ProcessHandle.current().pid() + ".tmp");
        try {
            T result = writeDirectly(draft, content);
            Files.move(draft, file, StandardCopyOption.REPLACE_EXISTING, StandardCopyOption.ATOMIC_MOVE);
            return result;
        } catch (AccessDeniedException e) {
            throw new IOException("cannot replace " + file + "; if another program has it open, close it there", e);
        } finally {
            Files.deleteIfExists(draft);
        }
    }

    private static <T> T writeDirectly(Path file, Content<T> content) throws IOException {
        try (Writer out = Files.newBufferedWriter(file)) {
            return content.writeTo(out);
        }
    }
}
