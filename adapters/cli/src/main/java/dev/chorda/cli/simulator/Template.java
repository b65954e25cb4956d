package dev.chorda.cli.simulator;

import dev.chorda.cli.reading.EvaluationFailure;
import dev.chorda.support.internal.TextFile;
import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;

/**
 * An input file with placeholders. All but those reaches the program byte for byte, whatever its encoding.
 *
 * @param bytes the file, with one character for each byte
 */
public record Template(String bytes) {
    /** Throws an {@link IllegalArgumentException} if the file cannot be a template. */
    public static Template read(Path source) throws IOException {
        if (!Files.isRegularFile(source) || Files.size(source) > TextFile.MAX_BYTES) {
            throw new IllegalArgumentException(
                    source + " is not a file, or is larger than " + (TextFile.MAX_BYTES >> 20) + " MB");
        }
        String bytes = Files.readString(source, StandardCharsets.ISO_8859_1);
        if (bytes.startsWith("\u00FF\u00FE") || bytes.startsWith("\u00FE\u00FF") || bytes.contains("\0{\0")) {
            throw new IllegalArgumentException(
                    source + " is saved as UTF-16, in which no placeholder is found; save it as UTF-8");
        }
        return new Template(bytes.replaceFirst("^\u00EF\u00BB\u00BF", ""));
    }

    public String text() {
        return TextFile.decode(bytes.getBytes(StandardCharsets.ISO_8859_1));
    }

    /** Writes the file with its placeholders filled. Their names may be in UTF-8 or in Windows-1252. */
    void write(Path target, Map<String, Object> point) throws IOException, EvaluationFailure {
        Map<String, Object> byBytes = new HashMap<>();
        point.forEach((name, value) -> {
            Object encoded = value instanceof String text ? asBytes(text, StandardCharsets.UTF_8) : value;
            if (TextFile.WINDOWS.newEncoder().canEncode(name)) {
                byBytes.put(asBytes(name, TextFile.WINDOWS), encoded);
            }
            byBytes.put(asBytes(name, StandardCharsets.UTF_8), encoded);
        });
        Files.writeString(target, Placeholders.filled(bytes, byBytes), StandardCharsets.ISO_8859_1);
    }

    private static String asBytes(String text, Charset charset) {
        return new String(text.getBytes(charset), StandardCharsets.ISO_8859_1);
    }

    /** The same on every system, whatever ends its lines. */
    int hash() {
        return bytes.replace("\r", "").hashCode();
    }
}
