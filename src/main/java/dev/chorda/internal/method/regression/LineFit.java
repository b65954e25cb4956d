package dev.chorda.internal.method.regression;

import dev.chorda.internal.numerics.linalg.Matrices;
import dev.chorda.internal.numerics.linalg.Vectors;
import java.util.function.DoubleUnaryOperator;

/**
 * A polynomial regression of the function along a line, from pairs of samples at ±t. Their half-differences give the
 * terms t, t³, t⁵ and their half-sums t², t⁴, t⁶, each as far as it stands out from the noise. With the higher terms
 * taken out, the line can be long, so that the signal is large, and the slope still has little bias.
 *
 * @param rise of the half-sum at the ends over the centre
 * @param misfit the highest terms in units of the noise: about 1 if the line is short enough, and NaN after a failure
 */
record LineFit(
        double slope, double slopeVariance, double curvature, double curvatureVariance, double rise, double misfit) {

    /** Near the extremes of the Chebyshev polynomial of degree 5, which is where a slope is best measured. */
    private static final double[] RADII = {1, 0.7, 0.35};

    static final int SAMPLES = 2 * RADII.length;

    private static final Terms ODD = Terms.from(1);
    private static final Terms EVEN = Terms.from(2);

    /** Returns where a sample lies along the line. */
    static double position(int sample) {
        return sample % 2 == 0 ? RADII[sample / 2] : -RADII[sample / 2];
    }

    /**
     * Fits the samples that start at an offset, given the mean of two at the centre.
     *
     * @param noiseKept the share of the slope's variance that averaging will leave. It leaves all of a bias, so the
     *     less this is, the less a term must stand out to be taken out
     */
    static LineFit of(double centre, double[] values, int offset, DoubleUnaryOperator noiseOverRise, double noiseKept) {
        double[] odd = new double[RADII.length];
        double[] even = new double[RADII.length];
        for (int k = 0; k < RADII.length; k++) {
            odd[k] = (values[offset + 2 * k] - values[offset + 2 * k + 1]) / 2;
            even[k] = (values[offset + 2 * k] + values[offset + 2 * k + 1]) / 2 - centre;
        }
        double noise = noiseOverRise.applyAsDouble(even[0]);
        Lowest slope = ODD.fit(odd, noise * Math.sqrt(0.5), noiseKept);
        Lowest halfCurvature = EVEN.fit(even, noise * Math.sqrt(0.75), 1);
        return new LineFit(
                slope.value(),
                slope.variance(),
                2 * halfCurvature.value(),
                4 * halfCurvature.variance(),
                even[0],
                Math.sqrt(Vectors.square(slope.misfit()) + Vectors.square(halfCurvature.misfit()) / 2));
    }

    boolean failed() {
        return !Double.isFinite(misfit);
    }

    private record Lowest(double value, double variance, double misfit) {}

    /**
     * Three powers of t, made orthonormal over the radii, so that their coefficients have independent errors.
     *
     * @param lowest how much of the lowest power each of them holds
     */
    private record Terms(double[][] orthonormal, double[] lowest) {
        static Terms from(int power) {
            double[][] basis = new double[3][RADII.length];
            double[] lowest = {1, 0, 0};
            for (int k = 0; k < 3; k++) {
                for (int j = 0; j < RADII.length; j++) {
                    basis[k][j] = StrictMath.pow(RADII[j], power + 2 * k);
                }
                for (int earlier = 0; earlier < k; earlier++) {
                    double overlap = Vectors.dot(basis[k], basis[earlier]);
                    Vectors.addScaled(-overlap, basis[earlier], basis[k]);
                    lowest[k] -= overlap * lowest[earlier];
                }
                lowest[k] /= Vectors.norm(basis[k]);
                Vectors.scale(1 / Vectors.norm(basis[k]), basis[k]);
            }
            return new Terms(basis, lowest);
        }

        /** Shrinks each higher coefficient as James and Stein do: one that is mostly noise would only add variance. */
        Lowest fit(double[] data, double deviation, double shrinkage) {
            double[] coefficients = Matrices.times(orthonormal, data);
            double highest = coefficients[2] / deviation;
            double third = Math.max(0, 1 - 3 * shrinkage / Vectors.square(highest));
            double second = Math.max(third, 1 - shrinkage * Vectors.square(deviation / coefficients[1]));
            double value = lowest[0] * coefficients[0]
                    + second * lowest[1] * coefficients[1]
                    + third * lowest[2] * coefficients[2];
            double spread = Vectors.square(lowest[0])
                    + Math.max(second, 0.3) * Vectors.square(lowest[1])
                    + third * Vectors.square(lowest[2]);
            return new Lowest(value, spread * deviation * deviation, highest);
        }
    }
}
