package dev.chorda;

import dev.chorda.internal.Checks;
import java.util.Arrays;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import org.jspecify.annotations.Nullable;

/**
 * Cheap constraints, lower ≤ c(x) ≤ upper row by row. Methods call them freely and do not charge them to the budget.
 * Equal limits make an equality, and an infinite limit is no limit.
 *
 * <pre>{@code
 * Constraint disc = Constraint.atMost(x -> x[0] * x[0] + x[1] * x[1], 2).named("disc");
 * }</pre>
 *
 * <p>Constraints that come out of the same simulation as the objective belong in {@link Problem.Builder#simulation}.
 */
public final class Constraint {
    private final Function<double[], double[]> function;
    private final double[] lower;
    private final double[] upper;
    private final @Nullable Function<double[], double[][]> jacobian;
    private final boolean linear;
    private final String name;

    private Constraint(
            Function<double[], double[]> function,
            double[] lower,
            double[] upper,
            @Nullable Function<double[], double[][]> jacobian,
            boolean linear,
            String name) {
        Checks.limits("constraint", lower, upper);
        this.function = Objects.requireNonNull(function, "the constraint function is null");
        this.lower = lower.clone();
        this.upper = upper.clone();
        this.jacobian = jacobian;
        this.linear = linear;
        this.name = name;
    }

    /** Returns lower ≤ function(x) ≤ upper, for a function with one value a row. */
    public static Constraint between(Function<double[], double[]> function, double[] lower, double[] upper) {
        return new Constraint(function, lower, upper, null, false, "");
    }

    /** Returns lower ≤ function(x) ≤ upper. */
    public static Constraint between(ToDoubleFunction<double[]> function, double lower, double upper) {
        return between(x -> new double[] {function.applyAsDouble(x)}, new double[] {lower}, new double[] {upper});
    }

    /** Returns function(x) ≤ upper. */
    public static Constraint atMost(ToDoubleFunction<double[]> function, double upper) {
        return between(function, Double.NEGATIVE_INFINITY, upper);
    }

    /** Returns function(x) ≥ lower. */
    public static Constraint atLeast(ToDoubleFunction<double[]> function, double lower) {
        return between(function, lower, Double.POSITIVE_INFINITY);
    }

    /** Returns function(x) = value. */
    public static Constraint equalTo(ToDoubleFunction<double[]> function, double value) {
        return between(function, value, value);
    }

    /** Returns lower ≤ Ax ≤ upper, for the matrix A with these rows. */
    public static Constraint linear(double[][] rows, double[] lower, double[] upper) {
        Checks.require(
                rows.length == lower.length,
                "the linear constraint has %d rows but %d limits; give one limit for each row",
                rows.length,
                lower.length);
        double[][] matrix = copy(rows);
        return new Constraint(x -> product(matrix, x), lower, upper, x -> copy(matrix), true, "");
    }

    /** Returns this constraint with its Jacobian, a row for each row. Without one, methods take differences. */
    public Constraint withJacobian(Function<double[], double[][]> jacobian) {
        return new Constraint(function, lower, upper, Objects.requireNonNull(jacobian), linear, name);
    }

    /** Returns this constraint with the name that messages use for it. */
    public Constraint named(String name) {
        return new Constraint(function, lower, upper, jacobian, linear, Objects.requireNonNull(name));
    }

    /** Returns the function c. */
    public Function<double[], double[]> function() {
        return function;
    }

    /** Returns the Jacobian of c, if one was given. */
    public Optional<Function<double[], double[][]>> jacobian() {
        return Optional.ofNullable(jacobian);
    }

    /** Returns the lower limits. */
    public double[] lower() {
        return lower.clone();
    }

    /** Returns the upper limits. */
    public double[] upper() {
        return upper.clone();
    }

    /** Returns whether c is known to be linear. */
    public boolean isLinear() {
        return linear;
    }

    /** Returns the name, which is empty if none was given. */
    public String name() {
        return name;
    }

    private static double[][] copy(double[][] rows) {
        return Arrays.stream(rows).map(double[]::clone).toArray(double[][]::new);
    }

    private static double[] product(double[][] rows, double[] x) {
        double[] values = new double[rows.length];
        for (int i = 0; i < rows.length; i++) {
            if (rows[i].length != x.length) {
                throw Checks.invalid(
                        "row %d of the linear constraint has %d coefficients, but there are %d variables",
                        i, rows[i].length, x.length);
            }
            for (int j = 0; j < x.length; j++) {
                values[i] += rows[i][j] * x[j];
            }
        }
        return values;
    }
}
