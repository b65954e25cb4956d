package dev.chorda;

import dev.chorda.internal.Checks;
import dev.chorda.internal.evaluation.Seeds;
import dev.chorda.internal.problem.CheapConstraints;
import dev.chorda.internal.problem.Formula;
import dev.chorda.internal.problem.OutputMap;
import dev.chorda.internal.problem.Space;
import dev.chorda.internal.problem.Uncertainty;
import dev.chorda.internal.problem.Variable;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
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
    final OutputMap outputs;
    final List<Variable> variables;
    final List<Constraint> constraints;
    final List<Formula> cheapLimits;
    final Directory directory;
    final List<String> names;
    final boolean hasOwnStart;
    final Uncertainty uncertainty;

    private Problem(Builder builder, List<Variable> variables) {
        this.function = builder.function;
        this.outputs = builder.statement.outputMap(variables.size());
        this.variables = List.copyOf(variables);
        this.constraints = List.copyOf(builder.constraints);
        this.cheapLimits = builder.statement.cheapLimits(variables.size());
        this.names = builder.statement.variableNames(variables.size());
        this.hasOwnStart = builder.variables.start != null;
        this.uncertainty = builder.statement.uncertainty(
                builder.isSeeded, builder.variables.deviations(variables.size()), variables.size());
        this.directory = new Directory(outputs, cheapLimits);
    }

    private Problem(Problem original, @Nullable Function<double[], double[]> function, List<Variable> variables) {
        this.function = function;
        this.outputs = original.outputs;
        this.variables = variables;
        this.constraints = original.constraints;
        this.cheapLimits = original.cheapLimits;
        this.names = original.names;
        this.hasOwnStart = original.hasOwnStart;
        this.directory = original.directory;
        this.uncertainty = original.uncertainty;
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

    double[] start() {
        return variables.stream().mapToDouble(Variable::start).toArray();
    }

    /** Returns a point as the function can take it. */
    double[] withAnySeed(double[] x) {
        return Seeds.joined(x, uncertainty.isSeeded() ? 1 : 0);
    }

    CheapConstraints cheapConstraints(Space space) {
        List<Formula.Row> rows = new ArrayList<>();
        cheapLimits.forEach(limit -> rows.addAll(limit.rows()));
        return new CheapConstraints(constraints, rows, space);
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
     * Collects the parts of a {@link Problem}. Variables are numbered from 0, and each has at most one of a log scale, whole numbers, a step, a list and categories.
     *
     * <p>The function is given in one of two ways. The shorthands {@link #objective}, {@link #objectives}, {@link #residuals}
     * and {@link #simulation} take one that returns just what is asked of it. With {@link #outputs} it returns named outputs,
     * and formulas over those say what is asked. A formula has {@code + - * / ^}, the usual functions, and {@code max},
     * {@code min}, {@code abs} and {@code sum}. It goes entry by entry over a vector, and its kinks are taken apart.
     *
     * <pre>{@code
     * Problem.builder().names("width", "height")
     *         .outputs(this::simulate).output("mass").output("stress", 12)
     *         .minimize("mass")
     *         .limit("strength", "max(abs(stress))", 0, 250e6)
     * }</pre>
     */
    public static final class Builder {
        private @Nullable Function<double[], double[]> function;
        private boolean isSeeded;
        private final Statement statement = new Statement();
        private final Variables variables = new Variables();
        private final List<Constraint> constraints = new ArrayList<>();

        private Builder() {}

        /** Sets the function to minimize. */
        public Builder objective(ToDoubleFunction<double[]> objective) {
            Objects.requireNonNull(objective, "the objective is null");
            return simulation(new ScalarFunction(objective), new double[0], new double[0]);
        }

        /** Sets a vector of residuals, whose sum of squares is the function to minimize. */
        public Builder residuals(Function<double[], double[]> residuals) {
            return residuals(residuals, new double[0], new double[0]);
        }

        /** Sets a function that gives residuals, followed by a value for each of these pairs of limits. */
        public Builder residuals(Function<double[], double[]> simulation, double[] lower, double[] upper) {
            statement.shorthand(1, true, lower, upper);
            return calling(simulation);
        }

        /** Sets a function that gives two or three objectives. The result then has their {@link Result#front()}. */
        public Builder objectives(int count, Function<double[], double[]> function) {
            return objectives(count, function, new double[0], new double[0]);
        }

        /** Sets a function that gives this many objectives, followed by a value for each of these pairs of limits. */
        public Builder objectives(int count, Function<double[], double[]> simulation, double[] lower, double[] upper) {
            statement.shorthand(count, false, lower, upper);
            return calling(simulation);
        }

        private Builder calling(Function<double[], double[]> given) {
            this.function = Objects.requireNonNull(given, "the function is null");
            isSeeded = given instanceof SeedTaker;
            return this;
        }

        /** Names the variables, for formulas, messages and the journal. */
        public Builder names(String... names) {
            statement.nameVariables(names);
            return this;
        }

        /** Sets a function that gives the outputs that {@link #output} names, one after another. */
        public Builder outputs(Function<double[], double[]> simulation) {
            statement.useNamedOutputs();
            return calling(simulation);
        }

        /**
         * Sets a random function in place of {@link #outputs}. Chorda chooses its seeds, and the objective and the limits
         * are then means over them. See {@link Result#confirmation()}.
         */
        public Builder seededOutputs(SeededFunction simulation) {
            return outputs(new SeedTaker(Objects.requireNonNull(simulation, "the function is null")));
        }

        /** Names the function's next output, which is one number. */
        public Builder output(String name) {
            return output(name, 1);
        }

        /** Names the function's next output, which is a vector. */
        public Builder output(String name, int length) {
            statement.addOutput(name, length);
            return this;
        }

        /** Adds an objective to minimize: a formula of the variables and outputs that have been named. */
        public Builder minimize(String formula) {
            statement.addGoal(formula, formula, false, false);
            return this;
        }

        /** Adds an objective to maximize, as {@link #minimize} does. */
        public Builder maximize(String formula) {
            statement.addGoal(formula, formula, true, false);
            return this;
        }

        /** Adds a formula whose entries are residuals. The sum of all their squares is the function to minimize. */
        public Builder fit(String formula) {
            statement.addGoal(formula, formula, false, true);
            return this;
        }

        /** Adds limits on every entry of a formula. One that reads only variables is a cheap constraint. */
        public Builder limit(String name, String formula, double lower, double upper) {
            statement.addLimit(name, formula, lower, upper);
            return this;
        }

        /** Adds a limit of its own on each entry of a formula. They are named {@code name[1]}, {@code name[2]} and so on. */
        public Builder limit(String name, String formula, double[] lower, double[] upper) {
            statement.addLimits(name, formula, lower, upper);
            return this;
        }

        /** Sets the violation of one named limit that is let pass, in place of the run's feasibility tolerance. */
        public Builder tolerance(String limit, double tolerance) {
            statement.tolerate(limit, tolerance);
            return this;
        }

        /** Asks that a named limit hold in this share of the runs or of the parts, with all its entries at once. */
        public Builder probability(String limit, double p) {
            statement.requireProbability(limit, p);
            return this;
        }

        /**
         * Makes a variable's value, as it is made, normal about the design with this standard deviation. The objective is
         * then the mean, and each inequality must hold with its {@link #probability}, or else with 0.99. The function is
         * also called between a stepped variable's values and beside a fixed one's, but never outside other bounds.
         */
        public Builder deviation(int variable, double sigma) {
            variables.deviation(variable, sigma);
            return this;
        }

        /** Gives the formulas that follow these names for data and for other formulas. */
        public Builder formulas(Formulas named) {
            statement.useFormulas(named);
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
            return objectives(1, simulation, lower, upper);
        }

        /** Names the constraints of the {@link #simulation} already set, for messages. An empty name is none. */
        public Builder blackBoxNames(String... names) {
            statement.nameBlackBoxes(names);
            return this;
        }

        /** Asks for the largest value instead of the smallest. Results keep the function's own sign. */
        public Builder maximize() {
            return maximize(0);
        }

        /** Asks for the largest value of one of the {@link #objectives}, counting from 0. */
        public Builder maximize(int objective) {
            statement.maximize(objective);
            return this;
        }

        /**
         * Sets the start, which must lie within the bounds. It need not satisfy the constraints. Without one, a run
         * starts in the middle of the bounds; NaN does that for one variable.
         */
        public Builder start(double... start) {
            variables.start = start.clone();
            return this;
        }

        /** Sets bounds, outside which the function is never called. Equal bounds fix a variable. */
        public Builder bounds(double[] lower, double[] upper) {
            Checks.limits("variable", lower, upper);
            variables.lower = lower.clone();
            variables.upper = upper.clone();
            return this;
        }

        /**
         * Sets the size of a typical change in each variable. Where that is NaN, and by default, it is read from the
         * start and the bounds.
         */
        public Builder scales(double... scales) {
            for (double scale : scales) {
                Checks.positive("a variable's scale", Double.isNaN(scale) ? 1 : scale);
            }
            variables.scales = scales.clone();
            return this;
        }

        /** Searches a positive variable in its logarithm, which suits one that may move by orders of magnitude. */
        public Builder logScale(int variable) {
            variables.logScale(variable);
            return this;
        }

        /** Restricts a variable to whole numbers. */
        public Builder integer(int variable) {
            variables.integer(variable);
            return this;
        }

        /** Restricts a variable to its start plus whole multiples of a step. */
        public Builder stepped(int variable, double step) {
            variables.stepped(variable, step);
            return this;
        }

        /** Restricts a variable to a list of values in increasing order, such as the sizes in a catalogue. */
        public Builder allowedValues(int variable, double... values) {
            variables.listed(variable, values.clone());
            return this;
        }

        /** Makes a variable the index, from 0, of one of this many categories that have no order, such as materials. */
        public Builder categorical(int variable, int count) {
            variables.categorical(variable, count);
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
            return new Problem(this, variables.build());
        }
    }

    /** Serializable whenever the objective is, so that a backend can ship it to another machine. */
    @SuppressWarnings("serial")
    private record ScalarFunction(ToDoubleFunction<double[]> objective)
            implements Function<double[], double[]>, Serializable {
        @Override
        public double[] apply(double[] x) {
            return new double[] {objective.applyAsDouble(x)};
        }
    }

    /** Takes the seed from after the point. It is serializable whenever the simulation is. */
    @SuppressWarnings("serial")
    private record SeedTaker(SeededFunction simulation) implements Function<double[], double[]>, Serializable {
        @Override
        public double[] apply(double[] call) {
            return simulation.apply(Arrays.copyOf(call, call.length - 1), (int) call[call.length - 1]);
        }
    }
}
