package dev.chorda.testproblems.internal.sif;

import java.util.List;

/**
 * A value in a formula. A temporary is only a name for a node, so those that serve derivatives alone are never
 * reached from the function's value, and cost nothing. Operations on constants are done when the node is made.
 */
final class Node {
    final Operation operation;
    final List<Node> operands;

    /** The value of a constant, or the position of an input. */
    final double number;

    /** Whether Fortran would give it an integer type, so that division truncates. */
    final boolean integer;

    private Node(Operation operation, List<Node> operands, double number, boolean integer) {
        this.operation = operation;
        this.operands = operands;
        this.number = number;
        this.integer = integer;
    }

    static Node input(int position) {
        return new Node(Operation.INPUT, List.of(), position, false);
    }

    static Node constant(double value, boolean integer) {
        return new Node(Operation.CONSTANT, List.of(), value, integer);
    }

    /** The result of an operation, as a real. */
    static Node of(Operation operation, Node... operands) {
        double[] values = new double[3];
        for (int k = 0; k < operands.length; k++) {
            if (!operands[k].isConstant()) {
                return new Node(operation, List.of(operands), 0, false);
            }
            values[k] = operands[k].number;
        }
        return constant(operation.apply(values[0], values[1], values[2]), false);
    }

    /** The result of an operation, truncated to an integer if all its operands are integers. */
    static Node arithmetic(Operation operation, Node... operands) {
        Node result = operation == Operation.POWER ? power(operands[0], operands[1]) : of(operation, operands);
        return List.of(operands).stream().allMatch(operand -> operand.integer) ? result.toInteger() : result.toReal();
    }

    /** Small whole powers are products, as a Fortran compiler makes them. */
    private static Node power(Node base, Node exponent) {
        double whole = exponent.number;
        if (!exponent.isConstant() || whole != Math.rint(whole) || whole == 0 || Math.abs(whole) > 32) {
            return of(Operation.POWER, base, exponent);
        }
        Node product = product(base, (int) Math.abs(whole));
        return whole > 0 ? product : of(Operation.DIVIDE, constant(1, false), product);
    }

    private static Node product(Node base, int factors) {
        if (factors == 1) {
            return base;
        }
        Node half = product(base, factors / 2);
        Node square = of(Operation.MULTIPLY, half, half);
        return factors % 2 == 0 ? square : of(Operation.MULTIPLY, square, base);
    }

    boolean isConstant() {
        return operation == Operation.CONSTANT;
    }

    Node toInteger() {
        Node whole = of(Operation.AINT, this);
        return new Node(whole.operation, whole.operands, whole.number, true);
    }

    Node toReal() {
        return integer ? new Node(operation, operands, number, false) : this;
    }
}
