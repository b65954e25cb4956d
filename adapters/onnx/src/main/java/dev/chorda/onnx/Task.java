package dev.chorda.onnx;

import dev.chorda.support.internal.Suggestions;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collections;
import java.util.List;
import java.util.OptionalInt;
import java.util.Random;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Classification as filling in a blank: a template around the text, and the word that stands for each label. It is
 * immutable.
 *
 * <pre>{@code
 * Task sentiment = Task.template("It was {mask}. {text}").label("negative", "bad").label("positive", "great");
 * }</pre>
 */
public final class Task {
    private static final Pattern PLACEHOLDER = Pattern.compile("\\{(\\w+)}");
    private static final List<String> PLACEHOLDERS = List.of("text", "text2", "mask");

    final String template;
    final List<String> labels;
    final List<String> words;

    private Task(String template, List<String> labels, List<String> words) {
        this.template = template;
        this.labels = labels;
        this.words = words;
    }

    /** Begins a task. The template holds {@code {text}}, one {@code {mask}}, and for pairs {@code {text2}}. */
    public static Task template(String template) {
        List<String> names = PLACEHOLDER
                .matcher(template)
                .results()
                .map(match -> match.group(1))
                .toList();
        for (String name : names) {
            if (!PLACEHOLDERS.contains(name)) {
                throw new IllegalArgumentException("the template has the unknown placeholder {" + name + "}; "
                        + Suggestions.among(name, PLACEHOLDERS));
            }
        }
        if (!names.contains("text") || Collections.frequency(names, "mask") != 1) {
            throw new IllegalArgumentException(
                    "the template needs {text} and exactly one {mask}, as in 'It was {mask}. {text}'");
        }
        return new Task(template, List.of(), List.of());
    }

    /** This task with one more label. The word must be a single token of the model. */
    public Task label(String label, String word) {
        if (label.isBlank() || word.isBlank() || labels.stream().anyMatch(label.strip()::equalsIgnoreCase)) {
            throw new IllegalArgumentException(
                    "each label needs a name of its own and a word, but got '" + label + "' and '" + word + "'");
        }
        return new Task(template, plus(labels, label.strip()), plus(words, word.strip()));
    }

    /** The labels, in the order in which they were given. */
    public List<String> labels() {
        return labels;
    }

    /** Draws this many examples of each label at random, or all of a label that has fewer. The order is kept. */
    public List<Example> sample(List<Example> examples, int perLabel, long seed) {
        if (perLabel < 1) {
            throw new IllegalArgumentException(
                    "the number of examples for each label must be at least 1, not " + perLabel);
        }
        List<Integer> order =
                IntStream.range(0, examples.size()).boxed().collect(Collectors.toCollection(ArrayList::new));
        Collections.shuffle(order, new Random(seed));
        int[] drawn = new int[labels.size()];
        BitSet chosen = new BitSet();
        order.forEach(k -> chosen.set(k, drawn[indexOf(examples.get(k))]++ < perLabel));
        for (int label = 0; label < drawn.length; label++) {
            if (drawn[label] == 0) {
                throw new IllegalArgumentException(
                        "no example has the label '" + labels.get(label) + "'; add some, or leave the label out");
            }
        }
        return chosen.stream().mapToObj(examples::get).toList();
    }

    /**
     * Draws as {@link #sample} does, from the examples that are not among those taken. It returns none if that leaves
     * some label without an example.
     */
    public List<Example> sampleOthers(List<Example> examples, List<Example> taken, int perLabel, long seed) {
        Set<List<String>> texts = taken.stream().map(Example::texts).collect(Collectors.toSet());
        List<Example> others = examples.stream()
                .filter(example -> !texts.contains(example.texts()))
                .toList();
        boolean hasEveryLabel =
                others.stream().mapToInt(this::indexOf).distinct().count() == labels.size();
        return hasEveryLabel ? sample(others, perLabel, seed) : List.of();
    }

    /** Labels match in any letter case, and 1.0 matches 1, since spreadsheets change both. */
    int indexOf(Example example) {
        for (int k = 0; k < labels.size(); k++) {
            if (labels.get(k).equalsIgnoreCase(example.label())
                    || labels.get(k).equals(example.label().replaceFirst("^(\\d+)[.,]0+$", "$1"))) {
                return k;
            }
        }
        throw new IllegalArgumentException(example.origin
                + (example.label().isEmpty()
                        ? ": there is no label"
                        : ": the label '" + example.label() + "' is unknown")
                + "; the labels with a word are " + String.join(", ", labels));
    }

    MaskedModel.Input input(Example example, MaskedModel model) {
        List<String> texts = example.texts();
        if (template.contains("{text2}") != (texts.size() == 2)) {
            throw new IllegalArgumentException(example.origin
                    + (texts.size() == 2
                            ? ": this is a pair, but the template has no {text2}"
                            : ": the template has {text2}, but there is no second text"));
        }
        // One pass, so that braces in the user's text stay text.
        String filled = PLACEHOLDER
                .matcher(template)
                .replaceAll(match -> Matcher.quoteReplacement(
                        match.group(1).equals("mask")
                                ? model.maskToken
                                : texts.get(PLACEHOLDERS.indexOf(match.group(1)))));
        return model.input(filled, example.origin);
    }

    /** Returns the number of tokens before the text, if the mask is among them. They are the same in every input. */
    OptionalInt opening(MaskedModel model) {
        String opening = template.substring(0, template.indexOf("{text"));
        if (!opening.contains("{mask}")) {
            return OptionalInt.empty();
        }
        String filled = opening.replace("{mask}", model.maskToken).stripTrailing();
        long[] alone = model.input(filled, "the template").tokens();
        return OptionalInt.of(Arrays.mismatch(
                alone, model.input(filled + " a", "the template").tokens()));
    }

    int[] tokens(MaskedModel model) {
        if (labels.size() < 2) {
            throw new IllegalArgumentException("a task needs at least two labels, each with a word");
        }
        String lead = template.contains(" {mask}") ? " " : "";
        int[] tokens = words.stream().mapToInt(word -> model.token(lead + word)).toArray();
        if (Arrays.stream(tokens).distinct().count() < tokens.length) {
            throw new IllegalArgumentException(
                    "two of the label words " + words + " are the same token; give each label its own");
        }
        return tokens;
    }

    private static List<String> plus(List<String> list, String item) {
        return Stream.concat(list.stream(), Stream.of(item)).toList();
    }
}
