package dev.chorda.internal.method.bayes;

import dev.chorda.internal.evaluation.Dispatch;
import dev.chorda.internal.stage.Context;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Evaluates the points of a source that must be told what is running: a batch at a time, or as workers fall free. */
public final class Rounds {
    /** Says where to evaluate next. */
    @FunctionalInterface
    public interface Source {
        /** Returns a point of the space, or null if it has none. */
        double @Nullable [] next(List<double[]> running);
    }

    private Rounds() {}

    /** Fills a batch or the free workers, waits for the batch or for any one result, and returns whether one came. */
    public static boolean play(Context context, int batchSize, Source source) {
        Dispatch busy = context.evaluator().dispatch();
        List<double[]> running = new ArrayList<>(busy == null ? List.of() : busy.running());
        for (int free = busy == null ? batchSize : busy.idle(); free > 0; free--) {
            double[] point = source.next(running);
            if (point == null) {
                break;
            }
            running.add(point);
            if (busy != null) {
                busy.submit(point);
            }
        }
        long before = context.archive().added();
        if (busy == null) {
            context.evaluator().evaluateAll(running.toArray(double[][]::new));
        } else {
            busy.fillFrom(() -> null);
            busy.await();
        }
        return context.archive().added() > before;
    }
}
