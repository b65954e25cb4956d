package dev.chorda.internal.evaluation;

import dev.chorda.Termination;
import dev.chorda.spi.Batch;
import dev.chorda.spi.BatchBackend;
import java.util.function.Function;

/** A backend that ends the run where it would first have to wait for the function. */
public final class NoEvaluations implements BatchBackend, Workers.Source, Workers {
    @Override
    public void evaluate(Batch batch) {
        throw new Stop(Termination.STOPPED);
    }

    @Override
    public Workers open(Function<double[], double[]> function, int workers) {
        return this;
    }

    @Override
    public void start(long ticket, double[] point) {}

    @Override
    public Arrival next() {
        throw new Stop(Termination.STOPPED);
    }

    @Override
    public void close() {}
}
