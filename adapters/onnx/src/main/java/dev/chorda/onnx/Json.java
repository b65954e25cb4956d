package dev.chorda.onnx;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import dev.chorda.support.internal.TextFile;
import java.io.IOException;
import java.nio.file.Path;

/** The JSON files of models and prompts. Each has a format number. */
final class Json {
    static final int FORMAT = 1;
    static final ObjectMapper MAPPER = new ObjectMapper();

    private Json() {}

    static JsonNode read(Path file) throws IOException {
        JsonNode root;
        try {
            root = MAPPER.readTree(TextFile.read(file));
        } catch (JsonProcessingException e) {
            throw new IOException(file + " is not valid JSON: " + e.getOriginalMessage(), e);
        }
        if (root.path("format").asInt() != FORMAT) {
            throw new IOException(file
                    + (root.path("format").asInt() > FORMAT
                            ? " is from a later release of Chorda"
                            : " was not written by Chorda"));
        }
        return root;
    }
}
