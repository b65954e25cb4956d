package dev.chorda;

import dev.chorda.internal.evaluation.Evaluator;
import dev.chorda.internal.linalg.Vectors;
import dev.chorda.internal.problem.Formula;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import java.util.Optional;

/** A run's multipliers, gathered from the parts into which its limits were taken, and in the user's sign. */
final class Prices {
    private final List<String> names = new ArrayList<>();
    private final List<Double> entries = new ArrayList<>();
    private final boolean known;

    Prices(Problem problem, Evaluator evaluator) {
        double[] rows = evaluator.isConstrained() ? evaluator.incumbent().multipliers() : null;
        known = rows != null;
        if (rows != null) {
            Iterator<Double> next = Arrays.stream(rows)
                    .map(row -> problem.outputs.sign() * row + 0.0)
                    .iterator();
            gather(problem.outputs.rows(), next);
            for (Constraint constraint : problem.constraints) {
                for (int row = constraint.lower().length; row > 0; row--) {
                    names.add(constraint.name());
                    entries.add(next.next());
                }
            }
            gather(evaluator.constraints().stated(), next);
        }
    }

    @SuppressWarnings("ReferenceEquality") // Two unnamed limits may be equal, and yet be two.
    private void gather(List<Formula.Row> rows, Iterator<Double> next) {
        Formula.Row last = null;
        for (Formula.Row row : rows) {
            if (last == null || last.formula() != row.formula() || last.entry() != row.entry()) {
                names.add(row.formula().name());
                entries.add(0.0);
            }
            entries.set(entries.size() - 1, entries.get(entries.size() - 1) + next.next());
            last = row;
        }
    }

    Optional<double[]> byEntry() {
        return known ? Optional.of(Vectors.of(entries.size(), entries::get)) : Optional.empty();
    }

    double byName(String name) {
        return names.contains(name)
                ? Vectors.sum(Vectors.of(names.size(), k -> names.get(k).equals(name) ? entries.get(k) : 0))
                : Double.NaN;
    }
}
