package dev.chorda.internal.method.marquardt;

import dev.chorda.internal.numerics.linalg.Matrices;
import dev.chorda.internal.numerics.linalg.Vectors;
import dev.chorda.internal.problem.Sample;
import dev.chorda.internal.problem.Space;
import dev.chorda.internal.stage.Context;
import java.util.Arrays;
import java.util.BitSet;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The caller's own Jacobian, and the evidence that it is right. Each step tests it at no cost, since by the trapezoidal
 * rule the residuals change by (J + J₊)d/2, with an error of third order. A column is borne out once that has held to
 * within a small share of the column's own part in the change.
 */
final class GivenJacobian {
    /** Of one column's part in a change: a Jacobian that predicts the change no better may be wrong in that column. */
    private static final double TOLERANCE = 1e-2;

    /** Of a change: an error that neither the change of J nor this share explains contradicts the Jacobian. */
    private static final double CONTRADICTION = 0.1;

    /** Of the sum of squares: in a step that gains less, the error may be the function's own roughness. */
    private static final double TELLING_GAIN = 1e-3;

    /** Of the residuals' length: each column's part in a check, which then shows above an integrator's roughness. */
    private static final double CHECK_PART = 1e-3;

    /** Of a variable's size: between these steps, neither rounding nor curvature spoils a check. */
    private static final double SHORTEST_CHECK = 1e-6;

    private static final double LONGEST_CHECK = 1e-2;

    /** A sample, with the columns of the Jacobian there. */
    record Tangent(Sample sample, double[][] columns) {}

    private final Context context;
    private final Space space;
    private final Function<double[], double @Nullable [][]> source;
    private final BitSet borneOut = new BitSet();

    /** Takes a function from the user's point to the rows, or to null if it has none. */
    GivenJacobian(Context context, Function<double[], double @Nullable [][]> source) {
        this.context = context;
        this.source = source;
        space = context.space();
    }

    /** Returns null if the caller has no finite matrix of the right shape at this sample. */
    @Nullable
    Tangent at(Sample sample) {
        double[][] rows = sample.failed() ? null : source.apply(space.toUser(sample.point()));
        if (rows == null || rows.length != sample.responses().length) {
            return null;
        }
        for (double[] row : rows) {
            if (row.length != space.variables().size()) {
                return null;
            }
        }
        double[][] columns = new double[space.dimension()][rows.length];
        for (int i = 0; i < columns.length; i++) {
            double slope = space.variable(i).slope(sample.point()[i]);
            int index = space.variable(i).index();
            for (int j = 0; j < rows.length; j++) {
                columns[i][j] = slope * rows[j][index];
            }
            if (!Vectors.isFinite(columns[i])) {
                return null;
            }
        }
        return new Tangent(sample, columns);
    }

    /** Returns whether every column has been borne out, and no step has contradicted the Jacobian since. */
    boolean isBorneOut() {
        return borneOut.cardinality() == space.dimension();
    }

    /** Weighs what a step shows. */
    void weigh(Tangent from, Tangent to) {
        double[] step = Vectors.plus(to.sample.point(), -1, from.sample.point());
        double[] first = Matrices.transposeTimes(from.columns, step);
        double[] second = Matrices.transposeTimes(to.columns, step);
        double squaredError = 0;
        for (int j = 0; j < first.length; j++) {
            squaredError +=
                    Vectors.square(to.sample.responses()[j] - from.sample.responses()[j] - (first[j] + second[j]) / 2);
        }
        double error = Math.sqrt(squaredError);
        if (to.sample.value() < (1 - TELLING_GAIN) * from.sample.value()
                && error > CONTRADICTION * Vectors.norm(first) + Math.sqrt(Vectors.squaredDistance(first, second))) {
            borneOut.clear();
            return;
        }
        for (int i = borneOut.nextClearBit(0); i < step.length; i = borneOut.nextClearBit(i + 1)) {
            borneOut.set(i, error < TOLERANCE * Math.abs(step[i]) * Vectors.norm(to.columns[i]));
        }
    }

    /** Spends one evaluation on the columns that no step has borne out, and returns whether they all are then. */
    boolean check(Tangent at) {
        double[] z = at.sample.point();
        double[] effects = Vectors.of(z.length, i -> space.size(i, z) * Vectors.norm(at.columns[i]));
        int[] doubtful =
                IntStream.range(0, z.length).filter(i -> !borneOut.get(i)).toArray();
        double weakest =
                Arrays.stream(doubtful).mapToDouble(i -> effects[i]).min().orElse(0);
        // The columns get like parts in the change, since a long one would hide a short one's error.
        double part = Vectors.clamp(
                CHECK_PART * Math.sqrt(at.sample.value()), SHORTEST_CHECK * weakest, LONGEST_CHECK * weakest);
        if (!(part > 0)) {
            return false;
        }
        double[] moved = z.clone();
        for (int i : doubtful) {
            double length = space.size(i, z) * part / effects[i];
            moved[i] += z[i] + length <= space.upper()[i] ? length : -length;
        }
        Tangent there = at(context.evaluator().sampler().evaluate(moved));
        if (there != null) {
            weigh(at, there);
        }
        return isBorneOut();
    }
}
