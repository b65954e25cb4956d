package dev.chorda.internal.problem.formula;

import dev.chorda.internal.Checks;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Straight lines through a table. Beyond its ends there is no value, since a simulation that stopped early must not pass
 * for one that stayed level. As an operator, it takes the abscissa, then the table's abscissae, then its ordinates.
 */
record Polyline() implements Operator {
    /** Of the table's span: how far the rounding of a printed end may fall short. */
    private static final double SLACK = 1e-6;

    private static final double[] NO_INPUTS = {};

    /** Takes a table without missing entries, whose abscissae rise or fall. */
    static List<Node> at(List<Node> wanted, List<Node> abscissae, List<Node> ordinates) {
        boolean isFixed = abscissae.stream().allMatch(Node::isConstant);
        double[] grid = isFixed
                ? abscissae.stream().mapToDouble(node -> node.value(NO_INPUTS)).toArray()
                : NO_INPUTS;
        Checks.require(
                !isFixed || isOrdered(grid), "the second argument of interp must rise or fall, and does neither");
        double generalWork = (double) wanted.stream()
                        .filter(x -> !x.isMissing() && !(isFixed && x.isConstant()))
                        .count()
                * 2
                * abscissae.size();
        Scope.requireAffordable(generalWork * 10); // Here each operation also takes memory.
        return wanted.stream()
                .map(x -> x.isMissing()
                        ? x
                        : isFixed && x.isConstant()
                                ? between(x.value(NO_INPUTS), grid, ordinates)
                                : Node.of(
                                        new Polyline(),
                                        Stream.of(List.of(x), abscissae, ordinates)
                                                .flatMap(List::stream)
                                                .toList()))
                .toList();
    }

    /** A fixed abscissa in a fixed grid reads only its two neighbours. */
    private static Node between(double x, double[] grid, List<Node> ordinates) {
        int k = segment(x, grid);
        Checks.require(
                k >= 0,
                "interp is asked for the value at %s, but its entries reach from %s to %s",
                x,
                grid[0],
                grid[grid.length - 1]);
        double share = share(x, grid, k);
        return share == 0
                ? ordinates.get(k)
                : Node.affine(0, new double[] {1 - share, share}, ordinates.subList(k, k + 2));
    }

    private static boolean isOrdered(double[] grid) {
        double direction = direction(grid);
        return IntStream.range(1, grid.length).allMatch(k -> direction * (grid[k] - grid[k - 1]) >= 0);
    }

    private static double direction(double[] grid) {
        return grid[grid.length - 1] < grid[0] ? -1 : 1;
    }

    /** Returns the last place that is not beyond x, or -1 if x is outside. */
    private static int segment(double x, double[] grid) {
        double direction = direction(grid);
        double span = Math.abs(grid[grid.length - 1] - grid[0]);
        double reached = direction * (x - grid[0]);
        if (!(-SLACK * span <= reached && reached <= (1 + SLACK) * span)) {
            return -1;
        }
        int low = 0;
        for (int high = grid.length - 1; low < high; ) {
            int middle = (low + high + 1) >>> 1;
            if (direction * (grid[middle] - x) <= 0) {
                low = middle;
            } else {
                high = middle - 1;
            }
        }
        return low;
    }

    private static double share(double x, double[] grid, int k) {
        return k + 1 == grid.length || grid[k + 1] == grid[k]
                ? 0
                : Math.max(0, (x - grid[k]) / (grid[k + 1] - grid[k]));
    }

    @Override
    public double apply(double[] arguments) {
        int n = arguments.length / 2;
        double[] grid = Arrays.copyOfRange(arguments, 1, 1 + n);
        int k = isOrdered(grid) ? segment(arguments[0], grid) : -1;
        if (k < 0) {
            return Double.NaN;
        }
        double share = share(arguments[0], grid, k);
        return share == 0 ? arguments[1 + n + k] : (1 - share) * arguments[1 + n + k] + share * arguments[2 + n + k];
    }

    @Override
    public double[] partials(double[] arguments) {
        int n = arguments.length / 2;
        double[] grid = Arrays.copyOfRange(arguments, 1, 1 + n);
        double[] partials = new double[arguments.length];
        int k = Math.min(segment(arguments[0], grid), n - 2);
        if (k >= 0 && grid[k + 1] != grid[k]) {
            double share = share(arguments[0], grid, k);
            double slope = (arguments[2 + n + k] - arguments[1 + n + k]) / (grid[k + 1] - grid[k]);
            partials[0] = slope;
            partials[1 + k] = -slope * (1 - share);
            partials[2 + k] = -slope * share;
            partials[1 + n + k] = 1 - share;
            partials[2 + n + k] = share;
        }
        return partials;
    }
}
