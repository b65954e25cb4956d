package dev.chorda.internal.surrogate.process;

import dev.chorda.internal.numerics.linalg.Vectors;
import dev.chorda.internal.numerics.subproblem.Sqp;
import dev.chorda.spi.Nlp;
import java.util.Arrays;
import java.util.List;

/**
 * The search for the most probable kernel, given values of mean 0 and deviation 1 (Rasmussen and Williams, 2006, 5.8 and
 * 5.9). The parameters' logarithms have normal priors. Those draw the lengths towards each other, so that few points do
 * not rule a variable out, and towards a length that grows with √n (Hvarfner, Hellsten and Nardi, 2024).
 */
final class KernelFit implements Nlp {
    /** In logarithms: the deviation of the lengths from each other. Their common factor has a deviation of 1. */
    private static final double LENGTHS_APART = 0.7;

    /** In logarithms: the ends of the lengths, and of the variances. Beyond them the matrix is lost in rounding. */
    private static final double LONGEST = 4.5;

    private static final double LEAST_VARIANCE = -40;
    private static final double MOST_VARIANCE = 10;

    /**
     * What is believed before any data.
     *
     * @param length the usual length with one variable
     * @param variances the logarithms of the usual variances of the Matérn part, the trend and the noise
     * @param deviations of those logarithms
     */
    record Prior(double length, double[] variances, double[] deviations) {
        /** Exact values can show any detail. A trend would only make the process too sure that there is no other basin. */
        static final Prior EXACT = new Prior(0.2, new double[] {0, -30, -18}, new double[] {2, 0.5, 0.5});

        /** Noise hides detail, so there a smooth trend is believed until the data show more. */
        static final Prior RANDOM = new Prior(0.4, new double[] {-3, 0, -4}, new double[] {3, 2, 2});

        Kernel usual(boolean[] categorical) {
            int n = categorical.length;
            return new Kernel(
                    categorical, Vectors.join(Vectors.filled(n, StrictMath.log(length * Math.sqrt(n))), variances));
        }
    }

    /** A fit goes on from the last one, so it needs only a few steps. */
    private static final int ITERATIONS = 10;

    private final Kernel from;
    private final List<double[]> points;
    private final double[] values;
    private final Prior prior;
    private final double[] usual;
    private GaussianProcess latest;

    /** Takes the kernel to go on from. */
    KernelFit(Kernel from, List<double[]> points, double[] values, Prior prior) {
        this.from = from;
        this.points = points;
        this.values = values;
        this.prior = prior;
        usual = prior.usual(from.categorical).parameters;
        latest = processAt(from.parameters);
    }

    Kernel solve() {
        return new Kernel(from.categorical, Sqp.solve(this).point());
    }

    private GaussianProcess processAt(double[] parameters) {
        GaussianProcess process = new GaussianProcess(new Kernel(from.categorical, parameters.clone()));
        process.place(points);
        process.observe(values);
        return process;
    }

    private GaussianProcess at(double[] parameters) {
        latest = Arrays.equals(latest.kernel.parameters, parameters) ? latest : processAt(parameters);
        return latest;
    }

    /** Returns the gradient of the prior's -log density, which is linear in the offsets from the usual parameters. */
    private double[] pull(double[] parameters) {
        int n = parameters.length - Kernel.VARIANCES;
        double[] away = Vectors.plus(parameters, -1, usual);
        double common = Vectors.mean(Arrays.copyOf(away, n));
        return Vectors.of(
                away.length,
                i -> i < n
                        ? (away[i] - common) / Vectors.square(LENGTHS_APART) + common / n
                        : away[i] / Vectors.square(prior.deviations()[i - n]));
    }

    @Override
    public double[] values(double[] parameters) {
        return new double[] {
            at(parameters).surprise() + Vectors.dot(Vectors.plus(parameters, -1, usual), pull(parameters)) / 2
        };
    }

    /** The derivative of the surprise by a parameter is ½ Σ (K⁻¹ - ααᵀ) ∘ ∂K. */
    @Override
    public double[][] derivatives(double[] parameters) {
        GaussianProcess process = at(parameters);
        Kernel kernel = process.kernel;
        double[][] precision = process.precision();
        double[] alpha = process.weights();
        int n = kernel.weights.length;
        double[] gradient = pull(parameters);
        for (int k = 0; k < alpha.length; k++) {
            double[] x = points.get(k);
            for (int l = 0; l <= k; l++) {
                double[] y = points.get(l);
                double weight = (precision[k][l] - alpha[k] * alpha[l]) * (k == l ? 0.5 : 1);
                double r = kernel.distance(x, y);
                double decay = weight * kernel.variance * Kernel.decay(r);
                double stretch = decay * (1 + r) / 3;
                for (int i = 0; i < n; i++) {
                    gradient[i] += stretch * kernel.weights[i] * kernel.squaredGap(i, x, y);
                }
                gradient[n] += decay * (1 + r + r * r / 3);
                gradient[n + 1] += weight * kernel.trendVariance * kernel.trend(x, y);
                gradient[n + 2] += k == l ? weight * kernel.noiseVariance : 0;
            }
        }
        return new double[][] {gradient};
    }

    @Override
    public double[] start() {
        return from.parameters;
    }

    @Override
    public double[] lower() {
        return Vectors.join(
                Vectors.filled(from.weights.length, -LONGEST), Vectors.filled(Kernel.VARIANCES, LEAST_VARIANCE));
    }

    @Override
    public double[] upper() {
        return Vectors.join(
                Vectors.filled(from.weights.length, LONGEST), Vectors.filled(Kernel.VARIANCES, MOST_VARIANCE));
    }

    @Override
    public double[] constraintLower() {
        return new double[0];
    }

    @Override
    public double[] constraintUpper() {
        return new double[0];
    }

    @Override
    public double tolerance() {
        return 0.03;
    }

    @Override
    public double feasibilityTolerance() {
        return Vectors.EPSILON;
    }

    @Override
    public double firstStep() {
        return 0.5;
    }

    @Override
    public int maxIterations() {
        return ITERATIONS;
    }
}
