package dev.chorda.testproblems.internal.sif;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Parses a Fortran 77 expression by recursive descent. There is a method for each level of precedence. */
final class ExpressionParser {
    // In 1.EQ.X the dot belongs to the operator, not to the number.
    private static final Pattern NUMBER = Pattern.compile("(\\d+(\\.(?![A-Z]+\\.)\\d*)?|\\.\\d+)([ED][+-]?\\d+)?");
    private static final Pattern NAME = Pattern.compile("[A-Z][A-Z0-9_]*");
    private static final List<Operation> COMPARISONS =
            List.of(Operation.LT, Operation.LE, Operation.GT, Operation.GE, Operation.EQ, Operation.NE);

    private final Card card;
    private final String text;
    private final Map<String, Node> scope;
    private int position;
    private int depth;

    private ExpressionParser(Card card, String text, Map<String, Node> scope) {
        this.card = card;
        this.text = text.replace(" ", "").toUpperCase(Locale.ROOT);
        this.scope = scope;
    }

    static Node parse(Card card, String text, Map<String, Node> scope) {
        ExpressionParser parser = new ExpressionParser(card, text, scope);
        Node node = parser.equivalence();
        if (parser.position < parser.text.length()) {
            throw parser.expected("an operator");
        }
        return node;
    }

    private Node equivalence() {
        Node node = disjunction();
        while (true) {
            if (accept(".EQV.")) {
                node = Node.of(Operation.EQ, node, disjunction());
            } else if (accept(".NEQV.")) {
                node = Node.of(Operation.NE, node, disjunction());
            } else {
                return node;
            }
        }
    }

    private Node disjunction() {
        Node node = conjunction();
        while (accept(".OR.")) {
            node = Node.of(Operation.OR, node, conjunction());
        }
        return node;
    }

    private Node conjunction() {
        Node node = negation();
        while (accept(".AND.")) {
            node = Node.of(Operation.AND, node, negation());
        }
        return node;
    }

    private Node negation() {
        return accept(".NOT.") ? Node.of(Operation.NOT, comparison()) : comparison();
    }

    private Node comparison() {
        Node left = sum();
        for (Operation comparison : COMPARISONS) {
            if (accept("." + comparison + ".")) {
                return Node.of(comparison, left, sum());
            }
        }
        return left;
    }

    private Node sum() {
        Node node = product();
        while (true) {
            if (accept("+")) {
                node = Node.arithmetic(Operation.ADD, node, product());
            } else if (accept("-")) {
                node = Node.arithmetic(Operation.SUBTRACT, node, product());
            } else {
                return node;
            }
        }
    }

    private Node product() {
        Node node = signed();
        while (true) {
            if (accept("*")) {
                node = Node.arithmetic(Operation.MULTIPLY, node, signed());
            } else if (accept("/")) {
                node = Node.arithmetic(Operation.DIVIDE, node, signed());
            } else {
                return node;
            }
        }
    }

    /** A power binds tighter than its sign, and to the right. Every recursion passes through here. */
    private Node signed() {
        Limits.require(++depth, Limits.EXPRESSION_DEPTH, "levels in an expression", card);
        Node node;
        if (accept("-")) {
            node = Node.arithmetic(Operation.NEGATE, signed());
        } else if (accept("+")) {
            node = signed();
        } else {
            node = primary();
            if (accept("**")) {
                node = Node.arithmetic(Operation.POWER, node, signed());
            }
        }
        depth--;
        return node;
    }

    private Node primary() {
        if (accept("(")) {
            Node node = equivalence();
            close();
            return node;
        }
        if (accept(".TRUE.")) {
            return Node.constant(1, false);
        }
        if (accept(".FALSE.")) {
            return Node.constant(0, false);
        }
        String number = token(NUMBER);
        if (!number.isEmpty()) {
            return Node.constant(card.number(number, 0), number.chars().allMatch(Character::isDigit));
        }
        String name = token(NAME);
        if (name.isEmpty()) {
            throw expected("a number, a name or '('");
        }
        if (accept("(")) {
            return Intrinsics.call(card, name, arguments());
        }
        Node node = scope.get(name);
        if (node == null) {
            throw card.error("'" + name + "' is not a variable, a parameter or a temporary of this function");
        }
        return node;
    }

    private List<Node> arguments() {
        List<Node> arguments = new ArrayList<>();
        do {
            arguments.add(equivalence());
        } while (accept(","));
        close();
        return arguments;
    }

    private void close() {
        if (!accept(")")) {
            throw expected("')'");
        }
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
        boolean found = text.startsWith(symbol, position);
        position += found ? symbol.length() : 0;
        return found;
    }

    private SifError expected(String what) {
        String rest = text.substring(position, Math.min(text.length(), position + 20));
        return card.error("expected " + what
                + (rest.isEmpty() ? " at the end of the expression (column 65 is its last)" : " at '" + rest + "'"));
    }
}
