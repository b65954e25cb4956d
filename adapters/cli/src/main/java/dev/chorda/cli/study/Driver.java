package dev.chorda.cli.study;

import dev.chorda.EvaluationFailedException;
import dev.chorda.Result;
import dev.chorda.RunOptions;
import dev.chorda.Solver;
import dev.chorda.cli.problemfile.Filling;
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
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * Runs a solver on a study's simulator. If the first reading has another {@link Shape} than was guessed, the run begins
 * again with the right one, and gets what has been paid for, or is still running, as its first results.
 */
public final class Driver implements AutoCloseable {
    /** Ends the run that had the wrong shape. */
    private static final class Reshaped extends RuntimeException {
        private static final long serialVersionUID = 1;
    }

    static final String NO_FINITE_VALUE = "the objective or a constraint has no finite value, given the outputs";

    private final Study study;
    private final Simulator simulator;

    /** For the evaluations that begin before the shape is known, and so may have to outlast their run. */
    private final ExecutorService early = Executors.newCachedThreadPool();

    private final Map<List<Double>, Deque<Future<double[]>>> paid = new HashMap<>();
    private boolean reshaped;
    private @Nullable Reading first;
    private double[] firstPoint = {};

    public Driver(Study study) {
        this.study = study;
        ProblemFile file = study.file;
        simulator = new Simulator(file.simulator.program, file.declared, file.runsPath(), file.run.workers);
    }

    public Simulator simulator() {
        return simulator;
    }

    public Result minimize(Solver solver, Supplier<RunOptions> options) {
        try {
            return minimizeInItsShape(solver, options);
        } catch (IllegalArgumentException e) {
            throw study.file.chance.withLine(e);
        }
    }

    private Result minimizeInItsShape(Solver solver, Supplier<RunOptions> options) {
        try {
            return solver.minimize(study.problem(this::evaluateOnAGuess), options.get());
        } catch (Reshaped e) {
            return solver.minimize(study.problem(this::evaluateAgain), options.get());
        } finally {
            early.shutdownNow();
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

    private double[] evaluateOnAGuess(double[] x) {
        Future<double[]> kept = startIfEarly(x);
        try {
            return kept == null ? simulate(x) : await(kept);
        } finally {
            requireShape();
        }
    }

    private synchronized @Nullable Future<double[]> startIfEarly(double[] x) {
        firstPoint = firstPoint.length == 0 ? x : firstPoint;
        requireShape();
        if (first != null) {
            return null;
        }
        Future<double[]> running = early.submit(() -> simulate(x));
        paid.computeIfAbsent(key(x), point -> new ArrayDeque<>()).add(running);
        return running;
    }

    private synchronized void requireShape() {
        if (reshaped) {
            throw new Reshaped();
        }
    }

    private double[] evaluateAgain(double[] x) {
        Future<double[]> kept = claim(x);
        return kept == null ? simulate(x) : await(kept);
    }

    private synchronized @Nullable Future<double[]> claim(double[] x) {
        return paid.getOrDefault(key(x), new ArrayDeque<>()).poll();
    }

    /** An interruption leaves the evaluation running, for the run that may begin again. */
    private static double[] await(Future<double[]> running) {
        try {
            return running.get();
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw new EvaluationFailedException("interrupted");
        } catch (ExecutionException e) {
            if (e.getCause() instanceof Error error) {
                throw error;
            }
            throw e.getCause() instanceof RuntimeException own ? own : new IllegalStateException(e);
        }
    }

    private double[] simulate(double[] x) {
        if (!study.file.simulator.hasCommand()) {
            throw study.file.simulator.noCommand();
        }
        return simulator.run(
                study.file.nested(x), () -> new Filling(study.file).at(x), reading -> accepted(x, reading));
    }

    private synchronized double[] accepted(double[] x, Reading reading) throws EvaluationFailure {
        Shape before = study.shape();
        double[] outputs = study.outputsOf(x, reading);
        reshaped |= !study.shape().isLaidOutAs(before);
        first = first == null ? reading : first;
        return study.hasJournal ? outputs : study.shape().withoutSeries(outputs);
    }

    /** Waits for the programs that have been told to end, which must not outlive us. */
    @Override
    public void close() throws IOException {
        simulator.close();
    }
}
