package dev.chorda.cli.solve;

import dev.chorda.support.internal.Suggestions;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.DoubleBinaryOperator;
import java.util.function.DoubleUnaryOperator;
import java.util.function.ToDoubleFunction;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** An arithmetic formula of named values, parsed once by recursive descent. */
final class Formula {
    static final int MAX_LENGTH = 4000;
    static final int MAX_DEPTH = 100;

    private static final Pattern NUMBER = Pattern.compile("(\\d+\\.?\\d*|\\.\\d+)([eE][+-]?\\d+)?");
    private static final Pattern NAME = Pattern.compile("[\\p{L}_][\\p{L}\\p{N}_]*");
    private static final Map<String, DoubleUnaryOperator> UNARY = new TreeMap<>();
    private static final Map<String, DoubleBinaryOperator> BINARY = new TreeMap<>(Map.of(
            "min",
            Math::min,
            "max",
            Math::max,
            "pow",
            StrictMath::pow,
            "hypot",
            StrictMath::hypot,
            "atan2",
            StrictMath::atan2));

    static {
        UNARY.putAll(Map.of(
                "abs",
                Math::abs,
                "sqrt",
                Math::sqrt,
                "exp",
                StrictMath::exp,
                "log",
                StrictMath::log,
                "log10",
                StrictMath::log10));
        UNARY.putAll(Map.of(
                "sin",
                StrictMath::sin,
                "cos",
                StrictMath::cos,
                "tan",
                StrictMath::tan,
                "asin",
                StrictMath::asin,
                "acos",
                StrictMath::acos,
                "atan",
                StrictMath::atan));
        UNARY.putAll(Map.of("sinh", StrictMath::sinh, "cosh", StrictMath::cosh, "tanh", StrictMath::tanh));
    }

    private final String text;
    private final List<String> names;
    private final ToDoubleFunction<double[]> function;
    private int highestIndex = -1;
    private int position;
    private int depth;

    /**
     * Parses a formula whose names stand for the entries of an array.
     *
     * @throws IllegalArgumentException with the place and the cause, if it is malformed
     */
    Formula(String text, List<String> names) {
        if (text.length() > MAX_LENGTH) {
            throw new IllegalArgumentException("the formula is longer than the limit of " + MAX_LENGTH + " characters");
        }
        this.text = text;
        this.names = names;
        this.function = sum();
        if (position < text.length()) {
            throw "<>=".indexOf(text.charAt(position)) >= 0
                    ? new IllegalArgumentException(
                            "a formula has no comparison; give its limit as lower, upper or equal")
                    : expected("an operator");
        }
    }

    double value(double[] values) {
        return function.applyAsDouble(values);
    }

    /** Whether it uses only the first so many names. */
    boolean usesOnlyFirst(int count) {
        return highestIndex < count;
    }

    @Override
    public String toString() {
        return text.replaceAll("\\s", "");
    }

    private ToDoubleFunction<double[]> sum() {
        ToDoubleFunction<double[]> left = product();
        while (true) {
            if (accept("+")) {
                left = combine(Double::sum, left, product());
            } else if (accept("-")) {
                left = combine((a, b) -> a - b, left, product());
            } else {
                return left;
            }
        }
    }

    private ToDoubleFunction<double[]> product() {
        ToDoubleFunction<double[]> left = signed();
        while (true) {
            if (accept("*")) {
                left = combine((a, b) -> a * b, left, signed());
            } else if (accept("/")) {
                left = combine((a, b) -> a / b, left, signed());
            } else {
                return left;
            }
        }
    }

    /** A power binds tighter than its sign, and to the right. Every recursion passes through here. */
    private ToDoubleFunction<double[]> signed() {
        if (++depth > MAX_DEPTH) {
            throw new IllegalArgumentException("the formula is nested deeper than the limit of " + MAX_DEPTH);
        }
        ToDoubleFunction<double[]> result;
        if (accept("-")) {
            result = apply(a -> -a, signed());
        } else if (accept("+")) {
            result = signed();
        } else {
            result = primary();
            if (accept("^") || accept("**")) {
                result = combine(StrictMath::pow, result, signed());
            }
        }
        depth--;
        return result;
    }

    private ToDoubleFunction<double[]> primary() {
        if (accept("(")) {
            return closed(sum());
        }
        String number = token(NUMBER);
        if (!number.isEmpty()) {
            double constant = Double.parseDouble(number);
            return values -> constant;
        }
        String name = token(NAME);
        if (name.isEmpty()) {
            throw expected("a number, a name or '('");
        }
        if (accept("(")) {
            return closed(call(name));
        }
        int index = names.indexOf(name);
        if (index < 0 && !name.equals("pi")) {
            throw new IllegalArgumentException("the formula names '" + name
                    + "', which is no variable and no [outputs] entry; " + Suggestions.among(name, names));
        }
        highestIndex = Math.max(highestIndex, index);
        return index < 0 ? values -> Math.PI : values -> values[index];
    }

    private ToDoubleFunction<double[]> call(String name) {
        DoubleUnaryOperator unary = UNARY.get(name);
        DoubleBinaryOperator binary = BINARY.get(name);
        if (unary != null) {
            return apply(unary, sum());
        }
        if (binary == null) {
            throw new IllegalArgumentException("there is no function '" + name + "'; "
                    + Suggestions.among(
                            name,
                            Stream.concat(UNARY.keySet().stream(), BINARY.keySet().stream())
                                    .toList()));
        }
        ToDoubleFunction<double[]> result = sum();
        if (!accept(",")) {
            throw expected("',' and a second argument of " + name);
        }
        do {
            result = combine(binary, result, sum());
        } while ((name.equals("min") || name.equals("max")) && accept(","));
        return result;
    }

    private ToDoubleFunction<double[]> closed(ToDoubleFunction<double[]> inside) {
        if (!accept(")")) {
            throw expected("')'");
        }
        return inside;
    }

    private static ToDoubleFunction<double[]> apply(DoubleUnaryOperator operator, ToDoubleFunction<double[]> operand) {
        return values -> operator.applyAsDouble(operand.applyAsDouble(values));
    }

    private static ToDoubleFunction<double[]> combine(
            DoubleBinaryOperator operator, ToDoubleFunction<double[]> left, ToDoubleFunction<double[]> right) {
        return values -> operator.applyAsDouble(left.applyAsDouble(values), right.applyAsDouble(values));
    }

    private String token(Pattern pattern) {
        Matcher matcher = pattern.matcher(text).region(position, text.length());
        if (!matcher.lookingAt()) {
            return "";
        }
        position = matcher.end();
        return matcher.group();
    }

    private boolean accept(String symbol) {
        while (position < text.length() && Character.isWhitespace(text.charAt(position))) {
            position++;
        }
        boolean found = text.startsWith(symbol, position);
        position += found ? symbol.length() : 0;
        return found;
    }

    private IllegalArgumentException expected(String what) {
        String rest = text.substring(position, Math.min(text.length(), position + 20));
        return new IllegalArgumentException(
                "the formula needs " + what + (rest.isEmpty() ? " at its end" : " at '" + rest + "'"));
    }
}
