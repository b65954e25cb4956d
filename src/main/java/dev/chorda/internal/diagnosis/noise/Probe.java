package dev.chorda.internal.diagnosis.noise;

import dev.chorda.internal.evaluation.PointSource;
import dev.chorda.internal.numerics.linalg.Vectors;
import dev.chorda.internal.problem.Space;
import dev.chorda.internal.stage.Context;
import java.util.Arrays;
import java.util.function.BiFunction;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * A vector function on a box, as noise estimates and differences see it.
 *
 * @param units the size of each coordinate when it is near zero; 0 for one that must not move
 * @param reach how far from the point each coordinate may be probed, if that is more than its size
 */
public record Probe(double[] lower, double[] upper, double[] units, double[] reach, Batches function) {
    /** Evaluates a lazy batch. */
    @FunctionalInterface
    public interface Batches {
        /** Returns each point's values, or null where the evaluation failed. */
        double[] @Nullable [] evaluate(int size, PointSource points);
    }

    /** Returns the value that a run minimizes, as a vector of one entry. */
    public static Probe objective(Context context) {
        return of(context, (value, outputs) -> new double[] {value});
    }

    /** Returns all the responses of a run. */
    public static Probe responses(Context context) {
        return of(context, (value, outputs) -> outputs);
    }

    /** Returns the value that a run minimizes, followed by its black-box constraints. */
    public static Probe simulation(Context context) {
        return of(context, (value, outputs) -> context.outputs().valueAndConstraints(outputs));
    }

    private static Probe of(Context context, BiFunction<Double, double[], double[]> view) {
        Space space = context.space();
        double[] units = new double[space.dimension()];
        double[] reach = new double[space.dimension()];
        Arrays.setAll(units, i -> space.isDiscrete(i) ? 0 : space.accuracyUnit(i));
        // A tiny start may be a stand-in for zero, so a search may go as far as 1 in the user's units.
        Arrays.setAll(reach, i -> Math.max(1, 1 / space.scales()[i]));
        return new Probe(space.lower(), space.upper(), units, reach, (size, points) -> {
            double[] @Nullable [] rows = new double[size][];
            context.evaluator().sampler().evaluate(size, points, (index, value, outputs) -> {
                rows[index] = Double.isNaN(value) ? null : view.apply(value, outputs);
            });
            return rows;
        });
    }

    /** Returns a caller's function, outside any run. A coordinate of {@code near} shows its size unless it is zero. */
    public static Probe of(Function<double[], double[]> function, double[] near, double[] lower, double[] upper) {
        int n = near.length;
        double[] units = new double[n];
        double[] reach = new double[n];
        Arrays.setAll(units, i -> near[i] == 0 ? 1 : Math.min(1, Math.abs(near[i])));
        Arrays.fill(reach, Double.POSITIVE_INFINITY);
        return new Probe(lower, upper, units, reach, (size, points) -> {
            double[] @Nullable [] rows = new double[size][];
            for (int index = 0; index < size; index++) {
                double[] x = new double[n];
                points.fill(index, x);
                Arrays.setAll(x, i -> Vectors.clamp(x[i], lower[i], upper[i]));
                double[] values = function.apply(x);
                rows[index] = Vectors.isFinite(values) ? values.clone() : null;
            }
            return rows;
        });
    }

    /** Returns the magnitude of a coordinate, against which steps in it are small or large. */
    public double size(int coordinate, double[] point) {
        return units[coordinate] == 0 ? 0 : Math.max(units[coordinate], Math.abs(point[coordinate]));
    }
}
