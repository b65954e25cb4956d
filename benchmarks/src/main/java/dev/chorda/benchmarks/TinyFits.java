package dev.chorda.benchmarks;

import static java.lang.Math.exp; // The fastest there is, as a user's would be.

import dev.chorda.hipparchus.AutoOptimizer;
import dev.chorda.hipparchus.FdLbfgsOptimizer;
import dev.chorda.hipparchus.FdLevenbergMarquardtOptimizer;
import dev.chorda.hipparchus.GaussianFitter;
import dev.chorda.hipparchus.NewuoaOptimizer;
import dev.chorda.support.internal.Commands;
import java.lang.management.ManagementFactory;
import java.lang.management.ThreadMXBean;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Random;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.hipparchus.fitting.GaussianCurveFitter;
import org.hipparchus.fitting.WeightedObservedPoint;
import org.hipparchus.optim.InitialGuess;
import org.hipparchus.optim.MaxEval;
import org.hipparchus.optim.OptimizationData;
import org.hipparchus.optim.SimpleBounds;
import org.hipparchus.optim.nonlinear.scalar.GoalType;
import org.hipparchus.optim.nonlinear.scalar.MultivariateOptimizer;
import org.hipparchus.optim.nonlinear.scalar.ObjectiveFunction;
import org.hipparchus.optim.nonlinear.scalar.noderiv.BOBYQAOptimizer;
import org.hipparchus.optim.nonlinear.scalar.noderiv.NelderMeadSimplex;
import org.hipparchus.optim.nonlinear.scalar.noderiv.PowellOptimizer;
import org.hipparchus.optim.nonlinear.scalar.noderiv.SimplexOptimizer;
import org.hipparchus.optim.nonlinear.vector.leastsquares.LeastSquaresBuilder;
import org.hipparchus.optim.nonlinear.vector.leastsquares.LeastSquaresOptimizer;
import org.hipparchus.optim.nonlinear.vector.leastsquares.LevenbergMarquardtOptimizer;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/**
 * What the swap costs a program that makes thousands of tiny fits: a Gaussian peak with 3 parameters on 20 points. Both
 * classes take turns on one thread, so the ratio of their times does not depend on the machine's load.
 */
@Command(name = "TinyFits", mixinStandardHelpOptions = true, showDefaultValues = true)
public final class TinyFits implements Runnable {
    private static final ThreadMXBean CLOCK = ManagementFactory.getThreadMXBean();
    private static final int POINTS = 20;
    private static final int PEAKS = 200;
    private static final double[] START = {8, 9, 3};

    /** Sums of squares that agree to this share are the same. */
    private static final double TIE = 1e-8;

    /** A stock class and its replacement, each from a peak to its parameters. */
    enum Pair {
        BOBYQA(
                peak -> peak.minimize(new BOBYQAOptimizer(7, 1, 1e-6), SimpleBounds.unbounded(3)),
                peak -> peak.minimize(new NewuoaOptimizer(7, 1, 1e-6), SimpleBounds.unbounded(3))),
        POWELL(
                peak -> peak.minimize(new PowellOptimizer(1e-10, 1e-12), GoalType.MINIMIZE),
                peak -> peak.minimize(new FdLbfgsOptimizer(1e-10, 1e-12), GoalType.MINIMIZE)),
        SIMPLEX(
                peak -> peak.minimize(new SimplexOptimizer(1e-10, 1e-12), new NelderMeadSimplex(3)),
                peak -> peak.minimize(new AutoOptimizer(1e-10, 1e-12), new NelderMeadSimplex(3))),
        MARQUARDT(
                peak -> peak.fit(new LevenbergMarquardtOptimizer()),
                peak -> peak.fit(new FdLevenbergMarquardtOptimizer())),
        FITTER(
                peak -> GaussianCurveFitter.create().fit(peak.points),
                peak -> GaussianFitter.create().fit(peak.points));

        @SuppressWarnings("ImmutableEnumChecker") // The functions keep nothing.
        private final List<Function<Peak, double[]>> sides;

        Pair(Function<Peak, double[]> stock, Function<Peak, double[]> ours) {
            sides = List.of(stock, ours);
        }
    }

    /** Noisy data of one peak, with a count of the model's evaluations. */
    private static final class Peak {
        private final double[] heights = new double[POINTS];
        private final List<WeightedObservedPoint> points;
        private long evaluations;

        Peak(Random random) {
            double[] truth = {8 + 4 * random.nextDouble(), 8 + 3 * random.nextDouble(), 2 + random.nextDouble()};
            double[] exact = model(truth);
            Arrays.setAll(heights, x -> exact[x] + 0.2 * random.nextGaussian());
            points = IntStream.range(0, POINTS)
                    .mapToObj(x -> new WeightedObservedPoint(1, x, heights[x]))
                    .toList();
        }

        private double[] model(double[] p) {
            evaluations++;
            double[] values = new double[POINTS];
            for (int x = 0; x < POINTS; x++) {
                values[x] = p[0] * exp(-Use.square((x - p[1]) / p[2]) / 2);
            }
            return values;
        }

        private static double[][] jacobian(double[] p) {
            double[][] rows = new double[POINTS][];
            for (int x = 0; x < POINTS; x++) {
                double u = (x - p[1]) / p[2];
                double bell = exp(-u * u / 2);
                rows[x] = new double[] {bell, p[0] * bell * u / p[2], p[0] * bell * u * u / p[2]};
            }
            return rows;
        }

        double misfit(double[] p) {
            double[] values = model(p);
            double sum = 0;
            for (int x = 0; x < POINTS; x++) {
                sum += Use.square(values[x] - heights[x]);
            }
            return sum;
        }

        double[] minimize(MultivariateOptimizer optimizer, OptimizationData own) {
            return optimizer
                    .optimize(
                            new ObjectiveFunction(this::misfit),
                            new InitialGuess(START),
                            GoalType.MINIMIZE,
                            new MaxEval(10_000),
                            own)
                    .getPoint();
        }

        double[] fit(LeastSquaresOptimizer optimizer) {
            LeastSquaresBuilder problem = new LeastSquaresBuilder()
                    .model(this::model, Peak::jacobian)
                    .target(heights)
                    .start(START)
                    .maxEvaluations(1000)
                    .maxIterations(1000);
            return optimizer.optimize(problem.build()).getPoint().toArray();
        }
    }

    @Option(names = "--pairs", split = ",", description = "Of ${COMPLETION-CANDIDATES}.")
    private List<Pair> pairs = List.of(Pair.values());

    @Option(
            names = "--warm-up",
            description =
                    "Fits by each class before the timing. Code that runs once in a fit needs 15,000 to be fully compiled.")
    private int warmUp = 30_000;

    @Option(names = "--turns", description = "Timed turns of each class, each over all the peaks.")
    private int turns = 41;

    private final List<Peak> peaks = new Random(1)
            .longs(PEAKS)
            .mapToObj(seed -> new Peak(new Random(seed)))
            .toList();

    /** Runs the benchmark. */
    public static void main(String[] arguments) {
        System.exit(Commands.configured(new TinyFits())
                .setCaseInsensitiveEnumValuesAllowed(true)
                .execute(arguments));
    }

    @Override
    public void run() {
        System.out.printf(
                "%-10s %9s %9s %6s %12s %12s %6s %14s%n",
                "replacing",
                "stock, us",
                "ours, us",
                "ratio",
                "stock, calls",
                "ours, calls",
                "worse",
                "break-even, us");
        pairs.forEach(this::race);
    }

    private void race(Pair pair) {
        Function<Peak, double[]> stock = pair.sides.get(0);
        Function<Peak, double[]> ours = pair.sides.get(1);
        for (int round = 0; round < warmUp / PEAKS; round++) {
            microseconds(stock);
            microseconds(ours);
        }
        double[][] times = new double[2][turns];
        for (int turn = 0; turn < turns; turn++) {
            times[0][turn] = microseconds(stock);
            times[1][turn] = microseconds(ours);
        }
        double saved = calls(stock) - calls(ours);
        System.out.printf(
                Locale.ROOT,
                "%-10s %9.1f %9.1f %6.2f %12.1f %12.1f %6d %14.2f%n",
                pair.name().toLowerCase(Locale.ROOT),
                median(times[0]),
                median(times[1]),
                median(times[1]) / median(times[0]),
                calls(stock),
                calls(ours),
                peaks.stream()
                        .filter(peak -> peak.misfit(ours.apply(peak)) > (1 + TIE) * peak.misfit(stock.apply(peak)))
                        .count(),
                // How much dearer each call of the model must be for the swap to save time.
                saved >= 1 ? Math.max(0, median(times[1]) - median(times[0])) / saved : Double.NaN);
    }

    /** Returns the mean thread time of a fit. */
    private double microseconds(Function<Peak, double[]> fit) {
        long before = CLOCK.getCurrentThreadCpuTime();
        for (Peak peak : peaks) {
            if (Double.isNaN(fit.apply(peak)[0])) {
                throw new IllegalStateException("a fit has no height");
            }
        }
        return (CLOCK.getCurrentThreadCpuTime() - before) / 1e3 / PEAKS;
    }

    private double calls(Function<Peak, double[]> fit) {
        peaks.forEach(peak -> peak.evaluations = 0);
        microseconds(fit);
        // The fitters call a model of their own, which is not counted.
        return peaks.stream()
                .mapToLong(peak -> peak.evaluations)
                .filter(count -> count > 0)
                .average()
                .orElse(Double.NaN);
    }

    private static double median(double[] values) {
        return Arrays.stream(values).sorted().toArray()[values.length / 2];
    }
}
