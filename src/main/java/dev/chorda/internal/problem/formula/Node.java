package dev.chorda.internal.problem.formula;

import dev.chorda.internal.numerics.linalg.Vectors;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** A formula with one value, as a tree. Its inputs are the entries of one array. It is immutable. */
public final class Node {
    static final Operator SUM = new Operator.Sum();
    static final Operator LARGEST = new Operator.Largest();
    private static final Operator NEGATE = new Operator.Unary(a -> -a, a -> -1, -1);
    private static final Operator SQUARE = new Operator.Unary(a -> a * a, a -> 2 * a, 0);

    /** A reading that was not made. Arithmetic on it gives the same, and whatever sums up a vector leaves it out. */
    static final Node MISSING = new Node(null, List.of(), -1, Double.NaN);

    /** Decides what stands for a maximum. */
    @FunctionalInterface
    public interface Kinks {
        /** Takes the maximum's parts, and the derivative of the whole formula by it. Null keeps it as it is. */
        @Nullable
        Node replace(List<Node> parts, double weight);
    }

    /** Null for a constant or an input. */
    private final @Nullable Operator operator;

    private final List<Node> arguments;
    private final int input;
    private final double constant;
    private final boolean kinked;

    /** The operations in one evaluation, which repeats a shared part wherever it stands. */
    final double work;

    final int depth;

    private Node(@Nullable Operator operator, List<Node> arguments, int input, double constant) {
        this.operator = operator;
        this.arguments = arguments;
        this.input = input;
        this.constant = constant;
        kinked = operator instanceof Operator.Largest || arguments.stream().anyMatch(Node::hasKink);
        double total = 1;
        int deepest = 0;
        for (Node argument : arguments) {
            total += argument.work;
            deepest = Math.max(deepest, argument.depth);
        }
        work = total;
        depth = deepest + 1;
    }

    public static Node input(int index) {
        return new Node(null, List.of(), index, Double.NaN);
    }

    static Node constant(double value) {
        return new Node(null, List.of(), -1, value);
    }

    /** An operation on constants alone is carried out at once. */
    static Node of(Operator operator, List<Node> arguments) {
        if (arguments.contains(MISSING)) {
            return MISSING;
        }
        Node node = new Node(operator, List.copyOf(arguments), -1, Double.NaN);
        return arguments.stream().allMatch(Node::isConstant) ? constant(node.value(new double[0])) : node;
    }

    public static Node sumOfSquares(List<Node> terms) {
        return of(SUM, terms.stream().map(term -> of(SQUARE, List.of(term))).toList());
    }

    public Node negated() {
        return of(NEGATE, List.of(this));
    }

    boolean isConstant() {
        return operator == null && input < 0 && !isMissing();
    }

    boolean isMissing() {
        return equals(MISSING);
    }

    public boolean hasKink() {
        return kinked;
    }

    /** Marks the inputs that it reads. */
    public void markInputs(BitSet inputs) {
        if (input >= 0) {
            inputs.set(input);
        }
        arguments.forEach(argument -> argument.markInputs(inputs));
    }

    public double value(double[] inputs) {
        if (operator == null) {
            return input < 0 ? constant : inputs[input];
        }
        return operator.apply(argumentValues(inputs));
    }

    private double[] argumentValues(double[] inputs) {
        double[] values = new double[arguments.size()];
        Arrays.setAll(values, k -> arguments.get(k).value(inputs));
        return values;
    }

    /** Adds weight times its gradient. At a kink that is the gradient of the first largest part. */
    public void addGradient(double[] inputs, double weight, double[] gradient) {
        if (operator != null) {
            double[] partials = operator.partials(argumentValues(inputs));
            for (int k = 0; k < partials.length; k++) {
                if (partials[k] != 0) {
                    arguments.get(k).addGradient(inputs, weight * partials[k], gradient);
                }
            }
        } else if (input >= 0) {
            gradient[input] += weight;
        }
    }

    /**
     * Returns formulas of which this one is the largest (side 1) or the smallest (side -1) at every point. A limit on
     * that side then holds if it holds for each of them.
     */
    public List<Node> parts(int side) {
        if (operator instanceof Operator.Largest && side > 0) {
            return arguments.stream().flatMap(part -> part.parts(side).stream()).toList();
        }
        int[] withKinks = IntStream.range(0, arguments.size())
                .filter(k -> arguments.get(k).kinked)
                .toArray();
        if (operator == null || operator.trend() == 0 || withKinks.length != 1) {
            return List.of(this);
        }
        List<Node> parts = new ArrayList<>();
        for (Node part : arguments.get(withKinks[0]).parts(side * operator.trend())) {
            List<Node> changed = new ArrayList<>(arguments);
            changed.set(withKinks[0], part);
            parts.add(of(operator, changed));
        }
        return parts;
    }

    /**
     * Returns this formula with its outermost maxima replaced, given its own weight and the inputs at which to weigh.
     */
    public Node replacingKinks(double[] inputs, double weight, Kinks kinks) {
        if (operator == null || !kinked) {
            return this;
        }
        Node replacement = operator instanceof Operator.Largest ? kinks.replace(parts(1), weight) : null;
        if (replacement != null) {
            return replacement;
        }
        double[] partials = operator.partials(argumentValues(inputs));
        return of(
                operator,
                IntStream.range(0, partials.length)
                        .mapToObj(k -> arguments.get(k).replacingKinks(inputs, weight * partials[k], kinks))
                        .toList());
    }

    /** Returns this formula with another in place of an input. */
    public Node substituting(int index, Node other) {
        if (operator == null) {
            return input == index ? other : this;
        }
        return of(
                operator,
                arguments.stream().map(part -> part.substituting(index, other)).toList());
    }

    /** Returns this formula less another. */
    public Node minus(Node other) {
        return of(SUM, List.of(this, other.negated()));
    }

    /** Returns constant + Σ weights[k] · terms[k]. */
    public static Node affine(double constant, double[] weights, List<Node> terms) {
        List<Node> sum = new ArrayList<>(List.of(constant(constant)));
        for (int k = 0; k < weights.length; k++) {
            sum.add(Functions.apply(Functions.PRODUCT, constant(weights[k]), terms.get(k)));
        }
        return of(SUM, sum);
    }

    /** Returns constant + Σ weights[j] · input j, which reads only the inputs with a weight. */
    public static Node affine(double constant, double[] weights) {
        int[] read =
                IntStream.range(0, weights.length).filter(j -> weights[j] != 0).toArray();
        return affine(
                constant,
                Vectors.of(read.length, k -> weights[read[k]]),
                Arrays.stream(read).mapToObj(Node::input).toList());
    }

    public static Node largest(List<Node> parts) {
        return Functions.largest(parts);
    }

    /** Returns the inputs that it reads, in order. */
    public int[] inputs() {
        BitSet read = new BitSet();
        markInputs(read);
        return read.stream().toArray();
    }
}
