package dev.chorda;

import dev.chorda.internal.numerics.linalg.Vectors;
import dev.chorda.internal.problem.Formula;
import dev.chorda.internal.problem.Limits;
import dev.chorda.internal.run.Course;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.IntPredicate;
import org.jspecify.annotations.Nullable;

/** A run's multipliers, gathered from the parts into which its limits were taken, and in the user's sign. */
final class Prices {
    /** The price of one row, which is a part of one entry of a limit. Its side is -1, 1, or 0 for an equality. */
    private record Part(int entry, int side, double price) {}

    private final List<Part> parts = new ArrayList<>();
    private final Map<String, List<Part>> byName = new HashMap<>();
    private final double @Nullable [] multipliers;
    private final Limits limits;
    private final double sign;
    private int entries;

    Prices(Problem problem, Course course) {
        double[] claimed = course.isConstrained() ? course.multipliers() : null;
        int simulated = problem.outputs.constraintCount();
        // The price of an equality that every point has met cannot be known.
        multipliers = claimed == null
                ? null
                : Vectors.of(
                        claimed.length,
                        row -> row >= simulated && course.constraints().isSolved(row - simulated)
                                ? Double.NaN
                                : claimed[row]);
        limits = course.ranking().limits();
        sign = problem.outputs.sign();
        gather(problem.outputs.rows());
        for (Constraint constraint : problem.constraints) {
            for (int row = constraint.lower().length; row > 0; row--) {
                add(constraint.name(), true);
            }
        }
        gather(course.constraints().stated());
    }

    @SuppressWarnings("ReferenceEquality") // Two unnamed limits may be equal, and yet be two.
    private void gather(List<Formula.Row> rows) {
        Formula.Row last = null;
        for (Formula.Row row : rows) {
            add(row.formula().name(), last == null || last.formula() != row.formula() || last.entry() != row.entry());
            last = row;
        }
    }

    private void add(String name, boolean isNewEntry) {
        if (multipliers != null) {
            int row = parts.size();
            entries += isNewEntry ? 1 : 0;
            int side = limits.isEquality(row) || Double.isNaN(multipliers[row]) ? 0 : multipliers[row] > 0 ? -1 : 1;
            parts.add(new Part(entries - 1, side, sign * multipliers[row] + 0.0));
            byName.computeIfAbsent(name, key -> new ArrayList<>()).add(parts.get(row));
        }
    }

    Optional<double[]> byEntry() {
        double[] sums = new double[entries];
        parts.forEach(part -> sums[part.entry()] += part.price());
        return multipliers == null ? Optional.empty() : Optional.of(sums);
    }

    /** Returns NaN if both sides bind, since their prices have opposite signs, and their sum is the price of neither. */
    double byName(String name) {
        boolean bindsTwice = sum(name, side -> side < 0) != 0 && sum(name, side -> side > 0) != 0;
        return bindsTwice ? Double.NaN : sum(name, side -> true);
    }

    /** Takes -1 for the lower side, and 1 for the upper. An equality's price belongs to the side that holds it back. */
    double ofSide(String name, int wanted) {
        double ofEquality = sum(name, side -> side == 0);
        return sum(name, side -> side == wanted) + (sign * ofEquality * wanted < 0 ? ofEquality : 0);
    }

    private double sum(String name, IntPredicate sides) {
        List<Part> named = byName.getOrDefault(name, List.of());
        return named.isEmpty()
                ? Double.NaN
                : Vectors.sum(named.stream()
                        .filter(part -> sides.test(part.side()))
                        .mapToDouble(Part::price)
                        .toArray());
    }
}
