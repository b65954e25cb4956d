package dev.chorda.internal.surrogate.process;

import dev.chorda.internal.numerics.linalg.Vectors;

/**
 * The covariance of a function on the unit cube: a constant, a quadratic trend, and a Matérn 5/2 part with a length for
 * each coordinate (Rasmussen and Williams, 2006, 4.17). A categorical coordinate holds an index, and any two of its
 * values are equally far apart. It is immutable.
 */
public final class Kernel {
    /** The parameters beyond the lengths: the variances of the Matérn part, of the trend and of the noise. */
    static final int VARIANCES = 3;

    /** Two categories are as unlike as the two ends of half a range. */
    private static final double CATEGORY_GAP = 0.5;

    /** Of the variances: what keeps the matrix definite in rounding. */
    private static final double JITTER = 1e-11;

    /** exp(-r) at these many steps for each unit of r, as far as it is above rounding. */
    private static final int STEPS = 32;

    private static final double[] DECAYS = Vectors.of(45 * STEPS, k -> StrictMath.exp(-k / (double) STEPS));

    final boolean[] categorical;

    /** The logarithms of the lengths, and then of the variances. */
    final double[] parameters;

    /** For each coordinate, 5/ℓ². */
    final double[] weights;

    final double variance;
    final double trendVariance;
    final double noiseVariance;

    /** Keeps both arrays. */
    Kernel(boolean[] categorical, double[] parameters) {
        this.categorical = categorical;
        this.parameters = parameters;
        int n = categorical.length;
        weights = Vectors.of(n, i -> 5 * StrictMath.exp(-2 * parameters[i]));
        variance = StrictMath.exp(parameters[n]);
        trendVariance = StrictMath.exp(parameters[n + 1]);
        noiseVariance = StrictMath.exp(parameters[n + 2]);
    }

    /** Returns the covariance of the noise-free values at two points. */
    double between(double[] x, double[] y) {
        double r = distance(x, y);
        return 1
                + (trendVariance < JITTER ? 0 : trendVariance * trend(x, y))
                + variance * decay(r) * (1 + r + r * r / 3);
    }

    /** Returns what an evaluation's variance has beyond that of its noise-free value. */
    double nugget() {
        return noiseVariance + JITTER * (1 + variance + trendVariance);
    }

    /** Returns √5 times the distance in lengths. */
    double distance(double[] x, double[] y) {
        double sum = 0;
        for (int i = 0; i < x.length; i++) {
            sum += weights[i] * squaredGap(i, x, y);
        }
        return Math.sqrt(sum);
    }

    double squaredGap(int i, double[] x, double[] y) {
        double gap = x[i] - y[i];
        return categorical[i] && gap != 0 ? CATEGORY_GAP * CATEGORY_GAP : gap * gap;
    }

    /** Returns t + t² + |a|²|b|² with t = a·b, for the offsets from the middle: any quadratic, and above all a bowl. */
    double trend(double[] x, double[] y) {
        double product = 0;
        double first = 0;
        double second = 0;
        for (int i = 0; i < x.length; i++) {
            double a = offset(i, x);
            double b = offset(i, y);
            product += a * b;
            first += a * a;
            second += b * b;
        }
        double unit = 4.0 / x.length;
        return unit * (product + unit * (product * product + first * second));
    }

    private double offset(int i, double[] x) {
        return categorical[i] ? 0 : x[i] - 0.5;
    }

    /** Adds a multiple of the covariance's gradient in x. It has none along categories. */
    void addGradient(double factor, double[] x, double[] y, double[] gradient) {
        double r = distance(x, y);
        double decay = variance * decay(r) * (1 + r) / 3;
        double unit = 4.0 / x.length;
        double product = 0;
        double second = 0;
        for (int i = 0; i < x.length; i++) {
            product += offset(i, x) * offset(i, y);
            second += offset(i, y) * offset(i, y);
        }
        for (int i = 0; i < x.length; i++) {
            double ofTrend = unit * (offset(i, y) + 2 * unit * (product * offset(i, y) + second * offset(i, x)));
            gradient[i] += categorical[i] ? 0 : factor * (trendVariance * ofTrend - decay * weights[i] * (x[i] - y[i]));
        }
    }

    /** Returns exp(-r) for r ≥ 0, to 14 digits. The library's own would take a quarter of a search's time. */
    static double decay(double r) {
        int k = (int) (r * STEPS);
        double d = k / (double) STEPS - r;
        return k < DECAYS.length
                ? DECAYS[k]
                        * (1
                                + d
                                        * (1
                                                + d
                                                        * (1 / 2.0
                                                                + d
                                                                        * (1 / 6.0
                                                                                + d
                                                                                        * (1 / 24.0
                                                                                                + d
                                                                                                        * (1 / 120.0
                                                                                                                + d
                                                                                                                        * (1
                                                                                                                                / 720.0)))))))
                : 0;
    }
}
