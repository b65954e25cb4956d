package dev.chorda.internal.problem;

import dev.chorda.internal.Checks;
import dev.chorda.internal.numerics.linalg.Vectors;
import dev.chorda.internal.problem.formula.Node;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Turns the function's raw outputs into its <em>responses</em>: the objectives, each in the sign of minimization, or
 * else the residuals; then the black-box constraints. The formulas stay whole, so that a method can model their inputs.
 * In a shorthand there are none, and the outputs already stand in that order. It is immutable.
 */
public final class OutputMap {
    /** A named output, of this many numbers. */
    public record Output(String name, int length) {}

    private static final double[] NONE = {};

    private final int variables;
    private final List<Output> outputs;
    private final List<Formula> goals;
    private final boolean residuals;

    /** One for each objective, or one for all the residuals: -1 where the user maximizes. */
    private final double[] signs;

    private final List<Formula> limits;
    private final List<Formula.Row> rows;
    private final double[] lower;
    private final double[] upper;
    private final List<Node> stated;
    private final boolean turnsSigns;
    private final boolean shorthand;
    private final int width;

    /** Takes no outputs and no goals for a shorthand, whose limits then only have names and ends. */
    public OutputMap(
            int variables,
            List<Output> outputs,
            List<Formula> goals,
            boolean residuals,
            double[] signs,
            List<Formula> limits) {
        this.variables = variables;
        this.outputs = List.copyOf(outputs);
        this.goals = List.copyOf(goals);
        this.residuals = residuals;
        this.signs = signs.clone();
        this.limits = List.copyOf(limits);
        List<Formula.Row> all = new ArrayList<>();
        limits.forEach(limit -> all.addAll(limit.rows()));
        rows = List.copyOf(all);
        lower = Vectors.of(all.size(), row -> all.get(row).lower());
        upper = Vectors.of(all.size(), row -> all.get(row).upper());
        shorthand = goals.isEmpty();
        width = shorthand
                ? (residuals ? 0 : signs.length + lower.length)
                : outputs.stream().mapToInt(Output::length).sum();
        turnsSigns = Vectors.sum(signs) < signs.length;
        List<Node> nodes = new ArrayList<>();
        goals.forEach(goal -> nodes.addAll(goal.entries()));
        all.forEach(row -> nodes.add(row.node()));
        stated = nodes.isEmpty() ? List.of() : signed(nodes);
    }

    private OutputMap(OutputMap whole, Node goal) {
        variables = whole.variables;
        outputs = whole.outputs;
        goals = whole.goals;
        residuals = false;
        signs = new double[] {1};
        limits = whole.limits;
        rows = whole.rows;
        lower = whole.lower;
        upper = whole.upper;
        turnsSigns = false;
        width = whole.width;
        shorthand = false;
        List<Node> nodes = whole.nodes(width);
        stated = Stream.concat(Stream.of(goal), nodes.stream().skip(whole.signs.length))
                .toList();
    }

    /** Returns the map of the same outputs and limits with one objective, a formula of those in {@link #nodes}. */
    public OutputMap aimingAt(Node goal) {
        return new OutputMap(this, goal);
    }

    private List<Node> signed(List<Node> nodes) {
        return IntStream.range(0, nodes.size())
                .mapToObj(k -> k < signs.length && signs[k] < 0 ? nodes.get(k).negated() : nodes.get(k))
                .toList();
    }

    public boolean isShorthand() {
        return shorthand;
    }

    public List<Output> outputs() {
        return outputs;
    }

    /** Returns the objectives, or the formulas of the residuals, as stated. */
    public List<Formula> goals() {
        return goals;
    }

    /** Returns the black-box limits as stated. */
    public List<Formula> limits() {
        return limits;
    }

    /** Returns the black-box limits taken apart. */
    public List<Formula.Row> rows() {
        return rows;
    }

    public boolean residuals() {
        return residuals;
    }

    public int objectiveCount() {
        return signs.length;
    }

    /** Returns the factor between the user's first objective and the one that methods minimize. */
    public double sign() {
        return signs[0];
    }

    public double sign(int objective) {
        return signs[objective];
    }

    public int constraintCount() {
        return lower.length;
    }

    /** Returns the black-box constraints' lower limits; nobody writes to them. */
    public double[] lower() {
        return lower;
    }

    /** Returns their upper limits; nobody writes to them. */
    public double[] upper() {
        return upper;
    }

    /** Returns the number of raw outputs, or 0 for a shorthand's residuals, which only the function knows. */
    public int width() {
        return width;
    }

    /** Returns the formula of each response, for a function that gives this many outputs. */
    public List<Node> nodes(int count) {
        return isShorthand()
                ? signed(IntStream.range(0, count)
                        .mapToObj(j -> Node.input(variables + j))
                        .toList())
                : stated;
    }

    /** Returns whether a stated formula has a kink that taking its limit apart did not remove. */
    public boolean hasKinks() {
        return stated.stream().anyMatch(Node::hasKink);
    }

    /** Returns whether outputs hold nothing of use. A named output may be missing if no formula needs it. */
    public boolean isFailure(double[] raw) {
        return isShorthand()
                ? raw.length == 0 || !Vectors.isFinite(raw)
                : Arrays.stream(raw).noneMatch(Double::isFinite);
    }

    /** Returns the responses, which may be the same array, or none after a failure. A shorthand does not read x. */
    public double[] responses(double[] x, double[] raw) {
        if (isFailure(raw)) {
            return NONE;
        }
        if ((residuals && isShorthand()) ? raw.length <= lower.length : raw.length != width()) {
            throw Checks.invalid("the function returned %d values; it must return %s", raw.length, expected());
        }
        if (!isShorthand()) {
            double[] inputs = inputs(x, raw);
            double[] responses = Vectors.of(stated.size(), k -> stated.get(k).value(inputs));
            return Vectors.isFinite(responses) ? responses : NONE;
        }
        return turnsSigns ? Vectors.of(raw.length, k -> k < signs.length ? signs[k] * raw[k] : raw[k]) : raw;
    }

    /** Returns what formulas read. A seed after the point is no part of that. */
    public double[] inputs(double[] x, double[] raw) {
        return Vectors.join(x.length > variables ? Arrays.copyOf(x, variables) : x, raw);
    }

    public int variableCount() {
        return variables;
    }

    private String expected() {
        String goal = residuals ? "the residuals" : signs.length == 1 ? "the objective" : signs.length + " objectives";
        return isShorthand()
                ? goal + " and " + lower.length + " constraints"
                : "the " + width() + " of its named outputs";
    }

    /** Returns the value to minimize, or the first of them; NaN after a failure. */
    public double value(double[] responses) {
        if (responses.length == 0 || !residuals) {
            return responses.length == 0 ? Double.NaN : responses[0];
        }
        double sum = 0;
        for (int j = 0; j < responses.length - lower.length; j++) {
            sum += responses[j] * responses[j];
        }
        return Double.isFinite(sum) ? sum : Double.NaN;
    }

    /** Returns the black-box constraints among the responses, as a new array. */
    public double[] constraints(double[] responses) {
        return responses.length == 0
                ? Vectors.filled(lower.length, Double.NaN)
                : Arrays.copyOfRange(responses, responses.length - lower.length, responses.length);
    }

    /** Returns the value to minimize followed by the black-box constraints, for responses that did not fail. */
    public double[] valueAndConstraints(double[] responses) {
        return Vectors.join(new double[] {value(responses)}, constraints(responses));
    }

    /** Returns a constraint's name, for messages. */
    public String name(int row) {
        return rows.get(row).name().isEmpty()
                ? "black-box constraint " + row
                : "constraint '" + rows.get(row).name() + "'";
    }
}
