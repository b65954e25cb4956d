package dev.chorda.optaplanner;

import dev.chorda.Auto;
import dev.chorda.Solver;
import dev.chorda.optaplanner.internal.ChoiceSearch;
import dev.chorda.optaplanner.internal.ChoiceSearch.Axis;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Minimizes over discrete and continuous variables together. OptaPlanner's local search moves among the choices, and
 * Chorda solves for the continuous variables of each combination, once, starting from the nearest solved one.
 *
 * <pre>{@code
 * NestedSearch.Builder beam = NestedSearch.builder();
 * DesignVariable<Integer> ribs = beam.integer("ribs", 0, 8);
 * DesignVariable<Double> width = beam.continuous("width", 0.1, 1);
 * DesignResult best = beam.minimize(d -> mass(d.get(ribs), d.get(width)))
 *         .atMost(d -> stress(d.get(ribs), d.get(width)), 250)
 *         .build()
 *         .solve();
 * }</pre>
 *
 * <p>Constraints are taken to be cheap, and are not counted. The same seed gives the same result. It is immutable.
 */
public final class NestedSearch {
    record Interval(double lower, double upper) {}

    final List<DesignVariable<?>> variables;
    final List<Axis> axes;
    final List<Interval> intervals;
    final ToDoubleFunction<Design> objective;
    final List<ToDoubleFunction<Design>> constraints;
    final List<Interval> limits;
    final Solver method;
    final long maxEvaluations;
    final double targetValue;
    private final int patience;
    private final long seed;

    private NestedSearch(Builder builder, ToDoubleFunction<Design> objective) {
        variables = List.copyOf(builder.variables);
        axes = List.copyOf(builder.axes);
        intervals = List.copyOf(builder.intervals);
        this.objective = objective;
        constraints = List.copyOf(builder.constraints);
        limits = List.copyOf(builder.limits);
        method = builder.method;
        maxEvaluations = builder.maxEvaluations;
        targetValue = builder.targetValue;
        patience = builder.patience;
        seed = builder.seed;
    }

    /** Returns an empty builder. */
    public static Builder builder() {
        return new Builder();
    }

    /**
     * Searches until it reaches the target, the budget or the patience ends, or the thread is interrupted. Exceptions
     * pass unchanged.
     */
    public DesignResult solve() {
        Candidates candidates = new Candidates(this);
        ChoiceSearch.run(axes, candidates, patience, seed);
        return candidates.result();
    }

    /** Collects the parts of a {@link NestedSearch}. Bad input is an {@link IllegalArgumentException}. */
    public static final class Builder {
        private static final int MAX_VALUES = 1_000_000;

        private final List<DesignVariable<?>> variables = new ArrayList<>();
        private final List<Axis> axes = new ArrayList<>();
        private final List<Interval> intervals = new ArrayList<>();
        private final List<ToDoubleFunction<Design>> constraints = new ArrayList<>();
        private final List<Interval> limits = new ArrayList<>();
        private @Nullable ToDoubleFunction<Design> objective;
        private Solver method = Auto.builder().build();
        private long maxEvaluations = Long.MAX_VALUE;
        private double targetValue = Double.NEGATIVE_INFINITY;
        private int patience = 5;
        private long seed = 1;

        private Builder() {}

        private static void require(boolean condition, String message) {
            if (!condition) {
                throw new IllegalArgumentException(message);
            }
        }

        /** Adds a variable that takes any value within finite bounds. */
        public DesignVariable<Double> continuous(String name, double lower, double upper) {
            require(
                    lower <= upper && Double.isFinite(upper - lower),
                    "the bounds of '" + name + "' must be finite and in order");
            intervals.add(new Interval(lower, upper));
            return added(new DesignVariable<>(name, intervals.size() - 1, List.of()));
        }

        /** Adds a whole number, from the first to the last. */
        public DesignVariable<Integer> integer(String name, int first, int last) {
            require(
                    (long) last - first < MAX_VALUES,
                    "'" + name + "' has over a million values; make it continuous, and round it");
            return ordered(name, IntStream.rangeClosed(first, last).boxed().toList());
        }

        /** Adds a choice from a list in which neighbours are alike, such as the sizes in a catalogue. */
        public <T> DesignVariable<T> ordered(String name, List<T> values) {
            return choice(name, values, true);
        }

        /** Adds a choice among values that have no order, such as materials. */
        public <T> DesignVariable<T> categorical(String name, List<T> values) {
            return choice(name, values, false);
        }

        private <T> DesignVariable<T> choice(String name, List<T> values, boolean ordered) {
            require(!values.isEmpty(), "'" + name + "' has no values; give it at least one");
            axes.add(new Axis(values.size(), ordered));
            return added(new DesignVariable<>(name, axes.size() - 1, List.copyOf(values)));
        }

        private <T> DesignVariable<T> added(DesignVariable<T> variable) {
            variables.add(variable);
            return variable;
        }

        /** Sets the function to minimize. NaN marks a design that has no value. */
        public Builder minimize(ToDoubleFunction<Design> function) {
            objective = Objects.requireNonNull(function, "the objective is null");
            return this;
        }

        /** Adds the constraint c ≤ upper. */
        public Builder atMost(ToDoubleFunction<Design> function, double upper) {
            return between(function, Double.NEGATIVE_INFINITY, upper);
        }

        /** Adds the constraint c ≥ lower. */
        public Builder atLeast(ToDoubleFunction<Design> function, double lower) {
            return between(function, lower, Double.POSITIVE_INFINITY);
        }

        /** Adds the constraint lower ≤ c ≤ upper. */
        public Builder between(ToDoubleFunction<Design> function, double lower, double upper) {
            require(lower <= upper, "the limits of constraint " + limits.size() + " are crossed or NaN");
            constraints.add(Objects.requireNonNull(function, "the constraint is null"));
            limits.add(new Interval(lower, upper));
            return this;
        }

        /** Sets the method for the continuous variables; {@link Auto} by default. */
        public Builder method(Solver solver) {
            method = Objects.requireNonNull(solver, "the method is null");
            return this;
        }

        /** Limits the calls to the objective. */
        public Builder maxEvaluations(long evaluations) {
            require(evaluations >= 1, "the evaluation budget is " + evaluations + "; it must be at least 1");
            maxEvaluations = evaluations;
            return this;
        }

        /** Ends the search at the first feasible design whose value is at most this. */
        public Builder targetValue(double value) {
            require(!Double.isNaN(value), "the target value is NaN; give a number or leave it out");
            targetValue = value;
            return this;
        }

        /** Ends the search after this many restarts in a row have found nothing better; 5 by default. */
        public Builder patience(int restarts) {
            require(restarts >= 0, "the patience is " + restarts + "; it cannot be negative");
            patience = restarts;
            return this;
        }

        /** Sets the seed; 1 by default. */
        public Builder seed(long seed) {
            this.seed = seed;
            return this;
        }

        /** Returns the search. */
        public NestedSearch build() {
            require(!variables.isEmpty(), "the design has no variables; add some");
            if (objective == null) {
                throw new IllegalArgumentException("the design has no objective; call minimize");
            }
            return new NestedSearch(this, objective);
        }
    }
}
