package dev.chorda.spi;

/**
 * Runs evaluations: on threads, on a cluster, or by handing them to a person. A batch's size never depends on the
 * backend and its results are used in index order, so every backend gives the same run.
 *
 * <pre>{@code
 * BatchBackend serial = batch -> {
 *     for (int i = 0; i < batch.size() && batch.isWanted(); i++) {
 *         batch.complete(i, batch.function().apply(batch.point(i)));
 *     }
 * };
 * }</pre>
 */
@FunctionalInterface
public interface BatchBackend {
    /**
     * Evaluates the batch's points, in any order. It returns when each is answered, when the batch is no longer wanted,
     * or, with the interrupt flag set, when the thread is interrupted.
     */
    void evaluate(Batch batch);
}
