package dev.chorda.testproblems.internal.sif;

import dev.chorda.testproblems.internal.sif.Model.Group;
import dev.chorda.testproblems.internal.sif.Model.Terms;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** Evaluates some of a model's groups, and only the elements that they use. Each thread has its own workspace. */
final class GroupSet {
    private final int n;

    /** Row g of this sparse matrix weights the variables, and after them the elements, in group g. */
    private final Terms matrix = new Terms();

    private final int[] rowEnds;
    private final double[] constants;
    private final double[] scales;
    private final List<Batch> elementBatches;
    private final List<Batch> functionBatches;
    private final int elementCount;

    @SuppressWarnings("ThreadLocalUsage") // A workspace fits one problem, and goes when the problem does.
    private final ThreadLocal<Workspace> workspace = ThreadLocal.withInitial(() -> new Workspace(this));

    GroupSet(Model model, List<Group> groups) {
        n = model.variables.size();
        rowEnds = new int[groups.size()];
        constants = groups.stream()
                .mapToDouble(group -> Model.or(group.constant, model.defaultConstant))
                .toArray();
        scales = groups.stream().mapToDouble(group -> group.scale).toArray();
        Map<FunctionType, List<Placed>> elements = new LinkedHashMap<>();
        Map<FunctionType, List<Placed>> functions = new LinkedHashMap<>();
        int[] slots = new int[model.elements.size()];
        int nextSlot = n;
        for (int g = 0; g < groups.size(); g++) {
            Group group = groups.get(g);
            for (int k = 0; k < group.linear.size; k++) {
                matrix.add(group.linear.indices[k], group.linear.weights[k]);
            }
            for (int k = 0; k < group.elements.size; k++) {
                int element = group.elements.indices[k];
                if (slots[element] == 0) {
                    slots[element] = nextSlot++;
                    place(model.elements.get(element), slots[element], elements);
                }
                matrix.add(slots[element], group.elements.weights[k]);
            }
            rowEnds[g] = matrix.size;
            if (group.function != null) {
                Arrays.fill(group.function.arguments, g);
                place(group.function, g, functions);
            }
        }
        elementCount = nextSlot - n;
        elementBatches = elements.values().stream().map(Batch::new).toList();
        functionBatches = functions.values().stream().map(Batch::new).toList();
    }

    private static void place(FunctionType.Use use, int slot, Map<FunctionType, List<Placed>> byType) {
        use.requireComplete();
        byType.computeIfAbsent(use.type, type -> new ArrayList<>()).add(new Placed(use, slot));
    }

    /** The groups' values, in an array that this thread's next call overwrites. */
    double[] values(double[] x) {
        if (x.length != n) {
            throw new IllegalArgumentException("The point has " + x.length + " variables, but the problem has " + n);
        }
        Workspace space = workspace.get();
        double[] terms = space.variablesAndElements;
        double[] values = space.groups;
        System.arraycopy(x, 0, terms, 0, n);
        for (int b = 0; b < elementBatches.size(); b++) {
            elementBatches.get(b).evaluate(terms, space.elementColumns.get(b));
        }
        int[] indices = matrix.indices;
        double[] weights = matrix.weights;
        int k = 0;
        for (int g = 0; g < values.length; g++) {
            double sum = -constants[g];
            for (int end = rowEnds[g]; k < end; k++) {
                sum += weights[k] * terms[indices[k]];
            }
            values[g] = sum;
        }
        for (int b = 0; b < functionBatches.size(); b++) {
            functionBatches.get(b).evaluate(values, space.functionColumns.get(b));
        }
        for (int g = 0; g < values.length; g++) {
            values[g] /= scales[g];
        }
        return values;
    }

    private record Placed(FunctionType.Use use, int slot) {}

    private static final class Workspace {
        final double[] variablesAndElements;
        final double[] groups;
        final List<double[][]> elementColumns;
        final List<double[][]> functionColumns;

        Workspace(GroupSet set) {
            variablesAndElements = new double[set.n + set.elementCount];
            groups = new double[set.rowEnds.length];
            elementColumns = set.elementBatches.stream().map(Batch::newColumns).toList();
            functionColumns =
                    set.functionBatches.stream().map(Batch::newColumns).toList();
        }
    }

    /** All uses of one type. They read their arguments from an array, and write their values to their slots in it. */
    private static final class Batch {
        /** Rows evaluated at once: enough to share the interpreter's cost, and few enough to stay in the cache. */
        private static final int ROWS = 128;

        private final Formula formula;
        private final int[][] arguments;
        private final double[][] parameters;
        private final int[] slots;

        Batch(List<Placed> uses) {
            FunctionType type = uses.get(0).use.type;
            formula = type.formula();
            slots = uses.stream().mapToInt(Placed::slot).toArray();
            arguments = new int[type.variables.size()][];
            parameters = new double[type.parameters.size()][];
            Arrays.setAll(
                    arguments,
                    k -> uses.stream()
                            .mapToInt(placed -> placed.use.arguments[k])
                            .toArray());
            Arrays.setAll(
                    parameters,
                    k -> uses.stream()
                            .mapToDouble(placed -> placed.use.parameters[k])
                            .toArray());
        }

        double[][] newColumns() {
            return formula.newColumns(Math.min(ROWS, slots.length));
        }

        void evaluate(double[] data, double[][] columns) {
            for (int first = 0; first < slots.length; first += ROWS) {
                int rows = Math.min(ROWS, slots.length - first);
                for (int k = 0; k < arguments.length; k++) {
                    double[] column = columns[k];
                    int[] sources = arguments[k];
                    for (int i = 0; i < rows; i++) {
                        column[i] = data[sources[first + i]];
                    }
                }
                for (int k = 0; k < parameters.length; k++) {
                    System.arraycopy(parameters[k], first, columns[arguments.length + k], 0, rows);
                }
                double[] values = formula.evaluate(columns, rows);
                for (int i = 0; i < rows; i++) {
                    data[slots[first + i]] = values[i];
                }
            }
        }
    }
}
