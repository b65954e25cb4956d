package dev.chorda.benchmarks;

import dev.chorda.hipparchus.OnBudget;
import dev.chorda.hipparchus.Optimizers;
import java.lang.management.ManagementFactory;
import java.lang.management.ThreadMXBean;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.hipparchus.analysis.MultivariateFunction;
import org.hipparchus.exception.MathIllegalStateException;
import org.hipparchus.optim.InitialGuess;
import org.hipparchus.optim.MaxEval;
import org.hipparchus.optim.OptimizationData;
import org.hipparchus.optim.SimpleBounds;
import org.hipparchus.optim.nonlinear.scalar.GoalType;
import org.hipparchus.optim.nonlinear.scalar.MultivariateOptimizer;
import org.hipparchus.optim.nonlinear.scalar.ObjectiveFunction;
import org.hipparchus.optim.nonlinear.scalar.noderiv.BOBYQAOptimizer;
import org.hipparchus.optim.nonlinear.scalar.noderiv.CMAESOptimizer;
import org.hipparchus.optim.nonlinear.scalar.noderiv.PowellOptimizer;
import org.hipparchus.random.MersenneTwister;
import org.openjdk.jmh.annotations.AuxCounters;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Level;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;

/**
 * A solver's own processor time over a window of evaluations of chained Rosenbrock, less the function's own time.
 * JMH gives each case a fresh JVM; {@link OwnTime} runs it, and divides the two counters.
 */
@State(Scope.Thread)
public class OwnTimeBenchmark {
    private static final ThreadMXBean CLOCK = ManagementFactory.getThreadMXBean();
    private static final int WARM_UP_DIMENSION = 30;

    /** A name in the registry. */
    @Param("newuoa")
    public String solver = "";

    /** The number of variables. */
    @Param("10")
    public int n;

    /** The length of the window. A solver that converges within it is charged for the evaluations that it made. */
    @Param("1000")
    public int window;

    /** The window opens after 2n + 1 evaluations, and this many times n more. */
    @Param("0")
    public int skipFactor;

    /** Processor seconds of runs at a small size, which compile a solver far sooner than runs at a large one. */
    @Param("20")
    public int warmUp;

    private double functionNanos;

    /** What JMH adds up over the iterations. */
    @State(Scope.Thread)
    @AuxCounters(AuxCounters.Type.EVENTS)
    public static class Totals {
        /** The solver's own time. */
        public double nanos;

        /** The evaluations over which it was spent. */
        public long evaluations;
    }

    /** Warms the solver up, and times the function alone. */
    @Setup(Level.Trial)
    public void prepare() {
        long end = CLOCK.getCurrentThreadCpuTime() + TimeUnit.SECONDS.toNanos(warmUp);
        while (CLOCK.getCurrentThreadCpuTime() < end) {
            run(Math.min(n, WARM_UP_DIMENSION), 1, 1000);
        }
        Stopwatch alone = new Stopwatch(100_000, 300_000);
        double[] x = start(n);
        double sum = 0;
        for (int k = 0; k < 300_000; k++) {
            x[k % n] += 1e-9;
            sum += alone.value(x);
        }
        functionNanos = sum > 0 ? (double) (alone.closed - alone.opened) / 200_000 : 0;
    }

    /** One run. */
    @Benchmark
    public void optimize(Totals totals) {
        int first = 2 * n + 1 + skipFactor * n;
        Stopwatch watch = run(n, first, first + window);
        if (watch.calls > first) {
            totals.evaluations += watch.calls - first;
            totals.nanos += (watch.closed - watch.opened) - functionNanos * (watch.calls - first);
        }
    }

    private Stopwatch run(int dimension, int first, int last) {
        Stopwatch watch = new Stopwatch(first, last);
        List<OptimizationData> data = new ArrayList<>(List.of(
                new ObjectiveFunction(watch),
                new InitialGuess(start(dimension)),
                new MaxEval(last),
                GoalType.MINIMIZE,
                OnBudget.RETURN_BEST));
        try {
            optimizer(dimension, data).optimize(data.toArray(new OptimizationData[0]));
        } catch (MathIllegalStateException e) {
            if (watch.calls <= first) {
                throw e;
            }
        }
        if (watch.calls < last) {
            watch.closed = CLOCK.getCurrentThreadCpuTime();
        }
        return watch;
    }

    /** The stock classes are called directly, since the registry's wrappers would add to their time. */
    @SuppressWarnings("NullAway") // Hipparchus takes null for no checker.
    private MultivariateOptimizer optimizer(int dimension, List<OptimizationData> data) {
        switch (solver) {
            case "hipparchus-bobyqa" -> {
                data.add(SimpleBounds.unbounded(dimension));
                return new BOBYQAOptimizer(2 * dimension + 1);
            }
            case "hipparchus-cmaes" -> {
                data.add(SimpleBounds.unbounded(dimension));
                data.add(new CMAESOptimizer.Sigma(
                        DoubleStream.generate(() -> 1).limit(dimension).toArray()));
                data.add(new CMAESOptimizer.PopulationSize(4 + (int) (3 * StrictMath.log(dimension))));
                return new CMAESOptimizer(Integer.MAX_VALUE, 0, true, 0, 0, new MersenneTwister(1), false, null);
            }
            case "hipparchus-powell" -> {
                return new PowellOptimizer(1e-14, 1e-20);
            }
            default -> {
                return Optimizers.create(solver, MultivariateOptimizer.class);
            }
        }
    }

    private static double[] start(int dimension) {
        return IntStream.range(0, dimension)
                .mapToDouble(j -> j % 2 == 0 ? -1.2 : 1)
                .toArray();
    }

    /** The function. It reads the clock at only two of its calls, since reading it costs more than a call does. */
    private static final class Stopwatch implements MultivariateFunction {
        private final int first;
        private final int last;
        int calls;
        long opened;
        long closed;

        Stopwatch(int first, int last) {
            this.first = first;
            this.last = last;
        }

        @Override
        public double value(double[] x) {
            if (++calls == first) {
                opened = CLOCK.getCurrentThreadCpuTime();
            } else if (calls == last) {
                closed = CLOCK.getCurrentThreadCpuTime();
            }
            double sum = 0;
            for (int j = 0; j + 1 < x.length; j++) {
                double valley = x[j + 1] - x[j] * x[j];
                sum += 100 * valley * valley + (1 - x[j]) * (1 - x[j]);
            }
            return sum;
        }
    }
}
