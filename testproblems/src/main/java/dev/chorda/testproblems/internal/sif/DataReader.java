package dev.chorda.testproblems.internal.sif;

import dev.chorda.testproblems.internal.sif.Model.Group;
import dev.chorda.testproblems.internal.sif.Model.Terms;
import dev.chorda.testproblems.internal.sif.Model.Variable;
import dev.chorda.testproblems.internal.sif.Section.Kind;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Reads the data part of a file into a model, with one method for the cards of each section. */
final class DataReader {
    private static final String DEFAULT = "'DEFAULT'";
    private static final String SCALE = "'SCALE'";

    /** Variable scales are hints to a solver and leave the problem as it is. Integrality is relaxed. */
    private static final Set<String> VARIABLE_MARKERS = Set.of(SCALE, "'INTEGER'", "INTEGER", "'ZERO-ONE'", "ZERO-ONE");

    private final Model model = new Model();
    private final Parameters parameters = new Parameters();
    private final Map<Kind, String> firstVectors = new EnumMap<>(Kind.class);
    private final Map<String, Integer> elementIndices = new HashMap<>();
    private @Nullable FunctionType defaultElementType;
    private long terms;

    private DataReader() {}

    static Model read(List<Section> part) {
        DataReader reader = new DataReader();
        Loops loops = new Loops(reader.parameters);
        Kind latest = Kind.NAME;
        for (Section section : part) {
            // A type that grew after its first use would outgrow that use's arguments.
            boolean late = section.kind() == Kind.ELEMENT_TYPE
                    ? !reader.model.elements.isEmpty()
                    : section.kind() == Kind.GROUP_TYPE && latest == Kind.GROUP_USES;
            if (late) {
                throw new SifError(
                        section.line(), section.kind() + " must come before the section that uses the types");
            }
            latest = latest == Kind.GROUP_USES ? latest : section.kind();
            loops.run(section.cards(), card -> reader.read(section.kind(), card));
        }
        return reader.model;
    }

    private void read(Kind section, Card card) {
        switch (section) {
            case VARIABLES -> variable(card);
            case GROUPS -> group(card);
            case CONSTANTS, RANGES, BOUNDS, START_POINT -> vectorEntry(section, card);
            case QUADRATIC -> quadratic(card);
            case ELEMENT_TYPE -> declare(model.elementTypes, "EV", "EP", card);
            case GROUP_TYPE -> declare(model.groupTypes, "GV", "GP", card);
            case ELEMENT_USES -> elementUse(card);
            case GROUP_USES -> groupUse(card);
            case OBJECT_BOUND -> {} // A known bound on f does not change the problem.
            default -> {
                // The reference decoder passes over stray lines among the parameters, and CUTEst has some.
                if (section != Kind.NAME || card.code().length() == 2) {
                    throw card.unknownCode(section.toString());
                }
            }
        }
    }

    private void variable(Card card) {
        if (!card.plainCode().isEmpty()) {
            throw card.unknownCode("VARIABLES");
        }
        if (card.name3().equals("'MARKER'")) {
            return;
        }
        Variable variable = variableNamed(ownName(card), card);
        parameters.forEachEntry(card, 0, (name, value) -> {
            if (!VARIABLE_MARKERS.contains(name)) {
                add(find(model.groups, name, "group", card).linear, variable.index, value, card);
            }
        });
    }

    private void group(Card card) {
        boolean combination = card.code().startsWith("D");
        String kind = combination ? card.code().substring(1) : card.plainCode();
        if (kind.length() != 1 || !"NEGL".contains(kind)) {
            throw card.unknownCode("GROUPS");
        }
        Group group = model.groups.computeIfAbsent(ownName(card), name -> new Group(kind.charAt(0), card));
        Limits.require(model.groups.size(), Limits.ITEMS, "groups", card);
        parameters.forEachEntry(card, 0, (name, value) -> {
            if (name.equals(SCALE)) {
                if (value == 0) {
                    throw card.error("a group is divided by its scale, which cannot be 0");
                }
                group.scale = value;
            } else if (combination) {
                Terms source = find(model.groups, name, "group", card).linear;
                int size = source.size;
                for (int k = 0; k < size; k++) {
                    add(group.linear, source.indices[k], value * source.weights[k], card);
                }
            } else {
                add(group.linear, find(model.variables, name, "variable", card).index, value, card);
            }
        });
    }

    /** Field 2 names a vector. A section may give several, and only its first counts. */
    private void vectorEntry(Kind section, Card card) {
        if (!firstVectors.computeIfAbsent(section, kind -> card.name2()).equals(card.name2())) {
            return;
        }
        switch (section) {
            case BOUNDS -> bound(card);
            case START_POINT -> parameters.forEachEntry(card, 0, (name, value) -> start(card, name, value));
            case CONSTANTS ->
                parameters.forEachEntry(card, 0, (name, value) -> {
                    if (name.equals(DEFAULT)) {
                        model.defaultConstant = value;
                    } else {
                        find(model.groups, name, "group", card).constant = value;
                    }
                });
            default ->
                parameters.forEachEntry(card, 0, (name, value) -> {
                    if (name.equals(DEFAULT)) {
                        model.defaultRange = value;
                    } else {
                        find(model.groups, name, "group", card).range = value;
                    }
                });
        }
    }

    private void bound(Card card) {
        Variable variable = variableOrDefault(parameters.name(card, card.name3()), card);
        // The rules of MPS: from the bounds [0, ∞), both MI and an upper bound of 0 give (-∞, 0].
        boolean untouched = Double.isNaN(variable.lower)
                && Double.isNaN(variable.upper)
                && model.defaultVariable.lower == 0
                && model.defaultVariable.upper == Double.POSITIVE_INFINITY;
        switch (card.code()) {
            case "LO", "XL", "ZL" -> variable.lower = parameters.value(card, 0);
            case "UP", "XU", "ZU" -> {
                variable.upper = parameters.value(card, 0);
                variable.lower = untouched && variable.upper == 0 ? Double.NEGATIVE_INFINITY : variable.lower;
            }
            case "FX", "XX", "ZX" -> {
                variable.lower = parameters.value(card, 0);
                variable.upper = variable.lower;
            }
            case "FR", "XR" -> {
                variable.lower = Double.NEGATIVE_INFINITY;
                variable.upper = Double.POSITIVE_INFINITY;
            }
            case "MI", "XM" -> {
                variable.lower = Double.NEGATIVE_INFINITY;
                variable.upper = untouched ? 0 : variable.upper;
            }
            case "PL", "XP" -> variable.upper = Double.POSITIVE_INFINITY;
            default -> throw card.unknownCode("BOUNDS");
        }
    }

    private void start(Card card, String name, double value) {
        String code = card.plainCode();
        if (!Set.of("", "V", "M").contains(code)) {
            throw card.unknownCode("START POINT");
        }
        boolean multiplier = code.equals("M")
                || (code.isEmpty() && !model.variables.containsKey(name) && model.groups.containsKey(name));
        if (!multiplier) {
            variableOrDefault(name, card).start = value;
        }
    }

    /** The objective gains xᵀHx/2, and a card gives only one of each symmetric pair of entries. */
    private void quadratic(Card card) {
        int i = find(model.variables, ownName(card), "variable", card).index;
        parameters.forEachEntry(card, 0, (name, value) -> {
            int j = find(model.variables, name, "variable", card).index;
            count(1, card);
            model.products.add(new Model.Product(i, j, i == j ? value / 2 : value));
        });
    }

    private static void declare(Map<String, FunctionType> types, String variableCode, String parameterCode, Card card) {
        FunctionType type = types.computeIfAbsent(card.name2(), name -> new FunctionType(name, card));
        if (card.code().equals(variableCode)) {
            FunctionType.declare(type.variables, card);
        } else if (card.code().equals(parameterCode)) {
            FunctionType.declare(type.parameters, card);
        } else if (card.code().equals("IV")) {
            FunctionType.declare(type.internalVariables, card);
        } else {
            throw card.unknownCode("a type's declaration");
        }
    }

    private void elementUse(Card card) {
        switch (card.plainCode()) {
            case "T" -> {
                FunctionType type = find(model.elementTypes, card.name3(), "element type", card);
                if (card.name2().equals(DEFAULT)) {
                    defaultElementType = type;
                } else {
                    element(card, type);
                }
            }
            case "V" -> {
                // A variable that occurs only in elements need not have been declared.
                Variable variable = variableNamed(parameters.name(card, card.name5()), card);
                element(card, defaultElementType).bind(card.name3(), variable.index, card);
            }
            case "P" -> {
                FunctionType.Use element = element(card, defaultElementType);
                parameters.forEachEntry(card, 0, (name, value) -> element.set(name, value, card));
            }
            default -> throw card.unknownCode("ELEMENT USES");
        }
    }

    private FunctionType.Use element(Card card, @Nullable FunctionType typeIfNew) {
        return model.elements.get(elementIndices.computeIfAbsent(ownName(card), name -> {
            model.elements.add(use(typeIfNew, name, card));
            Limits.require(model.elements.size(), Limits.ITEMS, "elements", card);
            return model.elements.size() - 1;
        }));
    }

    private void groupUse(Card card) {
        if (card.plainCode().equals("T") && card.name2().equals(DEFAULT)) {
            model.defaultGroupType = find(model.groupTypes, card.name3(), "group type", card);
            count((long) model.groups.size() * model.defaultGroupType.parameters.size(), card);
            return;
        }
        Group group = find(model.groups, ownName(card), "group", card);
        switch (card.plainCode()) {
            case "T" ->
                group.function = use(find(model.groupTypes, card.name3(), "group type", card), card.name2(), card);
            case "E" ->
                parameters.forEachEntry(
                        card,
                        1,
                        (name, weight) ->
                                add(group.elements, find(elementIndices, name, "element", card), weight, card));
            case "P" -> {
                FunctionType.Use function =
                        group.function != null ? group.function : use(model.defaultGroupType, card.name2(), card);
                group.function = function;
                parameters.forEachEntry(card, 0, (name, value) -> function.set(name, value, card));
            }
            default -> throw card.unknownCode("GROUP USES");
        }
    }

    private FunctionType.Use use(@Nullable FunctionType type, String name, Card card) {
        if (type == null) {
            throw card.error("'" + name + "' needs a T line, or a default type, before this one");
        }
        count(type.variables.size() + type.parameters.size(), card);
        return new FunctionType.Use(type, card);
    }

    private void add(Terms sum, int index, double weight, Card card) {
        count(1, card);
        sum.add(index, weight);
    }

    private void count(long more, Card card) {
        terms += more;
        Limits.require(terms, Limits.TERMS, "terms and arguments", card);
    }

    private String ownName(Card card) {
        if (card.name2().isEmpty()) {
            throw card.error("a name is missing from columns 5-14");
        }
        return parameters.name(card, card.name2());
    }

    private Variable variableNamed(String name, Card card) {
        if (name.isEmpty()) {
            throw card.error("a variable's name is missing from columns 40-49");
        }
        Variable variable = model.variables.computeIfAbsent(name, added -> new Variable(model.variables.size()));
        Limits.require(model.variables.size(), Limits.ITEMS, "variables", card);
        return variable;
    }

    private Variable variableOrDefault(String name, Card card) {
        return name.equals(DEFAULT) ? model.defaultVariable : find(model.variables, name, "variable", card);
    }

    private static <T> T find(Map<String, T> known, String name, String kind, Card card) {
        T found = known.get(name);
        if (found == null) {
            throw card.error("no " + kind + " '" + name + "' has been declared");
        }
        return found;
    }
}
