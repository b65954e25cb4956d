package dev.chorda.benchmarks;

import static dev.chorda.benchmarks.Use.square;

import java.util.Arrays;
import java.util.Random;
import java.util.function.DoubleBinaryOperator;
import org.hipparchus.analysis.MultivariateFunction;

/** Costs with kinks, steps or rounding, whose last digits nobody wants. */
final class RoughUses {
    private static final int CHANNELS = 200;
    private static final int PIXELS = 64;
    private static final int BINS = 16;

    /** The border of the fixed image that is left out, so that most of the rest overlaps the moving one. */
    private static final int MARGIN = 8;

    private RoughUses() {}

    /** Three amounts, each 50 times as dear above its aim as below, summed in single precision. */
    static Use lopsided(double tolerance) {
        MultivariateFunction cost = x -> {
            double sum = 1000;
            for (int i = 0; i < x.length; i++) {
                double shortfall = 100 * (i + 1) - x[i];
                sum += Math.max(shortfall, -50 * shortfall);
            }
            return (float) sum;
        };
        return new Use(cost, null, new double[] {80, 160, 240}, null, 10, 0.1, tolerance);
    }

    /** The heights of four overlapping lines and a background, by least absolute error in single precision. */
    static Use spectrum(Random random) {
        float[][] shapes = new float[5][CHANNELS];
        double[] truth = new double[shapes.length];
        for (int line = 0; line < shapes.length; line++) {
            truth[line] = line == 0 ? 20 : 100 + 300 * random.nextDouble();
            for (int k = 0; k < CHANNELS; k++) {
                shapes[line][k] = line == 0 ? 1 : (float) StrictMath.exp(-square((k - 25 - 30.0 * line) / 12) / 2);
            }
        }
        float[] counts = new float[CHANNELS];
        for (int k = 0; k < CHANNELS; k++) {
            float mean = intensity(shapes, truth, k);
            counts[k] = (float) Math.rint(mean + Math.sqrt(mean) * random.nextGaussian());
        }
        MultivariateFunction cost = heights -> {
            float sum = 0;
            for (int k = 0; k < CHANNELS; k++) {
                sum += Math.abs(counts[k] - intensity(shapes, heights, k));
            }
            return sum;
        };
        return new Use(cost, null, new double[] {10, 200, 200, 200, 200}, null, 50, 0.1, 1e-3);
    }

    private static float intensity(float[][] shapes, double[] heights, int channel) {
        float sum = 0;
        for (int line = 0; line < shapes.length; line++) {
            sum += (float) heights[line] * shapes[line][channel];
        }
        return sum;
    }

    /** A shift in pixels and a turn in degrees, by the mutual information of two images with different contrasts. */
    static Use registration(Random random) {
        DoubleBinaryOperator scene = blobs(random);
        double[] truth = {2 + 2 * random.nextDouble(), -1 - 2 * random.nextDouble(), 3 + 3 * random.nextDouble()};
        double[][] fixed = new double[PIXELS][PIXELS];
        double[][] moving = new double[PIXELS][PIXELS];
        double[][] transform = rigid(truth);
        for (int i = 0; i < PIXELS; i++) {
            for (int j = 0; j < PIXELS; j++) {
                moving[i][j] = 1 - square(scene.applyAsDouble(i, j)) + 0.02 * random.nextGaussian();
                fixed[i][j] = scene.applyAsDouble(apply(transform[0], i, j), apply(transform[1], i, j))
                        + 0.02 * random.nextGaussian();
            }
        }
        return new Use(p -> -mutualInformation(fixed, moving, rigid(p)), null, new double[3], null, 2, 0.01, 1e-3);
    }

    /** Returns a smooth image with values between 0 and 1. */
    private static DoubleBinaryOperator blobs(Random random) {
        double[][] blobs = new double[14][];
        Arrays.setAll(blobs, k ->
                new double[] {PIXELS * random.nextDouble(), PIXELS * random.nextDouble(), 4 + 5 * random.nextDouble()});
        return (x, y) -> {
            double sum = 0;
            for (double[] blob : blobs) {
                sum += StrictMath.exp(-(square(x - blob[0]) + square(y - blob[1])) / (2 * square(blob[2])));
            }
            return StrictMath.tanh(sum);
        };
    }

    /** Returns the two rows of the affine map that turns about the image's centre, and then shifts. */
    private static double[][] rigid(double[] parameters) {
        double cos = StrictMath.cos(Math.toRadians(parameters[2]));
        double sin = StrictMath.sin(Math.toRadians(parameters[2]));
        double centre = PIXELS / 2.0;
        return new double[][] {
            {cos, -sin, centre * (1 - cos + sin) + parameters[0]}, {sin, cos, centre * (1 - sin - cos) + parameters[1]}
        };
    }

    private static double apply(double[] row, int i, int j) {
        return row[0] * i + row[1] * j + row[2];
    }

    private static double mutualInformation(double[][] fixed, double[][] moving, double[][] transform) {
        int[] joint = new int[BINS * BINS];
        int[] ofFixed = new int[BINS];
        int[] ofMoving = new int[BINS];
        for (int i = MARGIN; i < PIXELS - MARGIN; i++) {
            for (int j = MARGIN; j < PIXELS - MARGIN; j++) {
                int first = bin(fixed[i][j]);
                int second = bin(bilinear(moving, apply(transform[0], i, j), apply(transform[1], i, j)));
                joint[first * BINS + second]++;
                ofFixed[first]++;
                ofMoving[second]++;
            }
        }
        return entropy(ofFixed) + entropy(ofMoving) - entropy(joint);
    }

    private static int bin(double value) {
        return Math.max(0, Math.min(BINS - 1, (int) (value * BINS)));
    }

    /** The image is black outside its frame. */
    private static double bilinear(double[][] image, double x, double y) {
        if (!(x >= 0 && y >= 0 && x < PIXELS - 1 && y < PIXELS - 1)) {
            return 0;
        }
        int i = (int) x;
        int j = (int) y;
        double u = x - i;
        double v = y - j;
        return (1 - u) * ((1 - v) * image[i][j] + v * image[i][j + 1])
                + u * ((1 - v) * image[i + 1][j] + v * image[i + 1][j + 1]);
    }

    private static double entropy(int[] counts) {
        double total = Arrays.stream(counts).sum();
        double entropy = 0;
        for (int count : counts) {
            entropy -= count == 0 ? 0 : count / total * StrictMath.log(count / total);
        }
        return entropy;
    }
}
