package dev.chorda.internal.interpolation;

import dev.chorda.internal.run.Evaluator;
import dev.chorda.internal.run.Sample;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * Evaluates points, and tries failed ones again for as long as that has any success. A failure that survives says
 * something about its place; one that comes at random would only mislead.
 */
public final class Sampler {
    /** Failures that must repeat before they are taken to belong to their points. */
    private static final int PATIENCE = 3;

    private final Evaluator evaluator;
    private int repeatedFailures;
    private boolean failsAtRandom;

    public Sampler(Evaluator evaluator) {
        this.evaluator = evaluator;
    }

    public Sample evaluate(double[] point) {
        return evaluateAll(new double[][] {point})[0];
    }

    public Sample[] evaluateAll(double[][] points) {
        Sample[] samples = evaluator.evaluateAll(points);
        for (int attempt = 0; attempt < 2 && anyFailed(samples); attempt++) {
            if (failsAtRandom || (attempt == 0 && repeatedFailures < PATIENCE)) {
                retry(samples);
            }
        }
        return samples;
    }

    private static boolean anyFailed(Sample[] samples) {
        for (Sample sample : samples) {
            if (sample.failed()) {
                return true;
            }
        }
        return false;
    }

    private void retry(Sample[] samples) {
        int[] failed = IntStream.range(0, samples.length)
                .filter(i -> samples[i].failed())
                .toArray();
        Sample[] again = evaluator.evaluateAll(
                Arrays.stream(failed).mapToObj(i -> samples[i].point()).toArray(double[][]::new));
        for (int k = 0; k < failed.length; k++) {
            samples[failed[k]] = again[k];
            failsAtRandom |= !again[k].failed();
        }
        repeatedFailures++;
    }
}
