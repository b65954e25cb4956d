package dev.chorda.onnx.internal;

import dev.chorda.Evaluation;
import dev.chorda.FdLbfgs;
import dev.chorda.JournalException;
import dev.chorda.Result;
import dev.chorda.RunOptions;
import dev.chorda.Solver;
import dev.chorda.Solvers;
import dev.chorda.difference.Scheme;
import dev.chorda.onnx.Classifier;
import dev.chorda.onnx.Example;
import dev.chorda.onnx.MaskedModel;
import dev.chorda.onnx.PromptTuner;
import dev.chorda.onnx.Task;
import dev.chorda.onnx.Validation;
import dev.chorda.spi.Batch;
import dev.chorda.support.internal.OutputFile;
import dev.chorda.support.internal.StatusLine;
import java.io.IOException;
import java.io.PrintWriter;
import java.lang.management.ManagementFactory;
import java.lang.management.ThreadMXBean;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.concurrent.Callable;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** {@code chorda tune-prompt}. */
@Command(
        name = "tune-prompt",
        sortOptions = false,
        showDefaultValues = true,
        description = "Tune a soft prompt for few-shot classification. The same command goes on after a stop.")
@SuppressWarnings("NullAway.Init") // picocli sets the fields.
final class TuneCommand implements Callable<Integer> {
    /**
     * The rounding of a loss near 1 after a deep model in single precision. Telling it saves the methods finding it.
     */
    private static final double SINGLE_PRECISION_NOISE = 3e-7;

    /** The forward interval 2√(noise / curvature), for a curvature of about 0.01 in each coordinate of z. */
    private static final double INTERVAL = 0.01;

    private static final ThreadMXBean CLOCK = ManagementFactory.getThreadMXBean();

    @Spec
    private CommandSpec command;

    @Option(names = "--model", required = true, paramLabel = "FOLDER", description = "A model from export_model.py.")
    private Path folder;

    @Option(names = "--train", required = true, paramLabel = "FILE", description = "Labelled texts, as TSV or CSV.")
    private Path trainingFile;

    @Option(
            names = "--test",
            paramLabel = "FILE",
            description = "Held-out labelled texts, on which to report accuracy.")
    private @Nullable Path testFile;

    @Option(names = "--template", description = "With {text}, {mask} and, for pairs, {text2}.")
    private String template = "It was {mask}. {text}";

    @Option(
            names = "--labels",
            required = true,
            split = ",",
            paramLabel = "LABEL=WORD",
            description = "The word for each label, such as 0=bad,1=great.")
    private List<String> labels;

    @Option(names = "--shots", paramLabel = "K", description = "Training examples drawn for each label.")
    private int shots = 16;

    @Option(
            names = "--validation-shots",
            paramLabel = "K",
            description =
                    "Further examples drawn for each label, whose loss chooses the prompt to save. By default as many as --shots; 0 saves the closest fit.")
    private @Nullable Integer validationShots;

    @Option(names = "--dimension", paramLabel = "N", description = "Of the subspace that is searched.")
    private int dimension = 50;

    @Option(
            names = "--prompt-length",
            paramLabel = "L",
            description =
                    "Positions to which the prompt is added. By default the template's opening, if that holds the mask, or else 50.")
    private @Nullable Integer promptLength;

    @Option(names = "--scale", description = "The prompt's size beside the embeddings when each coordinate is about 1.")
    private double scale = 1;

    @Option(names = "--method", description = "auto, cma-es, newuoa, fd-lbfgs or cd-lbfgs.")
    private String method = "auto";

    @Option(
            names = "--budget",
            paramLabel = "EVALUATIONS",
            description = "Each runs the model on all training examples.")
    private long budget = 1000;

    @Option(names = "--seed", description = "Of the examples drawn, the subspace and the method.")
    private long seed = 1;

    @Option(names = "--threads", description = "For the model.")
    private int threads = Runtime.getRuntime().availableProcessors();

    @Option(names = "--out", paramLabel = "FILE", description = "The tuned prompt. The journal is FILE.journal.")
    private Path output = Path.of("prompt.json");

    private long modelNanos;
    private long modelCalls;
    private double lowestLoss = Double.POSITIVE_INFINITY;

    @Override
    public Integer call() throws IOException {
        Solver solver = solver();
        Task task = task();
        List<Example> labelled = Example.read(trainingFile);
        List<Example> training = task.sample(labelled, shots, seed);
        int judgesPerLabel = Objects.requireNonNullElse(validationShots, shots);
        List<Example> judges =
                judgesPerLabel == 0 ? List.of() : task.sampleOthers(labelled, training, judgesPerLabel, seed);
        List<Example> heldOut = testFile == null ? List.of() : Example.read(testFile);
        OutputFile.requireWritable(output);
        OutputFile.requireDistinct(output, trainingFile, Objects.requireNonNullElse(testFile, trainingFile));
        try (MaskedModel model = MaskedModel.open(folder, threads)) {
            Classifier untuned = Classifier.untuned(model, task);
            untuned.check(heldOut);
            PromptTuner.Builder settings = PromptTuner.builder(model, task)
                    .dimension(dimension)
                    .scale(scale)
                    .seed(seed);
            PromptTuner tuner = (promptLength == null ? settings : settings.promptLength(promptLength)).build(training);
            print("model          %s (logits within %.1e of the original's)", model.name(), model.referenceError());
            Validation validation = judges.isEmpty() ? null : tuner.validation(judges);
            Result result = tune(solver, tuner, validation == null ? evaluation -> {} : validation);
            Classifier tuned = tuner.classifier(validation == null ? result.point() : validation.choose(result));
            tuned.save(output);
            print(
                    "training loss  %.4f untuned, %.4f tuned, on %d examples",
                    untuned.loss(training), tuned.loss(training), training.size());
            if (validation != null) {
                print(
                        "validation     %.4f untuned, %.4f tuned, %.4f for the closest fit, on %d other examples",
                        untuned.loss(judges),
                        tuned.loss(judges),
                        tuner.classifier(result.point()).loss(judges),
                        judges.size());
            } else if (judgesPerLabel > 0) {
                print(
                        "validation     none, since the training takes every example of some label; add examples, or lower --shots");
            }
            if (!heldOut.isEmpty()) {
                print(
                        "accuracy       %.2f%% untuned, %.2f%% tuned, on %d held-out examples",
                        100 * untuned.accuracy(heldOut), 100 * tuned.accuracy(heldOut), heldOut.size());
            }
            print("saved          %s", output);
        } catch (JournalException e) {
            throw new IOException(e.getMessage(), e);
        }
        return 0;
    }

    /** Searching for each coordinate's interval would cost five gradients, of the twenty that a usual budget buys. */
    private Solver solver() {
        return switch (method) {
            case "fd-lbfgs" -> FdLbfgs.builder().fixedInterval(INTERVAL).build();
            case "cd-lbfgs" ->
                FdLbfgs.builder()
                        .scheme(Scheme.CENTRAL)
                        .fixedInterval(10 * INTERVAL)
                        .build();
            default -> Solvers.named(method);
        };
    }

    private Task task() {
        Task task = Task.template(template);
        for (String pair : labels) {
            int sign = pair.lastIndexOf('=');
            if (sign < 0) {
                throw new IllegalArgumentException("'" + pair + "' is not of the form LABEL=WORD");
            }
            task = task.label(pair.substring(0, sign), pair.substring(sign + 1));
        }
        return task;
    }

    private Result tune(Solver solver, PromptTuner tuner, Consumer<Evaluation> validation) {
        PrintWriter err = command.commandLine().getErr();
        long started = CLOCK.getCurrentThreadCpuTime();
        Result result;
        try (StatusLine status = new StatusLine(err)) {
            result = solver.minimize(
                    tuner.problem(),
                    RunOptions.builder()
                            .maxEvaluations(budget)
                            .seed(seed)
                            .noiseLevel(SINGLE_PRECISION_NOISE)
                            .backend(this::evaluateTimed)
                            .journal(tuner.journal(Path.of(output + ".journal"))
                                    .onWarmStart(notice -> err.println("chorda: " + notice)))
                            .onEvaluation(evaluation -> timed(() -> validation.accept(evaluation)))
                            .onEvaluation(evaluation -> {
                                lowestLoss = evaluation.value() < lowestLoss ? evaluation.value() : lowestLoss;
                                status.update(() -> StatusLine.bar(evaluation.number(), budget)
                                        + String.format(Locale.ROOT, "  loss %.4f", lowestLoss));
                            })
                            .build());
        }
        print("method         %s, %d evaluations: %s", solver.name(), result.evaluations(), result.message());
        if (modelCalls == result.evaluations()) {
            long ownNanos = CLOCK.getCurrentThreadCpuTime() - started - modelNanos;
            print(
                    "time           %.1f s in the model and the projection, %.2f s in the optimizer and the journal",
                    modelNanos / 1e9, ownNanos / 1e9);
        }
        return result;
    }

    private void evaluateTimed(Batch batch) {
        for (int k = 0; k < batch.size() && batch.isWanted(); k++) {
            double[] z = batch.point(k);
            double[] loss = new double[1];
            timed(() -> loss[0] = batch.function().apply(z)[0]);
            modelCalls++;
            batch.complete(k, loss);
        }
    }

    private void timed(Runnable modelWork) {
        long before = CLOCK.getCurrentThreadCpuTime();
        modelWork.run();
        modelNanos += CLOCK.getCurrentThreadCpuTime() - before;
    }

    @SuppressWarnings("AnnotateFormatMethod") // The annotation would add a dependency.
    private void print(String format, Object... arguments) {
        command.commandLine().getOut().println(String.format(Locale.ROOT, format, arguments));
    }
}
