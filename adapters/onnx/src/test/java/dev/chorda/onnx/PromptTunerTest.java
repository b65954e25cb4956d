package dev.chorda.onnx;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.chorda.CmaEs;
import dev.chorda.Result;
import dev.chorda.RunOptions;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.OptionalInt;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class PromptTunerTest {
    @TempDir
    Path directory;

    @Test
    void logitsMatchTheirDefinitionWhateverThePadding() throws IOException {
        List<String> texts = List.of("dull [MASK]", "warm funny long it was [MASK] .", "it was [MASK]");
        double[] prompt = new Random(3).doubles(4 * TinyModel.WIDTH, -0.2, 0.2).toArray();
        try (MaskedModel model = MaskedModel.open(TinyModel.write(directory), 1)) {
            double[][] logits = model.logits(
                    texts.stream().map(text -> model.input(text, "")).toList(), prompt, new int[] {model.token("bad")});
            for (int k = 0; k < texts.size(); k++) {
                assertEquals(TinyModel.logit(texts.get(k), "bad", prompt), logits[k][0], 1e-5);
            }
        }
        assertEquals("true", System.getProperty("ai.djl.offline"));
    }

    @Test
    void tuningFromJavaLowersTheLoss() throws IOException {
        Path folder = TinyModel.write(directory);
        // sample: tune-prompt-from-java
        Task task = Task.template("It was {mask}. {text}").label("no", "bad").label("yes", "great");
        List<Example> training =
                List.of(Example.of("Slow.").labelled("no"), Example.of("Funny.").labelled("yes"));
        try (MaskedModel model = MaskedModel.open(folder)) {
            PromptTuner tuner = PromptTuner.builder(model, task).dimension(10).build(training);
            RunOptions options = RunOptions.builder().maxEvaluations(500).build();
            Result result = CmaEs.builder().build().minimize(tuner.problem(), options);
            tuner.classifier(result.point()).save(folder.resolve("prompt.json"));
        }
        // end sample
        try (MaskedModel model = MaskedModel.open(folder)) {
            Classifier tuned = Classifier.load(folder.resolve("prompt.json"), model);
            assertTrue(
                    tuned.loss(training) < 0.7 * Classifier.untuned(model, task).loss(training));
            assertEquals(List.of("no", "yes"), tuned.classify(training));
        }
    }

    @Test
    void anOpeningThatHoldsTheMaskTakesThePrompt() throws IOException {
        try (MaskedModel model = MaskedModel.open(TinyModel.write(directory), 1)) {
            assertEquals(
                    OptionalInt.of(4), Task.template("It was {mask}. {text}").opening(model));
            assertEquals(
                    OptionalInt.of(1), Task.template("{mask} {text2} {text}").opening(model));
            assertEquals(
                    OptionalInt.empty(), Task.template("It was {text} {mask}").opening(model));
        }
    }

    @Test
    void pairsFillTheTemplateAndBracesInThemStayText() throws IOException {
        Task task = Task.template("{text2} {mask} {text}").label("a", "bad").label("b", "great");
        try (MaskedModel model = MaskedModel.open(TinyModel.write(directory), 1)) {
            assertArrayEquals(
                    new long[] {9, 1, 0, 0, 0},
                    task.input(Example.of("{mask}", "slow"), model).tokens());
            assertThrows(IllegalArgumentException.class, () -> task.input(Example.of("slow"), model));
        }
    }

    @Test
    void aFolderThatDoesNotMatchItsOriginalIsRefused() throws IOException {
        Files.write(
                TinyModel.write(directory).resolve("embeddings.f32"),
                new byte[4 * TinyModel.WIDTH * TinyModel.WORDS.size()]);
        assertTrue(assertThrows(IOException.class, () -> MaskedModel.open(directory, 1))
                .getMessage()
                .contains("export it again"));
    }
}
