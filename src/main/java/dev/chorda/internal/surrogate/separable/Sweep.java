package dev.chorda.internal.surrogate.separable;

import dev.chorda.internal.numerics.linalg.Vectors;
import java.util.List;
import java.util.stream.IntStream;

/**
 * What a move of each variable by itself does to every function. The moves are long enough to show above the noise,
 * so they are secants, which a {@link Exponents} turns into slopes. Nobody writes to its arrays.
 *
 * @param anchor where the moves begin
 * @param lengths along each axis, with their signs; 0 for a variable that could not be moved
 * @param levels the standard deviation of each function's noise or rounding
 */
public record Sweep(Observation anchor, double[] lengths, List<Row> rows, double[] levels) {
    /** The variables that changed one function, and by how much. */
    public record Row(int[] columns, double[] changes) {
        /** Keeps the entries that are not zero. */
        public static Row of(double[] dense) {
            int[] columns =
                    IntStream.range(0, dense.length).filter(i -> dense[i] != 0).toArray();
            return new Row(columns, Vectors.of(columns.length, e -> dense[columns[e]]));
        }
    }

    /** Returns the change of a function if every variable moved a unit in the worse direction. */
    public double steepness(int function) {
        Row row = rows.get(function);
        double sum = 0;
        for (int e = 0; e < row.columns().length; e++) {
            sum += Math.abs(row.changes()[e] / lengths[row.columns()[e]]);
        }
        return sum;
    }
}
