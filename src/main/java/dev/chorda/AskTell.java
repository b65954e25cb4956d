package dev.chorda;

import dev.chorda.internal.Checks;
import dev.chorda.internal.evaluation.Seeds;
import dev.chorda.internal.journal.Lens;
import dev.chorda.internal.problem.OutputMap;
import java.lang.ref.Cleaner;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;

/**
 * A run turned inside out, for callers with their own scheduler or a laboratory: ask for points, evaluate them in any
 * way and order, and tell the results. It takes the same steps as {@link Solver#minimize}, with any method.
 *
 * <pre>{@code
 * try (AskTell run = AskTell.start(solver, Problem.builder().start(1, 2).build(), RunOptions.defaults())) {
 *     while (!run.isDone()) {
 *         for (AskTell.Trial trial : run.ask()) {
 *             run.tell(trial, measure(trial.point()));
 *         }
 *     }
 *     System.out.println(run.result());
 * }
 * }</pre>
 *
 * <p>Any thread may call these methods. The method runs on one daemon thread, and only during a call of them; an
 * exception that ends it comes out of that call. With a {@link Journal}, a result is durable when {@code tell} returns.
 */
public final class AskTell implements AutoCloseable {
    /** Stands for the function in {@code residuals(...)} or {@code simulation(...)}. A plain objective needs none. */
    public static final Function<double[], double[]> TOLD = x -> {
        throw new IllegalStateException("AskTell.TOLD cannot be called; run this problem with AskTell.start");
    };

    /** A point that awaits its result. */
    public static final class Trial {
        private final long number;
        private final double[] point;
        private final int seed;

        private Trial(long number, double[] call, int variables) {
            this.number = number;
            point = Arrays.copyOf(call, variables);
            seed = Seeds.of(call, variables);
        }

        /** Returns the place of this point among those that the run has asked for, counting from 1. */
        public long number() {
            return number;
        }

        /** Returns the point to evaluate. */
        public double[] point() {
            return point.clone();
        }

        /** Returns the seed to evaluate it with, or 0 unless the problem has {@linkplain Problem.Builder#seededOutputs seeded outputs}. */
        public int seed() {
            return seed;
        }

        @Override
        public String toString() {
            return "#" + number + " " + Arrays.toString(point) + (seed == 0 ? "" : " with seed " + seed);
        }
    }

    private static final Cleaner CLEANER = Cleaner.create();

    // The method's thread knows only the exchange, so a run that its caller drops can be noticed, and ended.
    private final Exchange exchange;
    private final OutputMap layout;
    private final Lens lens;
    private final Map<Trial, Exchange.Slip> awaited = new HashMap<>();
    private int width;

    private AskTell(Exchange exchange, OutputMap layout, Lens lens) {
        this.lens = lens;
        this.exchange = exchange;
        this.layout = layout;
        width = layout.width();
    }

    /**
     * Starts a run. The problem's function, if it has one, is never called, and the options' backend is not used. A
     * journal's values are {@linkplain Journal#trusting trusted}, so no point is asked for twice.
     *
     * @throws IllegalArgumentException if the method cannot take the problem
     */
    public static AskTell start(Solver solver, Problem problem, RunOptions options) {
        Problem told = problem.withFunction(TOLD);
        Journal journal = options.journal;
        Exchange exchange = new Exchange(backend -> journal == null
                ? Run.execute(solver, told, options, backend)
                : new JournaledRun(solver, told, options, journal.trusting(), backend).execute());
        AskTell run = new AskTell(exchange, problem.outputs, journal == null ? Lens.PLAIN : journal.policy.lens());
        CLEANER.register(run, exchange::abandon);
        return run;
    }

    /** Returns all the points that can be evaluated now; see {@link #ask(int)}. */
    public List<Trial> ask() {
        return ask(Integer.MAX_VALUE);
    }

    /**
     * Returns up to this many points that have not been handed out before. There are none if the run is done, or if the
     * method needs the results that are still due before it can go on. With {@link RunOptions.Builder#keepBusy}, points are ready
     * again after each result, for as many workers as the method has use for.
     */
    public synchronized List<Trial> ask(int most) {
        Checks.atLeastOne("the number of points asked for", most);
        List<Trial> trials = new ArrayList<>();
        for (Exchange.Slip slip : exchange.handOut(most)) {
            Trial trial = new Trial(slip.number(), slip.point(), layout.variableCount());
            awaited.put(trial, slip);
            trials.add(trial);
        }
        return trials;
    }

    /**
     * Gives a trial's result: all that the function would give. NaN, or no value at all,
     * says that the evaluation failed. A result that comes after the run's end is ignored.
     *
     * @throws IllegalArgumentException if the trial is not awaited or the count of values is wrong; the run goes on
     */
    public synchronized void tell(Trial trial, double... given) {
        Exchange.Slip slip = slipOf(trial);
        double[] outputs = lens.named(given, layout);
        if (!layout.isFailure(outputs)) {
            int expected = width > 0 ? width : Math.max(outputs.length, layout.constraintCount() + 1);
            Checks.require(
                    outputs.length == expected,
                    "trial %d was told %d values, but needs %d",
                    trial.number,
                    outputs.length,
                    expected);
            width = expected;
        }
        awaited.remove(trial);
        exchange.answer(slip, given, null);
    }

    /**
     * Says that a trial failed, and why. A {@link Journal} keeps the reason.
     *
     * @throws IllegalArgumentException if the trial is not awaited
     */
    public synchronized void fail(Trial trial, String reason) {
        Exchange.Slip slip = slipOf(trial);
        awaited.remove(trial);
        exchange.answer(slip, new double[0], new EvaluationFailedException(reason));
    }

    private Exchange.Slip slipOf(Trial trial) {
        Exchange.Slip slip = awaited.get(trial);
        if (slip == null) {
            throw Checks.invalid("trial %d has been told already, or belongs to another run", trial.number);
        }
        return slip;
    }

    /** Returns whether the run has ended. */
    public synchronized boolean isDone() {
        return exchange.isDone();
    }

    /**
     * Returns the result of a run that has ended, by itself or by {@link #close()}.
     *
     * @throws IllegalStateException if it is still going, or ended with an exception
     */
    public synchronized Result result() {
        return exchange.result();
    }

    /** Ends the run if it is still going. Its result then holds the best point so far. */
    @Override
    public synchronized void close() {
        exchange.close();
    }
}
