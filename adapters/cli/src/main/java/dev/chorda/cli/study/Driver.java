package dev.chorda.cli.study;

import dev.chorda.EvaluationFailedException;
import dev.chorda.Result;
import dev.chorda.RunOptions;
import dev.chorda.Solver;
import dev.chorda.cli.problemfile.ProblemFile;
import dev.chorda.cli.problemfile.Shape;
import dev.chorda.cli.reading.EvaluationFailure;
import dev.chorda.cli.reading.Printout;
import dev.chorda.cli.reading.Reading;
import dev.chorda.cli.simulator.Simulator;
import java.io.IOException;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * Runs a solver on a study's simulator. If the first reading has another {@link Shape} than was guessed, the run begins
 * again with the right one, and gets what has been paid for as its first results.
 */
public final class Driver {
    /** Ends the run that had the wrong shape. */
    private static final class Reshaped extends RuntimeException {
        private static final long serialVersionUID = 1;
    }

    static final String NO_FINITE_VALUE = "the objective or a constraint has no finite value, given the outputs";

    private final Study study;
    private final Simulator simulator;
    private final Map<List<Double>, Deque<Supplier<double[]>>> paid = new HashMap<>();
    private boolean reshaped;
    private boolean restarted;
    private @Nullable Reading first;
    private double[] firstPoint = {};

    /** Runs a problem file's program. */
    public static Simulator simulatorOf(ProblemFile file) {
        return new Simulator(file.simulator.program, file.declared, file.runsPath(), file.run.workers > 1);
    }

    public Driver(Study study, Simulator simulator) {
        this.study = study;
        this.simulator = simulator;
    }

    public Result minimize(Solver solver, Supplier<RunOptions> options) {
        try {
            return solver.minimize(study.problem(this::evaluate), options.get());
        } catch (Reshaped e) {
            synchronized (this) {
                restarted = true;
            }
            return solver.minimize(study.problem(this::evaluate), options.get());
        }
    }

    /** A point that can be a map's key. */
    public static List<Double> key(double[] x) {
        return Arrays.stream(x).boxed().toList();
    }

    /** The first point that the method asked for. */
    public synchronized double[] firstPoint() {
        return firstPoint;
    }

    /** Why the start gave no value. */
    public synchronized String whyNoValue() throws IOException {
        return first == null
                ? simulator.lastFailure()
                : "The last failure: " + NO_FINITE_VALUE + " "
                        + Printout.excerpt(first.values.entrySet().stream()
                                .map(output -> output.getKey() + " = " + Arrays.toString(output.getValue()))
                                .collect(Collectors.joining(", ")))
                        + "\n";
    }

    /** The first reading, if there has been one. */
    public synchronized @Nullable Reading first() {
        return first;
    }

    private double[] evaluate(double[] x) {
        List<Double> key = key(x);
        Supplier<double[]> known = alreadyPaid(x);
        if (known != null) {
            return known.get();
        }
        if (!study.file.simulator.hasCommand()) {
            throw study.file.simulator.noCommand();
        }
        double[] outputs;
        try {
            outputs = simulator.run(
                    study.file.nested(x), () -> study.file.placeholdersAt(x), reading -> accepted(x, reading));
        } catch (EvaluationFailedException e) {
            keep(key, () -> {
                throw e;
            });
            throw e;
        }
        keep(key, () -> outputs);
        return outputs;
    }

    private synchronized @Nullable Supplier<double[]> alreadyPaid(double[] x) {
        firstPoint = firstPoint.length == 0 ? x : firstPoint;
        List<Double> key = key(x);
        if (reshaped && !restarted) {
            throw new Reshaped();
        }
        return restarted && paid.containsKey(key) ? paid.get(key).poll() : null;
    }

    private synchronized double[] accepted(double[] x, Reading reading) throws EvaluationFailure {
        Shape before = study.shape();
        double[] outputs = study.outputsOf(x, reading);
        reshaped |= !study.shape().isLaidOutAs(before);
        first = first == null ? reading : first;
        return study.hasJournal ? outputs : study.shape().withoutSeries(outputs);
    }

    private synchronized void keep(List<Double> key, Supplier<double[]> result) {
        if (!restarted && (reshaped || !study.isSettled())) {
            paid.computeIfAbsent(key, point -> new ArrayDeque<>()).add(result);
            if (reshaped) {
                throw new Reshaped();
            }
        }
    }
}
