package dev.chorda.internal.strategy.chance;

import dev.chorda.internal.numerics.linalg.Vectors;
import dev.chorda.internal.problem.CheapConstraints;
import dev.chorda.internal.problem.Formula;
import dev.chorda.internal.problem.Limits;
import dev.chorda.internal.problem.OutputMap;
import dev.chorda.internal.problem.Sample;
import dev.chorda.internal.problem.Space;
import dev.chorda.internal.problem.Variable;
import dev.chorda.internal.problem.formula.Node;
import dev.chorda.internal.run.Course;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * What is asked of each run, as a row of numbers in columns: the objective, each row of the ranking, and for each limit
 * a 1 if the run breaks it. All are functions of the user's own variables, in which a part as made has any value.
 */
final class Demands {
    /** The condition sign · (column - limit) ≤ tolerance. */
    record Side(int column, int sign, double limit, double tolerance) {
        double excess(double value) {
            return sign * (value - limit) - tolerance;
        }
    }

    /**
     * A limit as the user stated it.
     *
     * @param label its name in a sentence
     * @param probability NaN for a limit on the mean
     * @param column the one that says whether a run breaks it
     */
    record Limit(String name, String label, List<Side> sides, double probability, boolean isEquality, int column) {
        boolean isOnMean() {
            return Double.isNaN(probability);
        }

        boolean holdsIn(double[] values) {
            return sides.stream().allMatch(side -> side.excess(values[side.column()]) <= 0);
        }
    }

    final List<Limit> limits = new ArrayList<>();
    final int rows;
    private final Course course;
    private final OutputMap outputs;
    private final CheapConstraints cheap;

    /** The mean of a maximum is not the maximum of the means, so such a limit's rows hold its whole entry. */
    private final Map<Integer, Node> wholeEntries = new TreeMap<>();

    @SuppressWarnings("ReferenceEquality") // Two unnamed limits may be equal, and yet be two.
    Demands(Course course) {
        this.course = course;
        outputs = course.outputs();
        rows = course.ranking().count();
        cheap = course.constraints()
                .within(new Space(course.space().variables().stream()
                        .map(v -> Variable.continuous(
                                v.index(), 0, Double.NEGATIVE_INFINITY, Double.POSITIVE_INFINITY, 1))
                        .toList()));
        for (int first = 0, end = 1; first < rows; first = end++) {
            Formula formula = formulaOf(first);
            while (end < rows && formula != null && formulaOf(end) == formula) {
                end++;
            }
            limits.add(limit(formula, first, end));
        }
    }

    private Formula.@Nullable Row stated(int row) {
        int firstStated = rows - cheap.stated().size();
        return row < outputs.constraintCount()
                ? outputs.rows().get(row)
                : row < firstStated ? null : cheap.stated().get(row - firstStated);
    }

    private @Nullable Formula formulaOf(int row) {
        Formula.Row stated = stated(row);
        return stated == null ? null : stated.formula();
    }

    private Limit limit(@Nullable Formula formula, int first, int end) {
        Limits ends = course.ranking().limits();
        String name = formula == null ? "" : formula.name();
        boolean isEquality = formula == null ? ends.isEquality(first) : formula.lower() == formula.upper();
        double probability = isEquality ? Double.NaN : course.uncertainty().probability(name);
        List<Side> sides = new ArrayList<>();
        Set<List<Integer>> seen = new HashSet<>();
        for (int row = first; row < end; row++) {
            Formula.Row part = stated(row);
            boolean isWhole = part != null
                    && Double.isNaN(probability)
                    && row < outputs.constraintCount()
                    && end - first > part.formula().entries().size();
            if (part != null && isWhole) {
                wholeEntries.put(1 + row, part.formula().entries().get(part.entry()));
            }
            for (int sign = -1; sign <= 1; sign += 2) {
                double limit = sign < 0 ? ends.lower(row) : ends.upper(row);
                if (Double.isFinite(limit)
                        && seen.add(List.of(part != null && isWhole ? -1 - part.entry() : row, sign))) {
                    sides.add(new Side(1 + row, sign, limit, course.ranking().tolerance(row)));
                }
            }
        }
        String label = name.isEmpty() ? course.ranking().name(first) : "'" + name + "'";
        return new Limit(name, label, sides, probability, isEquality, 1 + rows + limits.size());
    }

    int width() {
        return 1 + rows + limits.size();
    }

    /** Returns whether a column is known at any point without a run. */
    boolean isCheap(int column) {
        return outputs.constraintCount() < column && column <= rows;
    }

    double cheapValue(int column, double[] x) {
        return cheap.values(course.space().completed(x))[column - 1 - outputs.constraintCount()];
    }

    Trial trialOf(Sample sample) {
        double[] x = sample.inUserTerms(course.space());
        if (sample.failed()) {
            return new Trial(sample, x, new double[0]);
        }
        double[] values =
                Arrays.copyOf(Vectors.join(outputs.valueAndConstraints(sample.responses()), cheap.values(x)), width());
        double[] inputs = outputs.inputs(x, sample.outputs());
        wholeEntries.forEach((column, entry) -> values[column] = entry.value(inputs));
        limits.forEach(limit -> values[limit.column()] = limit.holdsIn(values) ? 0 : 1);
        return new Trial(sample, x, values);
    }
}
