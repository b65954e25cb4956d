package dev.chorda.testproblems.internal.sif;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** What the data part of a file says. NaN stands for a value that the file leaves to its default. */
final class Model {
    final Map<String, Variable> variables = new LinkedHashMap<>();
    final Map<String, Group> groups = new LinkedHashMap<>();
    final Map<String, FunctionType> elementTypes = new HashMap<>();
    final Map<String, FunctionType> groupTypes = new HashMap<>();
    final List<FunctionType.Use> elements = new ArrayList<>();

    /** The terms h·x[i]·x[j] of the objective's quadratic part. */
    final List<Product> products = new ArrayList<>();

    final Variable defaultVariable = new Variable(-1);
    double defaultConstant;
    double defaultRange = Double.POSITIVE_INFINITY;

    @Nullable
    FunctionType defaultGroupType;

    Model() {
        defaultVariable.lower = 0;
        defaultVariable.upper = Double.POSITIVE_INFINITY;
        defaultVariable.start = 0;
    }

    static double or(double value, double ifUnset) {
        return Double.isNaN(value) ? ifUnset : value;
    }

    record Product(int i, int j, double coefficient) {}

    static final class Variable {
        final int index;
        double lower = Double.NaN;
        double upper = Double.NaN;
        double start = Double.NaN;

        Variable(int index) {
            this.index = index;
        }
    }

    /** Its value is function(linear terms + weighted elements - constant) / scale. */
    static final class Group {
        /** N for a part of the objective; E, G or L for a constraint. */
        final char kind;

        final Card declaration;
        final Terms linear = new Terms();
        final Terms elements = new Terms();
        double constant = Double.NaN;
        double range = Double.NaN;
        double scale = 1;
        FunctionType.@Nullable Use function;

        Group(char kind, Card declaration) {
            this.kind = kind;
            this.declaration = declaration;
        }
    }

    /** A growing sparse vector. An index may occur more than once. */
    static final class Terms {
        private static final int[] NO_INDICES = {};
        private static final double[] NO_WEIGHTS = {};

        int[] indices = NO_INDICES;
        double[] weights = NO_WEIGHTS;
        int size;

        void add(int index, double weight) {
            if (size == indices.length) {
                indices = Arrays.copyOf(indices, 2 * size + 2);
                weights = Arrays.copyOf(weights, 2 * size + 2);
            }
            indices[size] = index;
            weights[size++] = weight;
        }
    }
}
