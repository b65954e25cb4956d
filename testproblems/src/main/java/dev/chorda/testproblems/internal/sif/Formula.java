package dev.chorda.testproblems.internal.sif;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * A function compiled to straight-line code that works on columns. One pass evaluates it for many elements, so that
 * the cost of interpreting is shared among them. The first columns hold the inputs, and each step fills one more.
 */
final class Formula {
    private record Step(Operation operation, int a, int b, int c, int result) {}

    private final Step[] steps;
    private final List<Double> initialValues = new ArrayList<>();
    private final int resultColumn;

    Formula(Node value, int inputs) {
        for (int k = 0; k < inputs; k++) {
            initialValues.add(0.0);
        }
        List<Step> program = new ArrayList<>();
        Map<Node, Integer> columns = new HashMap<>();
        // A stack of our own, because a long sum is as deep as it is long.
        Deque<Node> pending = new ArrayDeque<>(List.of(value));
        while (!pending.isEmpty()) {
            Node node = pending.pop();
            if (columns.containsKey(node)) {
                continue;
            }
            List<Node> missing = node.operands.stream()
                    .filter(operand -> !columns.containsKey(operand))
                    .toList();
            if (missing.isEmpty()) {
                columns.put(node, compile(node, columns, program));
            } else {
                pending.push(node);
                missing.forEach(pending::push);
            }
        }
        steps = program.toArray(new Step[0]);
        resultColumn = columns.getOrDefault(value, 0);
    }

    private int compile(Node node, Map<Node, Integer> columns, List<Step> program) {
        if (node.operation == Operation.INPUT) {
            return (int) node.number;
        }
        int column = initialValues.size();
        initialValues.add(node.number);
        if (!node.isConstant()) {
            int[] operands = Arrays.copyOf(
                    node.operands.stream()
                            .mapToInt(operand -> columns.getOrDefault(operand, 0))
                            .toArray(),
                    3);
            program.add(new Step(node.operation, operands[0], operands[1], operands[2], column));
        }
        return column;
    }

    /** Makes the columns for up to this many rows, with the constants filled in. */
    double[][] newColumns(int rows) {
        double[][] columns = new double[initialValues.size()][rows];
        for (int k = 0; k < columns.length; k++) {
            Arrays.fill(columns[k], initialValues.get(k));
        }
        return columns;
    }

    /** Evaluates the first rows, whose inputs are in place, and returns the column of their values. */
    double[] evaluate(double[][] columns, int rows) {
        for (Step step : steps) {
            step.operation.apply(columns[step.a], columns[step.b], columns[step.c], columns[step.result], rows);
        }
        return columns[resultColumn];
    }
}
