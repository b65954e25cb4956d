package dev.chorda.internal.problem.formula;

import dev.chorda.internal.numerics.linalg.Vectors;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.DoubleUnaryOperator;
import java.util.function.Function;
import java.util.stream.Stream;

/** The functions that a formula can name, with their derivatives. */
final class Functions {
    static final Operator.Binary PRODUCT = new Operator.Binary((a, b) -> a * b, (a, b) -> b, (a, b) -> a);
    static final Operator.Binary QUOTIENT =
            new Operator.Binary((a, b) -> a / b, (a, b) -> 1 / b, (a, b) -> -a / (b * b));
    static final Operator.Binary POWER = new Operator.Binary(
            StrictMath::pow,
            (a, b) -> b * StrictMath.pow(a, b - 1),
            (a, b) -> StrictMath.pow(a, b) * StrictMath.log(a));

    static final Operator ROOT = new Operator.Unary(Math::sqrt, a -> 0.5 / Math.sqrt(a), 0);

    static final Map<String, Operator.Binary> OF_TWO = Map.of(
            "pow",
            POWER,
            "huber",
            new Operator.Binary(
                    Functions::huber,
                    (r, k) -> Math.abs(r) <= k ? 1 : k / Math.abs(huber(r, k)),
                    (r, k) -> Math.abs(r) <= k ? 0 : (Math.abs(r) - k) / huber(r, k)),
            "hypot",
            new Operator.Binary(StrictMath::hypot, Functions::share, (a, b) -> share(b, a)),
            "atan2",
            new Operator.Binary(StrictMath::atan2, (a, b) -> b / (a * a + b * b), (a, b) -> -a / (a * a + b * b)));

    /** Only a function that is defined everywhere has a trend: a part of a maximum may lie outside another's domain. */
    static final Map<String, Operator> OF_ONE = Map.ofEntries(
            Map.entry("sqrt", ROOT),
            entry("exp", StrictMath::exp, StrictMath::exp, 1),
            entry("log", StrictMath::log, a -> 1 / a, 0),
            entry("log10", StrictMath::log10, a -> 1 / (a * StrictMath.log(10)), 0),
            entry("sin", StrictMath::sin, StrictMath::cos, 0),
            entry("cos", StrictMath::cos, a -> -StrictMath.sin(a), 0),
            entry("tan", StrictMath::tan, a -> 1 + Vectors.square(StrictMath.tan(a)), 0),
            entry("asin", StrictMath::asin, a -> 1 / Math.sqrt(1 - a * a), 0),
            entry("acos", StrictMath::acos, a -> -1 / Math.sqrt(1 - a * a), 0),
            entry("atan", StrictMath::atan, a -> 1 / (1 + a * a), 1),
            entry("sinh", StrictMath::sinh, StrictMath::cosh, 1),
            entry("cosh", StrictMath::cosh, StrictMath::sinh, 0),
            entry("tanh", StrictMath::tanh, a -> 1 - Vectors.square(StrictMath.tanh(a)), 1));

    /** These take any number of arguments; given one vector, they take its entries. */
    static final Map<String, Function<List<Node>, Node>> OF_MANY = Map.of(
            "max", Functions::largest,
            "min", parts -> largest(parts.stream().map(Node::negated).toList()).negated(),
            "sum", terms -> Node.of(Node.SUM, terms));

    private Functions() {}

    static List<String> names() {
        return Stream.of(
                        OF_ONE.keySet(),
                        OF_TWO.keySet(),
                        OF_MANY.keySet(),
                        Statistics.OF_A_VECTOR.keySet(),
                        Statistics.SCORES.keySet(),
                        Set.of("abs", "interp"))
                .flatMap(Set::stream)
                .sorted()
                .toList();
    }

    static Node largest(List<Node> parts) {
        return parts.size() == 1 ? parts.get(0) : Node.of(Node.LARGEST, parts);
    }

    /** Scaling by a constant keeps or turns the order of values, so a maximum can be taken apart through it. */
    @SuppressWarnings("ReferenceEquality") // Each operator exists once.
    static Node apply(Operator.Binary operator, Node first, Node second) {
        if (first.isConstant() == second.isConstant()) {
            return Node.of(operator, List.of(first, second));
        }
        double constant = (first.isConstant() ? first : second).value(new double[0]);
        boolean scales = operator == PRODUCT || (operator == QUOTIENT && second.isConstant());
        return Node.of(
                operator.holding(first.isConstant(), constant, scales ? (int) Math.signum(constant) : 0),
                List.of(first.isConstant() ? second : first));
    }

    /** The residual whose square is Huber's loss: r² up to k, and beyond that a straight line with the same slope. */
    private static double huber(double r, double k) {
        return !(k > 0) ? Double.NaN : Math.abs(r) <= k ? r : Math.copySign(Math.sqrt(k * (2 * Math.abs(r) - k)), r);
    }

    private static double share(double a, double b) {
        return a == 0 ? 0 : a / StrictMath.hypot(a, b);
    }

    private static Map.Entry<String, Operator> entry(
            String name, DoubleUnaryOperator function, DoubleUnaryOperator slope, int trend) {
        return Map.entry(name, new Operator.Unary(function, slope, trend));
    }
}
