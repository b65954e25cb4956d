package dev.chorda.internal.surrogate.separable;

/** The sum with some {@link Exponents} that passes through a sweep, in the {@link Gauge} that goes with them. */
final class PowerSum {
    final Exponents form;
    final Gauge gauge;
    final int[] columns;
    final int[] indices;
    final double[] coefficients;
    private final double base;

    /**
     * How a model measures its function y: as it is, or as c + c·log(y/c), which has the same value and slope at c.
     *
     * @param pivot c, or 0 for no logarithm
     */
    record Gauge(double pivot) {
        /** Returns an infinity for a value on the other side of 0. */
        double of(double value) {
            return pivot == 0 ? value : pivot * (1 + StrictMath.log(Math.max(0, value / pivot)));
        }

        double ofChange(double value, double change) {
            return pivot == 0 ? change : pivot * StrictMath.log1p(change / value);
        }

        double restored(double measured) {
            return pivot == 0 ? measured : pivot * StrictMath.exp(measured / pivot - 1);
        }
    }

    /** Takes the powers at the ends of the sweep's moves, and the function's value where the model is to be used. */
    PowerSum(Exponents form, Sweep sweep, int function, Powers atEnds, double pivot) {
        this.form = form;
        gauge = new Gauge(form.logarithmic() ? pivot : 0);
        Sweep.Row row = sweep.rows().get(function);
        double value = sweep.anchor().values()[function];
        base = gauge.of(value);
        columns = row.columns();
        indices = new int[columns.length];
        coefficients = new double[columns.length];
        for (int e = 0; e < columns.length; e++) {
            boolean rises = row.changes()[e] * sweep.lengths()[columns[e]] > 0;
            indices[e] = Powers.index(columns[e], rises ? form.rising() : form.falling());
            coefficients[e] = gauge.ofChange(value, row.changes()[e]) / atEnds.rises[indices[e]];
        }
    }

    double value(Powers at) {
        double sum = base;
        for (int e = 0; e < indices.length; e++) {
            sum += coefficients[e] * at.rises[indices[e]];
        }
        return sum;
    }

    double slope(int entry, Powers at) {
        return coefficients[entry] * at.slopes[indices[entry]];
    }
}
