package dev.chorda.internal.surrogate;

import dev.chorda.internal.problem.CheapConstraints;
import dev.chorda.internal.problem.OutputMap;
import dev.chorda.internal.problem.Ranking;
import dev.chorda.internal.problem.formula.Node;
import dev.chorda.internal.stage.Context;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * The problem as formulas over the variables and the outputs: a goal, and one for each row of the ranking. A cheap
 * constraint that the user gave as a function has none.
 */
public record Program(Node goal, List<Optional<Node>> rows, Ranking ranking, int firstCheapRow) {
    /**
     * Returns the problem's own, for a function that gives this many outputs. Of several objectives it takes the first.
     */
    public static Program of(Context context, int width) {
        OutputMap outputs = context.outputs();
        List<Node> responses =
                outputs.nodes(width).stream().map(context.space()::resolved).toList();
        int goals = responses.size() - outputs.constraintCount();
        List<Optional<Node>> rows = new ArrayList<>();
        responses.subList(goals, responses.size()).forEach(node -> rows.add(Optional.of(node)));
        CheapConstraints cheap = context.constraints();
        IntStream.range(0, cheap.count()).mapToObj(cheap::node).forEach(rows::add);
        return new Program(
                outputs.residuals() ? Node.sumOfSquares(responses.subList(0, goals)) : responses.get(0),
                rows,
                context.ranking(),
                outputs.constraintCount());
    }

    public Program aimingAt(Node other) {
        return new Program(other, rows, ranking, firstCheapRow);
    }

    /** Returns the lowest value to aim at in each row. */
    public double[] lower() {
        return ranking.lower();
    }

    /** Returns the highest value to aim at in each row. */
    public double[] upper() {
        return ranking.upper();
    }

    public double violation(int row, double value) {
        return CheapConstraints.violation(value, lower()[row], upper()[row]);
    }
}
