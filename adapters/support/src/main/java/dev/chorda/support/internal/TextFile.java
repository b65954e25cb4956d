package dev.chorda.support.internal;

import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.AccessDeniedException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;

/** Reads text as editors and spreadsheets save it, on any system. */
public final class TextFile {
    /** The largest file that is read whole. */
    public static final int MAX_BYTES = 64 << 20;

    private TextFile() {}

    /** The text of a file, with every line ended by a line feed alone. Messages name the file. */
    public static String read(Path file) throws IOException {
        if (Files.isDirectory(file)) {
            throw new IOException(file + " is a directory, not a file");
        }
        byte[] bytes;
        try (InputStream in = Files.newInputStream(file)) {
            bytes = in.readNBytes(MAX_BYTES + 1);
        } catch (NoSuchFileException e) {
            throw new IOException(file + ": no such file", e);
        } catch (AccessDeniedException e) {
            throw new IOException(file + ": no permission to read it", e);
        }
        if (bytes.length > MAX_BYTES) {
            throw new IOException(file + " is larger than the limit of " + (MAX_BYTES >> 20) + " MB");
        }
        if (bytes.length > 3 && bytes[0] == 'P' && bytes[1] == 'K' && bytes[2] == 3) {
            throw new IOException(file + " is a workbook or an archive, not text; save a table as CSV");
        }
        return decode(bytes);
    }

    /** Decodes UTF-8 or UTF-16, with or without a byte-order mark, and failing those Windows-1252. */
    public static String decode(byte[] bytes) {
        String text = decodeAsSaved(bytes)
                .replace("\r\r\n", "\n")
                .replace("\r\n", "\n")
                .replace('\r', '\n');
        int start = text.startsWith("\uFEFF") ? 1 : 0;
        // Old DOS programs end a file with Ctrl-Z.
        return text.substring(start, Math.max(start, text.length() - (text.endsWith("\u001A") ? 1 : 0)));
    }

    private static String decodeAsSaved(byte[] bytes) {
        if (bytes.length >= 2) {
            if ((bytes[0] == (byte) 0xFF && bytes[1] == (byte) 0xFE) || (bytes[0] != 0 && bytes[1] == 0)) {
                return new String(bytes, StandardCharsets.UTF_16LE);
            }
            if ((bytes[0] == (byte) 0xFE && bytes[1] == (byte) 0xFF) || (bytes[0] == 0 && bytes[1] != 0)) {
                return new String(bytes, StandardCharsets.UTF_16BE);
            }
        }
        try {
            return StandardCharsets.UTF_8
                    .newDecoder()
                    .decode(ByteBuffer.wrap(bytes))
                    .toString();
        } catch (CharacterCodingException notUtf8) {
            return new String(bytes, Charset.forName("windows-1252"));
        }
    }
}
