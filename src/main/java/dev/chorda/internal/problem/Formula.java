package dev.chorda.internal.problem;

import dev.chorda.internal.problem.formula.Node;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;

/**
 * A formula that the user stated, as an objective, as residuals or under limits. Its inputs are the user's variables,
 * then the function's outputs.
 *
 * @param name for messages; it may be empty
 * @param text as the user wrote it, without blanks; empty for the shorthands
 * @param entries one for a number, and more for a vector
 * @param tolerance the violation that is let pass; NaN for that of the run
 */
public record Formula(String name, String text, List<Node> entries, double lower, double upper, double tolerance) {
    public Formula(String name, String text, List<Node> entries, double lower, double upper) {
        this(name, text, entries, lower, upper, Double.NaN);
    }

    /** One side or both of a limit, on one part of one entry. */
    public record Row(Node node, double lower, double upper, String name, Formula formula, int entry) {}

    public double[] values(double[] inputs) {
        return entries.stream().mapToDouble(entry -> entry.value(inputs)).toArray();
    }

    /** Takes its limits apart: a limit on a maximum is the same limit on each part, and those are smooth. */
    public List<Row> rows() {
        List<Row> rows = new ArrayList<>();
        for (int k = 0; k < entries.size(); k++) {
            Node entry = entries.get(k);
            String label = entries.size() == 1 ? name : name + "[" + k + "]";
            List<Node> below = Double.isFinite(upper) ? entry.parts(1) : List.of();
            List<Node> above = Double.isFinite(lower) ? entry.parts(-1) : List.of();
            if (below.size() <= 1 && above.size() <= 1) {
                rows.add(new Row(entry, lower, upper, label, this, k));
                continue;
            }
            for (Node part : below) {
                rows.add(new Row(part, Double.NEGATIVE_INFINITY, upper, label, this, k));
            }
            for (Node part : above) {
                rows.add(new Row(part, lower, Double.POSITIVE_INFINITY, label, this, k));
            }
        }
        return rows;
    }

    /** Returns whether it reads only the variables, so that it costs no evaluation. */
    public boolean isCheap(int variables) {
        BitSet inputs = new BitSet();
        entries.forEach(entry -> entry.markInputs(inputs));
        return inputs.length() <= variables;
    }
}
