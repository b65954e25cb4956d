package dev.chorda.onnx;

import ai.onnxruntime.OnnxTensor;
import ai.onnxruntime.OrtEnvironment;
import ai.onnxruntime.OrtException;
import ai.onnxruntime.OrtSession;
import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.ByteOrder;
import java.nio.FloatBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/**
 * A frozen masked language model, from a folder that {@code export_model.py} wrote. It never uses the network: it sets
 * the system properties that keep DJL's tokenizer offline, for the whole JVM. Several threads may use it at once.
 */
public final class MaskedModel implements AutoCloseable {
    /** Inputs of like length go through together, up to this many tokens. Larger groups would pad more. */
    private static final int TOKENS_A_PASS = 192;

    /** Single precision, with sums in another order than the original's. */
    private static final double LOGIT_TOLERANCE = 1e-2;

    /** A tokenized input, and the place of its mask. */
    record Input(long[] tokens, int maskPosition) {}

    final String name;
    final int width;
    final int maxTokens;
    final String maskToken;
    final double embeddingDeviation;
    private final long maskId;
    private final long unknownId;
    private final FloatBuffer embeddings;
    private final Tokenizer tokenizer;
    private final OrtEnvironment environment = OrtEnvironment.getEnvironment();
    private final OrtSession.SessionOptions options = new OrtSession.SessionOptions();
    private final OrtSession session;
    private double referenceError;

    private MaskedModel(Path folder, JsonNode description, int threads) throws IOException {
        name = description.path("name").asText();
        width = description.path("width").asInt();
        maxTokens = description.path("max_tokens").asInt();
        maskToken = description.path("mask_token").asText();
        maskId = description.path("mask_id").asLong();
        unknownId = description.path("unknown_id").asLong(-1);
        embeddingDeviation = description.path("embedding_deviation").asDouble();
        try (FileChannel file = FileChannel.open(folder.resolve("embeddings.f32"))) {
            embeddings = file.map(FileChannel.MapMode.READ_ONLY, 0, file.size())
                    .order(ByteOrder.LITTLE_ENDIAN)
                    .asFloatBuffer();
        }
        tokenizer = new Tokenizer(folder.resolve("tokenizer.json"));
        try {
            environment.setTelemetry(false);
            options.setIntraOpNumThreads(threads);
            options.addConfigEntry("session.intra_op.allow_spinning", "0");
            session = environment.createSession(folder.resolve("model.onnx").toString(), options);
        } catch (OrtException e) {
            tokenizer.close();
            options.close();
            throw new IOException(folder.resolve("model.onnx") + " cannot be loaded: " + e.getMessage(), e);
        }
    }

    /** Loads a model that uses all cores; see {@link #open(Path, int)}. */
    public static MaskedModel open(Path folder) throws IOException {
        return open(folder, Runtime.getRuntime().availableProcessors());
    }

    /**
     * Loads a model, and checks it against logits that the export took from the original.
     *
     * @param threads the threads of one evaluation; give 1 if the run itself is parallel
     */
    public static MaskedModel open(Path folder, int threads) throws IOException {
        if (threads < 1) {
            throw new IllegalArgumentException("the number of threads must be at least 1, not " + threads);
        }
        for (String part : List.of("model.json", "model.onnx", "embeddings.f32", "tokenizer.json")) {
            if (!Files.isRegularFile(folder.resolve(part))) {
                throw new IOException(
                        folder + " has no " + part + "; make the folder with adapters/onnx/export_model.py");
            }
        }
        NativeLibraries.load("ONNX Runtime", "-Djava.io.tmpdir", OrtEnvironment::getEnvironment);
        JsonNode description = Json.read(folder.resolve("model.json"));
        MaskedModel model = new MaskedModel(folder, description, threads);
        try {
            model.compareWith(description.path("reference"));
            return model;
        } catch (RuntimeException e) {
            model.close();
            throw new IOException(
                    folder + " does not reproduce its original model (" + e.getMessage() + "); export it again", e);
        }
    }

    private void compareWith(JsonNode reference) {
        int[] words =
                reference.path("tokens").valueStream().mapToInt(JsonNode::asInt).toArray();
        double[] logits = logits(
                List.of(input(reference.path("text").asText(), "its reference sentence")), new double[0], words)[0];
        referenceError = IntStream.range(0, words.length)
                .mapToDouble(k ->
                        Math.abs(logits[k] - reference.path("logits").path(k).asDouble()))
                .max()
                .orElseThrow();
        if (!(referenceError <= LOGIT_TOLERANCE)) {
            throw new IllegalStateException("a logit is off by " + referenceError);
        }
    }

    /** The name under which the model was exported. */
    public String name() {
        return name;
    }

    /**
     * The largest difference between our logits, without a prompt, and the original model's, on the export's sentence.
     */
    public double referenceError() {
        return referenceError;
    }

    /** Tokenizes a text that has one mask. Messages start with {@code origin}. */
    Input input(String text, String origin) {
        long[] tokens = tokenizer.input(text);
        if (tokens.length > maxTokens) {
            throw new IllegalArgumentException(origin + ": the text is too long, at " + tokens.length
                    + " tokens with the template; the model takes " + maxTokens + ", so shorten it");
        }
        int[] masks = IntStream.range(0, tokens.length)
                .filter(k -> tokens[k] == maskId)
                .toArray();
        if (masks.length != 1) {
            throw new IllegalArgumentException(
                    origin + ": the text holds the model's own mask token " + maskToken + "; take it out");
        }
        return new Input(tokens, masks[0]);
    }

    /** The one token of a label's word, which has a blank before it if it follows one in the template. */
    int token(String word) {
        long[] tokens = tokenizer.word(word);
        if (tokens.length != 1 || tokens[0] == unknownId) {
            throw new IllegalArgumentException("the label word '" + word.strip() + "' is not one token of " + name
                    + " (" + (tokens.length == 1 ? "it is unknown" : "it is " + tokens.length)
                    + "); choose a commoner word");
        }
        return (int) tokens[0];
    }

    /**
     * For each input, the logits of these words at its mask. The prompt is added to the embeddings from the first on.
     */
    double[][] logits(List<Input> inputs, double[] prompt, int[] words) {
        int[] byLength = IntStream.range(0, inputs.size())
                .boxed()
                .sorted(Comparator.comparingInt(k -> -inputs.get(k).tokens.length))
                .mapToInt(k -> k)
                .toArray();
        double[][] logits = new double[inputs.size()][];
        int first = 0;
        while (first < byLength.length) {
            int length = inputs.get(byLength[first]).tokens.length;
            int end = Math.min(byLength.length, first + Math.max(1, TOKENS_A_PASS / length));
            double[][] group = pass(
                    Arrays.stream(byLength, first, end).mapToObj(inputs::get).toList(), length, prompt, words);
            for (double[] row : group) {
                logits[byLength[first++]] = row;
            }
        }
        return logits;
    }

    private double[][] pass(List<Input> group, int length, double[] prompt, int[] words) {
        float[] embedded = new float[group.size() * length * width];
        long[][] attention = new long[group.size()][length];
        for (int row = 0; row < group.size(); row++) {
            long[] tokens = group.get(row).tokens;
            int offset = row * length * width;
            for (int k = 0; k < tokens.length; k++) {
                embeddings.get((int) tokens[k] * width, embedded, offset + k * width, width);
            }
            for (int i = 0; i < Math.min(prompt.length, tokens.length * width); i++) {
                embedded[offset + i] += (float) prompt[i];
            }
            Arrays.fill(attention[row], 0, tokens.length, 1);
        }
        try (OnnxTensor embeds = OnnxTensor.createTensor(
                        environment, FloatBuffer.wrap(embedded), new long[] {group.size(), length, width});
                OnnxTensor mask = OnnxTensor.createTensor(environment, attention);
                OnnxTensor positions = OnnxTensor.createTensor(
                        environment,
                        group.stream().mapToLong(Input::maskPosition).toArray());
                OrtSession.Result result = session.run(
                        Map.of("inputs_embeds", embeds, "attention_mask", mask, "mask_positions", positions))) {
            return Arrays.stream((float[][]) result.get(0).getValue())
                    .map(all ->
                            Arrays.stream(words).mapToDouble(word -> all[word]).toArray())
                    .toArray(double[][]::new);
        } catch (OrtException e) {
            throw new IllegalStateException("ONNX Runtime failed: " + e.getMessage(), e);
        }
    }

    /** Frees the native memory. */
    @Override
    public void close() {
        try (tokenizer;
                options) {
            session.close();
        } catch (OrtException e) {
            throw new IllegalStateException("ONNX Runtime failed: " + e.getMessage(), e);
        }
    }
}
