package dev.chorda.onnx;

import com.fasterxml.jackson.databind.JsonNode;
import dev.chorda.support.internal.OutputFile;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;

/**
 * A model with a task and a soft prompt. It is immutable, and works for as long as its model is open.
 *
 * <pre>{@code
 * String label = Classifier.load(Path.of("reviews.prompt"), model).classify(Example.of("A quiet, lovely film."));
 * }</pre>
 */
public final class Classifier {
    private final MaskedModel model;
    private final Task task;
    private final int[] words;
    private final double[] prompt;

    Classifier(MaskedModel model, Task task, double[] prompt) {
        this.model = model;
        this.task = task;
        this.words = task.tokens(model);
        this.prompt = prompt;
    }

    /**
     * The classifier without a prompt.
     *
     * @throws IllegalArgumentException if a label's word is not one token of the model
     */
    public static Classifier untuned(MaskedModel model, Task task) {
        return new Classifier(model, task, new double[0]);
    }

    /** Reads what {@link #save} wrote, for the model with which it was tuned. */
    public static Classifier load(Path file, MaskedModel model) throws IOException {
        JsonNode saved = Json.read(file);
        if (!saved.path("prompt").isArray()) {
            throw new IOException(file + " holds no prompt; give the file that tune-prompt saved");
        }
        if (!saved.path("model").asText().equals(model.name)) {
            throw new IOException(
                    file + " was tuned for the model " + saved.path("model").asText() + ", not for " + model.name);
        }
        Task task = Task.template(saved.path("template").asText());
        for (int k = 0; k < saved.path("labels").size(); k++) {
            task = task.label(
                    saved.path("labels").path(k).asText(),
                    saved.path("words").path(k).asText());
        }
        return new Classifier(
                model,
                task,
                saved.path("prompt")
                        .valueStream()
                        .mapToDouble(JsonNode::asDouble)
                        .toArray());
    }

    /** Writes the task and the prompt, as JSON. */
    public void save(Path file) throws IOException {
        Map<String, Object> saved = new TreeMap<>(Map.of(
                "format",
                Json.FORMAT,
                "model",
                model.name,
                "template",
                task.template,
                "labels",
                task.labels,
                "words",
                task.words,
                "prompt",
                prompt));
        OutputFile.write(file, Json.MAPPER.writeValueAsString(saved) + "\n");
    }

    /** The likeliest label of one text. */
    public String classify(Example example) {
        return classify(List.of(example)).get(0);
    }

    /** The likeliest label of each text. */
    public List<String> classify(List<Example> examples) {
        return Arrays.stream(model.logits(inputs(examples), prompt, words))
                .map(logits -> task.labels.get(largest(logits)))
                .toList();
    }

    /** The share of labelled examples that it gets right, from 0 to 1. */
    public double accuracy(List<Example> examples) {
        int[] labels = labels(examples);
        double[][] logits = model.logits(inputs(examples), prompt, words);
        return IntStream.range(0, labels.length)
                .map(k -> largest(logits[k]) == labels[k] ? 1 : 0)
                .average()
                .orElse(Double.NaN);
    }

    /** The mean cross entropy of labelled examples, over the labels' words alone. */
    public double loss(List<Example> examples) {
        return lossOfPrompt(examples).applyAsDouble(prompt);
    }

    /**
     * Checks labelled examples without running the model, so that a fault shows before a long run and not after it.
     *
     * @throws IllegalArgumentException for an unknown label or a text that is too long
     */
    public void check(List<Example> examples) {
        labels(examples);
        inputs(examples);
    }

    ToDoubleFunction<double[]> lossOfPrompt(List<Example> examples) {
        int[] labels = labels(examples);
        List<MaskedModel.Input> inputs = inputs(examples);
        return candidate -> {
            double[][] logits = model.logits(inputs, candidate, words);
            double sum = 0;
            for (int k = 0; k < labels.length; k++) {
                sum += logSumExp(logits[k]) - logits[k][labels[k]];
            }
            return sum / labels.length;
        };
    }

    private int[] labels(List<Example> examples) {
        return examples.stream().mapToInt(task::indexOf).toArray();
    }

    private List<MaskedModel.Input> inputs(List<Example> examples) {
        return examples.stream().map(example -> task.input(example, model)).toList();
    }

    private static double logSumExp(double[] logits) {
        double shift = logits[largest(logits)];
        double sum = 0;
        for (double logit : logits) {
            sum += StrictMath.exp(logit - shift);
        }
        return shift + StrictMath.log(sum);
    }

    private static int largest(double[] values) {
        return IntStream.range(0, values.length)
                .reduce((best, k) -> values[k] > values[best] ? k : best)
                .orElseThrow();
    }
}
