package dev.chorda.internal.run;

import dev.chorda.internal.evaluation.Budget;
import dev.chorda.internal.evaluation.Ledger;
import dev.chorda.internal.evaluation.SerialBackend;
import dev.chorda.internal.problem.CheapConstraints;
import dev.chorda.internal.problem.Formula;
import dev.chorda.internal.problem.OutputMap;
import dev.chorda.internal.problem.Sample;
import dev.chorda.internal.problem.Settings;
import dev.chorda.internal.problem.Space;
import dev.chorda.internal.problem.Task;
import dev.chorda.internal.problem.Variable;
import dev.chorda.internal.problem.formula.Node;
import dev.chorda.spi.BatchBackend;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import java.util.stream.IntStream;

/** A run on a function of the user's own coordinates, with no method, for testing its parts one by one. */
public final class Rig implements Course.Observer {
    static final double INF = Double.POSITIVE_INFINITY;

    final List<Sample> heard = new ArrayList<>();
    public final Course course;
    BatchBackend backend = new SerialBackend();

    /** The function gives the objective, and then one output for each pair of limits. Every variable starts at 1. */
    Rig(int n, long budget, Function<double[], double[]> function, double... limits) {
        this(
                new Space(IntStream.range(0, n)
                        .mapToObj(i -> Variable.continuous(i, 1, -INF, INF, 1))
                        .toList()),
                budget,
                function,
                limits);
    }

    public Rig(Space space, long budget, Function<double[], double[]> function, double... limits) {
        int n = space.dimension();
        List<Formula> rows = IntStream.range(0, limits.length / 2)
                .mapToObj(row ->
                        new Formula("", "", List.of(Node.input(n + 1 + row)), limits[2 * row], limits[2 * row + 1]))
                .toList();
        OutputMap outputs = new OutputMap(n, List.of(), List.of(), false, new double[] {1}, rows);
        Task task = Task.of(
                outputs,
                new CheapConstraints(List.of(), List.of(), space),
                new Settings(1e-6, 0, 0, Double.NaN, Double.NaN, 1));
        Budget limit = new Budget(budget, Long.MAX_VALUE, Long.MAX_VALUE, Long.MAX_VALUE, Double.NaN);
        course = new Course(new Ledger(function, batch -> backend.evaluate(batch), limit, false), task, this);
        course.measureLimits(space.start());
        course.archive().keepAll(true);
    }

    Sample at(double... point) {
        return course.evaluator().evaluate(point);
    }

    @Override
    public boolean observesEvaluations() {
        return true;
    }

    @Override
    public void evaluated(Sample sample) {
        heard.add(sample);
    }

    @Override
    public void iterated(boolean stepWasFree) {}

    @Override
    public boolean wantsStop() {
        return false;
    }
}
