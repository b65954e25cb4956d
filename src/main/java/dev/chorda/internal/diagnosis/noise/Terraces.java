package dev.chorda.internal.diagnosis.noise;

import dev.chorda.internal.numerics.linalg.Vectors;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Measures the rounding of values that stood still in a difference table, because they are printed with fewer digits
 * than the others. Along a ray whose distances double, such a value first changes by about one unit of its last digit.
 */
final class Terraces {
    /** From the whole ray down to about the length of a first table. */
    private static final int HALVINGS = 14;

    /** A share of the ray over which a rounded value stays as it is, and a smooth one does not. */
    private static final double NUDGE = 1e-9;

    private final Probe probe;
    private final double[] point;
    private final double[] ray;

    Terraces(Probe probe, double[] point, double[] ray) {
        this.probe = probe;
        this.point = point;
        this.ray = ray;
    }

    /** Fills in the levels that are zero. A constant, a flag of two values or the foot of a ramp keeps its zero. */
    void fillIn(double[] levels, double[] values) {
        List<double[]> far = farRows();
        int[] rounded = IntStream.range(0, values.length)
                .filter(j -> levels[j] == 0 && far.size() == 3 && far.get(0)[j] == far.get(1)[j])
                .filter(j -> far.get(0)[j] != values[j] || far.get(2)[j] != values[j])
                .toArray();
        if (rounded.length > 0) {
            List<double[]> rows = rowsAt(IntStream.rangeClosed(2, HALVINGS)
                    .mapToDouble(k -> Math.scalb(1.0, -k))
                    .toArray());
            for (int j : rounded) {
                double[] changes = Stream.concat(far.stream(), rows.stream())
                        .mapToDouble(row -> Math.abs(row[j] - values[j]))
                        .filter(change -> change > 0)
                        .distinct()
                        .sorted()
                        .toArray();
                boolean isFlag = changes.length == 1 && 2 * changes[0] > Math.abs(values[j]);
                levels[j] = isFlag ? 0 : changes[0] / Math.sqrt(12);
            }
        }
    }

    /** Returns the values at the ray's end, just short of it and halfway. The end draws in from failures. */
    private List<double[]> farRows() {
        List<double[]> far = List.of();
        for (double end = 1; end > 0.05 && far.size() < 3; end /= 2) {
            far = rowsAt(end, end - NUDGE, end / 2);
        }
        return far;
    }

    private List<double[]> rowsAt(double... shares) {
        return Arrays.stream(probe.function()
                        .evaluate(shares.length, (k, x) -> Vectors.copy(Vectors.plus(point, shares[k], ray), x)))
                .filter(Objects::nonNull)
                .toList();
    }
}
