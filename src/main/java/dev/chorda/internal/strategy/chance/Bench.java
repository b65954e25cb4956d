package dev.chorda.internal.strategy.chance;

import dev.chorda.Termination;
import dev.chorda.internal.evaluation.Call;
import dev.chorda.internal.evaluation.Dispatch;
import dev.chorda.internal.evaluation.Ledger;
import dev.chorda.internal.evaluation.Request;
import dev.chorda.internal.evaluation.Seeds;
import dev.chorda.internal.evaluation.Stop;
import dev.chorda.internal.numerics.linalg.Vectors;
import dev.chorda.internal.problem.Space;
import dev.chorda.internal.problem.Variable;
import dev.chorda.internal.run.Course;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** The runs of a search under chance: those that it has, and the way to make more within its share of the budget. */
final class Bench {
    /** For each variable: what a search may spend if the caller has set no budget. */
    private static final int USUAL_EFFORT = 500;

    /** The archive holds no more. */
    static final int MOST_EFFORT = 20_000;

    final Course course;
    final Demands demands;

    /** The runs that have a value, the oldest first. */
    final List<Trial> trials = new ArrayList<>();

    /** The count of evaluations at which it ends. */
    private final long horizon;

    private final List<Request> pending = new ArrayList<>();
    private long mark;

    Bench(Course course) {
        this.course = course;
        demands = new Demands(course);
        horizon = course.evaluator().ledger().evaluations() + effort(course);
    }

    /** Returns how many evaluations a search that began now would have. */
    static int effort(Course course) {
        Ledger ledger = course.evaluator().ledger();
        long budget = ledger.budget().evaluations();
        long usual =
                Math.max(USUAL_EFFORT * (course.dimension() + 1L), 5 * Replication.fewestRuns(course.uncertainty()));
        return (int)
                Math.max(0, Math.min(MOST_EFFORT, budget == Long.MAX_VALUE ? usual : budget - ledger.evaluations()));
    }

    /** Returns how many runs it may still ask for. */
    int left() {
        Dispatch busy = course.evaluator().dispatch();
        int running = busy == null ? 0 : busy.running().size();
        return (int) Math.max(0, horizon - course.evaluator().ledger().evaluations() - running);
    }

    int workers() {
        return course.evaluator().workers();
    }

    /** Returns a seed that no run has had, or 0 if the function takes none. */
    int freshSeed() {
        Seeds seeds = course.evaluator().ledger().seeds();
        return seeds == null ? 0 : seeds.fresh();
    }

    /** Makes some runs, and returns them in order. */
    List<Trial> run(List<Call> calls) {
        List<Trial> made = Arrays.stream(course.evaluator()
                        .call(calls.stream().map(this::withinLinearLimits).toList()))
                .map(demands::trialOf)
                .toList();
        catchUp();
        return made;
    }

    private Call withinLinearLimits(Call call) {
        if (!course.constraints().keepsLinear()) {
            return call;
        }
        Space space = course.space();
        double[] z = call.nearestIn(space);
        boolean isWithin = course.constraints().linearRoom(z) >= 0;
        if (!isWithin && !course.constraints().drawBack(z)) {
            throw new Stop(Termination.STALLED);
        }
        return new Call(isWithin ? space.completed(call.x()) : space.toUser(z), call.seed());
    }

    /** Starts some runs, and returns what has arrived by the time that a worker is free again. */
    List<Trial> start(List<Call> calls) {
        Dispatch busy = course.evaluator().dispatch();
        if (busy == null) {
            return run(calls);
        }
        calls.forEach(call -> pending.add(busy.submit(withinLinearLimits(call))));
        while (busy.idle() == 0 && !pending.stream().allMatch(Request::isAnswered)) {
            busy.await();
        }
        pending.removeIf(Request::isAnswered);
        return catchUp();
    }

    /** Takes in what the archive has gained, and returns that, with the failures. */
    List<Trial> catchUp() {
        List<Trial> gained =
                course.archive().since(mark).stream().map(demands::trialOf).toList();
        mark = course.archive().added();
        gained.stream().filter(trial -> !trial.failed()).forEach(trials::add);
        return gained;
    }

    /** Returns a design as it might be made. That may lie beyond the bounds. */
    double[] asMade(double[] design, double[] normals) {
        return Vectors.of(design.length, j -> design[j] + course.uncertainty().deviation(j) * normals[j]);
    }

    /** Returns standard normal numbers, one for each of the user's variables. */
    double[] normals() {
        double[] normals = new double[course.space().variables().size()];
        course.random().fillGaussian(normals);
        return normals;
    }

    /** Returns the nearest point at which the function may be called. A fixed variable may scatter as it will. */
    double[] withinBounds(double[] x) {
        List<Variable> variables = course.space().variables();
        return Vectors.of(
                x.length,
                j -> variables.get(j).isFixed()
                        ? x[j]
                        : Vectors.clamp(
                                x[j], variables.get(j).lower(), variables.get(j).upper()));
    }
}
