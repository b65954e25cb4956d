package dev.chorda.testproblems.internal.sif;

import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Reads the part of a file that defines its element types, or the one for its group types. */
final class Definitions {
    private static final Node UNASSIGNED = Node.constant(Double.NaN, false);

    private final Map<String, FunctionType> types;
    private final Set<String> integers = new HashSet<>();
    private final Map<String, Node> globals = new HashMap<>();
    private Map<String, Node> scope = globals;
    private @Nullable FunctionType current;
    private long size;

    private Definitions(Map<String, FunctionType> types) {
        this.types = types;
    }

    static void read(List<Section> part, Map<String, FunctionType> types) {
        Definitions definitions = new Definitions(types);
        // The first section is the part's title. Some files repeat their type declarations there.
        for (Section section : part.subList(1, part.size())) {
            switch (section.kind()) {
                case TEMPORARIES -> section.cards().forEach(definitions::declare);
                case GLOBALS, INDIVIDUALS -> definitions.statements(section.cards());
                default ->
                    throw new SifError(
                            section.line(), section.kind() + " does not belong among the function definitions");
            }
        }
    }

    private void declare(Card card) {
        String name = upper(card.name2());
        if (card.code().equals("F") || name.contains("(")) {
            throw SifError.externalFortran(card.line(), name);
        }
        switch (card.code()) {
            case "I" -> {
                integers.add(name);
                globals.put(name, UNASSIGNED);
            }
            case "R", "L" -> globals.put(name, UNASSIGNED);
            case "M" -> {} // Intrinsic functions need no declaration here.
            default -> throw card.unknownCode("TEMPORARIES");
        }
    }

    private void statements(List<Card> cards) {
        int next = 0;
        while (next < cards.size()) {
            Card card = cards.get(next++);
            StringBuilder expression = new StringBuilder(card.expression());
            while (next < cards.size() && cards.get(next).code().equals(card.code() + "+")) {
                expression.append(cards.get(next++).expression());
            }
            if (!card.code().equals("G") && !card.code().equals("H")) { // Derivatives are never needed.
                size += expression.length() + (card.code().equals("T") ? globals.size() : 0);
                Limits.require(size, Limits.EXPRESSION_TEXT, "characters in expressions", card);
                statement(card, expression.toString());
            }
        }
    }

    private void statement(Card card, String expression) {
        switch (card.code()) {
            case "T" -> begin(card);
            case "R" -> addToInternalVariable(card);
            case "A" -> assign(card.name2(), ExpressionParser.parse(card, expression, scope));
            case "I", "E" -> {
                Node condition = ExpressionParser.parse(card, card.name2(), scope);
                Node value = ExpressionParser.parse(card, expression, scope);
                Node otherwise = scope.getOrDefault(upper(card.name3()), UNASSIGNED);
                Node test = card.code().equals("I") ? condition : Node.of(Operation.NOT, condition);
                assign(card.name3(), Node.of(Operation.SELECT, test, value, otherwise));
            }
            case "F" -> current(card).define(ExpressionParser.parse(card, expression, scope));
            default -> throw card.unknownCode("a function's definition");
        }
    }

    private void begin(Card card) {
        FunctionType type = types.get(card.name2());
        if (type == null) {
            throw card.error("the type '" + card.name2() + "' is not declared under ELEMENT TYPE or GROUP TYPE");
        }
        current = type;
        scope = new HashMap<>(globals);
        int position = 0;
        for (String name : type.variables) {
            scope.put(name, Node.input(position++));
        }
        for (String name : type.parameters) {
            scope.put(name, Node.input(position++));
        }
        type.internalVariables.forEach(name -> scope.put(name, UNASSIGNED));
    }

    /** An internal variable is a linear combination of the elemental ones, and may have the name of one. */
    @SuppressWarnings("ReferenceEquality") // UNASSIGNED is a marker.
    private void addToInternalVariable(Card card) {
        FunctionType type = current(card);
        String internal = upper(card.name2());
        if (!type.internalVariables.contains(internal)) {
            throw card.error("'" + internal + "' is not an internal variable of the type '" + type.name + "'");
        }
        new Parameters().forEachEntry(card, 0, (name, coefficient) -> {
            int position = type.variables.indexOf(upper(name));
            if (position < 0) {
                throw card.error("'" + name + "' is not a variable of the type '" + type.name + "'");
            }
            Node term = Node.of(Operation.MULTIPLY, Node.constant(coefficient, false), Node.input(position));
            scope.merge(internal, term, (sum, more) -> sum == UNASSIGNED ? more : Node.of(Operation.ADD, sum, more));
        });
    }

    private void assign(String name, Node value) {
        scope.put(upper(name), integers.contains(upper(name)) ? value.toInteger() : value.toReal());
    }

    private FunctionType current(Card card) {
        if (current == null) {
            throw card.error("a T line must name the type first");
        }
        return current;
    }

    private static String upper(String name) {
        return name.toUpperCase(Locale.ROOT);
    }
}
