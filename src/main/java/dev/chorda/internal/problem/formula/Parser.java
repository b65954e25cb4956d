package dev.chorda.internal.problem.formula;

import dev.chorda.internal.Checks;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Reads a formula by recursive descent. A name may stand for a vector, and arithmetic then goes entry by entry, so
 * every part of a formula is a list of nodes: one for a number, and one for each entry of a vector.
 */
final class Parser {
    private static final int MAX_LENGTH = 4000;

    /** Deeper formulas could overflow the stack. */
    private static final int MAX_DEPTH = 100;

    private static final int MAX_ENTRIES = 1_000_000;
    private static final Pattern NUMBER = Pattern.compile("(\\d+\\.?\\d*|\\.\\d+)([eE][+-]?\\d+)?");
    private static final Pattern NAME = Pattern.compile("[\\p{L}_][\\p{L}\\p{N}_]*+(?:\\.[\\p{L}\\p{N}_]++)?");
    private static final Pattern TOKEN = Pattern.compile("(" + NAME + ")|" + NUMBER);
    private static final Pattern PLACE = Pattern.compile("-?\\d{1,9}");

    private final String text;
    private final Scope scope;
    private int position;
    private int depth;

    private Parser(String text, Scope scope) {
        this.text = text;
        this.scope = scope;
    }

    /** Returns the names in a formula, which need not be well formed. */
    static List<String> namesIn(String text) {
        return TOKEN.matcher(text)
                .results()
                .map(token -> token.group(1))
                .filter(Objects::nonNull)
                .toList();
    }

    /** A text that is one of the names stands for it, whatever characters it has. */
    static List<Node> parse(String text, Scope scope) {
        List<Node> named = scope.find(text);
        if (named != null) {
            return named;
        }
        if (text.length() > MAX_LENGTH) {
            throw new IllegalArgumentException("the formula is longer than the limit of " + MAX_LENGTH + " characters");
        }
        Parser parser = new Parser(text, scope);
        List<Node> entries = parser.sum();
        if (parser.position < text.length()) {
            throw "<>=".indexOf(text.charAt(parser.position)) >= 0
                    ? new IllegalArgumentException(
                            "a formula has no comparison; give its limit as lower, upper or equal")
                    : parser.expected("an operator");
        }
        return entries;
    }

    private List<Node> sum() {
        List<List<Node>> terms = new ArrayList<>(List.of(product()));
        for (boolean plus = accept("+"); plus || accept("-"); plus = accept("+")) {
            terms.add(plus ? product() : each(product(), Node::negated));
        }
        return terms.size() == 1 ? terms.get(0) : byEntry(terms, entries -> Node.of(Node.SUM, entries));
    }

    private List<Node> product() {
        List<Node> left = signed();
        int outside = depth;
        for (boolean times = accept("*"); times || accept("/"); times = accept("*")) {
            descend(); // Each factor makes the tree one deeper.
            left = combine(times ? Functions.PRODUCT : Functions.QUOTIENT, left, signed());
        }
        depth = outside;
        return left;
    }

    /** A power binds tighter than its sign, and to the right. Every recursion passes through here. */
    private List<Node> signed() {
        descend();
        List<Node> result;
        if (accept("-")) {
            result = each(signed(), Node::negated);
        } else if (accept("+")) {
            result = signed();
        } else {
            result = primary();
            while (accept("[")) {
                result = entriesOf(result);
            }
            if (accept("^") || accept("**")) {
                result = combine(Functions.POWER, result, signed());
            }
        }
        depth--;
        return result;
    }

    private void descend() {
        if (++depth > MAX_DEPTH) {
            throw new IllegalArgumentException("the formula is nested deeper than the limit of " + MAX_DEPTH);
        }
    }

    /** Reads the rest of [k] or [from:to]. Places count from 1, or from -1 at the end, and a range has both of its ends. */
    private List<Node> entriesOf(List<Node> vector) {
        boolean isOpen = accept(":");
        int from = isOpen ? 1 : place(vector.size());
        boolean isRange = isOpen || accept(":");
        boolean runsToEnd = isRange && accept("]");
        int to = runsToEnd ? vector.size() : isRange ? place(vector.size()) : from;
        if (!runsToEnd && !accept("]")) {
            throw expected("']'");
        }
        Checks.require(from <= to, "the range from %d to %d has no entries", from, to);
        return vector.subList(from - 1, to);
    }

    private int place(int length) {
        accept("");
        String written = token(PLACE);
        if (written.isEmpty()) {
            throw expected("a whole number");
        }
        int place = Integer.parseInt(written);
        Checks.require(place != 0, "there is no entry 0; they count from 1");
        Checks.require(
                Math.abs(place) <= length, "the formula asks for entry %d of a vector of %d entries", place, length);
        return place > 0 ? place : length + 1 + place;
    }

    private List<Node> primary() {
        if (accept("[")) {
            List<Node> list = arguments().stream().flatMap(List::stream).toList();
            Checks.require(list.size() <= MAX_ENTRIES, "the list is longer than the limit of %d", MAX_ENTRIES);
            if (!accept("]")) {
                throw expected("']'");
            }
            return list;
        }
        if (accept("(")) {
            return closed(sum());
        }
        String number = token(NUMBER);
        if (!number.isEmpty()) {
            return List.of(Node.constant(Double.parseDouble(number)));
        }
        String name = token(NAME);
        if (name.isEmpty()) {
            throw expected("a number, a name or '('");
        }
        if (accept("(")) {
            return closed(call(name));
        }
        List<Node> entries = scope.find(name);
        if (entries == null && !name.equals("pi")) {
            throw new IllegalArgumentException("the formula names '" + name + "', which is no variable and no output");
        }
        return entries == null ? List.of(Node.constant(Math.PI)) : entries;
    }

    private List<Node> call(String name) {
        if (name.equals("abs")) {
            return each(sum(), entry -> Functions.largest(List.of(entry, entry.negated())));
        }
        Operator unary = Functions.OF_ONE.get(name);
        if (unary != null) {
            return each(sum(), entry -> Node.of(unary, List.of(entry)));
        }
        Operator.Binary binary = Functions.OF_TWO.get(name);
        if (binary != null) {
            List<Node> first = sum();
            if (!accept(",")) {
                throw expected("',' and a second argument of " + name);
            }
            return combine(binary, first, sum());
        }
        if (name.equals("interp")) {
            List<List<Node>> three = arguments(name, 3);
            List<List<Node>> table = paired(three.get(1), three.get(2));
            return Polyline.at(three.get(0), table.get(0), table.get(1));
        }
        BiFunction<List<Node>, List<Node>, Node> score = Statistics.SCORES.get(name);
        if (score != null) {
            List<List<Node>> two = arguments(name, 2);
            List<List<Node>> pairs = paired(two.get(0), two.get(1));
            return List.of(score.apply(pairs.get(0), pairs.get(1)));
        }
        Function<List<Node>, Node> reduction = Functions.OF_MANY.getOrDefault(name, Statistics.OF_A_VECTOR.get(name));
        if (reduction == null) {
            throw new IllegalArgumentException(
                    "there is no function '" + name + "'; choose from " + String.join(", ", Functions.names()));
        }
        List<List<Node>> arguments = arguments();
        return arguments.size() == 1
                ? List.of(reduction.apply(Scope.present(arguments.get(0))))
                : byEntry(arguments, reduction);
    }

    private List<List<Node>> arguments() {
        List<List<Node>> arguments = new ArrayList<>();
        do {
            arguments.add(sum());
        } while (accept(","));
        return arguments;
    }

    private List<List<Node>> arguments(String function, int count) {
        List<List<Node>> arguments = arguments();
        Checks.require(
                arguments.size() == count, "%s takes %d arguments, and is given %d", function, count, arguments.size());
        return arguments;
    }

    /** Returns two vectors of one length, without the places at which either lacks a reading. */
    private static List<List<Node>> paired(List<Node> first, List<Node> second) {
        Checks.require(
                first.size() == second.size(),
                "the formula pairs vectors of %d and %d entries",
                first.size(),
                second.size());
        return Stream.of(first, second)
                .map(own -> Scope.present(IntStream.range(0, own.size())
                        .mapToObj(
                                k -> first.get(k).isMissing() || second.get(k).isMissing() ? Node.MISSING : own.get(k))
                        .toList()))
                .toList();
    }

    private static List<Node> each(List<Node> entries, UnaryOperator<Node> operation) {
        return entries.stream().map(operation).toList();
    }

    private static List<Node> combine(Operator.Binary operator, List<Node> left, List<Node> right) {
        return byEntry(List.of(left, right), pair -> Functions.apply(operator, pair.get(0), pair.get(1)));
    }

    /** A number goes with every entry of a vector. */
    private static List<Node> byEntry(List<List<Node>> operands, Function<List<Node>, Node> operation) {
        int length = operands.stream().mapToInt(List::size).reduce(1, Math::max);
        for (List<Node> operand : operands) {
            if (operand.size() != 1 && operand.size() != length) {
                throw new IllegalArgumentException("the formula joins vectors of " + operand.size() + " and " + length
                        + " entries; take the max, min or sum of each first");
            }
        }
        return IntStream.range(0, length)
                .mapToObj(k -> operation.apply(operands.stream()
                        .map(operand -> operand.get(operand.size() == 1 ? 0 : k))
                        .toList()))
                .toList();
    }

    private List<Node> closed(List<Node> inside) {
        if (!accept(")")) {
            throw expected("')'");
        }
        return inside;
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
