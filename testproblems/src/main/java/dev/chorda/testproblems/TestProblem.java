package dev.chorda.testproblems;

import java.util.Arrays;
import java.util.Objects;
import java.util.OptionalDouble;
import java.util.function.ToDoubleFunction;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * A noise-free minimization problem on which solvers are compared. It is immutable, and its functions may be called
 * from several threads at once.
 *
 * <pre>{@code
 * TestProblem bowl = TestProblem.builder("bowl", new double[] {3, 4})
 *         .objective(x -> x[0] * x[0] + 10 * x[1] * x[1])
 *         .optimalValue(0)
 *         .build();
 * }</pre>
 */
public final class TestProblem {
    private final String id;
    private final double[] start;
    private final double[] lower;
    private final double[] upper;
    private final ToDoubleFunction<double[]> objective;
    private final @Nullable UnaryOperator<double[]> residuals;
    private final UnaryOperator<double[]> constraints;
    private final double[] constraintLower;
    private final double[] constraintUpper;
    private final boolean[] linear;
    private final OptionalDouble optimalValue;

    private TestProblem(Builder builder, ToDoubleFunction<double[]> objective) {
        this.id = builder.id;
        this.start = builder.start;
        this.lower = builder.lower;
        this.upper = builder.upper;
        this.objective = objective;
        this.residuals = builder.residuals;
        this.constraints = builder.constraints;
        this.constraintLower = builder.constraintLower;
        this.constraintUpper = builder.constraintUpper;
        this.linear = builder.linear.clone();
        this.optimalValue = builder.optimalValue;
    }

    /** Begins a problem with its name and its standard start. */
    public static Builder builder(String id, double[] start) {
        return new Builder(id, start);
    }

    /** Begins a problem that differs from this one in what the builder is then told. */
    public Builder toBuilder() {
        Builder copy = new Builder(id, start).bounds(lower, upper);
        copy.constraints(constraints, constraintLower, constraintUpper);
        copy.objective = objective;
        copy.residuals = residuals;
        copy.linear = linear.clone();
        copy.optimalValue = optimalValue;
        return copy;
    }

    /** The name in tables and reports. */
    public String id() {
        return id;
    }

    /** The number of variables, fixed ones included. */
    public int dimension() {
        return start.length;
    }

    /** The standard start. In some CUTEst problems it lies outside the bounds. */
    public double[] start() {
        return start.clone();
    }

    /** The point within the bounds that is nearest to the standard start. Solvers begin here. */
    public double[] startWithinBounds() {
        double[] x = new double[start.length];
        Arrays.setAll(x, j -> Math.max(lower[j], Math.min(upper[j], start[j])));
        return x;
    }

    /** The lower bounds; minus infinity where there is none. */
    public double[] lower() {
        return lower.clone();
    }

    /** The upper bounds; infinity where there is none. */
    public double[] upper() {
        return upper.clone();
    }

    /** Whether any variable has a finite bound. */
    public boolean hasBounds() {
        return Arrays.stream(lower).anyMatch(Double::isFinite)
                || Arrays.stream(upper).anyMatch(Double::isFinite);
    }

    /** The objective at a point. */
    public double value(double[] x) {
        return objective.applyAsDouble(x);
    }

    /** Whether the objective is the sum of the squares of {@link #residuals}. */
    public boolean hasResiduals() {
        return residuals != null;
    }

    /** The residuals at a point, if the problem {@linkplain #hasResiduals() has them}. */
    public double[] residuals(double[] x) {
        if (residuals == null) {
            throw new IllegalStateException(id + " is not a least-squares problem");
        }
        return residuals.apply(x);
    }

    /** The number of constraints, without the bounds. */
    public int constraintCount() {
        return constraintLower.length;
    }

    /** The values of the constraint functions at a point. */
    public double[] constraints(double[] x) {
        return constraints.apply(x);
    }

    /** The lowest allowed value of each constraint function; minus infinity where there is none. */
    public double[] constraintLower() {
        return constraintLower.clone();
    }

    /** The highest allowed value of each constraint function; infinity where there is none. */
    public double[] constraintUpper() {
        return constraintUpper.clone();
    }

    /** Whether a constraint function, counted from 0, is known to be affine. */
    public boolean isLinear(int constraint) {
        return linear[constraint];
    }

    /** The most by which a point misses a bound or a constraint; infinite if a constraint is undefined there. */
    public double violation(double[] x) {
        return Math.max(excess(x, lower, upper), excess(constraints(x), constraintLower, constraintUpper));
    }

    /** The best known value of the objective at a feasible point. */
    public OptionalDouble optimalValue() {
        return optimalValue;
    }

    @Override
    public String toString() {
        return id;
    }

    private static double excess(double[] values, double[] lower, double[] upper) {
        double worst = 0;
        for (int i = 0; i < values.length; i++) {
            worst = Math.max(worst, Math.max(lower[i] - values[i], values[i] - upper[i]));
        }
        return Double.isNaN(worst) ? Double.POSITIVE_INFINITY : worst;
    }

    /** Collects the parts of a problem. Only the objective, or the residuals, must be given. */
    public static final class Builder {
        private String id;
        private double[] start;
        private double[] lower;
        private double[] upper;
        private @Nullable ToDoubleFunction<double[]> objective;
        private @Nullable UnaryOperator<double[]> residuals;
        private UnaryOperator<double[]> constraints = x -> new double[0];
        private double[] constraintLower = {};
        private double[] constraintUpper = {};
        private boolean[] linear = {};
        private OptionalDouble optimalValue = OptionalDouble.empty();

        private Builder(String id, double[] start) {
            if (start.length == 0) {
                throw new IllegalArgumentException(id + ": the start has no variables");
            }
            this.id = Objects.requireNonNull(id, "id");
            this.start = start.clone();
            this.lower = new double[start.length];
            this.upper = new double[start.length];
            Arrays.fill(lower, Double.NEGATIVE_INFINITY);
            Arrays.fill(upper, Double.POSITIVE_INFINITY);
        }

        /** Renames the problem. */
        public Builder id(String id) {
            this.id = Objects.requireNonNull(id, "id");
            return this;
        }

        /** Replaces the start by another of the same dimension. */
        public Builder start(double[] start) {
            requireLength("the start", start, this.start.length);
            this.start = start.clone();
            return this;
        }

        /** Sets the function to minimize. */
        public Builder objective(ToDoubleFunction<double[]> objective) {
            this.objective = objective;
            this.residuals = null;
            return this;
        }

        /** Makes the objective the sum of the squares of these residuals, with no factor of a half. */
        public Builder residuals(UnaryOperator<double[]> residuals) {
            this.residuals = residuals;
            this.objective = x -> {
                double sum = 0;
                for (double r : residuals.apply(x)) {
                    sum += r * r;
                }
                return sum;
            };
            return this;
        }

        /** Sets the bounds, which may be infinite or equal. */
        public Builder bounds(double[] lower, double[] upper) {
            requireLength("the lower bounds", lower, start.length);
            requireOrdered("variable", lower, upper);
            this.lower = lower.clone();
            this.upper = upper.clone();
            return this;
        }

        /** Requires lower ≤ constraints(x) ≤ upper, row by row. Equal limits make an equality. */
        public Builder constraints(UnaryOperator<double[]> constraints, double[] lower, double[] upper) {
            requireOrdered("constraint", lower, upper);
            this.constraints = constraints;
            this.constraintLower = lower.clone();
            this.constraintUpper = upper.clone();
            this.linear = new boolean[lower.length];
            return this;
        }

        /** Declares that these rows, counted from 0, of the constraints already given are affine. */
        public Builder linear(int... rows) {
            for (int row : rows) {
                linear[Objects.checkIndex(row, linear.length)] = true;
            }
            return this;
        }

        /** Sets the best known value, from which gaps are measured. Solvers are never told it. */
        public Builder optimalValue(double value) {
            this.optimalValue = OptionalDouble.of(value);
            return this;
        }

        /** Makes the problem. */
        public TestProblem build() {
            if (objective == null) {
                throw new IllegalStateException(id + " has no objective: call objective(...) or residuals(...)");
            }
            return new TestProblem(this, objective);
        }

        private void requireLength(String what, double[] values, int length) {
            if (values.length != length) {
                throw new IllegalArgumentException(
                        id + ": " + values.length + " values for " + what + ", where " + length + " are needed");
            }
        }

        private void requireOrdered(String what, double[] lower, double[] upper) {
            requireLength("the upper limits", upper, lower.length);
            for (int i = 0; i < lower.length; i++) {
                if (!(lower[i] <= upper[i])) {
                    throw new IllegalArgumentException(id + ": the lower limit " + lower[i] + " of " + what + " " + i
                            + " is above its upper limit " + upper[i]);
                }
            }
        }
    }
}
