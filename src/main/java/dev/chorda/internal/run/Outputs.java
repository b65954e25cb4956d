package dev.chorda.internal.run;

/**
 * The layout of one evaluation's result: the objective or the residuals, then the black-box constraints.
 *
 * @param lower the black-box constraints' lower limits
 * @param upper their upper limits
 */
public record Outputs(boolean residuals, boolean maximize, double[] lower, double[] upper) {
    /** Returns the factor between the user's objective and the one that methods minimize. */
    public double sign() {
        return maximize ? -1 : 1;
    }

    public int constraintCount() {
        return lower.length;
    }

    /** Returns a black-box constraint's value in a result that did not fail. */
    public double constraint(double[] outputs, int row) {
        return outputs[outputs.length - lower.length + row];
    }

    /** Returns the value to minimize, or NaN if the result is a failure. */
    public double value(double[] outputs) {
        if (isFailure(outputs)) {
            return Double.NaN;
        }
        if (residuals) {
            double sum = 0;
            for (double residual : outputs) {
                sum += residual * residual;
            }
            return Double.isFinite(sum) ? sum : Double.NaN;
        }
        if (outputs.length != 1 + lower.length) {
            throw Checks.invalid(
                    "the function returned %d values; it must return the objective and %d constraints",
                    outputs.length, lower.length);
        }
        return sign() * outputs[0];
    }

    /** Returns by how much a black-box constraint is violated in a result that did not fail. */
    public double violation(double[] outputs, int row) {
        return CheapConstraints.violation(constraint(outputs, row), lower[row], upper[row]);
    }

    public static boolean isFailure(double[] outputs) {
        for (double output : outputs) {
            if (!Double.isFinite(output)) {
                return true;
            }
        }
        return outputs.length == 0;
    }
}
