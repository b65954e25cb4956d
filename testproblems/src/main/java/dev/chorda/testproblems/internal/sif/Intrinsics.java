package dev.chorda.testproblems.internal.sif;

import java.util.List;

/** Fortran 77's numerical intrinsic functions, under their generic and their specific names. */
final class Intrinsics {
    private Intrinsics() {}

    static Node call(Card card, String name, List<Node> arguments) {
        return switch (name) {
            case "SQRT",
                    "EXP",
                    "LOG",
                    "LOG10",
                    "SIN",
                    "COS",
                    "TAN",
                    "ASIN",
                    "ACOS",
                    "ATAN",
                    "SINH",
                    "COSH",
                    "TANH",
                    "AINT",
                    "ANINT" -> Node.of(Operation.valueOf(name), exactly(1, card, name, arguments));
            case "ATAN2" -> Node.of(Operation.ATAN2, exactly(2, card, name, arguments));
            case "ABS" -> Node.arithmetic(Operation.ABS, exactly(1, card, name, arguments));
            case "MOD", "SIGN", "DIM" -> Node.arithmetic(Operation.valueOf(name), exactly(2, card, name, arguments));
            case "MAX", "MAX0", "AMAX1", "DMAX1" -> fold(Operation.MAX, arguments);
            case "MIN", "MIN0", "AMIN1", "DMIN1" -> fold(Operation.MIN, arguments);
            case "INT", "IFIX", "IDINT" -> exactly(1, card, name, arguments)[0].toInteger();
            case "NINT", "IDNINT" -> call(card, "ANINT", arguments).toInteger();
            case "DBLE", "REAL", "FLOAT", "DFLOAT", "SNGL" -> exactly(1, card, name, arguments)[0].toReal();
            case "DINT", "DNINT" -> call(card, "A" + name.substring(1), arguments);
            case "DSQRT",
                    "DEXP",
                    "DLOG",
                    "ALOG",
                    "DLOG10",
                    "ALOG10",
                    "DSIN",
                    "DCOS",
                    "DTAN",
                    "DASIN",
                    "DACOS",
                    "DATAN",
                    "DATAN2",
                    "DSINH",
                    "DCOSH",
                    "DTANH",
                    "DABS",
                    "IABS",
                    "DMOD",
                    "AMOD",
                    "DSIGN",
                    "ISIGN",
                    "DDIM",
                    "IDIM" -> call(card, name.substring(1), arguments);
            default -> throw card.error("'" + name + "' is not an intrinsic function of Fortran");
        };
    }

    private static Node[] exactly(int count, Card card, String name, List<Node> arguments) {
        if (arguments.size() != count) {
            throw card.error(name + " takes " + count + " argument(s), not " + arguments.size());
        }
        return arguments.toArray(new Node[0]);
    }

    private static Node fold(Operation operation, List<Node> arguments) {
        return arguments.stream()
                .reduce((a, b) -> Node.arithmetic(operation, a, b))
                .orElseThrow();
    }
}
