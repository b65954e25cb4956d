package dev.chorda.internal.evaluation;

import dev.chorda.internal.problem.Sample;
import java.util.Arrays;
import java.util.BitSet;
import java.util.function.Consumer;

/**
 * Evaluates points, and tests whether failed ones succeed when tried again. Once one does, all are tried again. A
 * failure that survives says something about its place; one that comes at random would only mislead.
 */
public final class Sampler {
    /** The first batches with failures are all tested; after these, only the 4th, 8th, 16th and so on. */
    private static final int PATIENCE = 3;

    private static final int MAX_RETRIES = 2;

    private final Evaluator evaluator;
    private long failedBatches;
    private boolean failsAtRandom;

    Sampler(Evaluator evaluator) {
        this.evaluator = evaluator;
    }

    public Sample evaluate(double[] point) {
        return evaluateAll(new double[][] {point})[0];
    }

    public Sample[] evaluateAll(double[][] points) {
        Sample[] samples = evaluator.evaluateAll(points);
        BitSet failed = new BitSet(0);
        for (int i = 0; i < samples.length; i++) {
            failed.set(i, samples[i].failed());
        }
        retry(failed, open -> {
            Sample[] again = evaluator.evaluateAll(
                    Arrays.stream(open).mapToObj(i -> points[i]).toArray(double[][]::new));
            for (int k = 0; k < open.length; k++) {
                samples[open[k]] = again[k];
                failed.set(open[k], again[k].failed());
            }
        });
        return samples;
    }

    /** Evaluates a lazy batch, and returns only its values. A failure is NaN. */
    public double[] values(int size, PointSource source) {
        double[] values = new double[size];
        evaluate(size, source, (i, value, outputs) -> values[i] = value);
        return values;
    }

    /** Evaluates a lazy batch. An index that failed may come again, after all the others. */
    public void evaluate(int size, PointSource source, Evaluator.Results results) {
        BitSet failed = new BitSet(0);
        Evaluator.Results noting = (i, value, outputs) -> {
            failed.set(i, Double.isNaN(value));
            results.accept(i, value, outputs);
        };
        evaluator.evaluate(size, source, noting);
        retry(
                failed,
                open -> evaluator.evaluate(
                        open.length,
                        (k, point) -> source.fill(open[k], point),
                        (k, value, outputs) -> noting.accept(open[k], value, outputs)));
    }

    /** Returns whether a failed point has succeeded when it was tried again. */
    public boolean failsAtRandom() {
        return failsAtRandom;
    }

    /** The batch evaluates the indices that it is given, and clears those that succeed. */
    private void retry(BitSet failed, Consumer<int[]> batch) {
        if (failed.isEmpty()) {
            return;
        }
        failedBatches++;
        // Random failures can repeat by chance, so the test is never given up, only made ever more rarely.
        boolean isTestDue = failedBatches <= PATIENCE || Long.bitCount(failedBatches) == 1;
        for (int attempt = 0; attempt < MAX_RETRIES && !failed.isEmpty(); attempt++) {
            if (failsAtRandom || (attempt == 0 && isTestDue)) {
                int[] open = failed.stream().toArray();
                batch.accept(open);
                failsAtRandom |= failed.cardinality() < open.length;
            }
        }
    }
}
