package dev.chorda.internal.method.lbfgs;

import dev.chorda.internal.numerics.difference.Differences;
import dev.chorda.internal.numerics.difference.Partial;
import dev.chorda.internal.numerics.linalg.Vectors;
import java.util.Arrays;

/** A gradient from differences, with what they show of its accuracy. */
record Gradient(double[] values, Partial[] partials, boolean isCentred) {
    Gradient(Partial[] partials, boolean isCentred) {
        this(Differences.gradient(partials, 0), partials, isCentred);
    }

    /** Returns the diagonal of the Hessian, with NaN where the differences did not show it. */
    double[] curvatures() {
        return Arrays.stream(partials).mapToDouble(Partial::curvature).toArray();
    }

    /** Returns the multiple of a direction that is as long as the coordinates' own intervals. */
    double intervalAlong(double[] direction) {
        double sum = 0;
        for (int i = 0; i < direction.length; i++) {
            sum += partials[i].interval() > 0 ? Vectors.square(direction[i] / partials[i].interval()) : 0;
        }
        return 1 / Math.sqrt(sum);
    }

    /** Returns the standard deviation of the slope along a direction, for each unit of noise in the function. */
    double slopeGain(double[] direction) {
        double sum = 0;
        for (int i = 0; i < direction.length; i++) {
            sum += Vectors.square(direction[i] * partials[i].gain());
        }
        return Math.sqrt(sum);
    }

    /** Returns the mean square of the entries along which a ray moves, in units of their noise. Pure noise gives 1. */
    double signalToNoise(double[] direction, double noise) {
        double sum = 0;
        int count = 0;
        for (int i = 0; i < values.length; i++) {
            if (direction[i] != 0 && partials[i].gain() > 0) {
                sum += Vectors.square(values[i] / (noise * partials[i].gain()));
                count++;
            }
        }
        return sum / Math.max(1, count);
    }
}
