package dev.chorda.internal.diagnosis;

import dev.chorda.internal.numerics.linalg.Matrices;
import dev.chorda.internal.numerics.linalg.SymmetricEigen;
import dev.chorda.internal.numerics.linalg.Vectors;
import dev.chorda.internal.problem.Sample;
import dev.chorda.internal.problem.Space;
import java.util.Arrays;
import java.util.function.Function;
import java.util.stream.IntStream;

/**
 * Looks for parameters of a fit that can move together at no cost, although each has an effect by itself. The common
 * case is a term that has died at all but one data point. Its height then makes up for any change of its rate, and the
 * way down lies along that curve, where no step along one coordinate finds it.
 *
 * <p>Dependent columns of the Jacobian prove nothing, since the residuals' own curvature may hold the parameters, as at
 * every minimum above zero of a square system. So their combination is tried on both sides, and the residuals there are
 * relieved of all that the other directions could undo.
 */
final class FlatValley {
    /** Columns of unit length count as dependent if a combination of them is this short. */
    private static final double DEPENDENT = 1e-3;

    /** Of a parameter's size: a move that must raise the sum of squares if the data determine the parameter. */
    private static final double REACH = 0.01;

    /** Of what one parameter's part in a move would do alone: residuals that change by less are linear in the move. */
    private static final double STRAIGHT = 1e-5;

    /** Of the largest part in a combination: a parameter with less is not named. */
    private static final double NAMED = 0.1;

    /** The eigenvectors of more columns would take longer than the fit. */
    private static final int MAX_COLUMNS = 200;

    private static final int[] NONE = {};

    private FlatValley() {}

    /**
     * Returns the coordinates that the data do not determine at a claimed minimum of a sum of squares, if any.
     *
     * @param rows the Jacobian there, in the user's variables
     * @param faint the change of the sum that counts as none
     * @param sampleAt evaluates a point
     */
    static int[] coordinates(
            Space space, Sample centre, double[][] rows, double faint, Function<double[], Sample> sampleAt) {
        double[] z = centre.point();
        double[][] columns = Matrices.transpose(
                Arrays.stream(rows).map(row -> space.gradientFromUser(z, row)).toArray(double[][]::new));
        double[] lengths = Vectors.of(z.length, i -> Vectors.norm(columns[i]));
        int[] free = IntStream.range(0, z.length)
                .filter(i -> lengths[i] > 0
                        && Math.min(z[i] - space.lower()[i], space.upper()[i] - z[i]) > REACH * space.size(i, z))
                .toArray();
        if (free.length < 2 || free.length > MAX_COLUMNS) {
            return NONE;
        }
        double[][] units = new double[free.length][];
        Arrays.setAll(units, k -> Vectors.of(rows.length, j -> columns[free[k]][j] / lengths[free[k]]));
        SymmetricEigen normal = SymmetricEigen.of(Matrices.times(units, Matrices.transpose(units)))
                .orElse(null);
        int weakest = normal == null ? 0 : Vectors.indexOfLargest(Vectors.of(free.length, k -> -normal.values()[k]));
        if (normal == null || normal.values()[weakest] > DEPENDENT * DEPENDENT) {
            return NONE;
        }
        double[] parts = normal.vectors()[weakest];
        double[] step = new double[z.length];
        for (int k = 0; k < free.length; k++) {
            step[free[k]] = parts[k] / lengths[free[k]];
        }
        double reach = REACH / Vectors.maxNorm(Vectors.of(z.length, i -> step[i] / space.size(i, z)));
        double floor = leastSum(centre.responses(), units, normal, weakest);
        for (double side : new double[] {reach, -reach}) {
            Sample there = sampleAt.apply(Vectors.plus(z, side, step));
            // Where not even the residuals change, the model is linear along the valley, and all its floor is a
            // minimum.
            if (!there.failed()
                    && Vectors.squaredDistance(there.responses(), centre.responses()) > Vectors.square(STRAIGHT * reach)
                    && leastSum(there.responses(), units, normal, weakest) < floor + faint) {
                return IntStream.range(0, free.length)
                        .filter(k -> Math.abs(parts[k]) > NAMED * Vectors.maxNorm(parts))
                        .map(k -> free[k])
                        .toArray();
            }
        }
        return NONE;
    }

    /** Returns the sum of squares that is left after a Gauss-Newton step across the valley. */
    private static double leastSum(double[] residuals, double[][] units, SymmetricEigen normal, int valley) {
        double[] along = Matrices.times(normal.vectors(), Matrices.times(units, residuals));
        Arrays.setAll(
                along,
                k -> k == valley || normal.values()[k] < 1e3 * Vectors.EPSILON ? 0 : along[k] / normal.values()[k]);
        double[] left = Vectors.plus(
                residuals, -1, Matrices.transposeTimes(units, Matrices.transposeTimes(normal.vectors(), along)));
        return Vectors.dot(left, left);
    }
}
