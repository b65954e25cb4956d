package dev.chorda.internal.surrogate;

import dev.chorda.internal.numerics.subproblem.Sqp;
import dev.chorda.internal.problem.formula.Node;
import dev.chorda.internal.stage.Context;
import dev.chorda.spi.NlpSolution;
import dev.chorda.spi.NlpSolver;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The program on the models, ready to be solved over any region near the centre. It holds the limits that a step may
 * reach, each as one side of a smooth formula, in units of its change across a radius.
 */
public final class ModelProblem {
    /** The slopes are those between near points, which may understate the steepest by about this factor. */
    private static final double UNDERSTATEMENT = 3;

    /** For each variable. Any further limit is met by a later step, once it is among the nearest. */
    private static final int MAX_SIDES = 20;

    /**
     * The condition sign · (value - limit) / change ≤ 0.
     *
     * @param row of the ranking, or -1 for a part under a lid
     * @param node null for a cheap constraint that is the user's own function
     */
    record Side(int row, @Nullable Node node, int[] inputs, int sign, double limit, double change) {}

    public final Locality locality;
    final Program program;
    final Node goal;
    final double goalChange;
    final List<Side> sides = new ArrayList<>();
    final List<Epigraph.Lid> lids;
    final BitSet read = new BitSet();

    /** The price of a unit of shortfall, in units of the goal's slope. */
    final double insistence;

    private final @Nullable NlpSolver outsideSolver;

    /**
     * Selects the limits.
     *
     * @param reach the longest step that will be asked for, along the axes
     * @param margins how far inside each row's limits a step should aim, as a distance
     */
    public ModelProblem(
            Locality locality,
            Program program,
            double reach,
            double[] margins,
            double insistence,
            @Nullable NlpSolver outsideSolver) {
        this.locality = locality;
        this.program = program;
        this.insistence = insistence;
        this.outsideSolver = outsideSolver;
        Epigraph epigraph = new Epigraph(locality, UNDERSTATEMENT * reach);
        goal = epigraph.smoothed(program.goal(), 1);
        goalChange = locality.radius * locality.slope(program.goal());
        double[] values = locality.centre.limited();
        IntToDoubleFunction room =
                k -> (k % 2 == 0 ? program.upper()[k / 2] - values[k / 2] : values[k / 2] - program.lower()[k / 2])
                        / locality.slopes[k / 2];
        IntStream.range(0, 2 * values.length)
                .filter(k -> room.applyAsDouble(k) < UNDERSTATEMENT * reach
                        || (k / 2 >= program.firstCheapRow() && room.applyAsDouble(k) < Double.POSITIVE_INFINITY))
                .boxed()
                .sorted(Comparator.comparingDouble(room::applyAsDouble))
                .limit(MAX_SIDES * (locality.centre.x.length + 5L))
                .forEach(k -> sides.add(side(epigraph, k / 2, k % 2 == 0 ? 1 : -1, margins[k / 2])));
        lids = epigraph.lids;
        for (Epigraph.Lid lid : lids) {
            for (Node part : lid.parts()) {
                Node excess = part.minus(Node.input(lid.input()));
                sides.add(new Side(-1, excess, excess.inputs(), 1, 0, lid.change()));
            }
        }
        program.goal().markInputs(read);
        sides.forEach(side -> Arrays.stream(side.inputs()).forEach(read::set));
    }

    private Side side(Epigraph epigraph, int row, int sign, double margin) {
        Node node = program.rows()
                .get(row)
                .map(whole -> epigraph.smoothed(whole, sign))
                .orElse(null);
        double inset = Math.min(margin * locality.slopes[row], (program.upper()[row] - program.lower()[row]) / 2);
        double limit = sign > 0 ? program.upper()[row] - inset : program.lower()[row] + inset;
        return new Side(
                row,
                node,
                node == null ? new int[0] : node.inputs(),
                sign,
                limit,
                locality.radius * locality.slopes[row]);
    }

    /** Returns whether a step may reach a row's limits. */
    public boolean holds(int row) {
        return sides.stream().anyMatch(side -> side.row() == row);
    }

    /** Returns the goal that the models expect at a point. */
    public double goalAt(double[] x) {
        return program.goal().value(locality.inputs(x, read));
    }

    /** Returns the goal at a point with the price of its shortfall, in the units of a solver's objective. */
    double rankAt(double[] x) {
        double[] inputs = locality.inputs(x, read);
        double excess = 0;
        for (Side side : sides) {
            if (side.row() >= 0) {
                Optional<Node> node = program.rows().get(side.row());
                double value = node.isPresent()
                        ? node.get().value(inputs)
                        : locality.cloud.context.constraints()
                                .values(locality.cloud.inSpace(x))[side.row() - program.firstCheapRow()];
                excess = Math.max(excess, program.violation(side.row(), value) / side.change());
            }
        }
        return program.goal().value(inputs) / goalChange + insistence * excess;
    }

    /** Returns what the models expect at a point, as if it were the end of a step. */
    public Forecast at(double[] x) {
        ModelNlp nlp = new ModelNlp(this, new Region(x, x, Double.POSITIVE_INFINITY, null), x);
        return nlp.forecast(nlp.start(), new double[nlp.constraintUpper().length]);
    }

    /** Minimizes over a region, from a point near it. An outside solver's answer is taken only if it is sound. */
    public Forecast solve(Region region, double[] from) {
        Context context = locality.cloud.context;
        context.evaluator().checkInterruption();
        if (Arrays.equals(region.lower(), region.upper())) {
            return at(region.lower());
        }
        ModelNlp nlp = new ModelNlp(this, region, from);
        NlpSolution solution = outsideSolver == null ? null : outsideSolver.solve(nlp);
        boolean fallsBack = solution != null && !nlp.accepts(solution);
        context.findings().recordSubproblem(fallsBack);
        if (solution == null || fallsBack) {
            solution = Sqp.solve(nlp);
        }
        return nlp.forecast(solution.point(), solution.multipliers());
    }
}
