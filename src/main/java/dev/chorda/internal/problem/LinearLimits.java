package dev.chorda.internal.problem;

import dev.chorda.internal.numerics.linalg.RandomSource;
import dev.chorda.internal.numerics.linalg.Vectors;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.function.ToDoubleFunction;
import org.jspecify.annotations.Nullable;

/**
 * The cheap constraints that are linear, which hold at every point that is run. Each equality is solved for one
 * variable, which becomes a {@link Dependent}, and its row then holds that variable's bounds. So methods see only
 * inequalities. The constraints show by their values that they are linear, so it does not matter how they were written.
 */
final class LinearLimits {
    static final LinearLimits NONE = new LinearLimits(Map.of(), List.of());

    /** Of the size of its terms: what a linear function may be off by in rounding, also through its coefficients. */
    private static final double ROUNDING = 1e-12;

    /** Coefficients that were typed come out as they were. */
    private static final MathContext TYPED = new MathContext(13);

    /** The points, at corners of the box and within it, at which a function must be linear. */
    private static final int TESTS = 16;

    /** In a variable's own size: how far those lie from the start at most. */
    private static final double REACH = 100;

    /** Of a row's largest term: a pivot that elimination has cancelled. */
    private static final double CANCELLED = 1e-9;

    /**
     * The limits lower ≤ constant + weights · x ≤ upper, over variables that are not dependent.
     *
     * @param scale for the bounds of a dependent variable, its weight in the equality; otherwise 0
     * @param cancelled the size of the terms that elimination has merged, whose rounding is still in the constant */
    record Row(double constant, double[] weights, double lower, double upper, double scale, double cancelled) {
        boolean isSolved() {
            return scale > 0;
        }

        double value(double[] x) {
            return constant + Vectors.dot(weights, x);
        }

        boolean holds(double value) {
            return lower <= value && value <= upper;
        }

        double size(double[] x) {
            return cancelled + Math.abs(constant) + Vectors.sum(Vectors.of(x.length, j -> Math.abs(weights[j] * x[j])));
        }

        /** A sum that misses a limit by its rounding, as 0.1 + 0.2 misses 0.3, is at that limit. */
        double snapped(double value, double[] x) {
            double within = Vectors.clamp(value, lower, upper);
            return Math.abs(value - within) <= ROUNDING * size(x) ? within : value;
        }

        private Row without(Dependent dependent) {
            int index = dependent.variable().index();
            double[] rest = Vectors.plus(weights, weights[index], dependent.weights());
            rest[index] = 0;
            double noise = CANCELLED * Vectors.maxNorm(weights);
            return new Row(
                    constant + weights[index] * dependent.constant(),
                    Vectors.of(
                            rest.length,
                            j -> Math.abs(rest[j]) < Math.min(noise, CANCELLED * Math.abs(weights[j])) ? 0 : rest[j]),
                    lower,
                    upper,
                    scale,
                    cancelled + Math.abs(weights[index] * dependent.constant()));
        }
    }

    /** By their place among the cheap constraints. */
    final Map<Integer, Row> rows;

    final List<Dependent> dependents;

    private LinearLimits(Map<Integer, Row> rows, List<Dependent> dependents) {
        this.rows = rows;
        this.dependents = dependents;
    }

    /** Finds the linear ones among constraints on a space without dependent variables, and solves the equalities. */
    static LinearLimits of(CheapConstraints cheap, Space space) {
        Map<Integer, Row> rows = cheap.count() == 0 ? Map.of() : linearRows(cheap, space);
        closeSlits(rows, space.toUser(space.start()));
        Map<Integer, Variable> solved = new TreeMap<>();
        for (int k : List.copyOf(rows.keySet())) {
            Row row = Objects.requireNonNull(rows.get(k));
            Variable pivot = row.lower() == row.upper() ? pivot(row, space) : null;
            if (pivot != null) { // Gauss-Jordan elimination.
                double weight = row.weights()[pivot.index()];
                Dependent dependent = new Dependent(
                        pivot,
                        (row.lower() - row.constant()) / weight,
                        Vectors.of(row.weights().length, j -> j == pivot.index() ? 0 : -row.weights()[j] / weight));
                rows.replaceAll((place, other) -> other.without(dependent));
                rows.put(
                        k,
                        new Row(
                                dependent.constant(),
                                dependent.weights(),
                                pivot.lower(),
                                pivot.upper(),
                                Math.abs(weight),
                                (row.cancelled() + Math.abs(row.lower()) + Math.abs(row.constant()))
                                        / Math.abs(weight)));
                solved.put(k, pivot);
            }
        }
        List<Dependent> dependents = new ArrayList<>();
        solved.forEach((k, variable) -> {
            Row row = Objects.requireNonNull(rows.get(k));
            dependents.add(new Dependent(variable, row.constant(), row.weights()));
        });
        return rows.isEmpty() ? NONE : new LinearLimits(rows, dependents);
    }

    private static Map<Integer, Row> linearRows(CheapConstraints cheap, Space space) {
        double[] z = space.start();
        double[] origin = space.toUser(z);
        double[] values = cheap.values(z);
        double[] below = Vectors.of(z.length, i -> end(space, i, -1));
        double[] above = Vectors.of(z.length, i -> end(space, i, 1));
        double[][] weights = new double[values.length][origin.length];
        for (int i = 0; i < z.length; i++) {
            double[] moved = z.clone();
            moved[i] = above[i] - z[i] >= z[i] - below[i] ? above[i] : below[i];
            int j = space.variable(i).index();
            double move = space.toUser(moved)[j] - origin[j];
            double[] there = cheap.values(moved);
            for (int k = 0; k < values.length; k++) {
                double change = there[k] - values[k];
                weights[k][j] = Math.abs(change) > 8 * Math.ulp(values[k]) ? typed(change / move) : 0;
            }
        }
        Map<Integer, Row> rows = new TreeMap<>();
        for (int k = 0; k < values.length; k++) {
            double constant = values[k] - Vectors.dot(weights[k], origin);
            Row row = new Row(constant, weights[k], cheap.lower()[k], cheap.upper()[k], 0, 0);
            boolean isRounding = Math.abs(constant) <= ROUNDING * row.size(origin);
            if (Double.isFinite(constant) && Vectors.maxNorm(weights[k]) > 0) {
                rows.put(k, new Row(isRounding ? 0 : typed(constant), weights[k], row.lower(), row.upper(), 0, 0));
            }
        }
        RandomSource random = new RandomSource(0);
        for (int test = 0; test < TESTS && !rows.isEmpty(); test++) {
            int kind = test;
            double[] point = Vectors.of(z.length, i -> {
                double share = kind < 2 ? kind : kind % 2 == 0 ? random.below(2) : random.uniform();
                return below[i] + share * (above[i] - below[i]);
            });
            double[] x = space.toUser(point);
            double[] there = cheap.values(point);
            rows.entrySet().removeIf(entry -> {
                Row row = entry.getValue();
                double error = there[entry.getKey()] - row.value(x);
                return !(Math.abs(error) <= 10 * ROUNDING * (row.size(x) + row.size(origin)));
            });
        }
        return rows;
    }

    /** Where parallel limits leave no more room than a tolerance does, as abs(h) ≤ 1e-6 does, the first becomes an equality. */
    private static void closeSlits(Map<Integer, Row> rows, double[] x) {
        ToDoubleFunction<Row> leading = row -> Arrays.stream(row.weights())
                .filter(weight -> weight != 0)
                .findFirst()
                .orElseThrow();
        Map<List<Double>, List<Integer>> parallels = new LinkedHashMap<>();
        rows.forEach((k, row) -> parallels
                .computeIfAbsent(
                        Arrays.stream(row.weights())
                                .mapToObj(weight -> typed(weight / leading.applyAsDouble(row)))
                                .toList(),
                        key -> new ArrayList<>())
                .add(k));
        for (List<Integer> places : parallels.values()) {
            Row first = Objects.requireNonNull(rows.get(places.get(0)));
            double least = Double.NEGATIVE_INFINITY;
            double most = Double.POSITIVE_INFINITY;
            for (int k : places) {
                Row row = Objects.requireNonNull(rows.get(k));
                double ratio = leading.applyAsDouble(first) / leading.applyAsDouble(row);
                least = Math.max(
                        least, first.constant() + ratio * ((ratio > 0 ? row.lower() : row.upper()) - row.constant()));
                most = Math.min(
                        most, first.constant() + ratio * ((ratio > 0 ? row.upper() : row.lower()) - row.constant()));
            }
            if (-ROUNDING * first.size(x) <= most - least
                    && most - least <= 2 * Limits.USUAL_TOLERANCE * first.size(x)
                    && first.lower() < first.upper()) {
                rows.put(
                        places.get(0),
                        new Row(first.constant(), first.weights(), (least + most) / 2, (least + most) / 2, 0, 0));
            }
        }
    }

    private static double end(Space space, int i, int side) {
        double z = space.start()[i];
        double reach = space.variable(i).kind() == Variable.Kind.LOGARITHMIC
                ? StrictMath.log(REACH)
                : REACH * Math.max(1, Math.abs(z));
        return Vectors.clamp(z + side * reach, space.lower()[i], space.upper()[i]);
    }

    private static double typed(double value) {
        return Double.isFinite(value) ? new BigDecimal(value).round(TYPED).doubleValue() : value;
    }

    /**
     * Returns the variable that can best make up for the others, or null if elimination has left none. That is a
     * continuous one before one in fine steps, and among equals the one with most room.
     */
    private static @Nullable Variable pivot(Row row, Space space) {
        ToDoubleFunction<Variable> weight = variable -> Math.abs(row.weights()[variable.index()]);
        ToDoubleFunction<Variable> room =
                variable -> Math.min(variable.start() - variable.lower(), variable.upper() - variable.start());
        return space.variables().stream()
                .filter(variable -> weight.applyAsDouble(variable) > 0 && !variable.isFixed())
                .min(Comparator.<Variable>comparingDouble(variable ->
                                variable.isDiscrete() ? weight.applyAsDouble(variable) * variable.scale() : 0)
                        .thenComparingDouble(variable -> -weight.applyAsDouble(variable) * room.applyAsDouble(variable))
                        .thenComparingDouble(variable -> -weight.applyAsDouble(variable)))
                .orElse(null);
    }

    /**
     * Replaces the linear rows among the constraints' values, given the limits as the user gave them. An equality that its variable meets
     * with none of its values is NaN, and so is one that turns out not to be linear.
     */
    void replace(double[] values, double[] lower, double[] upper, double[] x) {
        boolean isWithin =
                rows.values().stream().allMatch(row -> !row.isSolved() || row.holds(row.snapped(row.value(x), x)));
        rows.forEach((k, row) -> {
            boolean isBroken = row.isSolved()
                    && isWithin
                    && !(CheapConstraints.violation(values[k], lower[k], upper[k])
                            <= CANCELLED * row.scale() * row.size(x));
            values[k] = isBroken ? Double.NaN : row.snapped(!row.isSolved() && isWithin ? values[k] : row.value(x), x);
        });
    }
}
