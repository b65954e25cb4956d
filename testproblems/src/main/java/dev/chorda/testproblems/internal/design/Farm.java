package dev.chorda.testproblems.internal.design;

import dev.chorda.AskTell;
import dev.chorda.Result;
import dev.chorda.RunOptions;
import dev.chorda.Solver;
import java.util.Comparator;
import java.util.PriorityQueue;
import java.util.Random;

/** Workers on a simulated clock, whose unit is the mean length of a simulation. Nothing really waits. */
public final class Farm {
    /** The standard deviation of the logarithm of a simulation's length. */
    private static final double SPREAD = 0.6;

    /**
     * What one run took.
     *
     * @param good the time at which the first good point was finished; infinite if none was
     * @param busy the share of the workers' time until the stop in which they ran
     */
    public record Times(double good, double stop, boolean returnedGood, double busy, long evaluations) {}

    private record Job(AskTell.Trial trial, double end) {}

    private Farm() {}

    /** Runs a method that is asked to keep this many workers busy. */
    public static Times run(Heat heat, Solver solver, int workers, long seed) {
        RunOptions.Builder options =
                RunOptions.builder().maxEvaluations(heat.budget()).seed(seed);
        Random lengths = new Random(seed);
        PriorityQueue<Job> running = new PriorityQueue<>(Comparator.comparingDouble(Job::end));
        double now = 0;
        double worked = 0;
        double good = Double.POSITIVE_INFINITY;
        long started = 0;
        try (AskTell run =
                AskTell.start(solver, heat.problem(), options.keepBusy(workers).build())) {
            while (!run.isDone()) {
                for (AskTell.Trial trial : run.ask(workers - running.size())) {
                    running.add(new Job(trial, now + StrictMath.exp(SPREAD * (lengths.nextGaussian() - SPREAD / 2))));
                    started++;
                }
                worked += running.size() * (running.element().end - now);
                Job job = running.remove();
                now = job.end;
                double[] outputs = heat.simulator().apply(job.trial.point());
                good = good > now && outputs.length > 0 && heat.isGood().test(job.trial.point()) ? now : good;
                run.tell(job.trial, outputs);
            }
            Result result = run.result();
            return new Times(
                    good,
                    now,
                    result.isFeasible() && heat.isGood().test(result.point()),
                    worked / now / workers,
                    started);
        }
    }
}
