package dev.chorda.internal.surrogate.process;

import dev.chorda.internal.numerics.linalg.Vectors;
import java.util.ArrayList;
import java.util.List;

/**
 * A Gaussian process for one quantity, in its own units, that follows growing data. Its kernel is fitted again only when
 * the data have grown by a share, so that a point costs O(N²) on average.
 */
public final class Emulator {
    private static final double GROWTH = 1.15;

    /** One fit only follows a small change of the data. */
    private static final int FITS_FROM_AFAR = 3;

    /** Of the spread: no belief is sharper than the rounding of its variance. */
    private static final double LEAST_DEVIATION = 1e-7;

    /** A fitted kernel follows its data a little too closely, so an estimate's error is this many times its own. */
    private static final double DOUBT_OF_KERNEL = 1.1;

    /** Of the noise: detail that is taken for noise does not average out, however many points there are. */
    private static final double UNRESOLVED = 0.2;

    private final KernelFit.Prior prior;
    private GaussianProcess process;
    private List<double[]> points = List.of();
    private double centre;
    private double spread = 1;
    private int updates;
    private double nextFit;

    /**
     * Takes which coordinates are categories.
     *
     * @param isRandom whether calls at one point disagree
     */
    public Emulator(boolean[] categorical, boolean isRandom) {
        prior = isRandom ? KernelFit.Prior.RANDOM : KernelFit.Prior.EXACT;
        process = new GaussianProcess(prior.usual(categorical));
    }

    /** Takes all the data, of which there must be some. It is fastest if the points begin as they last did. */
    public void learn(List<double[]> at, double[] values) {
        updates += Math.max(1, at.size() - points.size());
        points = at;
        double[] standard = standardized(values);
        if (updates >= nextFit) {
            process = new GaussianProcess(new KernelFit(process.kernel, at, standard, prior).solve());
            nextFit = updates + (GROWTH - 1) * at.size();
        }
        process.place(at);
        process.observe(standard);
    }

    /** Takes data that will not grow, and fits the kernel to them thoroughly. */
    public void learnOnce(List<double[]> at, double[] values) {
        for (int k = 0; k < FITS_FROM_AFAR; k++) {
            nextFit = 0;
            learn(at, values);
        }
    }

    private double[] standardized(double[] values) {
        centre = Vectors.mean(values);
        double[] offsets = Vectors.of(values.length, k -> values[k] - centre);
        double largest = Vectors.maxNorm(offsets);
        double[] shares = Vectors.of(values.length, k -> largest > 0 ? offsets[k] / largest : 0);
        spread = largest > 0
                ? largest * Vectors.norm(shares) / Math.sqrt(values.length)
                : centre == 0 ? 1 : Math.abs(centre);
        return Vectors.of(values.length, k -> offsets[k] / spread);
    }

    /** Returns -log p of other values at these points, under the present kernel at its best scale. It must learn next. */
    public double surpriseAt(List<double[]> at, double[] values) {
        process.place(at);
        process.observe(standardized(values));
        return values.length * (StrictMath.log(spread) + StrictMath.log(process.misfit() + Vectors.EPSILON) / 2);
    }

    /** Takes the points whose values are still to come, or never will, in place of any earlier ones. */
    public void await(List<double[]> pending) {
        List<double[]> all = new ArrayList<>(points);
        all.addAll(pending);
        process.place(all);
    }

    public double mean(double[] x) {
        return centre + spread * process.mean(x);
    }

    /** Returns the mean at each point that it has learned from, at O(N): y - nugget·α. Takes their values. */
    public double[] smoothed(double[] values) {
        return Vectors.plus(values, -spread * process.kernel.nugget(), process.weights());
    }

    /** Returns the gradient of the mean. */
    public double[] gradient(double[] x) {
        double[] gradient = process.gradient(x);
        Vectors.scale(spread, gradient);
        return gradient;
    }

    public Belief belief(double[] x) {
        return belief(at(x));
    }

    /** Returns the belief about a noise-free value as users may be told it: widened, since the kernel is only a guess. */
    public Belief estimate(double[] x) {
        Belief belief = belief(x);
        return new Belief(belief.mean(), StrictMath.hypot(DOUBT_OF_KERNEL * belief.deviation(), UNRESOLVED * noise()));
    }

    /** Returns the process at a point, for several questions about it until the data next change. */
    public GaussianProcess.At at(double[] x) {
        return process.at(x);
    }

    public Belief belief(GaussianProcess.At at) {
        double variance = Math.max(process.covariance(at, at), LEAST_DEVIATION * LEAST_DEVIATION);
        return new Belief(centre + spread * at.mean(), spread * Math.sqrt(variance));
    }

    /** Returns the belief about the average of the noise-free values at some points. */
    public Belief average(List<double[]> over) {
        Belief standard = process.average(over);
        return new Belief(centre + spread * standard.mean(), spread * standard.deviation());
    }

    /** Returns the covariance of two noise-free values. */
    public double covariance(GaussianProcess.At first, GaussianProcess.At second) {
        return spread * spread * process.covariance(first, second);
    }

    /** Returns the deviation of the noise, with whatever else is too fine for the points to resolve. */
    public double noise() {
        return spread * Math.sqrt(process.kernel.noiseVariance);
    }

    /** Returns the deviation of the values. */
    public double spread() {
        return spread;
    }

    /** Returns each value's error when it is predicted from all the others: αₖ / (K⁻¹)ₖₖ. */
    public double[] errorsLeavingOut() {
        double[][] precision = process.precision();
        return Vectors.of(precision.length, k -> spread * process.weights()[k] / precision[k][k]);
    }
}
