package dev.chorda.testproblems.internal.sif;

import java.util.HashMap;
import java.util.Map;
import java.util.function.ObjDoubleConsumer;

/** The integer and real parameters of a file, the cards that assign them, and the names that they index. */
final class Parameters {
    private final Map<String, Integer> integers = new HashMap<>();
    private final Map<String, Double> reals = new HashMap<>();
    private final Map<String, String[]> indexedNames = new HashMap<>();
    private final Map<String, Double> literals = new HashMap<>();

    /** Carries out the card if it assigns a parameter, and says whether it did. */
    boolean assign(Card card) {
        String code = card.code();
        if (code.length() != 2) {
            return false;
        }
        char operation = code.charAt(1);
        if (code.charAt(0) == 'I' && "ERASMD=+-*/".indexOf(operation) >= 0) {
            double value = integerValue(card, operation);
            if (!(Math.abs(value) <= Integer.MAX_VALUE)) {
                throw card.error("the integer parameter " + card.name2() + " overflows or is divided by zero");
            }
            setInteger(card.name2(), (int) value);
            return true;
        }
        if ("RA".indexOf(code.charAt(0)) >= 0 && "EIASMDF=+-*/(".indexOf(operation) >= 0) {
            reals.put(realName(card, card.name2()), realValue(card, operation));
            Limits.require(reals.size(), Limits.ITEMS, "real parameters", card);
            return true;
        }
        return false;
    }

    void setInteger(String name, int value) {
        integers.put(name, value);
    }

    int integer(Card card, String name) {
        Integer value = integers.get(name);
        if (value == null) {
            throw card.error("the integer parameter '" + name + "' has no value yet");
        }
        return value;
    }

    /** The name in a field, with its indices filled in if the card has them: X(I,J) becomes X3,4. */
    String name(Card card, String field) {
        return card.isIndexed() ? expand(card, field) : field;
    }

    /** The value that goes with field 3: the number in field 4 or, on a Z card, the parameter in field 5. */
    double value(Card card, double ifBlank) {
        return card.code().startsWith("Z")
                ? real(card, expand(card, card.name5()))
                : literal(card, card.number4(), ifBlank);
    }

    /** Hands over the names in fields 3 and 5, each with its value. */
    void forEachEntry(Card card, double ifBlank, ObjDoubleConsumer<String> action) {
        if (!card.name3().isEmpty()) {
            action.accept(name(card, card.name3()), value(card, ifBlank));
        }
        if (!card.name5().isEmpty() && !card.code().startsWith("Z")) {
            action.accept(name(card, card.name5()), literal(card, card.number6(), ifBlank));
        }
    }

    private double literal(Card card, String field, double ifBlank) {
        return field.isEmpty() ? ifBlank : literals.computeIfAbsent(field, text -> card.number(text, 0));
    }

    private double integerValue(Card card, char operation) {
        if (operation == 'R') {
            return real(card, card.name3());
        }
        double literal = "EASMD".indexOf(operation) >= 0 ? literal(card, card.number4(), 0) : 0;
        if (literal != Math.rint(literal)) {
            throw card.error("the integer parameter " + card.name2() + " cannot take " + card.number4());
        }
        if (operation == 'E') {
            return literal;
        }
        double second = "+-*/".indexOf(operation) >= 0 ? integer(card, card.name5()) : literal;
        return combine(operation, integer(card, card.name3()), second);
    }

    private double realValue(Card card, char operation) {
        return switch (operation) {
            case 'E' -> literal(card, card.number4(), 0);
            case 'I' -> integer(card, card.name3());
            case 'F' -> function(card, literal(card, card.number4(), 0));
            case '(' -> function(card, operand(card, card.name5()));
            case '+', '-', '*', '/' -> combine(operation, operand(card, card.name3()), operand(card, card.name5()));
            default -> combine(operation, operand(card, card.name3()), literal(card, card.number4(), 0));
        };
    }

    private static double combine(char operation, double first, double second) {
        return switch (operation) {
            case 'A', '+' -> first + second;
            case '-' -> first - second;
            case 'S' -> second - first;
            case 'M', '*' -> first * second;
            case '/' -> first / second;
            case 'D' -> second / first;
            default -> first;
        };
    }

    private static double function(Card card, double argument) {
        Operation function =
                switch (card.name3()) {
                    case "ABS", "SQRT", "EXP", "LOG", "LOG10", "SIN", "COS", "TAN" -> Operation.valueOf(card.name3());
                    case "ARCSIN" -> Operation.ASIN;
                    case "ARCCOS" -> Operation.ACOS;
                    case "ARCTAN" -> Operation.ATAN;
                    case "HYPSIN" -> Operation.SINH;
                    case "HYPCOS" -> Operation.COSH;
                    case "HYPTAN" -> Operation.TANH;
                    default -> throw card.error("'" + card.name3() + "' is not one of SIF's parameter functions");
                };
        return function.apply(argument, 0, 0);
    }

    private double operand(Card card, String field) {
        return real(card, realName(card, field));
    }

    private String realName(Card card, String field) {
        return card.code().startsWith("A") ? expand(card, field) : field;
    }

    private double real(Card card, String name) {
        Double value = reals.get(name);
        if (value == null) {
            throw card.error("the real parameter '" + name + "' has no value yet");
        }
        return value;
    }

    private String expand(Card card, String field) {
        if (field.indexOf('(') < 0) {
            return field;
        }
        if (field.indexOf(')') < field.indexOf('(')) {
            throw card.error("the indices of '" + field + "' lack their closing bracket");
        }
        // The stem, the indices, and whatever follows the closing bracket. The reference decoder ignores that, which is
        // the first digit of a number that starts a column early.
        String[] pieces = indexedNames.computeIfAbsent(field, name -> name.split("[(,)]", -1));
        StringBuilder name = new StringBuilder(pieces[0]);
        String separator = "";
        for (int i = 1; i < pieces.length - 1; i++) {
            if (!pieces[i].isEmpty()) {
                name.append(separator).append(integer(card, pieces[i]));
                separator = ",";
            }
        }
        return name.toString();
    }
}
