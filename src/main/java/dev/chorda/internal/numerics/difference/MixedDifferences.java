package dev.chorda.internal.numerics.difference;

import dev.chorda.internal.Checks;
import dev.chorda.internal.diagnosis.noise.Probe;
import dev.chorda.internal.numerics.difference.Stencil.Combination;
import dev.chorda.internal.numerics.linalg.Matrices;
import dev.chorda.internal.numerics.linalg.Vectors;
import org.jspecify.annotations.Nullable;

/**
 * Completes a Hessian whose diagonal is known. A mixed derivative is a first difference along one coordinate of first
 * differences along the other, at the diagonal's intervals: four corners, or up to nine points beside bounds. Its error
 * is of the second order in both cases.
 */
public final class MixedDifferences {
    /** A corner can fail where both of its sides had values. The pair's intervals are then halved, this often. */
    private static final int MAX_HALVINGS = 8;

    /** A bend of this many times the noise gives as many digits as a second difference in double precision can have. */
    private static final double AMPLE_BEND = 1e8;

    /** At a value near 0 the noise says too little of the rounding further out, so an interval keeps this share. */
    private static final double MOST_NARROWING = 1e-3;

    /** A scheme, and its interval, which is negative if the scheme points downwards. */
    private record Axis(Combination scheme, double interval) {}

    private final Probe probe;
    private final double[] point;
    private final double value;
    private final double noise;
    private final Partial[] diagonal;

    /** Takes the function's value at the point, its noise, and the second derivative along each coordinate. */
    public MixedDifferences(Probe probe, double[] point, double value, double noise, Partial[] diagonal) {
        this.probe = probe;
        this.point = point;
        this.value = value;
        this.noise = Math.max(noise, Math.ulp(value));
        this.diagonal = diagonal;
    }

    /** Returns the symmetric matrix, with zeros for a fixed variable. */
    public double[][] rows() {
        double[][] rows = new double[point.length][point.length];
        for (int i = 0; i < rows.length; i++) {
            rows[i][i] = diagonal[i].values()[0];
            for (int j = 0; j < i; j++) {
                rows[i][j] = diagonal[i].interval() > 0 && diagonal[j].interval() > 0 ? entry(i, j) : 0;
            }
        }
        Matrices.mirrorLower(rows);
        return rows;
    }

    private double entry(int i, int j) {
        for (int halvings = 0; halvings <= MAX_HALVINGS; halvings++) {
            double entry = difference(i, axis(i, halvings), j, axis(j, halvings));
            if (Double.isFinite(entry)) {
                return entry;
            }
        }
        throw Checks.invalid(
                "the function has no finite value where variables %d and %d move together; differentiate further inside its domain",
                j, i);
    }

    private Axis axis(int i, int halvings) {
        double interval = diagonal[i].interval();
        // The search widens without end along an exact parabola, but the function need not be one beside it.
        double ample = Math.sqrt(AMPLE_BEND * noise / Math.abs(diagonal[i].values()[0]));
        double narrowed = Vectors.clamp(ample, MOST_NARROWING * interval, interval);
        double h = (point[i] + Math.scalb(narrowed, -halvings)) - point[i];
        double below = point[i] - probe.lower()[i];
        double above = probe.upper()[i] - point[i];
        int failedSide = diagonal[i].failedSide();
        if (failedSide != 0 && (failedSide > 0 ? below : above) >= 2 * h) {
            return new Axis(Stencil.FORWARD_3_POINT.quotient, -failedSide * h);
        }
        return Math.min(below, above) >= h
                ? new Axis(Stencil.CENTRAL.quotient, h)
                : new Axis(Stencil.FORWARD_3_POINT.quotient, above > below ? h : -h);
    }

    /** Returns NaN if an evaluation fails. */
    private double difference(int i, Axis first, int j, Axis second) {
        int columns = second.scheme.shifts().length;
        double[] @Nullable [] results = probe.function().evaluate(first.scheme.shifts().length * columns, (k, x) -> {
            Vectors.copy(point, x);
            x[i] += first.scheme.shifts()[k / columns] * first.interval;
            x[j] += second.scheme.shifts()[k % columns] * second.interval;
        });
        double sum = 0;
        for (int k = 0; k < results.length; k++) {
            double[] result = results[k];
            double weight = first.scheme.weights()[k / columns] * second.scheme.weights()[k % columns];
            sum += result == null ? Double.NaN : weight * (result[0] - value);
        }
        return sum / (first.interval * second.interval);
    }
}
