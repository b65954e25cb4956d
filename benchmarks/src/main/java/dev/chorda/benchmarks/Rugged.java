package dev.chorda.benchmarks;

import dev.chorda.hipparchus.CmaEsOptimizer;
import dev.chorda.hipparchus.RunSetup;
import java.util.Arrays;
import java.util.Locale;
import java.util.Random;
import java.util.stream.IntStream;
import org.hipparchus.linear.MatrixUtils;
import org.hipparchus.linear.QRDecomposition;
import org.hipparchus.linear.RealMatrix;
import org.hipparchus.optim.InitialGuess;
import org.hipparchus.optim.MaxEval;
import org.hipparchus.optim.OptimizationData;
import org.hipparchus.optim.SimpleBounds;
import org.hipparchus.optim.nonlinear.scalar.GoalType;
import org.hipparchus.optim.nonlinear.scalar.MultivariateOptimizer;
import org.hipparchus.optim.nonlinear.scalar.ObjectiveFunction;
import org.hipparchus.optim.nonlinear.scalar.noderiv.CMAESOptimizer;
import org.hipparchus.random.Well19937c;

/**
 * CMA-ES beside the stock class on rotated and shifted functions with many minima, kinks or plateaus. It prints the
 * share of 51 gaps, from 1e2 down to 1e-8, that each reaches within 10,000 n evaluations.
 */
public final class Rugged {
    private static final int SEEDS = 15;
    private static final int[] DIMENSIONS = {5, 10, 20};
    private static final double LAST_GAP = 1e-8;

    private enum Landscape {
        RASTRIGIN,
        ACKLEY,
        SHARP_RIDGE,
        BENT_CIGAR,
        STEP_ELLIPSOID;

        double value(double[] z) {
            int n = z.length;
            double rest = 0;
            double sum = 0;
            for (int i = 0; i < n; i++) {
                rest += i == 0 ? 0 : z[i] * z[i];
                sum += term(z[i], (double) i / (n - 1));
            }
            double squares = rest + z[0] * z[0];
            return switch (this) {
                case RASTRIGIN -> squares + 10 * sum;
                case ACKLEY ->
                    -20 * StrictMath.expm1(-0.2 * Math.sqrt(squares / n)) - Math.E * StrictMath.expm1(-sum / n);
                case SHARP_RIDGE -> z[0] * z[0] + 100 * Math.sqrt(rest);
                case BENT_CIGAR -> z[0] * z[0] + 1e6 * rest;
                case STEP_ELLIPSOID -> Math.max(Math.abs(z[0]) / 1e4, sum) / 10;
            };
        }

        private double term(double z, double place) {
            double rounded = Math.abs(z) > 0.5 ? Math.rint(z) : Math.rint(10 * z) / 10;
            return switch (this) {
                case RASTRIGIN, ACKLEY -> 1 - StrictMath.cos(2 * Math.PI * z);
                case STEP_ELLIPSOID -> (1 + 999 * place * place) * rounded * rounded;
                default -> 0;
            };
        }
    }

    /** Ends a run that has reached every gap. */
    private static final class Reached extends RuntimeException {
        private static final long serialVersionUID = 1;
    }

    private Rugged() {}

    /** Takes no arguments. */
    public static void main(String[] arguments) {
        System.out.printf("%-15s %7s %15s %7s%n", "", "cma-es", "with sigma = 2", "stock");
        for (Landscape landscape : Landscape.values()) {
            double[] shares = new double[3];
            for (int n : DIMENSIONS) {
                for (int seed = 1; seed <= SEEDS; seed++) {
                    for (int contestant = 0; contestant < shares.length; contestant++) {
                        shares[contestant] +=
                                100.0 * gapsReached(landscape, n, seed, contestant) / (51 * SEEDS * DIMENSIONS.length);
                    }
                }
            }
            System.out.printf(
                    Locale.ROOT, "%-15s %6.1f%% %14.1f%% %6.1f%%%n", landscape, shares[0], shares[1], shares[2]);
        }
    }

    private static long gapsReached(Landscape landscape, int n, int seed, int contestant) {
        Random random = new Random(7919L * seed + n);
        double[][] entries = new double[n][];
        Arrays.setAll(
                entries,
                i -> IntStream.range(0, n)
                        .mapToDouble(j -> random.nextGaussian())
                        .toArray());
        RealMatrix rotation = new QRDecomposition(MatrixUtils.createRealMatrix(entries)).getQ();
        double[] optimum = random.doubles(n, -4, 4).toArray();
        double[] lowest = {Double.POSITIVE_INFINITY};
        ObjectiveFunction objective = new ObjectiveFunction(x -> {
            double[] shifted = new double[n];
            Arrays.setAll(shifted, i -> x[i] - optimum[i]);
            double value = landscape.value(rotation.operate(shifted));
            lowest[0] = Math.min(lowest[0], value);
            if (value <= LAST_GAP) {
                throw new Reached();
            }
            return value;
        });
        double[] sigma = new double[n];
        Arrays.fill(sigma, 2);
        MultivariateOptimizer optimizer = contestant < 2
                ? new CmaEsOptimizer()
                : new CMAESOptimizer(Integer.MAX_VALUE, 0, true, 0, 0, new Well19937c(seed), false, null);
        OptimizationData[] data = {
            objective,
            new InitialGuess(random.doubles(n, -4, 4).toArray()),
            GoalType.MINIMIZE,
            new MaxEval(10_000 * n),
            SimpleBounds.unbounded(n),
            new CMAESOptimizer.PopulationSize(4 + (int) (3 * StrictMath.log(n))),
            contestant == 0 ? null : new CMAESOptimizer.Sigma(sigma),
            new RunSetup(run -> run.seed(seed))
        };
        try {
            optimizer.optimize(data);
        } catch (Reached all) {
            return 51;
        }
        return IntStream.range(0, 51)
                .filter(k -> lowest[0] <= StrictMath.pow(10, 2 - k / 5.0))
                .count();
    }
}
