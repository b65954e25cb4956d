package dev.chorda.support.internal;

import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.charset.Charset;
import java.nio.file.AccessDeniedException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.stream.Collectors;
import org.mozilla.universalchardet.ReaderFactory;

/** Reads text as editors and spreadsheets save it, on any system. */
public final class TextFile {
    /** The largest file that is read whole. */
    public static final int MAX_BYTES = 64 << 20;

    /** What Windows saves as "ANSI" in western languages. */
    public static final Charset WINDOWS = Charset.forName("windows-1252");

    private TextFile() {}

    /** The text of a file, with every line ended by a line feed alone. Messages name the file. */
    public static String read(Path file) throws IOException {
        return decode(bytes(file));
    }

    /** The bytes of a file that is within the limit. Messages name the file. */
    public static byte[] bytes(Path file) throws IOException {
        if (Files.isDirectory(file)) {
            throw new IOException(file + " is a directory, not a file");
        }
        try (InputStream in = Files.newInputStream(file)) {
            return bytes(in, file);
        } catch (NoSuchFileException e) {
            throw new IOException(file + ": no such file", e);
        } catch (AccessDeniedException e) {
            throw new IOException(file + ": no permission to read it", e);
        }
    }

    /** The text of a stream, which messages call by this name. */
    public static String read(InputStream in, Path file) throws IOException {
        return decode(bytes(in, file));
    }

    private static byte[] bytes(InputStream in, Path file) throws IOException {
        byte[] bytes = in.readNBytes(MAX_BYTES + 1);
        if (bytes.length > MAX_BYTES) {
            throw new IOException(file + " is larger than the limit of " + (MAX_BYTES >> 20) + " MB");
        }
        if (bytes.length > 3 && bytes[0] == 'P' && bytes[1] == 'K' && bytes[2] == 3) {
            throw new IOException(file + " is a workbook or an archive, not text; save a table as CSV");
        }
        return bytes;
    }

    /** The text of these bytes, with every line ended by a line feed alone. */
    public static String decode(byte[] bytes) {
        try (BufferedReader reader = ReaderFactory.createBufferedReader(bytes, WINDOWS)) {
            return reader.lines().collect(Collectors.joining("\n", "", "\n"));
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
