package dev.chorda.internal.surrogate.separable;

import dev.chorda.internal.numerics.linalg.Vectors;
import java.util.List;
import java.util.stream.IntStream;

/**
 * What a move of each variable by itself does to every function. The moves are long enough to show above the noise,
 * so they are secants, which a model's {@link Exponents} turn into slopes. Nobody writes to its arrays.
 *
 * @param anchor where the moves begin
 * @param lengths along each axis, with their signs; 0 for a variable that could not be moved
 * @param levels the standard deviation of each function's noise or rounding
 */
public record Sweep(Observation anchor, double[] lengths, List<Row> rows, double[] levels) {
    /** The variables that changed one function, by how much, and the standard error of that. */
    public record Row(int[] columns, double[] changes, double[] errors) {
        /** Keeps the changes that are not zero. */
        public static Row of(double[] changes, double[] errors) {
            int[] columns = IntStream.range(0, changes.length)
                    .filter(i -> changes[i] != 0)
                    .toArray();
            return new Row(
                    columns,
                    Vectors.of(columns.length, e -> changes[columns[e]]),
                    Vectors.of(columns.length, e -> errors[columns[e]]));
        }
    }
}
