package dev.chorda.testproblems.internal.sif;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/** An element type or a group type: a function of named variables and parameters. */
final class FunctionType {
    final String name;
    final Card declaration;
    final List<String> variables = new ArrayList<>();
    final List<String> internalVariables = new ArrayList<>();
    final List<String> parameters = new ArrayList<>();
    private @Nullable Formula formula;

    FunctionType(String name, Card declaration) {
        this.name = name;
        this.declaration = declaration;
    }

    /** Adds the names in fields 3 and 5 to one of the lists. They are Fortran names, so case does not matter. */
    static void declare(List<String> names, Card card) {
        for (String name : List.of(card.name3(), card.name5())) {
            if (!name.isEmpty()) {
                names.add(name.toUpperCase(Locale.ROOT));
            }
        }
        Limits.require(names.size(), Limits.ARGUMENTS, "arguments of one function", card);
    }

    void define(Node value) {
        formula = new Formula(value, variables.size() + parameters.size());
    }

    /** The function of the variables followed by the parameters. */
    Formula formula() {
        if (formula == null) {
            throw declaration.error("the type '" + name + "' is used, but no F line under INDIVIDUALS gives its value");
        }
        return formula;
    }

    private int position(List<String> names, String argument, String kind, Card card) {
        int position = names.indexOf(argument.toUpperCase(Locale.ROOT));
        if (position < 0) {
            throw card.error("the type '" + name + "' has no " + kind + " '" + argument + "'; it has " + names);
        }
        return position;
    }

    /** One use of a type: an element, or a group's function. */
    static final class Use {
        final FunctionType type;
        final Card declaration;

        /** For each of the type's variables, where its value is found; -1 until it is bound. */
        final int[] arguments;

        final double[] parameters;

        Use(FunctionType type, Card declaration) {
            this.type = type;
            this.declaration = declaration;
            arguments = new int[type.variables.size()];
            parameters = new double[type.parameters.size()];
            Arrays.fill(arguments, -1);
            Arrays.fill(parameters, Double.NaN);
        }

        void bind(String variable, int index, Card card) {
            arguments[type.position(type.variables, variable, "variable", card)] = index;
        }

        void set(String parameter, double value, Card card) {
            parameters[type.position(type.parameters, parameter, "parameter", card)] = value;
        }

        void requireComplete() {
            for (int k = 0; k < arguments.length; k++) {
                if (arguments[k] < 0) {
                    throw missing(type.variables.get(k));
                }
            }
            for (int k = 0; k < parameters.length; k++) {
                if (Double.isNaN(parameters[k])) {
                    throw missing(type.parameters.get(k));
                }
            }
        }

        private SifError missing(String argument) {
            return declaration.error("this use of the type '" + type.name + "' never gets a value for " + argument);
        }
    }
}
