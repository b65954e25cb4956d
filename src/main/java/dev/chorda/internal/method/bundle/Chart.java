package dev.chorda.internal.method.bundle;

import dev.chorda.internal.numerics.linalg.Vectors;
import dev.chorda.internal.problem.Ranking;
import dev.chorda.internal.problem.Sample;
import dev.chorda.internal.problem.Variable;
import dev.chorda.internal.surrogate.Cloud;
import dev.chorda.internal.surrogate.Site;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * The terms in which planes are drawn. A design's outputs are nearly sums of power laws, which are convex in the
 * logarithms of variables and outputs alike, and close to linear. So under simulated limits both are taken in
 * logarithms where they are positive. Discrete variables stay as they are.
 */
final class Chart {
    /** Below this share of its limit an output's logarithm is carried on by its tangent. */
    private static final double KNEE = 0.1;

    /**
     * The function sign · (value - limit), which should be small. The row is the ranking's, or -1 for the objective.
     */
    record Side(int row, int sign, double limit, boolean logarithmic) {
        double excess(double value) {
            if (!logarithmic) {
                return sign * (value - limit);
            }
            double ratio = value / limit;
            return sign * (ratio > KNEE ? StrictMath.log(ratio) : StrictMath.log(KNEE) + ratio / KNEE - 1);
        }

        /** Returns the derivative of the excess. */
        double slope(double value) {
            return logarithmic ? sign / Math.max(value, KNEE * limit) : sign;
        }

        double valueAt(Site site) {
            return row < 0 ? site.sample.value() : site.limited()[row];
        }
    }

    final Cloud cloud;

    /** The objective, then each finite limit. */
    final List<Side> sides = new ArrayList<>();

    final int[] moving;
    private final boolean[] logarithmic;

    Chart(Cloud cloud, Sample start) {
        this.cloud = cloud;
        Ranking ranking = cloud.context.ranking();
        int simulated = cloud.context.outputs().constraintCount();
        moving = IntStream.range(0, cloud.dimension())
                .filter(i -> !cloud.axis(i).variable().isDiscrete())
                .toArray();
        logarithmic = new boolean[moving.length];
        boolean any = false;
        for (int k = 0; k < moving.length; k++) {
            Variable variable = cloud.axis(moving[k]).variable();
            logarithmic[k] = variable.kind() == Variable.Kind.LOGARITHMIC || (simulated > 0 && variable.lower() > 0);
            any |= logarithmic[k] && simulated > 0;
        }
        boolean positive = any && start.value() > 0;
        sides.add(new Side(-1, 1, positive ? start.value() : 0, positive));
        for (int row = 0; row < ranking.count(); row++) {
            for (int sign : new int[] {1, -1}) {
                double limit = (sign > 0 ? ranking.upper() : ranking.lower())[row];
                if (Double.isFinite(limit)) {
                    sides.add(new Side(row, sign, limit, any && limit > 0));
                }
            }
        }
    }

    boolean isCheap(Side side) {
        return side.row() >= cloud.context.outputs().constraintCount();
    }

    boolean isEquality(Side side) {
        return side.row() >= 0
                && cloud.context.ranking().lower()[side.row()]
                        == cloud.context.ranking().upper()[side.row()];
    }

    /** Returns the coordinates of a point. */
    double[] place(double[] x) {
        return Vectors.of(moving.length, k -> logarithmic[k] ? StrictMath.log(x[moving[k]]) : x[moving[k]]);
    }

    /** Returns the change of each coordinate over a unit of its variable's {@link Axis}. */
    double[] units(double[] x) {
        return Vectors.of(
                moving.length, k -> cloud.axis(moving[k]).slope(x[moving[k]]) / (logarithmic[k] ? x[moving[k]] : 1));
    }

    /** Returns the same for the run's coordinates. */
    double[] unitsInSpace(double[] x) {
        double[] z = cloud.inSpace(x);
        return Arrays.stream(moving)
                .mapToDouble(i ->
                        cloud.axis(i).slope(x[i]) / cloud.axis(i).variable().slope(z[i]))
                .toArray();
    }

    /** Returns where a change of the coordinates leads, within the bounds. */
    double[] moved(double[] x, double[] change) {
        double[] moved = x.clone();
        for (int k = 0; k < moving.length; k++) {
            int i = moving[k];
            Variable variable = cloud.axis(i).variable();
            moved[i] = Vectors.clamp(
                    logarithmic[k] ? x[i] * StrictMath.exp(change[k]) : x[i] + change[k],
                    variable.lower(),
                    variable.upper());
        }
        return moved;
    }

    /** Returns the change of each coordinate that reaches its upper (1) or lower (-1) bound. */
    double[] room(double[] x, int side) {
        double[] bounds = Vectors.of(
                x.length,
                i -> side > 0
                        ? cloud.axis(i).variable().upper()
                        : cloud.axis(i).variable().lower());
        return Vectors.plus(place(bounds), -1, place(x));
    }
}
