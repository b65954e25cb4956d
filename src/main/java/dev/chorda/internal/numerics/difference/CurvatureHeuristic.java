package dev.chorda.internal.numerics.difference;

import dev.chorda.internal.numerics.linalg.Vectors;
import dev.chorda.internal.problem.Limits;
import dev.chorda.internal.problem.Sample;
import dev.chorda.internal.problem.Space;
import dev.chorda.internal.stage.Context;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * Intervals from Moré and Wild's estimate of the second derivative, as in Xuan (2023), (3.2.9) to (3.2.11) and
 * Procedure I. Its constants are absolute, so it works in the user's units.
 */
public final class CurvatureHeuristic {
    /** τ₁: the second difference must be this many times the noise. */
    private static final double CLEAR_OF_NOISE = 100;

    /** τ₂: and the values must not change by more than this share. */
    private static final double LOCAL_CHANGE = 0.1;

    private static final double FLOOR = 0.1;

    private CurvatureHeuristic() {}

    /** Returns an interval for each coordinate. For a higher scheme the curvature stands in for its derivative. */
    public static double[] intervals(Context context, Sample centre, double noise, Stencil stencil) {
        int n = context.dimension();
        double bound = Limits.BOUND_PER_DEVIATION * noise;
        double[] curvatures = new double[n];
        Arrays.fill(curvatures, 1);
        int[] open = IntStream.range(0, n).toArray();
        for (int trial = 0; trial < 2; trial++) {
            open = estimate(context, centre, bound, open, curvatures, trial > 0);
        }
        for (int failed : open) {
            curvatures[failed] = FLOOR;
        }
        double[] scales = context.space().scales();
        double[] intervals = new double[n];
        Arrays.setAll(intervals, i -> stencil.unitInterval(bound / Math.max(FLOOR, curvatures[i])) / scales[i]);
        return intervals;
    }

    /** Improves the curvatures of these coordinates, and returns those whose estimate is still not to be trusted. */
    private static int[] estimate(
            Context context, Sample centre, double bound, int[] open, double[] curvatures, boolean isSecond) {
        Space space = context.space();
        double[] x = centre.point();
        double[] steps = new double[open.length];
        for (int k = 0; k < open.length; k++) {
            int i = open[k];
            double room = Math.min(x[i] - space.lower()[i], space.upper()[i] - x[i]);
            steps[k] = Math.min(room, Math.sqrt(Math.sqrt(bound / curvatures[i])) / space.scales()[i]);
        }
        double[] values = context.evaluator().sampler().values(2 * open.length, (index, point) -> {
            Vectors.copy(x, point);
            point[open[index / 2]] += index % 2 == 0 ? steps[index / 2] : -steps[index / 2];
        });
        IntStream.Builder stillOpen = IntStream.builder();
        for (int k = 0; k < open.length; k++) {
            int i = open[k];
            double difference = Math.abs(values[2 * k] - 2 * centre.value() + values[2 * k + 1]);
            double curvature = difference / Vectors.square(steps[k] * space.scales()[i]);
            boolean clear = difference >= CLEAR_OF_NOISE * bound
                    && isLocal(values[2 * k], centre.value())
                    && isLocal(values[2 * k + 1], centre.value());
            boolean confirmed = isSecond && Math.abs(curvature - curvatures[i]) <= curvature / 2;
            boolean usable = curvature > 0 && Double.isFinite(curvature);
            curvatures[i] = usable ? curvature : FLOOR;
            if (!(usable && (clear || confirmed))) {
                stillOpen.add(i);
            }
        }
        return stillOpen.build().toArray();
    }

    private static boolean isLocal(double value, double centre) {
        return Math.abs(value - centre) <= LOCAL_CHANGE * Math.max(Math.abs(value), Math.abs(centre));
    }
}
