package dev.chorda.internal.surrogate.process;

/** The standard normal distribution, far into its tail (Ament et al., 2023, arXiv 2310.20708). */
public final class Normal {
    private static final double LOG_ROOT_TWO_PI = 0.9189385332046727;

    /** Laplace's continued fraction has ten digits beyond this, and the power series has them before it. */
    private static final double TAIL = 3;

    private static final int DEPTH = 24;

    /** In deviations: beyond this, what is left of the distribution is lost in rounding. */
    private static final double CERTAIN = 8;

    private Normal() {}

    /** Returns log Φ(z). */
    public static double logProbability(double z) {
        if (z < -TAIL) {
            return logDensity(z) - StrictMath.log(remainder(-z) - z);
        }
        return z > CERTAIN ? 0 : StrictMath.log(probability(z, StrictMath.exp(logDensity(z))));
    }

    /** Returns E max(z - Z, 0) = zΦ(z) + φ(z). */
    public static double improvement(double z) {
        if (z < -TAIL) {
            return StrictMath.exp(logDensity(z)) * tailShare(-z);
        }
        if (z > CERTAIN) {
            return z;
        }
        double density = StrictMath.exp(logDensity(z));
        return z * probability(z, density) + density;
    }

    /** Returns its logarithm, which still orders points where the improvement itself is 0. */
    public static double logImprovement(double z) {
        return z < -TAIL ? logDensity(z) + StrictMath.log(tailShare(-z)) : StrictMath.log(improvement(z));
    }

    private static double logDensity(double z) {
        return -z * z / 2 - LOG_ROOT_TWO_PI;
    }

    /** Takes z ≥ -TAIL, and φ(z). */
    private static double probability(double z, double density) {
        if (z > TAIL) {
            return 1 - density / (z + remainder(z));
        }
        double sum = z;
        double term = z;
        for (int k = 3; Math.abs(term) > 1e-13 * Math.abs(sum); k += 2) {
            term *= z * z / k;
            sum += term;
        }
        return 0.5 + density * sum;
    }

    /** Returns 1 - xΦ(-x)/φ(x), with no cancellation. */
    private static double tailShare(double x) {
        double remainder = remainder(x);
        return remainder / (x + remainder);
    }

    /** Returns r in Φ(-x) = φ(x)/(x + r), which is 1/(x + 2/(x + 3/(x + ...))). */
    private static double remainder(double x) {
        double remainder = 0;
        for (int k = x > CERTAIN ? DEPTH / 3 : DEPTH; k > 0; k--) {
            remainder = k / (x + remainder);
        }
        return remainder;
    }
}
