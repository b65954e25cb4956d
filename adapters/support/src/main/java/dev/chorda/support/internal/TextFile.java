package dev.chorda.support.internal;

import java.io.IOException;
import java.io.InputStream;
import java.io.Reader;
import java.io.UncheckedIOException;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.AccessDeniedException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.StringJoiner;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.mozilla.universalchardet.ReaderFactory;

/** Reads text as editors and spreadsheets save it, on any system. */
public final class TextFile {
    /** The largest file that is read whole. */
    public static final int MAX_BYTES = 64 << 20;

    /** What Windows saves as "ANSI" in western languages. */
    public static final Charset WINDOWS = Charset.forName("windows-1252");

    /** Text is tidied in pieces of this many characters, so that a large one is not held several times over. */
    private static final int PIECE = 1 << 14;

    /** A terminal's code, in bytes or in pairs of them. It is no part of the text, and its digits are no number. */
    private static final Pattern COLOUR = Pattern.compile("\\e\0?[\\[(][\\d;?\0]*+[A-Za-z]\0?");

    private TextFile() {}

    /** The text of a file, with every line ended by a line feed alone. Messages name the file. */
    public static String read(Path file) throws IOException {
        if (Files.isDirectory(file)) {
            throw new IOException(file + " is a directory, not a file");
        }
        try (InputStream in = Files.newInputStream(file)) {
            return read(in, file);
        } catch (NoSuchFileException e) {
            throw new IOException(file + ": no such file", e);
        } catch (AccessDeniedException e) {
            throw new IOException(file + ": no permission to read it", e);
        }
    }

    /** The same for a stream, which messages call by this name. */
    public static String read(InputStream in, Path file) throws IOException {
        byte[] bytes = in.readNBytes(MAX_BYTES + 1);
        if (bytes.length > MAX_BYTES) {
            throw new IOException(file + " is larger than the limit of " + (MAX_BYTES >> 20) + " MB");
        }
        if (bytes.length > 3 && bytes[0] == 'P' && bytes[1] == 'K' && bytes[2] == 3) {
            throw new IOException(file + " is a workbook or an archive, not text; save a table as CSV");
        }
        return decode(bytes);
    }

    /** The text of these bytes, with every line ended by a line feed alone. */
    public static String decode(byte[] bytes) {
        StringJoiner text = new StringJoiner("");
        try (Reader reader = ReaderFactory.createBufferedReader(withoutColours(bytes), WINDOWS)) {
            char[] buffer = new char[PIECE];
            String rest = "";
            for (int count = reader.read(buffer); count >= 0; count = reader.read(buffer)) {
                String piece = rest + new String(buffer, 0, count).replace("\0", ""); // NUL is padding, not text.
                int end = piece.length() - (piece.endsWith("\r\r") ? 2 : piece.endsWith("\r") ? 1 : 0);
                text.add(withLineFeeds(piece.substring(0, end)));
                rest = piece.substring(end); // Its line feed may be in the next piece.
            }
            text.add(withLineFeeds(rest));
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        return text.toString();
    }

    private static byte[] withoutColours(byte[] bytes) {
        Matcher codes = COLOUR.matcher(new String(bytes, StandardCharsets.ISO_8859_1));
        return codes.find() ? codes.replaceAll("").getBytes(StandardCharsets.ISO_8859_1) : bytes;
    }

    /** Old DOS programs end the last line with Ctrl-Z. */
    private static String withLineFeeds(String text) {
        return text.replace("\r\r\n", "\n")
                .replace("\r\n", "\n")
                .replace('\r', '\n')
                .replace("\u001A", "");
    }
}
