package dev.chorda.cli.solve;

import dev.chorda.Journal;
import java.nio.file.Files;
import java.util.Arrays;
import java.util.Objects;
import java.util.Optional;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * The simulator as the core's function. Whether it is a least-squares problem must be known before the run, but only
 * the simulator's output tells. So the start is run first, and those results then serve as the run's first evaluations.
 */
final class Objective implements Function<double[], double[]> {
    private static final int START_TRIES = 5;

    final boolean leastSquares;

    private final ProblemFile file;
    private final Simulator simulator;
    private final Queue<Optional<Simulator.Reading>> atStart = new ConcurrentLinkedQueue<>();

    /** Takes whether the run may go on from a journal of another problem, whose outputs then tell nothing. */
    Objective(ProblemFile file, Simulator simulator, boolean warmStart) {
        this.file = file;
        this.simulator = simulator;
        boolean mayFit = file.mayBeLeastSquares()
                && (file.run.needsResiduals() || file.run.solver.name().equals("auto"));
        Optional<Journal.Entry> known =
                mayFit ? latestResult().filter(entry -> !warmStart || file.owns(entry)) : Optional.empty();
        this.leastSquares = mayFit
                && (file.run.needsResiduals()
                        || known.map(Journal.Entry::hasResiduals).orElseGet(this::printsResiduals));
        known.filter(entry -> leastSquares && entry.hasResiduals())
                .ifPresent(entry -> simulator.expectResiduals(entry.outputs().length));
    }

    private Optional<Journal.Entry> latestResult() {
        AtomicReference<Journal.@Nullable Entry> latest = new AtomicReference<>();
        if (Files.exists(file.journalPath())) {
            file.journal().forEach(entry -> latest.set(entry.outputs().length > 0 ? entry : latest.get()));
        }
        return Optional.ofNullable(latest.get());
    }

    private boolean printsResiduals() {
        while (atStart.size() < Math.min(START_TRIES, file.run.budget)
                && !Thread.currentThread().isInterrupted()) {
            Optional<Simulator.Reading> reading = simulator.run(file.start());
            atStart.add(reading);
            if (reading.isPresent()) {
                return reading.get().residuals().length > 0;
            }
        }
        return false;
    }

    @Override
    public double[] apply(double[] x) {
        Optional<Simulator.Reading> reading = Objects.requireNonNullElseGet(
                Arrays.equals(x, file.start()) ? atStart.poll() : null, () -> simulator.run(x));
        return reading.map(found -> leastSquares ? residuals(found) : simulator.objectiveAndConstraints(found))
                .orElse(new double[0]);
    }

    private double[] residuals(Simulator.Reading reading) {
        if (reading.residuals().length == 0) {
            throw new IllegalArgumentException(
                    "this run needs residuals, but the program printed no JSON object with a 'residuals' array");
        }
        simulator.expectResiduals(reading.residuals().length);
        return reading.residuals();
    }
}
