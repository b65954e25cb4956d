package dev.chorda.internal.numerics.linalg;

import java.util.Arrays;
import java.util.function.IntToDoubleFunction;

/**
 * Kernels on plain arrays. HotSpot vectorizes an element-wise loop over arrays that share one index, but not a
 * floating-point sum, so sums use four accumulators, in a fixed order.
 */
public final class Vectors {
    /** The distance from 1 to the next double. */
    public static final double EPSILON = Math.ulp(1.0);

    private Vectors() {}

    public static double dot(double[] x, double[] y) {
        return dot(x, y, x.length);
    }

    /** Returns the product of the first entries. */
    public static double dot(double[] x, double[] y, int length) {
        double a = 0;
        double b = 0;
        double c = 0;
        double d = 0;
        int i = 0;
        for (; i < length - 3; i += 4) {
            a += x[i] * y[i];
            b += x[i + 1] * y[i + 1];
            c += x[i + 2] * y[i + 2];
            d += x[i + 3] * y[i + 3];
        }
        for (; i < length; i++) {
            a += x[i] * y[i];
        }
        return (a + b) + (c + d);
    }

    public static double norm(double[] x) {
        return Math.sqrt(dot(x, x));
    }

    public static double maxNorm(double[] x) {
        double largest = 0;
        for (double entry : x) {
            largest = Math.max(largest, Math.abs(entry));
        }
        return largest;
    }

    public static double squaredDistance(double[] x, double[] y) {
        double sum = 0;
        for (int i = 0; i < x.length; i++) {
            sum += (x[i] - y[i]) * (x[i] - y[i]);
        }
        return sum;
    }

    /** Sets y += a·x. */
    public static void addScaled(double a, double[] x, double[] y) {
        addScaled(a, x, y, x.length);
    }

    /** Sets y += a·x in the first entries. */
    public static void addScaled(double a, double[] x, double[] y, int length) {
        for (int i = 0; i < length; i++) {
            y[i] += a * x[i];
        }
    }

    /** Sets z += a·x + b·y in the first entries. */
    public static void addTwo(double a, double[] x, double b, double[] y, double[] z, int length) {
        for (int i = 0; i < length; i++) {
            z[i] += a * x[i] + b * y[i];
        }
    }

    /** Sets x *= a. */
    public static void scale(double a, double[] x) {
        for (int i = 0; i < x.length; i++) {
            x[i] *= a;
        }
    }

    /** Returns x + a·y as a new array. */
    public static double[] plus(double[] x, double a, double[] y) {
        double[] sum = x.clone();
        addScaled(a, y, sum);
        return sum;
    }

    public static void copy(double[] from, double[] to) {
        System.arraycopy(from, 0, to, 0, from.length);
    }

    /** Returns the index of the first largest entry. */
    public static int indexOfLargest(double[] x) {
        int index = 0;
        for (int i = 1; i < x.length; i++) {
            index = x[i] > x[index] ? i : index;
        }
        return index;
    }

    public static boolean isFinite(double[] x) {
        for (double entry : x) {
            if (!Double.isFinite(entry)) {
                return false;
            }
        }
        return true;
    }

    public static double square(double x) {
        return x * x;
    }

    public static double clamp(double x, double lower, double upper) {
        return Math.max(lower, Math.min(upper, x));
    }

    /** Adds from left to right. A stream's sum leaves its order open, and so its bits. */
    public static double sum(double[] x) {
        double sum = 0;
        for (double entry : x) {
            sum += entry;
        }
        return sum;
    }

    public static double mean(double[] x) {
        return sum(x) / x.length;
    }

    public static double[] filled(int length, double value) {
        double[] filled = new double[length];
        Arrays.fill(filled, value);
        return filled;
    }

    /** Returns the vector whose entries this function gives. */
    public static double[] of(int length, IntToDoubleFunction entry) {
        double[] x = new double[length];
        Arrays.setAll(x, entry);
        return x;
    }

    public static double[] join(double[] first, double[] second) {
        double[] joined = Arrays.copyOf(first, first.length + second.length);
        System.arraycopy(second, 0, joined, first.length, second.length);
        return joined;
    }

    /** Returns the middle entry in order, the upper one of two; or 0 if there are none. */
    public static double median(double[] x) {
        double[] sorted = x.clone();
        Arrays.sort(sorted);
        return sorted.length == 0 ? 0 : sorted[sorted.length / 2];
    }
}
