package dev.chorda.internal.problem;

import dev.chorda.internal.numerics.linalg.Vectors;
import dev.chorda.internal.problem.formula.Node;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The presolve: one map from the coordinates z that methods see to the user's variables x. It leaves out fixed
 * variables and scales the rest, so that a change of 1 in any coordinate is a large but plausible move. A discrete
 * coordinate counts steps, and is rounded by the map.
 *
 * <p>The arrays that it returns are its own; nobody writes to them.
 */
public final class Space {
    /** A message names this many coordinates. */
    private static final int MAX_NAMED = 8;

    /** In a variable's own size or its user's unit. Further out, a function may well hang or throw. */
    private static final double WIDEST = 1e4;

    private final List<Variable> variables;
    private final List<String> names;
    private final List<Dependent> dependents;
    private final Variable[] free;
    private final double[] userStart;
    private final double[] start;
    private final double[] lower;
    private final double[] upper;
    private final double[] scales;
    private final boolean bounded;
    private final boolean onlyScales;
    private final boolean hasDiscrete;

    public Space(List<Variable> variables) {
        this(variables, List.of());
    }

    /** Takes a name for each variable, or none. */
    public Space(List<Variable> variables, List<String> names) {
        this(variables, names, List.of());
    }

    private Space(List<Variable> variables, List<String> names, List<Dependent> dependents) {
        this.names = names;
        this.dependents = dependents;
        this.variables = variables;
        List<Variable> moving = new ArrayList<>(variables);
        moving.removeIf(Variable::isFixed);
        int n = moving.size();
        free = moving.toArray(new Variable[n]);
        userStart = Vectors.of(variables.size(), j -> variables.get(j).start());
        start = new double[n];
        lower = new double[n];
        upper = new double[n];
        scales = new double[n];
        boolean hasBound = false;
        boolean isLinear = true;
        boolean isContinuous = true;
        for (int i = 0; i < n; i++) {
            start[i] = free[i].coordinate().start();
            lower[i] = free[i].coordinate().lower();
            upper[i] = free[i].coordinate().upper();
            scales[i] = free[i].scale();
            hasBound |= Double.isFinite(lower[i]) || Double.isFinite(upper[i]);
            isLinear &= free[i].kind() == Variable.Kind.LINEAR;
            isContinuous &= !free[i].isDiscrete();
        }
        bounded = hasBound;
        onlyScales = !bounded && n == variables.size() && isLinear;
        hasDiscrete = !isContinuous;
    }

    /** Returns this space without the coordinates of some variables, whose values follow from the others. */
    Space solvedFor(List<Dependent> solved) {
        List<Variable> held = new ArrayList<>(variables);
        solved.stream()
                .map(Dependent::variable)
                .forEach(v -> held.set(v.index(), v.movedTo(v.coordinate().start(), true)));
        return new Space(held, names, solved);
    }

    public boolean hasDependents() {
        return !dependents.isEmpty();
    }

    /** Returns a formula in which each dependent variable stands for what it follows from. */
    public Node resolved(Node node) {
        Node resolved = node;
        for (Dependent dependent : dependents) {
            resolved = resolved.substituting(dependent.variable().index(), dependent.node());
        }
        return resolved;
    }

    /** Returns the number of coordinates. */
    public int dimension() {
        return free.length;
    }

    /** Returns all the user's variables, fixed ones too. */
    public List<Variable> variables() {
        return variables;
    }

    /** Returns the user's variable behind a coordinate. */
    public Variable variable(int coordinate) {
        return free[coordinate];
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

    /** Returns dx/dz at the start: a length in the user's units, divided by this, is a length in z. */
    public double[] scales() {
        return scales;
    }

    /**
     * Returns the length in z against which a coordinate's final accuracy is judged. A small start shows that a
     * variable is small, but a large one may be an offset, so the unit is never more than 1 in the user's units.
     */
    public double accuracyUnit(int coordinate) {
        return free[coordinate].kind() == Variable.Kind.LINEAR ? Math.min(1, 1 / scales[coordinate]) : 1;
    }

    /**
     * Returns the length in z that a method should at first take as each coordinate's unit. Starts within three decades
     * of each other say less than the fact that the user chose the units, so they all get their geometric mean.
     */
    public double[] balancedUnits() {
        double[] units = new double[scales.length];
        Arrays.fill(units, 1);
        int[] linear = IntStream.range(0, free.length)
                .filter(i -> free[i].kind() == Variable.Kind.LINEAR && free[i].hasGuessedScale())
                .toArray();
        var exponents =
                Arrays.stream(linear).map(i -> Math.getExponent(scales[i])).summaryStatistics();
        if (exponents.getMax() - exponents.getMin() <= 10) {
            for (int i : linear) {
                units[i] = Math.min(
                        Math.scalb(1.0, (int) Math.round(exponents.getAverage())) / scales[i], upper[i] - lower[i]);
            }
        }
        return units;
    }

    /** Returns whether a coordinate's scale is other than its start would suggest. */
    public boolean hasGivenScale(int coordinate) {
        return free[coordinate].kind() == Variable.Kind.LINEAR && !free[coordinate].hasGuessedScale();
    }

    /** Returns whether any coordinate has a finite bound. */
    public boolean isBounded() {
        return bounded;
    }

    public boolean isDiscrete(int coordinate) {
        return free[coordinate].isDiscrete();
    }

    public boolean hasDiscrete() {
        return hasDiscrete;
    }

    public boolean hasCategories() {
        return Arrays.stream(free).anyMatch(v -> v.kind() == Variable.Kind.CATEGORICAL);
    }

    public boolean hasContinuous() {
        return Arrays.stream(free).anyMatch(v -> !v.isDiscrete());
    }

    /** Returns whether two points have the same value of every discrete variable. */
    public boolean isSameChoice(double[] z, double[] other) {
        return IntStream.range(0, z.length).noneMatch(i -> isDiscrete(i) && Math.rint(z[i]) != Math.rint(other[i]));
    }

    /** Moves a point to the nearest one within the bounds. */
    public void clamp(double[] z) {
        if (bounded) {
            for (int i = 0; i < z.length; i++) {
                z[i] = Math.max(lower[i], Math.min(upper[i], z[i]));
            }
        }
    }

    /** Returns x(z) as a new array, within the user's bounds. */
    public double[] toUser(double[] z) {
        if (onlyScales) {
            double[] x = new double[z.length];
            for (int i = 0; i < z.length; i++) {
                x[i] = scales[i] * z[i];
            }
            return x;
        }
        double[] x = userStart.clone();
        for (int i = 0; i < z.length; i++) {
            x[free[i].index()] = free[i].toUser(z[i]);
        }
        return completed(x);
    }

    /** Returns the user's variables with each dependent one as the others have it. That is the same array if there is none. */
    public double[] completed(double[] x) {
        double[] all = dependents.isEmpty() ? x : x.clone();
        for (Dependent dependent : dependents) {
            all[dependent.variable().index()] = dependent.taken(all);
        }
        return all;
    }

    /** Returns z(x), which may be beyond the bounds; null if a fixed, dependent or discrete variable cannot have its value. */
    public double @Nullable [] fromUser(double[] x) {
        double[] all = Vectors.of(x.length, j -> variables.get(j).fromUser(x[j]));
        for (Dependent dependent : dependents) {
            int j = dependent.variable().index();
            all[j] = Math.abs(x[j] - dependent.asked(x)) <= Limits.USUAL_TOLERANCE * Math.min(1, Vectors.maxNorm(x))
                    ? 0
                    : Double.NaN;
        }
        return Vectors.isFinite(all) ? Vectors.of(free.length, i -> all[free[i].index()]) : null;
    }

    public boolean contains(double[] z) {
        for (int i = 0; bounded && i < z.length; i++) {
            if (z[i] < lower[i] || z[i] > upper[i]) {
                return false;
            }
        }
        return true;
    }

    /**
     * Returns a point of another space over the same variables, which may scale or hold them differently. It is exact.
     */
    public double[] from(Space other, double[] z) {
        double[] all = other.variables.stream()
                .mapToDouble(v -> v.coordinate().start())
                .toArray();
        for (int i = 0; i < z.length; i++) {
            all[other.free[i].index()] = z[i];
        }
        return Vectors.of(
                free.length,
                i -> all[free[i].index()]
                        * (other.variables.get(free[i].index()).scale() / free[i].scale()));
    }

    /**
     * Returns this space starting from a point.
     *
     * @param sizes in z, a new typical change for each coordinate; NaN keeps its scale, and 0 holds it
     */
    public Space around(double[] z, double[] sizes) {
        List<Variable> moved = new ArrayList<>(variables);
        for (int i = 0; i < z.length; i++) {
            Variable v = free[i];
            moved.set(
                    v.index(),
                    v.kind() == Variable.Kind.LINEAR && sizes[i] > 0
                            ? Variable.continuous(v.index(), v.toUser(z[i]), v.lower(), v.upper(), sizes[i] * v.scale())
                            : v.movedTo(z[i], sizes[i] == 0));
        }
        return new Space(moved, names, dependents);
    }

    /** Returns the magnitude of a coordinate at a point, against which steps in it are small or large. */
    public double size(int coordinate, double[] z) {
        return Math.max(accuracyUnit(coordinate), Math.abs(z[coordinate]));
    }

    /** Returns how far a look may go along a coordinate. */
    public double widest(int i, double[] z) {
        double room = Math.max(upper[i] - z[i], z[i] - lower[i]);
        return Double.isFinite(room) ? room : WIDEST * Math.max(size(i, z), 1 / scales[i]);
    }

    /** Returns a coordinate's name, for messages. */
    public String name(int coordinate) {
        int index = free[coordinate].index();
        return names.isEmpty() ? "variable " + index : "'" + names.get(index) + "'";
    }

    /** Returns the names of some coordinates, or of the first few. */
    public String names(int[] coordinates) {
        return Arrays.stream(coordinates).limit(MAX_NAMED).mapToObj(this::name).collect(Collectors.joining(", "))
                + (coordinates.length > MAX_NAMED ? " and others" : "");
    }

    /** Returns the gradient in z of a function with this gradient in the user's variables. */
    public double[] gradientFromUser(double[] z, double[] userGradient) {
        double[] total = userGradient;
        for (Dependent dependent : dependents) {
            total = Vectors.plus(total, userGradient[dependent.variable().index()], dependent.weights());
        }
        double[] gradient = new double[z.length];
        for (int i = 0; i < z.length; i++) {
            gradient[i] = total[free[i].index()] * free[i].slope(z[i]);
        }
        return gradient;
    }

    /** Returns the gradient in the user's variables of a function with this gradient in z; 0 for fixed ones. */
    public double[] gradientToUser(double[] z, double[] gradient) {
        double[] userGradient = new double[userStart.length];
        for (int i = 0; i < z.length; i++) {
            userGradient[free[i].index()] = gradient[i] / free[i].slope(z[i]);
        }
        return userGradient;
    }
}
