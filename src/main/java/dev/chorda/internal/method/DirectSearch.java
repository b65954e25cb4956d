package dev.chorda.internal.method;

import dev.chorda.internal.numerics.linalg.Vectors;
import dev.chorda.internal.problem.Sample;
import dev.chorda.internal.stage.Context;
import java.util.Arrays;

/**
 * What a difference method falls back on where gradients mislead it: at a kink, on a plateau, or against a region of
 * failed evaluations (Berahas, Sohab and Vicente, 2023). It polls opposite random directions at falling radii.
 */
public final class DirectSearch {
    private static final double SHRINKING = 0.25;
    private static final int MAX_PAIRS = 8;
    private static final int MAX_DOUBLINGS = 10;

    private DirectSearch() {}

    /**
     * Returns a feasible sample that is lower than the centre by more than a margin, or else the centre.
     *
     * @param smallestRadius relative to the size of the coordinates; the largest is 1
     */
    public static Sample improve(Context context, Sample centre, double margin, double smallestRadius) {
        int n = context.dimension();
        double[] x = centre.point();
        for (double radius = 1; radius >= smallestRadius; radius *= SHRINKING) {
            double[][] points = new double[2 * Math.min(2 * n - 1, MAX_PAIRS)][];
            for (int k = 0; k < points.length; k += 2) {
                double[] step = context.random().direction(n);
                Arrays.setAll(step, i -> step[i] * Math.max(1, Math.abs(x[i])));
                double length = radius * (1 - context.random().uniform() / 2);
                points[k] = Vectors.plus(x, length, step);
                points[k + 1] = Vectors.plus(x, -length, step);
            }
            Sample best = centre;
            for (Sample sample : context.evaluator().evaluateAll(points)) {
                best = sample.value() < best.value() && context.ranking().mayHold(sample) ? sample : best;
            }
            if (best.value() < centre.value() - margin) {
                return extend(context, centre, best);
            }
        }
        return centre;
    }

    private static Sample extend(Context context, Sample centre, Sample first) {
        Sample best = first;
        for (int k = 0; k < MAX_DOUBLINGS; k++) {
            Sample next = context.evaluator()
                    .evaluate(Vectors.plus(best.point(), 1, Vectors.plus(best.point(), -1, centre.point())));
            if (!(next.value() < best.value() && context.ranking().mayHold(next))) {
                break;
            }
            best = next;
        }
        return best;
    }
}
