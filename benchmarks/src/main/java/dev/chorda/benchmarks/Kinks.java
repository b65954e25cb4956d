package dev.chorda.benchmarks;

import dev.chorda.hipparchus.OnBudget;
import dev.chorda.hipparchus.Optimizers;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.Locale;
import java.util.Map;
import java.util.Random;
import java.util.function.ToDoubleFunction;
import org.hipparchus.analysis.MultivariateFunction;
import org.hipparchus.linear.MatrixUtils;
import org.hipparchus.linear.QRDecomposition;
import org.hipparchus.linear.RealMatrix;
import org.hipparchus.optim.InitialGuess;
import org.hipparchus.optim.MaxEval;
import org.hipparchus.optim.SimpleBounds;
import org.hipparchus.optim.nonlinear.scalar.GoalType;
import org.hipparchus.optim.nonlinear.scalar.MultivariateOptimizer;
import org.hipparchus.optim.nonlinear.scalar.ObjectiveFunction;
import org.hipparchus.optim.nonlinear.scalar.noderiv.CMAESOptimizer;
import org.hipparchus.random.MersenneTwister;

/** The median log10 gap of {@code auto} and stock CMA-ES on rotated unimodal functions with kinks or plateaus. */
public final class Kinks {
    private static final int SEEDS = 5;
    private static final int BUDGET_FACTOR = 2000;

    private Kinks() {}

    /** Runs the benchmark. */
    public static void main(String[] arguments) {
        Map<String, ToDoubleFunction<double[]>> functions = new LinkedHashMap<>();
        functions.put("1-norm", y -> Arrays.stream(y).map(Math::abs).sum());
        functions.put("max-norm", y -> Arrays.stream(y).map(Math::abs).max().orElseThrow());
        functions.put(
                "sharp ridge",
                y -> y[0] * y[0]
                        + 100
                                * Math.sqrt(
                                        Arrays.stream(y).skip(1).map(t -> t * t).sum()));
        functions.put(
                "steps", y -> Arrays.stream(y).map(Math::rint).map(t -> t * t).sum());
        System.out.printf("%-12s %4s %8s %8s%n", "function", "n", "auto", "stock");
        functions.forEach((name, function) -> {
            for (int n : new int[] {3, 10, 20}) {
                System.out.printf(
                        Locale.ROOT,
                        "%-12s %4d %8.1f %8.1f%n",
                        name,
                        n,
                        median(function, n, true),
                        median(function, n, false));
            }
        });
    }

    private static double median(ToDoubleFunction<double[]> function, int n, boolean auto) {
        double[] logs = new double[SEEDS];
        for (int seed = 0; seed < SEEDS; seed++) {
            Random random = new Random(seed);
            double[][] gaussian = new double[n][];
            Arrays.setAll(gaussian, i -> random.doubles(n, -1, 1).toArray());
            RealMatrix rotation = new QRDecomposition(MatrixUtils.createRealMatrix(gaussian)).getQ();
            double[] optimum = random.doubles(n, -4, 4).toArray();
            MultivariateFunction f = x -> function.applyAsDouble(rotation.operate(MatrixUtils.createRealVector(x)
                    .subtract(MatrixUtils.createRealVector(optimum))
                    .toArray()));
            double[] ones = new double[n];
            Arrays.fill(ones, 1);
            MultivariateOptimizer optimizer = auto
                    ? Optimizers.create("auto", MultivariateOptimizer.class)
                    : new CMAESOptimizer(Integer.MAX_VALUE, 0, true, 0, 0, new MersenneTwister(seed), false, null);
            double gap = optimizer
                    .optimize(
                            new ObjectiveFunction(f),
                            new InitialGuess(ones),
                            SimpleBounds.unbounded(n),
                            GoalType.MINIMIZE,
                            new MaxEval(BUDGET_FACTOR * n),
                            OnBudget.RETURN_BEST,
                            new CMAESOptimizer.Sigma(ones),
                            new CMAESOptimizer.PopulationSize(4 + (int) (3 * StrictMath.log(n))))
                    .getValue();
            logs[seed] = StrictMath.log10(Math.max(gap, 1e-15));
        }
        Arrays.sort(logs);
        return logs[SEEDS / 2];
    }
}
