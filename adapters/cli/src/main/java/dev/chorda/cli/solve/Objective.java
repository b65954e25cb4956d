package dev.chorda.cli.solve;

import dev.chorda.Journal;
import java.nio.file.Files;
import java.util.Arrays;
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
    private static final String LEAST_SQUARES_FACT = "minimize residuals";
    private static final int START_TRIES = 5;

    final boolean leastSquares;
    private final ProblemFile file;
    private final Simulator simulator;
    private final Queue<Optional<Simulator.Reading>> atStart = new ConcurrentLinkedQueue<>();

    Objective(ProblemFile file, Simulator simulator) {
        this.file = file;
        this.simulator = simulator;
        this.leastSquares = file.mayBeLeastSquares()
                && (file.run.needsResiduals() || (file.run.solver.name().equals("auto") && printsResiduals()));
    }

    /** Whether the outputs of a journal's entry are residuals. */
    static boolean holdsResiduals(Journal.Entry entry) {
        return entry.hasFact(LEAST_SQUARES_FACT);
    }

    private boolean printsResiduals() {
        AtomicReference<Journal.@Nullable Entry> latest = new AtomicReference<>();
        if (Files.exists(file.journalPath())) {
            file.journal().forEach(entry -> latest.set(entry.outputs().length > 0 ? entry : latest.get()));
        }
        Journal.Entry known = latest.get();
        if (known != null) {
            return holdsResiduals(known);
        }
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
        Optional<Simulator.Reading> reading =
                !atStart.isEmpty() && Arrays.equals(x, file.start()) ? atStart.remove() : simulator.run(x);
        if (leastSquares && reading.isPresent() && reading.get().residuals().length == 0) {
            throw new IllegalArgumentException(
                    "this run needs residuals, but the program printed no JSON object with a 'residuals' array");
        }
        return reading.map(found -> leastSquares ? found.residuals() : simulator.objectiveAndConstraints(found))
                .orElse(new double[0]);
    }
}
