package dev.chorda.onnx;

import dev.chorda.Evaluation;
import dev.chorda.Result;
import java.util.function.Consumer;
import java.util.function.ToDoubleFunction;

/**
 * Chooses, among the prompts that a run passes through, the one of lowest loss on examples that the run does not see
 * (Xuan, 2023, section 5.3.2). The run's own answer is the prompt that fits its few examples most closely, and that need
 * not generalize. It observes one run.
 *
 * <pre>{@code
 * Validation validation = tuner.validation(heldOut);
 * Result result = solver.minimize(tuner.problem(), options.onEvaluation(validation).build());
 * Classifier classifier = tuner.classifier(validation.choose(result));
 * }</pre>
 */
public final class Validation implements Consumer<Evaluation> {
    /** Of the training loss: each try runs the model once more, so a prompt is tried only after this much gain. */
    private static final double LEAST_GAIN = 0.01;

    private final ToDoubleFunction<double[]> loss;
    private double[] chosen;
    private double lowestLoss;
    private double lastTrainingLoss = Double.POSITIVE_INFINITY;

    /** The untuned prompt is the first candidate. */
    Validation(ToDoubleFunction<double[]> loss, int dimension) {
        this.loss = loss;
        chosen = new double[dimension];
        lowestLoss = loss.applyAsDouble(chosen);
    }

    /** Takes an evaluation of the training loss. */
    @Override
    public void accept(Evaluation evaluation) {
        if (evaluation.value() < (1 - LEAST_GAIN) * lastTrainingLoss) {
            lastTrainingLoss = evaluation.value();
            consider(evaluation.point());
        }
    }

    /** Tries the run's own answer too, and returns the z of lowest validation loss. */
    public double[] choose(Result result) {
        consider(result.point());
        return chosen.clone();
    }

    private void consider(double[] z) {
        double candidate = loss.applyAsDouble(z);
        if (candidate < lowestLoss) {
            lowestLoss = candidate;
            chosen = z;
        }
    }
}
