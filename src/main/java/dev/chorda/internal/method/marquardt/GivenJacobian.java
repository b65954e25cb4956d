package dev.chorda.internal.method.marquardt;

import dev.chorda.internal.difference.Partial;
import dev.chorda.internal.evaluation.Evaluator;
import dev.chorda.internal.linalg.Matrices;
import dev.chorda.internal.linalg.Vectors;
import dev.chorda.internal.problem.Sample;
import dev.chorda.internal.problem.Space;
import java.util.Arrays;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** The caller's own Jacobian. It is used once one evaluation has borne it out, and until it fails or is doubted. */
final class GivenJacobian {
    /**
     * Of a variable's size: over the step of the check, neither curvature nor rounding changes a slope by the
     * tolerance.
     */
    private static final double CHECK_STEP = 1e-6;

    /** Of one column's part in the change: a Jacobian that predicts it no better is a placeholder, or wrong. */
    private static final double TOLERANCE = 1e-2;

    private final Evaluator evaluator;
    private @Nullable Function<double[], double @Nullable [][]> source;
    private boolean isChecked;

    /** Takes a function from the user's point to the rows, or to null if it has none. */
    GivenJacobian(Evaluator evaluator, @Nullable Function<double[], double @Nullable [][]> source) {
        this.evaluator = evaluator;
        this.source = source;
    }

    boolean isInUse() {
        return source != null;
    }

    void drop() {
        source = null;
    }

    /** Returns the columns at a sample, or null if differences must take over. */
    Partial @Nullable [] at(Sample centre) {
        double[][] rows = source == null ? null : source.apply(evaluator.space().toUser(centre.point()));
        double[][] columns = rows == null ? null : columns(rows, centre);
        if (columns == null || !(isChecked || predictsStep(columns, centre))) {
            drop();
            return null;
        }
        isChecked = true;
        return Arrays.stream(columns)
                .map(column -> new Partial(column, CHECK_STEP, 0, new double[0], Double.NaN, true, 0))
                .toArray(Partial[]::new);
    }

    private double @Nullable [][] columns(double[][] rows, Sample centre) {
        Space space = evaluator.space();
        if (rows.length != centre.responses().length
                || Arrays.stream(rows)
                        .anyMatch(row -> row.length != space.variables().size())) {
            return null;
        }
        double[][] columns = new double[space.dimension()][];
        Arrays.setAll(columns, i -> {
            double slope = space.variable(i).slope(centre.point()[i]);
            return Vectors.of(
                    rows.length, j -> slope * rows[j][space.variable(i).index()]);
        });
        return Arrays.stream(columns).allMatch(Vectors::isFinite) ? columns : null;
    }

    /** Steps so that the columns have like parts in the change, since a long one would hide a short one's error. */
    private boolean predictsStep(double[][] columns, Sample centre) {
        Space space = evaluator.space();
        double[] z = centre.point();
        double[] effects = Vectors.of(z.length, i -> CHECK_STEP * space.size(i, z) * Vectors.norm(columns[i]));
        double part = Arrays.stream(effects).filter(effect -> effect > 0).min().orElse(0);
        double[] moved = Vectors.of(z.length, i -> {
            double length = CHECK_STEP * space.size(i, z) * (effects[i] > 0 ? part / effects[i] : 1);
            return z[i] + length <= space.upper()[i] ? z[i] + length : z[i] - length;
        });
        Sample sample = evaluator.sampler().evaluate(moved);
        double[] expected = Vectors.plus(
                centre.responses(), 1, Matrices.transposeTimes(columns, Vectors.plus(sample.point(), -1, z)));
        return !sample.failed() && Vectors.norm(Vectors.plus(sample.responses(), -1, expected)) < TOLERANCE * part;
    }
}
