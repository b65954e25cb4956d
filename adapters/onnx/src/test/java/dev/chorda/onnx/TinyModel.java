package dev.chorda.onnx;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Writes a model folder with random weights, whose logits are W tanh(the sum of the unpadded embeddings). */
public final class TinyModel {
    static final List<String> WORDS = List.of(
            "[UNK]", "[MASK]", "it", "was", ".", "bad", "fine", "great", "dull", "slow", "plain", "long", "warm",
            "funny");
    static final int WIDTH = 8;
    private static final float[] EMBEDDINGS = gaussians(1, 0.3);
    private static final float[] HEAD = gaussians(2, 1);
    private static final int FLOAT = 1;
    private static final int INT64 = 7;

    private TinyModel() {}

    private static float[] gaussians(long seed, double deviation) {
        Random random = new Random(seed);
        float[] values = new float[WORDS.size() * WIDTH];
        for (int i = 0; i < values.length; i++) {
            values[i] = (float) (deviation * random.nextGaussian());
        }
        return values;
    }

    /** The definition, in plain Java. */
    static double logit(String text, String word, double[] prompt) {
        int[] tokens = Arrays.stream(text.split(" ")).mapToInt(WORDS::indexOf).toArray();
        double logit = 0;
        for (int i = 0; i < WIDTH; i++) {
            double sum = 0;
            for (int k = 0; k < tokens.length; k++) {
                sum += EMBEDDINGS[tokens[k] * WIDTH + i] + (k * WIDTH < prompt.length ? prompt[k * WIDTH + i] : 0);
            }
            logit += StrictMath.tanh(sum) * HEAD[i * WORDS.size() + WORDS.indexOf(word)];
        }
        return logit;
    }

    public static Path write(Path folder) throws IOException {
        Files.createDirectories(folder);
        Files.write(folder.resolve("embeddings.f32"), bytes(EMBEDDINGS));
        Files.write(folder.resolve("model.onnx"), graph());
        Map<String, Object> tokenizer = Map.of(
                "added_tokens",
                        List.of(Map.of(
                                "id",
                                1,
                                "content",
                                "[MASK]",
                                "special",
                                true,
                                "single_word",
                                false,
                                "lstrip",
                                false,
                                "rstrip",
                                false,
                                "normalized",
                                false)),
                "normalizer", Map.of("type", "Lowercase"),
                "pre_tokenizer", Map.of("type", "Whitespace"),
                "model",
                        Map.of(
                                "type",
                                "WordLevel",
                                "unk_token",
                                "[UNK]",
                                "vocab",
                                WORDS.stream().collect(Collectors.toMap(word -> word, WORDS::indexOf))));
        Json.MAPPER.writeValue(folder.resolve("tokenizer.json").toFile(), tokenizer);
        Map<String, Object> reference = Map.of(
                "text",
                "it was [MASK]",
                "tokens",
                List.of(7),
                "logits",
                List.of(logit("it was [MASK]", "great", new double[0])));
        Json.MAPPER.writeValue(
                folder.resolve("model.json").toFile(),
                Map.of(
                        "format",
                        1,
                        "name",
                        "tiny",
                        "width",
                        WIDTH,
                        "max_tokens",
                        20,
                        "mask_token",
                        "[MASK]",
                        "mask_id",
                        1,
                        "unknown_id",
                        0,
                        "embedding_deviation",
                        0.3,
                        "reference",
                        reference));
        return folder;
    }

    /** The field numbers are those of onnx.proto. */
    private static byte[] graph() {
        byte[] graph = message(
                1,
                node("Cast", "weights", message(1, "to", 3, FLOAT, 20, 2), "attention_mask"),
                1,
                node("Einsum", "sum", message(1, "equation", 4, "bl,blw->bw", 20, 3), "weights", "inputs_embeds"),
                1,
                message(1, "sum", 2, "hidden", 4, "Tanh"),
                1,
                message(1, "hidden", 1, "head", 2, "logits", 4, "MatMul"),
                2,
                "tiny",
                5,
                message(1, WIDTH, 1, WORDS.size(), 2, FLOAT, 8, "head", 9, bytes(HEAD)),
                11,
                tensor("inputs_embeds", FLOAT),
                11,
                tensor("attention_mask", INT64),
                11,
                tensor("mask_positions", INT64),
                12,
                tensor("logits", FLOAT));
        return message(1, 10, 7, graph, 8, message(2, 17));
    }

    private static byte[] node(String operator, String output, byte[] attribute, String... inputs) {
        Stream<Object> rest = Stream.of(2, output, 4, operator, 5, attribute);
        return message(Stream.concat(Arrays.stream(inputs).flatMap(input -> Stream.of(1, input)), rest)
                .toArray());
    }

    private static byte[] tensor(String name, int type) {
        return message(1, name, 2, message(1, message(1, type)));
    }

    /** A protocol buffer, from field numbers that alternate with values. */
    private static byte[] message(Object... fields) {
        ByteArrayOutputStream out = new ByteArrayOutputStream();
        for (int k = 0; k < fields.length; k += 2) {
            if (fields[k + 1] instanceof Integer number) {
                varint(out, (Integer) fields[k] << 3);
                varint(out, number);
            } else {
                byte[] content = fields[k + 1] instanceof String text
                        ? text.getBytes(StandardCharsets.UTF_8)
                        : (byte[]) fields[k + 1];
                varint(out, (Integer) fields[k] << 3 | 2);
                varint(out, content.length);
                out.writeBytes(content);
            }
        }
        return out.toByteArray();
    }

    private static void varint(ByteArrayOutputStream out, int value) {
        out.write(value > 127 ? value | 128 : value);
        if (value > 127) {
            varint(out, value >>> 7);
        }
    }

    private static byte[] bytes(float[] values) {
        ByteBuffer buffer = ByteBuffer.allocate(4 * values.length).order(ByteOrder.LITTLE_ENDIAN);
        buffer.asFloatBuffer().put(values);
        return buffer.array();
    }
}
