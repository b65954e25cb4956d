package dev.chorda.onnx.internal;

import dev.chorda.onnx.Classifier;
import dev.chorda.onnx.Example;
import dev.chorda.onnx.MaskedModel;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** {@code chorda classify}. */
@Command(
        name = "classify",
        sortOptions = false,
        description = "Print a label for each text, with a prompt that tune-prompt saved.")
@SuppressWarnings("NullAway.Init") // picocli sets the fields.
final class ClassifyCommand implements Callable<Integer> {
    @Spec
    private CommandSpec command;

    @Option(names = "--model", required = true, paramLabel = "FOLDER", description = "The exported model.")
    private Path folder;

    @Option(names = "--prompt", required = true, paramLabel = "FILE", description = "The saved prompt.")
    private Path prompt;

    @Option(names = "--file", paramLabel = "TEXTS", description = "A TSV or CSV file of texts or pairs, with a header.")
    private @Nullable Path file;

    @Parameters(paramLabel = "TEXT", description = "Texts to classify.")
    private List<String> texts = new ArrayList<>();

    @Override
    public Integer call() throws IOException {
        List<Example> examples = new ArrayList<>(texts.stream().map(Example::of).toList());
        if (file != null) {
            examples.addAll(Example.read(file));
        }
        if (examples.isEmpty()) {
            throw new IllegalArgumentException("there is nothing to classify; give texts, or --file");
        }
        try (MaskedModel model = MaskedModel.open(folder)) {
            Classifier.load(prompt, model)
                    .classify(examples)
                    .forEach(command.commandLine().getOut()::println);
        }
        return 0;
    }
}
