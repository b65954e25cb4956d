package dev.chorda.testproblems.internal.sif;

import dev.chorda.testproblems.internal.sif.Model.Group;
import dev.chorda.testproblems.internal.sif.Model.Variable;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.ToDoubleFunction;

/** A decoded problem. Its functions may be called from several threads at once. */
public final class SifProblem {
    /** CUTEst's convention: a bound this large is no bound. */
    private static final double INFINITE_BOUND = 1e20;

    private final String name;
    private final List<String> variableNames;
    private final List<String> constraintNames;
    private final double[] start;
    private final double[] lower;
    private final double[] upper;
    private final double[] constraintLower;
    private final double[] constraintUpper;
    private final boolean[] linear;
    private final GroupSet objectiveGroups;
    private final GroupSet constraintGroups;
    private final List<Model.Product> products;

    private SifProblem(Section title, Model model) {
        name = title.argument();
        variableNames = List.copyOf(model.variables.keySet());
        start = ofVariables(model, variable -> variable.start);
        lower = Arrays.stream(ofVariables(model, variable -> variable.lower))
                .map(SifProblem::bound)
                .toArray();
        upper = Arrays.stream(ofVariables(model, variable -> variable.upper))
                .map(SifProblem::bound)
                .toArray();
        requireUsableVariables(title);
        for (Group group : model.groups.values()) {
            if (group.function == null && model.defaultGroupType != null) {
                group.function = new FunctionType.Use(model.defaultGroupType, group.declaration);
            }
        }
        List<Group> constraints = model.groups.values().stream()
                .filter(group -> group.kind != 'N')
                .toList();
        constraintNames = model.groups.entrySet().stream()
                .filter(entry -> entry.getValue().kind != 'N')
                .map(Map.Entry::getKey)
                .toList();
        constraintLower = new double[constraints.size()];
        constraintUpper = new double[constraints.size()];
        linear = new boolean[constraints.size()];
        for (int i = 0; i < linear.length; i++) {
            Group group = constraints.get(i);
            double range =
                    group.kind == 'E' ? Model.or(group.range, 0) : Math.abs(Model.or(group.range, model.defaultRange));
            double otherEnd = bound(group.kind == 'L' ? -range : range);
            constraintLower[i] = Math.min(0, otherEnd);
            constraintUpper[i] = Math.max(0, otherEnd);
            linear[i] = group.function == null && group.elements.size == 0;
        }
        objectiveGroups = new GroupSet(
                model,
                model.groups.values().stream()
                        .filter(group -> group.kind == 'N')
                        .toList());
        constraintGroups = new GroupSet(model, constraints);
        products = model.products;
    }

    /** Decodes the text of a file, with other values for some of its adjustable parameters. */
    public static SifProblem parse(String text, Map<String, String> parameters) {
        List<List<Section>> parts = Section.split(text);
        List<Section> data = parts.get(0);
        adjust(data, parameters);
        Model model = DataReader.read(data);
        for (List<Section> part : parts.subList(1, parts.size())) {
            Definitions.read(part, part.get(0).kind() == Section.Kind.ELEMENTS ? model.elementTypes : model.groupTypes);
        }
        return new SifProblem(data.get(0), model);
    }

    private static void adjust(List<Section> data, Map<String, String> parameters) {
        Map<String, String> values = new TreeMap<>();
        parameters.forEach((name, value) -> values.put(name.toUpperCase(Locale.ROOT), value));
        Set<String> adjustable = new TreeSet<>();
        for (Section section : data) {
            section.cards().replaceAll(card -> {
                if (!card.adjustable()) {
                    return card;
                }
                String name = card.name2().toUpperCase(Locale.ROOT);
                adjustable.add(name);
                if (values.containsKey(name) && !Card.isNumber(values.get(name))) {
                    throw card.error("the value given for " + name + " is '" + values.get(name) + "'; give a number");
                }
                return card.withNumber4(values.getOrDefault(name, card.number4()));
            });
        }
        for (String name : values.keySet()) {
            if (!adjustable.contains(name)) {
                throw new SifError(
                        data.get(0).line(),
                        "the problem has no parameter " + name + "; those marked $-PARAMETER are " + adjustable);
            }
        }
    }

    private static double[] ofVariables(Model model, ToDoubleFunction<Variable> field) {
        double ifUnset = field.applyAsDouble(model.defaultVariable);
        return model.variables.values().stream()
                .mapToDouble(variable -> Model.or(field.applyAsDouble(variable), ifUnset))
                .toArray();
    }

    private static double bound(double value) {
        return Math.abs(value) >= INFINITE_BOUND ? value * Double.POSITIVE_INFINITY : value + 0.0;
    }

    private void requireUsableVariables(Section title) {
        if (start.length == 0) {
            throw new SifError(title.line(), "the problem has no variables");
        }
        for (int j = 0; j < start.length; j++) {
            if (!(lower[j] <= upper[j])) {
                throw new SifError(
                        title.line(),
                        "the bounds of " + variableNames.get(j) + " are crossed: " + lower[j] + " and " + upper[j]);
            }
        }
    }

    /** The sum of the N groups and the quadratic part. */
    public double objective(double[] x) {
        double sum = 0;
        for (double value : objectiveGroups.values(x)) {
            sum += value;
        }
        for (Model.Product product : products) {
            sum += product.coefficient() * x[product.i()] * x[product.j()];
        }
        return sum;
    }

    public double[] constraints(double[] x) {
        return constraintGroups.values(x).clone();
    }

    public String name() {
        return name;
    }

    public List<String> variableNames() {
        return variableNames;
    }

    public List<String> constraintNames() {
        return constraintNames;
    }

    public double[] start() {
        return start;
    }

    public double[] lower() {
        return lower;
    }

    public double[] upper() {
        return upper;
    }

    public double[] constraintLower() {
        return constraintLower;
    }

    public double[] constraintUpper() {
        return constraintUpper;
    }

    public boolean isLinear(int constraint) {
        return linear[constraint];
    }
}
