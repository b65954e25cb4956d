package dev.chorda.internal.surrogate.interpolation;

/**
 * A quadratic in steps from the centre, whose Hessian is Σ weights[j]·yⱼyⱼᵀ + diag(diagonal) over the sample points.
 *
 * @param gradient at the centre
 */
record Interpolant(double[] gradient, double[] weights, double[] diagonal) {
    /** Returns its change over a step from the centre. */
    double change(double[] step, Offsets points) {
        double[] products = new double[points.size()];
        points.products(step, products);
        double change = 0;
        for (int i = 0; i < step.length; i++) {
            change += step[i] * (gradient[i] + diagonal[i] * step[i] / 2);
        }
        for (int j = 0; j < products.length; j++) {
            change += weights[j] * products[j] * products[j] / 2;
        }
        return change;
    }
}
