package dev.chorda.onnx;

import dev.chorda.Journal;
import dev.chorda.Problem;
import dev.chorda.Subspace;
import java.nio.file.Path;
import java.util.List;
import java.util.OptionalInt;
import java.util.function.ToDoubleFunction;

/**
 * Soft-prompt tuning as a problem for any method: Xuan (2023), equation (5.2.2). The prompt Az is added to the first
 * word embeddings of every input, and z minimizes the cross entropy of a few examples. It is immutable.
 *
 * <pre>{@code
 * PromptTuner tuner = PromptTuner.builder(model, task).dimension(50).build(training);
 * Result result = solver.minimize(tuner.problem(), RunOptions.builder().maxEvaluations(1000).build());
 * double accuracy = tuner.classifier(result.point()).accuracy(heldOut);
 * }</pre>
 */
public final class PromptTuner {
    /** Xuan (2023), section 5.3. */
    private static final int POSITIONS = 50;

    private final MaskedModel model;
    private final Task task;
    private final Subspace subspace;
    private final ToDoubleFunction<double[]> loss;
    private final List<String> facts;

    private PromptTuner(Builder builder, List<Example> training) {
        model = builder.model;
        task = builder.task;
        loss = Classifier.untuned(model, task).lossOfPrompt(training);
        // With every coordinate of z near 1, the prompt is `scale` times the size of the model's own embeddings.
        double spread = builder.scale * model.embeddingDeviation / Math.sqrt(builder.dimension);
        int positions = builder.promptLength.orElseGet(() -> task.opening(model).orElse(POSITIONS));
        subspace = Subspace.random(
                new double[Math.min(positions, model.maxTokens) * model.width],
                builder.dimension,
                spread,
                builder.seed);
        facts = List.of(
                "model " + model.name,
                "template " + task.template,
                "labels " + task.labels + " words " + task.words,
                "prompt length " + positions + " scale " + builder.scale + " seed " + builder.seed,
                training.size() + " examples with hash "
                        + training.stream()
                                .map(example -> List.of(example.texts(), task.indexOf(example)))
                                .toList()
                                .hashCode());
    }

    /** Begins a tuner with 50 dimensions, a scale of 1 and the seed 1. */
    public static Builder builder(MaskedModel model, Task task) {
        return new Builder(model, task);
    }

    /** The training loss as a function of z, starting from z = 0, which is the untuned prompt. */
    public Problem problem() {
        return subspace.problem(loss).build();
    }

    /** A journal that knows the model, the task, the examples and the subspace, and so refuses a run with others. */
    public Journal journal(Path file) {
        Journal journal = Journal.at(file);
        for (String fact : facts) {
            journal = journal.describing(fact);
        }
        return journal;
    }

    /**
     * An observer of one run, which chooses its prompt by the loss of labelled examples that are not trained on.
     *
     * @throws IllegalArgumentException for an unknown label, or a text that is too long
     */
    public Validation validation(List<Example> examples) {
        Builder.requirePositive("number of validation examples", examples.size());
        ToDoubleFunction<double[]> lossOfPrompt =
                Classifier.untuned(model, task).lossOfPrompt(examples);
        return new Validation(
                z -> lossOfPrompt.applyAsDouble(subspace.point(z)), problem().dimension());
    }

    /** The classifier with the prompt Az. */
    public Classifier classifier(double[] z) {
        return new Classifier(model, task, subspace.point(z));
    }

    /** Collects the settings of a {@link PromptTuner}. */
    public static final class Builder {
        private final MaskedModel model;
        private final Task task;
        private int dimension = 50;
        private OptionalInt promptLength = OptionalInt.empty();
        private double scale = 1;
        private long seed = 1;

        private Builder(MaskedModel model, Task task) {
            this.model = model;
            this.task = task;
        }

        /** Sets the number of coordinates in z. */
        public Builder dimension(int dimension) {
            requirePositive("dimension", dimension);
            this.dimension = dimension;
            return this;
        }

        /**
         * Sets how many of an input's first positions the prompt is added to. By default these are the template's
         * opening, if that holds the mask, since a prompt on the text's own words generalizes less; and otherwise 50.
         */
        public Builder promptLength(int positions) {
            requirePositive("prompt length", positions);
            this.promptLength = OptionalInt.of(positions);
            return this;
        }

        /** Sets the size of the prompt, relative to the model's embeddings, when each coordinate of z is about 1. */
        public Builder scale(double scale) {
            requirePositive("scale", scale);
            this.scale = scale;
            return this;
        }

        /** Sets the seed of the matrix A. */
        public Builder seed(long seed) {
            this.seed = seed;
            return this;
        }

        /**
         * Returns the tuner for these examples, all of which go through the model at every evaluation.
         *
         * @throws IllegalArgumentException for an unknown label, a word that is not one token, or a text that is too
         *     long
         */
        public PromptTuner build(List<Example> training) {
            requirePositive("number of training examples", training.size());
            return new PromptTuner(this, training);
        }

        private static void requirePositive(String what, double value) {
            if (!(value > 0 && Double.isFinite(value))) {
                throw new IllegalArgumentException("the " + what + " must be positive, not " + value);
            }
        }
    }
}
