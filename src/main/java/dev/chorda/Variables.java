package dev.chorda;

import dev.chorda.internal.Checks;
import dev.chorda.internal.numerics.linalg.Vectors;
import dev.chorda.internal.problem.Variable;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.DoubleBinaryOperator;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/** Collects what is said of a problem's variables: their starts, bounds, scales and kinds. */
final class Variables {
    private record Kind(String name, UnaryOperator<Variable> restriction, DoubleBinaryOperator middle) {}

    double @Nullable [] start;
    double @Nullable [] lower;
    double @Nullable [] upper;
    double @Nullable [] scales;
    private final Map<Integer, Kind> kinds = new TreeMap<>();
    private final Map<Integer, Double> deviations = new TreeMap<>();

    void logScale(int variable) {
        restrict(
                variable, new Kind("logScale", Variable::logarithmic, (low, high) -> Math.sqrt(low) * Math.sqrt(high)));
    }

    void integer(int variable) {
        restrict(variable, new Kind("integer", v -> v.stepped(0, 1), (low, high) -> Math.rint(low / 2 + high / 2)));
    }

    void stepped(int variable, double step) {
        Checks.positive("a variable's step", step);
        restrict(
                variable,
                new Kind("stepped", v -> v.stepped(v.start(), step), (low, high) -> middleStep(low, high, step)));
    }

    void listed(int variable, double[] values) {
        restrict(
                variable, new Kind("allowedValues", v -> v.listed(values), (low, high) -> middleOf(values, low, high)));
    }

    void categorical(int variable, int count) {
        Checks.atLeastOne("the number of categories", count);
        restrict(
                variable,
                new Kind("categorical", v -> v.categorical(count), (low, high) -> Math.max(0, Math.ceil(low))));
    }

    void deviation(int variable, double sigma) {
        Checks.require(
                sigma > 0 && Double.isFinite(sigma),
                "the deviation of variable %d is %s; it must be a positive number",
                variable,
                sigma);
        deviations.put(variable, sigma);
    }

    private static double middleStep(double low, double high, double step) {
        return Double.isFinite(high - low)
                ? BigDecimal.valueOf(step)
                        .multiply(BigDecimal.valueOf(Math.floor((high - low) / step / 2)))
                        .add(BigDecimal.valueOf(low))
                        .doubleValue()
                : Double.NaN;
    }

    private static double middleOf(double[] values, double low, double high) {
        double[] allowed = Arrays.stream(values)
                .filter(value -> low <= value && value <= high)
                .toArray();
        return allowed.length == 0 ? Double.NaN : allowed[allowed.length / 2];
    }

    private void restrict(int variable, Kind kind) {
        String earlier = kinds.getOrDefault(variable, kind).name;
        Checks.require(
                earlier.equals(kind.name),
                "variable %d cannot have both %s and %s; keep one",
                variable,
                earlier,
                kind.name);
        kinds.put(variable, kind);
    }

    List<Variable> build() {
        int n = start != null ? start.length : lower != null ? lower.length : 0;
        if (n == 0) {
            throw Checks.invalid("the problem has no start point; give one with a value for each variable");
        }

        double[] low = orFilled("bounds", lower, n, Double.NEGATIVE_INFINITY);
        double[] high = orFilled("bounds", upper, n, Double.POSITIVE_INFINITY);
        double[] sizes = orFilled("scales", scales, n, Double.NaN);
        List<Variable> variables = new ArrayList<>(n);
        for (int i = 0; i < n; i++) {
            double first = start == null ? Double.NaN : start[i];
            if (Double.isNaN(first)) {
                Kind kind = kinds.get(i);
                first = kind == null ? low[i] / 2 + high[i] / 2 : kind.middle.applyAsDouble(low[i], high[i]);
                Checks.require(
                        Double.isFinite(first),
                        "the start of variable %d is missing or NaN; give a finite number, or both bounds",
                        i);
            }
            variables.add(Variable.continuous(i, first, low[i], high[i], sizes[i]));
        }
        kinds.forEach((i, kind) -> {
            requireVariable(i, n);
            variables.set(i, kind.restriction.apply(variables.get(i)));
        });

        return variables;
    }

    /** Returns the deviation of each of this many variables, or none if no variable has one. */
    double[] deviations(int n) {
        for (int i : deviations.keySet()) {
            requireVariable(i, n);
            String kind = kinds.containsKey(i) ? kinds.get(i).name : "";
            Checks.require(
                    !kind.equals("categorical"),
                    "variable %d is a category, which cannot scatter; remove its deviation",
                    i);
            Checks.require(
                    !kind.equals("integer"),
                    "variable %d is a count, which cannot scatter; remove its deviation, or make it stepped if it is a size",
                    i);
        }
        return Vectors.of(deviations.isEmpty() ? 0 : n, i -> deviations.getOrDefault(i, 0.0));
    }

    private static void requireVariable(int i, int n) {
        Checks.require(0 <= i && i < n, "there is no variable %d; they are numbered from 0 to %d", i, n - 1);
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
