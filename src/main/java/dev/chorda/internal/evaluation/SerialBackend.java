package dev.chorda.internal.evaluation;

import dev.chorda.spi.Batch;
import dev.chorda.spi.BatchBackend;

/** Evaluates one point after another, on the calling thread. */
public final class SerialBackend implements BatchBackend {
    @Override
    public void evaluate(Batch batch) {
        for (int i = 0; i < batch.size() && batch.isWanted(); i++) {
            double[] point = batch.point(i);
            double[] outputs;
            try {
                outputs = batch.function().apply(point);
            } catch (RuntimeException exception) {
                batch.completeExceptionally(i, exception);
                continue;
            }
            batch.complete(i, outputs);
        }
    }
}
