package dev.chorda.internal.surrogate.separable;

import dev.chorda.internal.numerics.linalg.Vectors;

/** The model of one function: a {@link PowerSum} with its {@link Mending}. All its values are in the sum's gauge. */
public final class SeparableModel {
    private final PowerSum sum;
    private final double[] slopes;
    private final double[] curvatures;
    private final double shift;

    /** Takes the value that the model is to have at the centre. */
    SeparableModel(PowerSum sum, Mending.Patch patch, double[] lengths, Powers centre, double value) {
        this.sum = sum;
        curvatures = patch.curvatures();
        slopes = Vectors.of(curvatures.length, e -> patch.slopes()[e] - curvatures[e] * lengths[sum.columns[e]] / 2);
        shift = value - patch.luck() - unshifted(centre);
    }

    public Exponents form() {
        return sum.form;
    }

    /** Returns the variables that it depends on. The other methods count their entries in this order. */
    public int[] columns() {
        return sum.columns;
    }

    /** Returns a value of the function, such as a limit, in the model's gauge. */
    public double gauged(double value) {
        return sum.gauge.of(value);
    }

    public double value(Powers at) {
        return shift + unshifted(at);
    }

    private double unshifted(Powers at) {
        double value = sum.value(at);
        for (int e = 0; e < slopes.length; e++) {
            double offset = at.offsets[sum.columns[e]];
            value += offset * (slopes[e] + curvatures[e] * offset / 2);
        }
        return value;
    }

    public double slope(int entry, Powers at) {
        return sum.slope(entry, at) + slopes[entry] + curvatures[entry] * at.offsets[sum.columns[entry]];
    }

    public double curvature(int entry, Powers at) {
        return sum.slope(entry, at) * at.rates[sum.indices[entry]] + curvatures[entry];
    }

    /** Returns the change of the model when one variable alone goes from its value at one point to that at another. */
    public double change(int entry, Powers from, Powers to) {
        double start = from.offsets[sum.columns[entry]];
        double end = to.offsets[sum.columns[entry]];
        return sum.coefficients[entry] * (to.rises[sum.indices[entry]] - from.rises[sum.indices[entry]])
                + (end - start) * (slopes[entry] + curvatures[entry] * (start + end) / 2);
    }

    /** Returns a change of the function from a value, in the model's gauge. */
    double gaugedChange(double value, double change) {
        return sum.gauge.ofChange(value, change);
    }

    /** Returns the function's own value, for one in the model's gauge. */
    public double restored(double gauged) {
        return sum.gauge.restored(gauged);
    }
}
