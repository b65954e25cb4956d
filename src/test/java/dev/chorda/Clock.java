package dev.chorda;

import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.chorda.internal.evaluation.Workers;
import dev.chorda.spi.Batch;
import dev.chorda.spi.BatchBackend;
import java.util.Arrays;
import java.util.Comparator;
import java.util.PriorityQueue;
import java.util.SplittableRandom;
import java.util.function.Function;

/** Workers on a simulated clock. An evaluation's length is lognormal with a mean of 1, and depends only on its point. */
final class Clock implements BatchBackend, Workers.Source, Workers {
    private static final double SPREAD = 0.6;

    private record Job(double end, long ticket, double[] point) {}

    private final PriorityQueue<Job> running =
            new PriorityQueue<>(Comparator.comparingDouble(Job::end).thenComparingLong(Job::ticket));
    private final long seed;
    private Function<double[], double[]> function;
    private int workers;
    private double worked;
    double now;

    Clock(long seed) {
        this.seed = seed;
    }

    /** Returns the share of the workers' time that was used. */
    double busy() {
        return (worked - running.stream().mapToDouble(job -> job.end() - now).sum()) / now / workers;
    }

    @Override
    public Workers open(Function<double[], double[]> simulation, int count) {
        function = simulation;
        workers = count;
        return this;
    }

    @Override
    public void start(long ticket, double[] point) {
        assertTrue(running.size() < workers, "more points than workers");
        double length = StrictMath.exp(
                SPREAD * new SplittableRandom(seed + Arrays.hashCode(point)).nextGaussian() - SPREAD * SPREAD / 2);
        worked += length;
        running.add(new Job(now + length, ticket, point));
    }

    @Override
    public Arrival next() {
        Job job = running.remove();
        now = job.end();
        return new Arrival(job.ticket(), function.apply(job.point()), null);
    }

    @Override
    public void close() {}

    @Override
    public void evaluate(Batch batch) {
        throw new AssertionError("a busy run has no batches");
    }
}
