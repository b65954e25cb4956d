package dev.chorda;

import dev.chorda.internal.run.Checks;
import dev.chorda.internal.run.Outputs;
import dev.chorda.internal.run.Variable;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * What to optimize: a function, a start, and any bounds and constraints. It is immutable.
 *
 * <pre>{@code
 * Problem problem = Problem.builder()
 *         .objective(x -> simulate(x[0], x[1]))
 *         .start(0.3, 2)
 *         .bounds(new double[] {0.1, 0}, new double[] {1, 8})
 *         .build();
 * }</pre>
 *
 * <p>The function may keep or overwrite its argument, and may return the same array each time. NaN or an infinity in
 * its result marks a failed evaluation, from which the methods back away.
 */
public final class Problem {
    final @Nullable Function<double[], double[]> function;
    final Outputs outputs;
    final List<Variable> variables;
    final List<Constraint> constraints;
    final List<String> blackBoxNames;

    private Problem(Builder builder, List<Variable> variables) {
        this.function = builder.function;
        this.outputs = new Outputs(builder.residuals, builder.maximize, builder.outputLower, builder.outputUpper);
        this.variables = List.copyOf(variables);
        this.constraints = List.copyOf(builder.constraints);
        this.blackBoxNames = builder.blackBoxNames;
    }

    private Problem(Problem original, @Nullable Function<double[], double[]> function, List<Variable> variables) {
        this.function = function;
        this.outputs = original.outputs;
        this.variables = variables;
        this.constraints = original.constraints;
        this.blackBoxNames = original.blackBoxNames;
    }

    Problem withFunction(Function<double[], double[]> replacement) {
        return new Problem(this, replacement, variables);
    }

    /** Returns this problem with a start at or near this point. */
    Problem startingAt(double[] point) {
        return new Problem(
                this,
                function,
                variables.stream().map(v -> v.startingAt(point[v.index()])).toList());
    }

    /** Returns an empty builder. */
    public static Builder builder() {
        return new Builder();
    }

    /** Returns the number of variables, fixed ones included. */
    public int dimension() {
        return variables.size();
    }

    /**
     * Collects the parts of a {@link Problem}. Variables are numbered from 0, and each has at most one of a log scale, whole numbers, a step
     * and a list.
     */
    public static final class Builder {
        private @Nullable Function<double[], double[]> function;
        private boolean residuals;
        private boolean maximize;
        private double[] outputLower = {};
        private double[] outputUpper = {};
        private List<String> blackBoxNames = List.of();
        private double @Nullable [] start;
        private double @Nullable [] lower;
        private double @Nullable [] upper;
        private double @Nullable [] scales;
        private final Map<Integer, Kind> kinds = new TreeMap<>();
        private final List<Constraint> constraints = new ArrayList<>();

        private Builder() {}

        /** Sets the function to minimize. */
        public Builder objective(ToDoubleFunction<double[]> objective) {
            Objects.requireNonNull(objective, "the objective is null");
            return simulation(new ScalarFunction(objective), new double[0], new double[0]);
        }

        /** Sets a vector of residuals, whose sum of squares is the function to minimize. */
        public Builder residuals(Function<double[], double[]> residuals) {
            simulation(residuals, new double[0], new double[0]);
            this.residuals = true;
            return this;
        }

        /**
         * Sets a function whose one call gives the objective and black-box constraints.
         *
         * @param simulation returns the objective, followed by a value for each constraint
         * @param lower the constraints' lower limits
         * @param upper the constraints' upper limits
         */
        public Builder simulation(Function<double[], double[]> simulation, double[] lower, double[] upper) {
            Checks.limits("constraint", lower, upper);
            this.function = Objects.requireNonNull(simulation, "the function is null");
            this.residuals = false;
            this.outputLower = lower.clone();
            this.outputUpper = upper.clone();
            this.blackBoxNames = List.of();
            return this;
        }

        /** Names the constraints of the {@link #simulation} already set, for messages. An empty name is none. */
        public Builder blackBoxNames(String... names) {
            Checks.require(
                    names.length == outputLower.length,
                    "there are %d names for %d black-box constraints; set the simulation first, and give one for each",
                    names.length,
                    outputLower.length);
            this.blackBoxNames = List.of(names);
            return this;
        }

        /** Asks for the largest value instead of the smallest. Results keep the function's own sign. */
        public Builder maximize() {
            this.maximize = true;
            return this;
        }

        /** Sets the start, which must lie within the bounds. It need not satisfy the constraints. */
        public Builder start(double... start) {
            this.start = start.clone();
            return this;
        }

        /** Sets bounds, outside which the function is never called. Equal bounds fix a variable. */
        public Builder bounds(double[] lower, double[] upper) {
            Checks.limits("variable", lower, upper);
            this.lower = lower.clone();
            this.upper = upper.clone();
            return this;
        }

        /** Sets the size of a typical change in each variable. By default it is read from the start and the bounds. */
        public Builder scales(double... scales) {
            for (double scale : scales) {
                Checks.positive("a variable's scale", scale);
            }
            this.scales = scales.clone();
            return this;
        }

        /** Searches a positive variable in its logarithm, which suits one that may move by orders of magnitude. */
        public Builder logScale(int variable) {
            return restrict(variable, new Kind("logScale", Variable::logarithmic));
        }

        /** Restricts a variable to whole numbers. */
        public Builder integer(int variable) {
            return restrict(variable, new Kind("integer", v -> v.stepped(0, 1)));
        }

        /** Restricts a variable to its start plus whole multiples of a step. */
        public Builder stepped(int variable, double step) {
            Checks.positive("a variable's step", step);
            return restrict(variable, new Kind("stepped", v -> v.stepped(v.start(), step)));
        }

        /** Restricts a variable to a list of values in increasing order, such as the sizes in a catalogue. */
        public Builder allowedValues(int variable, double... values) {
            double[] copy = values.clone();
            return restrict(variable, new Kind("allowedValues", v -> v.listed(copy)));
        }

        private Builder restrict(int variable, Kind kind) {
            String earlier = kinds.getOrDefault(variable, kind).name;
            Checks.require(
                    earlier.equals(kind.name),
                    "variable %d cannot have both %s and %s; keep one",
                    variable,
                    earlier,
                    kind.name);
            kinds.put(variable, kind);
            return this;
        }

        /** Adds a cheap constraint. */
        public Builder constraint(Constraint constraint) {
            constraints.add(Objects.requireNonNull(constraint, "the constraint is null"));
            return this;
        }

        /**
         * Returns the problem.
         *
         * @throws IllegalArgumentException if its parts do not fit together; the message names the cause
         */
        public Problem build() {
            if (start == null || start.length == 0) {
                throw Checks.invalid("the problem has no start point; give one with a value for each variable");
            }
            Checks.require(!(residuals && maximize), "a sum of squares cannot be maximized; use objective instead");
            int n = start.length;
            double[] low = orFilled("bounds", lower, n, Double.NEGATIVE_INFINITY);
            double[] high = orFilled("bounds", upper, n, Double.POSITIVE_INFINITY);
            double[] sizes = orFilled("scales", scales, n, Double.NaN);
            List<Variable> variables = new ArrayList<>(n);
            for (int i = 0; i < n; i++) {
                variables.add(Variable.continuous(i, start[i], low[i], high[i], sizes[i]));
            }
            kinds.forEach((i, kind) -> {
                Checks.require(0 <= i && i < n, "there is no variable %d; they are numbered from 0 to %d", i, n - 1);
                variables.set(i, kind.restriction.apply(variables.get(i)));
            });
            return new Problem(this, variables);
        }

        private static double[] orFilled(String what, double @Nullable [] given, int n, double filler) {
            if (given == null) {
                double[] filled = new double[n];
                Arrays.fill(filled, filler);
                return filled;
            }
            Checks.require(
                    given.length == n,
                    "the start has %d variables but the %s have %d; give one for each variable",
                    n,
                    what,
                    given.length);
            return given;
        }
    }

    private record Kind(String name, UnaryOperator<Variable> restriction) {}

    /** Serializable whenever the objective is, so that a backend can ship it to another machine. */
    @SuppressWarnings("serial")
    private record ScalarFunction(ToDoubleFunction<double[]> objective)
            implements Function<double[], double[]>, Serializable {
        @Override
        public double[] apply(double[] x) {
            return new double[] {objective.applyAsDouble(x)};
        }
    }
}
