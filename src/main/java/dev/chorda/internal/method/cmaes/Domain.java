package dev.chorda.internal.method.cmaes;

import dev.chorda.internal.numerics.linalg.Vectors;
import dev.chorda.internal.problem.Space;
import java.util.stream.IntStream;

/**
 * Fits a normal distribution, which covers all of space, to bounds and to discrete coordinates.
 *
 * <p>Space is folded into the box: mirrored at each wall, with the crease rounded off by a parabola. Every sample is
 * then feasible, no value needs a penalty, and a minimum on a bound becomes a smooth one. A discrete coordinate is
 * mirrored at its first and last value, which then behave as any other, and keeps enough variance to try its
 * neighbouring values (the margin of Hamano et al., 2022).
 */
final class Domain {
    /** The width of a crease, as a share of a large move. */
    private static final double CREASE = 0.05;

    /** A discrete coordinate leaves its value in at most this share of the samples, once it has settled. */
    private static final double WIDEST_MARGIN = 0.1;

    private final Space space;
    private final int[] folded;
    private final int[] discrete;
    private final double leastDiscreteDeviation;

    Domain(Space space, int population) {
        this.space = space;
        int n = space.dimension();
        discrete = IntStream.range(0, n).filter(space::isDiscrete).toArray();
        folded = IntStream.range(0, n)
                .filter(i -> Double.isFinite(space.lower()[i]) || Double.isFinite(space.upper()[i]))
                .toArray();
        leastDiscreteDeviation = 0.5 / upperQuantile(Math.min(WIDEST_MARGIN, 1 / ((double) n * population)));
    }

    /** Returns q with P(N(0, 1) > q) = p, to 0.003: Abramowitz and Stegun, 26.2.22. */
    static double upperQuantile(double p) {
        double t = Math.sqrt(-2 * StrictMath.log(p));
        return t - (2.30753 + 0.27061 * t) / (1 + 0.99229 * t + 0.04481 * t * t);
    }

    private double crease(int i) {
        return space.isDiscrete(i) ? 0 : Math.min(CREASE, (space.upper()[i] - space.lower()[i]) / 4);
    }

    /** Maps a point of the distribution to the one to evaluate. */
    void fold(double[] point) {
        for (int i : folded) {
            point[i] = fold(point[i], space.lower()[i], space.upper()[i], crease(i));
        }
        for (int i : discrete) {
            point[i] = Math.rint(point[i]);
        }
    }

    /** Returns a point of the distribution as the function sees it. */
    double[] folded(double[] point) {
        double[] inside = point.clone();
        fold(inside);
        space.clamp(inside);
        return inside;
    }

    static double fold(double t, double lower, double upper, double crease) {
        double from = lower - crease;
        double to = upper + crease;
        double inside = t;
        if (t < from || t > to) {
            double period = 2 * (to - from);
            double beyond = (t < from ? from - t : t - to) % period;
            beyond = Math.min(beyond, period - beyond);
            inside = t < from ? from + beyond : to - beyond;
        }
        if (inside < lower + crease) {
            return lower + Vectors.square(inside - from) / (4 * crease);
        }
        return inside > upper - crease ? upper - Vectors.square(to - inside) / (4 * crease) : inside;
    }

    /** Returns a point that folds to this one. */
    double[] unfold(double[] point) {
        double[] unfolded = point.clone();
        for (int i : folded) {
            double crease = crease(i);
            double below = point[i] - space.lower()[i];
            double above = space.upper()[i] - point[i];
            if (below < crease) {
                unfolded[i] = space.lower()[i] - crease + 2 * Math.sqrt(crease * below);
            } else if (above < crease) {
                unfolded[i] = space.upper()[i] + crease - 2 * Math.sqrt(crease * above);
            }
        }
        return unfolded;
    }

    /** Keeps the distribution from covering many mirror images of the box, and discrete coordinates from freezing. */
    void restrain(Distribution distribution) {
        for (int i : folded) {
            distribution.clampDeviation(i, 0, (space.upper()[i] - space.lower()[i]) / 2);
        }

        for (int i : discrete) {

            double most = Math.max(leastDiscreteDeviation, (space.upper()[i] - space.lower()[i]) / 2);
            distribution.clampDeviation(i, leastDiscreteDeviation, most);
        }
    }
}
