package dev.chorda.internal.method.bayes;

import dev.chorda.internal.numerics.linalg.Vectors;
import dev.chorda.internal.surrogate.process.Emulator;
import java.util.Arrays;
import java.util.List;

/**
 * An increasing map that makes a quantity look more like a Gaussian process: asinh((y - origin)/unit), which is linear
 * near the origin and logarithmic far from it. Of a few, the one under which the data are most probable is taken
 * (Snelson, Rasmussen and Ghahramani, 2004).
 */
record Warp(double origin, double unit) {
    static final Warp NONE = new Warp(0, Double.POSITIVE_INFINITY);

    /** Returns maps that damp the walls of a steep bowl, mildly or strongly, and two that damp a narrow well. */
    static List<Warp> forObjective(double[] values) {
        double[] sorted = values.clone();
        Arrays.sort(sorted);
        double low = sorted[0];
        double high = sorted[sorted.length - 1];
        double usual = sorted[sorted.length / 2] - low;
        return usual > 0
                ? List.of(
                        NONE,
                        logarithm(low, -usual),
                        logarithm(low, -usual / 10),
                        logarithm(high, (high - low) / 10),
                        logarithm(high, (high - low) / 100))
                : List.of(NONE);
    }

    /** Returns nearly the logarithm of the distance from an origin that lies beyond the values' end. */
    private static Warp logarithm(double end, double beyond) {
        return new Warp(end + beyond, Math.abs(beyond) / 10);
    }

    /** Returns maps that keep a limit at 0, of which one damps the values far from it. */
    static List<Warp> forLimit(double[] values) {
        double usual = Arrays.stream(values).map(Math::abs).sorted().toArray()[values.length / 2];
        return usual > 0 ? List.of(NONE, new Warp(0, usual)) : List.of(NONE);
    }

    /** Returns the one that suits an emulator's kernel best. */
    static Warp mostProbable(List<Warp> warps, Emulator emulator, List<double[]> places, double[] values) {
        Warp best = NONE;
        double least = Double.POSITIVE_INFINITY;
        for (Warp warp : warps.size() > 1 ? warps : List.<Warp>of()) {
            double surprise = emulator.surpriseAt(places, warp.of(values))
                    + Vectors.sum(Vectors.of(values.length, k -> StrictMath.log(warp.stretchAt(values[k]))));
            if (surprise < least) {
                best = warp;
                least = surprise;
            }
        }
        return best;
    }

    double[] of(double[] values) {
        return equals(NONE)
                ? values
                : Vectors.of(values.length, k -> {
                    double ratio = (values[k] - origin) / unit;
                    return Math.copySign(StrictMath.log(Math.abs(ratio) + StrictMath.hypot(1, ratio)), ratio);
                });
    }

    /** Returns the change of the quantity for a unit of its image, at a value. */
    double stretchAt(double value) {
        return equals(NONE) ? 1 : StrictMath.hypot(unit, value - origin);
    }
}
